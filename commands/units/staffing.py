"""Keeping each unit in step with its crew. The desk calls this after every input, whatever its verb."""

from datetime import datetime

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import empty_lines, unit_line
from commands.units.reminders import set_reminders
from commands.view import View
from policies.board import Deadline, Status, UnitState
from policies.cover.unstaffed import as_staffed, crew_taken_by, with_extra_crew_settled
from policies.messages import Entry, Topic
from policies.records import replace
from policies.staffing.hours import end_of_overtime, is_off_duty, next_turn, tour_of
from policies.wording import lines


def follow_staffing(change: Change, *, every_unit: bool = False) -> list[UnitState]:
    """Gives the units that have lost or regained their crew. That is logged, and nobody is told.

    `every_unit`: the roster has changed, so one may no longer have the hours or the shared crew that it had.
    """
    department, board = change.department, change.board
    if not (department.part_staffed or every_unit):
        return []
    names = [
        state.name
        for state in board.units.values()
        if state.called in department.part_staffed or state.awaits_crew or state.own_crew or state.overtime_until
    ]
    _note_hours(change)
    for name in names:
        board.units[name] = with_extra_crew_settled(department, board, board.units[name], change.now)
    changed = [name for name in names if _follow(change, board.units[name])]
    HOURS.set(change, "", _next_turn(change, names))
    return [board.units[name] for name in changed]


def _note_hours(change: Change) -> None:
    tours = {name: tour_of(change.department, name, change.now) for name in change.department.part_staffed}
    change.board.off_hours = {name: tour.start for name, tour in tours.items() if tour and change.now < tour.start}


def _follow(change: Change, before: UnitState) -> bool:
    """It is no report on the unit, so the revision stays, and with it the crew's buttons and their undo."""
    state = as_staffed(change.department, change.board, before, change.now)
    if state.awaits_crew:
        state = replace(state, reason=_why_no_crew(change, state))
    if state == before:
        return False
    change.board.units[state.name] = state
    set_reminders(change, state)
    if (state.status, state.reason) == (before.status, before.reason):
        return False
    line = unit_line(change, state)
    change.entries.append(
        Entry(change.now, "watchdesk", "", line, state.name, state.station, state.status, state.reason)
    )
    return True


def _why_no_crew(view: View, state: UnitState) -> str:
    if state.crew_on is None:
        return view.say("staffing.off_hours")
    taker, transfer = view.unit(state.crew_on).called, view.board.transfer_of(state.crew_on)
    if transfer is None:
        return view.say("staffing.crew_on", unit=taker)
    return view.say("staffing.crew_moved", unit=taker, to=transfer.move.to)


def _next_turn(view: View, vehicles: list[str]) -> datetime | None:
    turns = [next_turn(view.department, name, view.now) for name in view.department.part_staffed]
    return min(filter(None, (*turns, *(view.unit(name).overtime_until for name in vehicles))), default=None)


def hours_turn(change: Change, deadline: Deadline) -> None:
    follow_staffing(change)


HOURS = DeadlineKind("hours", hours_turn)


def tell_of_staffing(change: Change) -> str:
    """Follow an input. When a person sent it, dispatch is told what it did to other units, and so is the sender."""
    changed = follow_staffing(change)
    if not changed or change.who not in change.department.people:
        return ""
    stations = {state.station for state in changed if state.awaits_crew}
    text = lines(*(unit_line(change, state) + "." for state in changed), *empty_lines(change, among=stations))
    change.tell_dispatch(Topic.STATUS, text)
    return text


def give_crew(change: Change, before: UnitState, state: UnitState) -> UnitState:
    """A person has called the unit available. But a repair brings no crew, nor the end of a call overtime."""
    if before.mechanical or change.who not in change.department.people:
        return state
    if crew_taken_by(change.department, change.board, state):
        state = replace(state, own_crew=True)
    if before.status is Status.UNSTAFFED and is_off_duty(change.board, state):
        state = replace(state, overtime_until=end_of_overtime(change.department, state.called, change.now))
    change.board.units[state.name] = state
    return state


def how_to_staff(view: View, states: list[UnitState]) -> list[str]:
    """For units that someone has called available, and that have no crew."""
    current = (view.unit(state.name) for state in states)
    return [view.say("staffing.if_crew", unit=state.called) for state in current if state.awaits_crew]


def extra_crews(view: View, states: list[UnitState]) -> list[str]:
    """For how long each of these is taken to have a crew that the roster does not give it."""
    found = []
    for state in (view.unit(state.name) for state in states):
        if state.overtime_until:
            found.append(view.say("staffing.overtime", unit=state.called, time=view.clock(state.overtime_until)))
        elif state.own_crew:
            found.append(view.say("staffing.own_crew", unit=state.called))
    return found
