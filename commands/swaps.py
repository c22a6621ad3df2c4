"""A spare running under another unit's name."""

from commands.boards import unit_line
from commands.grammar.units import vehicle
from commands.outages import Outage, below_minimum, mark_out, notify, shortfall_line
from commands.shift import Refusal, Shift
from commands.units import change_unit, left_empty, set_status
from policies.board import IN_SERVICE, ON_A_CALL, Status, UnitState
from policies.messages import Topic
from policies.minimum_service import shortfalls
from policies.roster import Service
from policies.wording import lines


def begin_swap(shift: Shift, spare_name: str, name: str, outage: Outage) -> tuple[str, UnitState]:
    """The unit goes out, and the spare takes its station and name. Gives the read-back and the vehicle that is out."""
    spare = vehicle(shift, spare_name)
    name = shift.unit(name).runs_as or name
    if spare.runs_as == name and spare_name != name:
        broken = mark_out(shift, shift.unit(name), outage)  # the same swap again brings a reason or an estimate
        return _announce(shift, spare, broken, []), broken
    leaving = vehicle(shift, name)
    _check(shift, spare, leaving)
    home = shift.unit(name).home
    spare_state = set_status(
        shift,
        spare,
        Status.AVAILABLE,
        station=home,
        home=home,
        runs_as=name,
        status_before_swap=spare.status,
        staffed_for=None,
    )
    short = shortfalls(shift.department, shift.board, [leaving.name]) if spare.status in IN_SERVICE else []
    if short and outage.planned:
        raise Refusal("swap.minimum", counts=shortfall_line(shift, short[0]), unit=name)
    broken = mark_out(shift, _sent_home(shift, leaving) if leaving.runs_as else leaving, outage)
    broke = [broken] if broken.mechanical and not leaving.mechanical else []
    return lines(_announce(shift, spare_state, broken, broke, spare), *below_minimum(shift, short)), broken


def _check(shift: Shift, spare: UnitState, leaving: UnitState) -> None:
    services = {shift.department.units[state.name].type.service for state in (spare, leaving)}
    if spare.name == leaving.name:
        raise Refusal("swap.itself", unit=leaving.called)
    if len(services) > 1 and Service.AMBULANCE in services:
        raise Refusal("swap.kind", spare=spare.name, unit=leaving.called)
    if spare.runs_as or spare.status in (Status.OUT, *ON_A_CALL) or shift.board.transfer_of(spare.name):
        raise Refusal(
            "swap.busy",
            spare=spare.name,
            line=shift.say("swap.moving") if shift.board.transfer_of(spare.name) else unit_line(shift, spare),
            unit=leaving.called,
        )


def _announce(
    shift: Shift, spare: UnitState, broken: UnitState, broke: list[UnitState], was: UnitState | None = None
) -> str:
    text = lines(
        shift.say("swap.begun", spare=spare.name, unit=spare.runs_as, station=spare.station),
        unit_line(shift, broken) + ".",
        *left_empty(shift, [was] if was and was.status in IN_SERVICE else []),
    )
    shift.tell_dispatch(Topic.STATUS, shift.signed(text))
    return lines(text, *notify(shift, [broken, spare], broke, text=text))


def _sent_home(shift: Shift, spare: UnitState) -> UnitState:
    home = shift.department.units[spare.name].station
    station = spare.station if shift.board.transfer_of(spare.name) else home
    return change_unit(shift, spare, runs_as=None, home=home, station=station)


def end_swap(shift: Shift, spare: UnitState) -> str:
    """The spare goes home to the status it had. A call or a breakdown of its own is a fact, and stays."""
    state = _sent_home(shift, spare)
    if state.status not in (Status.OUT, *ON_A_CALL) and state.status_before_swap:
        state = set_status(shift, state, state.status_before_swap, reason="", until=None)
    resting = state.status in ON_A_CALL and state.status_before_swap is Status.UNSTAFFED
    return lines(
        shift.say("swap.over", spare=state.name, unit=spare.runs_as, station=state.home),
        unit_line(shift, state) + ".",
        shift.say("swap.rests", spare=state.name) if resting else "",
    )
