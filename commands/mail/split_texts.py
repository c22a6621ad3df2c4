"""The parts of a split text wait on the board, so a restart between them loses nothing."""

from dataclasses import replace
from datetime import timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from policies.board import Deadline, MailPart

PATIENCE = timedelta(seconds=45)  # then what has come is read without the rest, which still counts if it comes


def gather(change: Change, part: MailPart) -> tuple[MailPart, ...] | None:
    """All the parts of its message, once this one completes it."""
    from policies.mail import parts

    waiting = change.board.split_texts
    at = parts.belongs_with(part, list(waiting.values()))
    key = change.next_number("split-text") if at is None else list(waiting)[at]
    before = waiting.get(key, ())
    gathered = waiting[key] = parts.added(before, part)
    if len(gathered) == part.total:
        SPLIT_TEXT.clear(change, key)
        return waiting.pop(key)
    if gathered != before:
        SPLIT_TEXT.set(change, key, change.now + PATIENCE)
    return None


def stop_waiting(change: Change, deadline: Deadline) -> None:
    from commands.mail.dispatches import take_letter
    from policies.mail import parts

    key = int(deadline.subject)
    gathered = change.board.split_texts.pop(key)
    if not all(part.handled for part in gathered):
        take_letter(change, parts.joined(gathered), whole=False)
    if (forgotten := gathered[0].arrived + parts.KEPT) > change.now:
        change.board.split_texts[key] = tuple(replace(part, handled=True) for part in gathered)
        SPLIT_TEXT.set(change, key, forgotten)


SPLIT_TEXT = DeadlineKind("split_text", stop_waiting)
