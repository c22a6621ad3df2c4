"""Asking dispatch to send another unit to a call that this one cannot make."""

from commands.change import Change, Refusal
from commands.descriptions import unit_line
from policies.board import Status, UnitState
from policies.cover.assignments import running_order
from policies.cover.moves import alike, is_ready
from policies.loudness import Kind
from policies.messages import Topic
from policies.staffing.crews import with_crewmates
from policies.wording import lines


def substitute(change: Change, state: UnitState, named: UnitState | None) -> str:
    department = change.department
    if named and named.name == state.name:
        raise Refusal("substitute.itself", unit=state.called)
    if named and not is_ready(department, named):
        raise Refusal("substitute.not_ready", line=unit_line(change, named), unit=state.called)
    crew = with_crewmates(department, change.board, [state.name] if state.status is not Status.OUT else [])
    kind = department.units[state.name].type
    next_due = (
        other
        for other in running_order(department, change.board, state.station)
        if other.name not in (state.name, *crew)
        and any(alike(each, kind) for each in department.units[other.name].types)
    )
    if named:
        text = change.say("substitute.named", other=named.called, unit=state.called)
    elif due := next(next_due, None):
        text = change.say("substitute.next_due", other=due.called, unit=state.called, station=state.station)
    else:
        text = change.say("substitute.none", unit=state.called, kind=kind)
    change.record(Topic.STATUS, text, kind=Kind.DISPATCH_TASK, unit=state.name, station=state.station)
    return lines(text, change.say("alarm.sent"))
