"""Units going out of service and coming back, and who has to hear of it."""

from dataclasses import dataclass

from commands.boards import service_word, unit_line
from commands.grammar.times import Timed, end_of
from commands.shift import Shift
from commands.units import read_back, set_status
from policies.assignments import mentions
from policies.board import Status, UnitState, When
from policies.messages import Topic
from policies.minimum_service import Shortfall, shortfalls
from policies.wording import lines, listed


@dataclass(frozen=True, slots=True)
class Outage:
    """Units leaving: out of service, or out of district and still in service."""

    units: tuple[str, ...]
    reason: str = ""
    when: When | None = None
    planned: bool = False
    status: Status = Status.OUT


def is_planned(shift: Shift, reason: str) -> bool:
    words = shift.policy.words
    return bool(reason) and mentions(reason, words.planned) and not mentions(reason, words.broken)


def take_out(shift: Shift, outage: Outage) -> str:
    """A fact, at once. A unit that is already out keeps what the new report does not mention."""
    before = [shift.unit(name) for name in outage.units]
    short = shortfalls(shift.department, shift.board, outage.units)
    states = [mark_out(shift, state, outage) for state in before]
    broke = [new for old, new in zip(before, states, strict=True) if new.mechanical and not old.mechanical]
    text = read_back(shift, states)
    return lines(text, *(below_minimum(shift, short) if broke else ()), *notify(shift, states, broke))


def mark_out(shift: Shift, state: UnitState, outage: Outage) -> UnitState:
    already, until = state.status is Status.OUT, end_of(outage.when, shift.now)
    if already and (not outage.reason or (state.mechanical and outage.planned)):
        keeps = state.mechanical and outage.planned  # training does not say when a broken unit will be repaired
        return set_status(shift, state, Status.OUT, until=state.until if keeps else until or state.until)
    if already and state.mechanical and state.until and state.until > shift.now:
        until = until or state.until
    return set_status(shift, state, Status.OUT, reason=outage.reason, until=until, mechanical=not outage.planned)


def shortfall_line(shift: Shift, short: Shortfall) -> str:
    return shift.say(
        "minimum.left",
        service=service_word(shift, short.service),
        left=short.left,
        minimum=short.minimum,
    )


def below_minimum(shift: Shift, short: list[Shortfall]) -> list[str]:
    if not short:
        return []
    text = shift.say("minimum.below", counts="; ".join(shortfall_line(shift, s) for s in short))
    units = (unit_line(shift, shift.unit(name)) + "." for each in short for name in each.leaving)
    message = lines(text, *units, shift.policy.minimum_service.clause)
    shift.tell_dispatch(Topic.NOTICE, message, loud=True)
    if shift.tell_chain(Topic.NOTICE, message, loud=True):
        shift.tell_chiefs(Topic.NOTICE, message, loud=True)
    return [text]


def notify(shift: Shift, states: list[UnitState], broke: list[UnitState], *, always: bool = False) -> list[str]:
    """Tell those whom the policy names of units placed in or out of service. Gives lines for the sender."""
    rule = shift.policy.outages
    mechanical = [state for state in states if state.mechanical]
    told: list[str] = []
    if states and (always or rule.tell_chain == "every-change" or (rule.tell_chain == "breakdowns" and mechanical)):
        told += shift.tell_chain(Topic.NOTICE, shift.signed(lines(*(unit_line(shift, s) + "." for s in states))))
    for person in shift.department.people.values() if mechanical and rule.tell_station_roles else ():
        theirs = [state for state in mechanical if state.home == person.station]
        if theirs and person.handle not in told and not person.roles.isdisjoint(rule.tell_station_roles):
            shift.tell(person.handle, Topic.NOTICE, shift.signed(lines(*(unit_line(shift, s) + "." for s in theirs))))
            told.append(person.handle)
    return [rule.checklist if broke else "", told_line(shift, told)]


def told_line(shift: Shift, handles: list[str] | tuple[str, ...]) -> str:
    names = listed(shift.department.name_of(handle) for handle in handles)
    return shift.say("outage.told", names=names) if handles else ""


def ask_estimate(shift: Shift, timed: Timed, states: list[UnitState], command: str) -> str:
    """The fact stands; what is asked for is only how long."""
    example = shift.say("outage.estimate_example", command=shift.own_commands(command))
    if timed.impossible:
        return shift.say("outage.bad_time", time=timed.impossible, example=example)
    if shift.policy.outages.estimate_required and any(state.mechanical and not state.until for state in states):
        return shift.say("outage.how_long", example=example)
    return ""


def put_in_service(shift: Shift, states: list[UnitState]) -> str:
    changed = [set_status(shift, state, Status.AVAILABLE) for state in states]
    was = [state.status for state in states]
    placed = [new for old, new in zip(was, changed, strict=True) if old not in (Status.COMMITTED, Status.HOSPITAL)]
    trip_over = shift.policy.out_of_district.tell_chain and any(
        state.status is Status.OUT_OF_DISTRICT or (state.status is Status.OUT and not state.mechanical)
        for state in states
    )
    return lines(read_back(shift, changed), *notify(shift, placed, [], always=trip_over or Status.THIRD_RUN in was))
