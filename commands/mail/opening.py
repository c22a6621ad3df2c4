"""A message's bytes as an input. Decoding can take a moment, so it is done before the write lock is taken."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.inputs import MailArrived, MailboxPlace
from policies.mail.letters import BadMail, envelope, open_letter


def arrival(raw: bytes, place: MailboxPlace | None = None) -> MailArrived:
    try:
        return MailArrived(open_letter(raw), place)
    except BadMail as bad:
        return MailArrived(envelope(raw), place, refused=str(bad))


def rehearsed(raw: bytes, now: datetime, *, dated: bool) -> MailArrived:
    """A drill plays a saved message as if it had just been sent. Only a drill set on its own day can make it late."""
    arrived = arrival(raw)
    sent = arrived.letter.sent
    if dated and sent and abs(now - sent.replace(tzinfo=sent.tzinfo or now.tzinfo)) < timedelta(days=1):
        return arrived
    return replace(arrived, letter=replace(arrived.letter, sent=now))
