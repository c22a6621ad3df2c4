"""Whatever happens later is a deadline: a stored row with a kind, a subject and a due time."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from commands.change import REVIEW, Change
from commands.view import View
from policies.board import Deadline
from policies.loudness import Kind
from policies.messages import Topic

REVIEW_RETRY = timedelta(minutes=1)
TOLD_OF_FAULT = timedelta(hours=1)

Handler = Callable[[Change, Deadline], None]


@dataclass(frozen=True, slots=True)
class DeadlineKind:
    """Declare one just below its handler. The name is stored in departments' databases, so it never changes."""

    name: str
    handler: Handler
    after_fault: Handler | None = None  # runs if the handler fails, so that a deadline that recurs is set again

    def __post_init__(self) -> None:
        if KINDS.setdefault(self.name, self) is not self:
            raise ValueError(f'two kinds of deadline are called "{self.name}"')

    def set(self, change: Change, subject: object, due: datetime | None) -> None:
        """Each subject has at most one deadline of a kind. None clears it."""
        change.put_deadline(self.name, str(subject), due)

    def clear(self, change: Change, subject: object) -> None:
        self.set(change, subject, None)

    def due(self, view: View, subject: object) -> datetime | None:
        deadline = view.board.deadlines.get(f"{self.name}:{subject}")
        return deadline.due if deadline else None


KINDS: dict[str, DeadlineKind] = {}


def fire(change: Change, deadline: Deadline) -> None:
    KINDS[deadline.kind].handler(change, deadline)


def set_aside(change: Change, deadline: Deadline) -> None:
    """A deadline that fails stops no other, and does not fail in silence."""
    del change.board.deadlines[deadline.key]
    if (kind := KINDS.get(deadline.kind)) and kind.after_fault:
        kind.after_fault(change, deadline)
    if deadline.kind == REVIEW:
        change.review_at(change.now + REVIEW_RETRY)
        if not change.is_time_to_tell("review-failed", TOLD_OF_FAULT):
            return
    text = change.say("door.timer_failed", what=deadline.key.rstrip(":"))
    change.record(Topic.NOTICE, text, kind=Kind.FAULT)
