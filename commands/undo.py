"""Taking back one's last change. The logbook is never edited: the undo is a new entry that corrects it."""

from dataclasses import replace

from commands import requests
from commands.boards import planned_line, unit_line
from commands.morning import REPORTED
from commands.outages import notify
from commands.planned import rebook, unbook
from commands.shift import Refusal, Shift
from commands.units import put_unit
from policies.board import Board, Change, RequestStatus
from policies.chains import duty_of
from policies.messages import Button, Topic
from policies.wording import lines


def remember(shift: Shift, before: Board, *, reversible: bool) -> tuple[Button, ...]:
    """Keep what the sender's command replaced, and give the button that takes it back."""
    board = shift.board
    change = Change(shift.number("change"), shift.typed, shift.now, reversible=False)
    if reversible:
        names = [
            name
            for name in dict.fromkeys(e.unit for e in shift.entries if e.unit)
            if before.units[name] != board.units[name]
        ]
        duty_changed = before.duties.get(shift.who) != board.duties.get(shift.who)
        change = replace(
            change,
            units_before=tuple(before.units[name] for name in names),
            revisions=tuple(board.units[name].revision for name in names),
            planned_added=tuple(number for number in board.planned if number not in before.planned),
            planned_removed=tuple(outage for number, outage in before.planned.items() if number not in board.planned),
            requests=tuple(request.id for request in board.pending() if request.id not in before.requests),
            marks=tuple(k for k, at in board.marks.items() if k.startswith(REPORTED) and at != before.marks.get(k)),
            duty_before=duty_of(before, shift.sender) if duty_changed else None,
        )
        parts = (
            change.units_before,
            change.planned_added,
            change.planned_removed,
            change.requests,
            change.marks,
            change.duty_before,
        )
        change = replace(change, reversible=any(parts))
    board.changes[shift.who] = change
    return (Button(shift.say("button.undo"), f"/watchdesk undo {change.id}"),) if change.reversible else ()


def undo(shift: Shift, number: str) -> str:
    board, change = shift.board, shift.board.changes.get(shift.who)
    if change is None:
        raise Refusal("undo.nothing")
    if number and number != str(change.id):
        raise Refusal("undo.not_last", typed=change.typed, time=shift.clock(change.at))
    if not change.reversible:
        raise Refusal("undo.final", typed=change.typed)
    _check_untouched(shift, change)
    del board.changes[shift.who]
    shift.log(shift.say("undo.entry", typed=change.typed, time=shift.clock(change.at)))
    was_broken = any(shift.unit(state.name).mechanical for state in change.units_before)
    restored = [put_unit(shift, state, corrects=change.at) for state in change.units_before]
    for mark in change.marks:
        board.marks.pop(mark, None)
    for added in change.planned_added:
        unbook(shift, board.planned[added])
    for outage in change.planned_removed:
        rebook(shift, outage)
    for request in change.requests:
        requests.close(shift, board.requests[request], RequestStatus.WITHDRAWN, why=shift.say("undo.withdrawn"))
    if change.duty_before:
        board.duties[shift.who] = change.duty_before
        shift.set_deadline("busy", shift.who, change.duty_before.busy_until)
    text = lines(
        shift.say("undo.done", typed=change.typed),
        *(unit_line(shift, state) + "." for state in restored),
        *(planned_line(shift, outage) + "." for outage in change.planned_removed),
    )
    shift.tell_dispatch(Topic.STATUS, shift.signed(text))
    return lines(text, *notify(shift, restored, [], text=text, was_broken=was_broken))


def _check_untouched(shift: Shift, change: Change) -> None:
    board, stations = shift.board, shift.department.stations
    for before, revision in zip(change.units_before, change.revisions, strict=True):
        state = board.units.get(before.name)
        if (
            state is None
            or not {before.home, before.station} <= stations.keys()
            or (before.runs_as or before.name) not in board.units
        ):
            raise Refusal("undo.overtaken", why=shift.say("roster.changed"))
        if closed := [n for n in before.incidents if n not in board.incidents or not board.incidents[n].open]:
            raise Refusal("undo.overtaken", why=shift.say("undo.closed", number=closed[0]))
        if state.revision != revision:
            raise Refusal(
                "undo.changed",
                name=shift.department.name_of(state.changed_by),
                unit=state.name,
                line=unit_line(shift, state),
            )
    if any(number not in board.planned for number in change.planned_added) or any(
        p.unit not in board.units for p in change.planned_removed
    ):
        raise Refusal("undo.overtaken", why=shift.say("undo.started"))
    for request in (board.requests[number] for number in change.requests):
        if not request.pending:
            raise Refusal("decide.closed", outcome=requests.outcome(shift, request))
