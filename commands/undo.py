"""Taking back one's last change. The logbook is never edited: the undo is a new entry that corrects it."""

from commands.change import Change, Refusal
from commands.descriptions import planned_line, unit_line
from commands.duty.duty import take_back
from commands.incidents.undoing import can_be_undone, undo_incident
from commands.requests import request_text, requests
from commands.routine.morning import REPORTED
from commands.units.outages import notify
from commands.units.planned import rebook, unbook
from commands.units.units import put_unit, with_those_affected
from policies.board import Board, LastCommand, RequestStatus
from policies.duty.lineup import state_of
from policies.messages import Button, Topic
from policies.records import replace
from policies.wording import lines


def remember(change: Change, before: Board, *, reversible: bool) -> tuple[Button, ...]:
    """Keep what the sender's command replaced, and give the button that takes it back."""
    board = change.board
    last = LastCommand(change.next_number("change"), change.typed, change.now, reversible=False)
    if reversible:
        # A unit that only lost or regained a shared crew follows the undo by itself.
        logged = (entry.unit for entry in change.entries if entry.unit)
        crew_left = (name for name, was in before.units.items() if was.own_crew and not board.units[name].own_crew)
        reported = (name for name in logged if before.units[name].revision != board.units[name].revision)
        names = list(dict.fromkeys((*reported, *crew_left)))
        duty_changed = before.duties.get(change.who) != board.duties.get(change.who)
        last = replace(
            last,
            units_before=tuple(before.units[name] for name in names),
            revisions=tuple(board.units[name].revision for name in names),
            planned_added=tuple(number for number in board.planned if number not in before.planned),
            planned_removed=tuple(outage for number, outage in before.planned.items() if number not in board.planned),
            requests=tuple(request.id for request in board.pending() if request.id not in before.requests),
            marks=tuple(k for k, at in board.marks.items() if k.startswith(REPORTED) and at != before.marks.get(k)),
            duty_before=state_of(before, change.who) if duty_changed else None,
        )
        parts = (
            last.units_before,
            last.planned_added,
            last.planned_removed,
            last.requests,
            last.marks,
            last.duty_before,
        )
        last = replace(last, reversible=any(parts))
    elif len(changed := [each for n, each in board.incidents.items() if each is not before.incidents.get(n)]) == 1:
        was, now = before.incidents.get(changed[0].id), changed[0]
        if can_be_undone(was, now):
            last = replace(last, reversible=True, incident_before=was, incident_after=now)
    board.changes[change.who] = last
    return (Button(change.say("button.undo"), f"/watchdesk undo {last.id}"),) if last.reversible else ()


def undo(change: Change, number: str) -> str:
    board, last = change.board, change.board.changes.get(change.who)
    if last is None:
        raise Refusal("undo.nothing")
    if number and number != str(last.id):
        raise Refusal("undo.not_last", typed=last.typed, time=change.clock(last.at))
    if not last.reversible:
        raise Refusal("undo.final", typed=last.typed)
    _check_untouched(change, last)
    del board.changes[change.who]
    change.log(change.say("undo.entry", typed=last.typed, time=change.clock(last.at)))
    if last.incident_after:
        done = change.say("undo.done", typed=last.typed)
        return lines(done, undo_incident(change, last.incident_before, last.incident_after))
    was_broken = any(change.unit(state.name).mechanical for state in last.units_before)
    restored = [put_unit(change, state, corrects=last.at) for state in last.units_before]
    restored = with_those_affected(change, restored)
    for mark in last.marks:
        board.marks.pop(mark, None)
    for added in last.planned_added:
        unbook(change, board.planned[added])
    for outage in last.planned_removed:
        rebook(change, outage)
    for request in last.requests:
        requests.close(change, board.requests[request], RequestStatus.WITHDRAWN, why=change.say("undo.withdrawn"))
    if last.duty_before:
        take_back(change, last.duty_before)
    text = lines(
        change.say("undo.done", typed=last.typed),
        *(unit_line(change, state) + "." for state in restored),
        *(planned_line(change, outage) + "." for outage in last.planned_removed),
    )
    change.tell_dispatch(Topic.STATUS, change.signed(text))
    return lines(text, *notify(change, restored, [], text=text, was_broken=was_broken))


def _check_untouched(change: Change, last: LastCommand) -> None:
    board, stations = change.board, change.department.stations
    for before, revision in zip(last.units_before, last.revisions, strict=True):
        state = board.units.get(before.name)
        if (
            state is None
            or not {before.home, before.station} <= stations.keys()
            or (before.runs_as or before.name) not in board.units
        ):
            raise Refusal("undo.overtaken", why=change.say("roster.changed"))
        if closed := [n for n in before.incidents if n not in board.incidents or not board.incidents[n].open]:
            raise Refusal("undo.overtaken", why=change.say("undo.closed", number=closed[0]))
        if state.revision != revision:
            raise Refusal(
                "undo.changed",
                name=change.department.name_of(state.changed_by),
                unit=state.name,
                line=unit_line(change, state),
            )
    if any(number not in board.planned for number in last.planned_added) or any(
        p.unit not in board.units for p in last.planned_removed
    ):
        raise Refusal("undo.overtaken", why=change.say("undo.started"))
    for request in (board.requests[number] for number in last.requests):
        if not request.pending:
            raise Refusal("decide.closed", outcome=request_text.outcome(change, request))
