"""A message's bytes as an input. Decoding can take a moment, so it is done before the write lock is taken."""

from commands.inputs import MailArrived, MailboxPlace
from policies.mail.letters import BadMail, envelope, open_letter


def arrival(raw: bytes, place: MailboxPlace | None = None) -> MailArrived:
    try:
        return MailArrived(open_letter(raw), place)
    except BadMail as bad:
        return MailArrived(envelope(raw), place, refused=str(bad))
