"""A spare running under another unit's name."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.descriptions import unit_line
from commands.grammar.units import vehicle
from commands.units.outages import Outage, below_minimum, mark_out, notify, shortfall_line
from commands.units.staffing import follow_staffing
from commands.units.units import change_unit, left_empty, set_status
from policies.board import IN_SERVICE, ON_A_CALL, Status, UnitState
from policies.cover.minimum_service import shortfalls
from policies.messages import Topic
from policies.roster import Service
from policies.wording import lines


def begin_swap(change: Change, spare_name: str, name: str, outage: Outage) -> tuple[str, UnitState]:
    """The unit goes out, and the spare takes its station and name. Gives the read-back and the vehicle that is out."""
    spare = vehicle(change, spare_name)
    name = change.unit(name).runs_as or name
    if spare.runs_as == name and spare_name != name:
        broken = mark_out(change, change.unit(name), outage)  # the same swap again brings a reason or an estimate
        return _announce(change, spare, broken, []), broken
    leaving = vehicle(change, name)
    _check(change, spare, leaving)
    home = change.unit(name).home
    spare_state = set_status(
        change,
        spare,
        Status.AVAILABLE,
        station=home,
        home=home,
        runs_as=name,
        status_before_swap=Status.AVAILABLE if spare.awaits_crew else spare.status,
        staffed_for=None,
        own_crew=leaving.own_crew,
        overtime_until=leaving.overtime_until,
    )
    short = shortfalls(change.department, change.board, [leaving.name]) if spare.status in IN_SERVICE else []
    if short and outage.planned:
        raise Refusal("swap.minimum", counts=shortfall_line(change, short[0]), unit=name)
    broken = mark_out(change, _sent_home(change, leaving) if leaving.runs_as else leaving, outage)
    broke = [broken] if broken.mechanical and not leaving.mechanical else []
    return lines(_announce(change, spare_state, broken, broke, spare), *below_minimum(change, short)), broken


def _check(change: Change, spare: UnitState, leaving: UnitState) -> None:
    services = {change.department.units[state.name].type.service for state in (spare, leaving)}
    if spare.name == leaving.name:
        raise Refusal("swap.itself", unit=leaving.called)
    if len(services) > 1 and Service.AMBULANCE in services:
        raise Refusal("swap.kind", spare=spare.name, unit=leaving.called)
    if spare.runs_as or spare.status in (Status.OUT, *ON_A_CALL) or change.board.transfer_of(spare.name):
        raise Refusal(
            "swap.busy",
            spare=spare.name,
            line=change.say("swap.moving") if change.board.transfer_of(spare.name) else unit_line(change, spare),
            unit=leaving.called,
        )


def _announce(
    change: Change, spare: UnitState, broken: UnitState, broke: list[UnitState], was: UnitState | None = None
) -> str:
    affected = follow_staffing(change)
    text = lines(
        change.say("swap.begun", spare=spare.name, unit=spare.runs_as, station=spare.station),
        *(unit_line(change, state) + "." for state in (broken, *affected)),
        *left_empty(change, [was] if was and was.status in IN_SERVICE else []),
    )
    change.tell_dispatch(Topic.STATUS, change.signed(text))
    return lines(text, *notify(change, [broken, spare], broke, text=text))


def _sent_home(change: Change, spare: UnitState) -> UnitState:
    home = change.department.units[spare.name].station
    station = spare.station if change.board.transfer_of(spare.name) else home
    return change_unit(
        change, replace(spare, runs_as=None, home=home, station=station, own_crew=False, overtime_until=None)
    )


def end_swap(change: Change, spare: UnitState) -> str:
    """The spare goes home to the status it had. A call or a breakdown of its own is a fact, and stays."""
    state = _sent_home(change, spare)
    if state.status not in (Status.OUT, *ON_A_CALL) and state.status_before_swap:
        state = set_status(change, state, state.status_before_swap, reason="", until=None)
    affected = [each for each in follow_staffing(change) if each.name != state.name]
    resting = state.status in ON_A_CALL and state.status_before_swap is Status.UNSTAFFED
    return lines(
        change.say("swap.over", spare=state.name, unit=spare.runs_as, station=state.home),
        *(unit_line(change, each) + "." for each in (change.unit(state.name), *affected)),
        change.say("swap.rests", spare=state.name) if resting else "",
    )
