"""Slack retries a message for minutes. One that comes late must not overwrite what has happened since."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from commands.change import Change, Refusal
from commands.descriptions import unit_line
from policies.board import Board, RequestStatus, UnitState
from policies.messages import Topic


def note_repeated(change: Change, states: Iterable[UnitState]) -> None:
    """A report of what the board already shows is still newer than any message that is on its way."""
    for state in states:
        change.board.units[state.name] = replace(change.unit(state.name), changed_at=change.now)


def refuse_if_overtaken(change: Change, before: Board, written_at: datetime) -> None:
    """Call it once the message has been applied to `change`, whatever its verb. A fire or a mayday is never refused."""
    if any(message.topic in (Topic.PAGE, Topic.INCIDENT) and not message.edit for message in change.messages):
        return
    time = change.clock(written_at)
    for name, was in before.units.items():
        state = change.board.units[name]
        if (state.revision, state.changed_at) == (was.revision, was.changed_at):
            continue
        if was.changed_at and was.changed_at > written_at:
            change.board = before  # so that the refusal describes the unit as it still is
            raise Refusal("door.overtaken", time=time, unit=name, line=unit_line(change, was))
        # Dated when it was written, so that a later message that was also held up still counts.
        change.board.units[name] = replace(state, changed_at=written_at)
    for request in before.pending():
        decided = change.board.requests[request.id].status in (RequestStatus.APPROVED, RequestStatus.DENIED)
        if decided and (request.changed_at or request.opened_at) > written_at:
            raise Refusal("door.before_request", time=time, number=request.id)
