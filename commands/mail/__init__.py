"""Dispatch mail on its way to the board. What reads a message is loaded only when one arrives."""

from commands.change import Change
from commands.inputs import MailArrived
from commands.mail import assumed, split_texts
from policies.messages import Answer

__all__ = ["assumed", "split_texts", "take_mail"]  # those two declare deadlines, which may fall due before any mail


def take_mail(change: Change, arrived: MailArrived) -> Answer:
    from commands.mail.arrivals import take_arrival

    return take_arrival(change, arrived)
