"""Asking dispatch to send another unit to a call that this one cannot make."""

from commands.boards import unit_line
from commands.shift import Refusal, Shift
from policies.assignments import running_order
from policies.board import UnitState
from policies.messages import Topic
from policies.moves import alike, is_ready
from policies.wording import lines


def substitute(shift: Shift, state: UnitState, named: UnitState | None) -> str:
    department = shift.department
    if named and named.name == state.name:
        raise Refusal("substitute.itself", unit=state.called)
    if named and not is_ready(department, named):
        raise Refusal("substitute.not_ready", line=unit_line(shift, named), unit=state.called)
    kind = department.units[state.name].type
    next_due = (
        other
        for other in running_order(department, shift.board, state.station)
        if other.name != state.name and alike(department.units[other.name].type, kind)
    )
    if named:
        text = shift.say("substitute.named", other=named.called, unit=state.called)
    elif due := next(next_due, None):
        text = shift.say("substitute.next_due", other=due.called, unit=state.called, station=state.station)
    else:
        text = shift.say("substitute.none", unit=state.called, kind=kind)
    shift.record(Topic.STATUS, text, loud=True, unit=state.name, station=state.station)
    return lines(text, shift.say("alarm.sent"))
