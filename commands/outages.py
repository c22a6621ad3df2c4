"""Units going out of service and coming back, and who has to hear of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from commands.boards import service_word, unit_line
from commands.grammar.times import Timed, end_of
from commands.shift import Shift
from commands.units import read_back, set_status
from policies.assignments import mentions
from policies.board import ON_A_CALL, Status, UnitState, When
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
    """In doubt it is a breakdown, which nothing holds up: "details to follow", "pump quit during training"."""
    words = shift.policy.words
    planned = (*words.planned, "out of district")
    occasion = re.split(r"\b(?:at|during|after|from|on the way to|en route to)\b", reason, maxsplit=1, flags=re.I)
    lead = re.sub(r"\b(?:crew|unit|is|are|away|out|all|we|going|will|be)\b|\W", "", occasion[0], flags=re.I)
    happened_there = len(occasion) > 1 and lead and not mentions(occasion[0], planned, plural=False)
    return mentions(reason, planned, plural=False) and not happened_there and not mentions(reason, words.broken)


def take_out(shift: Shift, outage: Outage) -> str:
    """A fact, at once. A report that repeats what is known tells nobody again."""
    known = [state for state in map(shift.unit, outage.units) if _is_known(shift, state, outage)]
    before = [state for state in map(shift.unit, outage.units) if state not in known]
    short = shortfalls(shift.department, shift.board, outage.units)
    states = [mark_out(shift, state, outage) for state in before]
    broke = [new for old, new in zip(before, states, strict=True) if new.mechanical and not old.mechanical]
    return lines(
        read_back(shift, states) if states else "",
        *(shift.say("ins.already", line=unit_line(shift, state)) for state in known),
        *(below_minimum(shift, short) if broke else ()),
        *notify(shift, states, broke, always=outage.planned and shift.policy.out_of_district.tell_chain),
    )


def _facts(shift: Shift, state: UnitState, outage: Outage) -> tuple[str, datetime | None, bool]:
    """Reason, estimate and whether it is mechanical. A unit that is out keeps what a new report does not mention."""
    until = end_of(outage.when, shift.now)
    if state.mechanical and outage.planned:  # training repairs nothing
        return state.reason, state.until, True
    if state.status is Status.OUT and not outage.reason:
        return state.reason, until or state.until, state.mechanical
    still_ahead = state.until if state.mechanical and state.until and state.until > shift.now else None
    return outage.reason, until or still_ahead, not outage.planned


def _is_known(shift: Shift, state: UnitState, outage: Outage) -> bool:
    same = _facts(shift, state, outage) == (state.reason, state.until, state.mechanical)
    return same and state.status is Status.OUT and not state.from_feed


def mark_out(shift: Shift, state: UnitState, outage: Outage) -> UnitState:
    reason, until, mechanical = _facts(shift, state, outage)
    return set_status(shift, state, Status.OUT, reason=reason, until=until, mechanical=mechanical)


def shortfall_line(shift: Shift, short: Shortfall) -> str:
    return shift.say(
        "minimum.left",
        service=service_word(shift, short.service),
        left=short.left,
        s="" if short.left == 1 else "s",
        minimum=short.minimum,
    )


def below_minimum(shift: Shift, short: list[Shortfall]) -> list[str]:
    if not short:
        return []
    text = shift.say("minimum.below", counts="; ".join(shortfall_line(shift, s) for s in short))
    units = (unit_line(shift, shift.unit(name)) + "." for each in short for name in each.leaving)
    message = lines(text, *units, shift.policy.minimum_service.clause)
    channels = shift.policy.channels
    shift.tell_chain(Topic.NOTICE, message, also=(channels.dispatch, channels.chiefs), loud=True)
    return [text]


def notify(
    shift: Shift,
    states: list[UnitState],
    broke: list[UnitState],
    *,
    always: bool = False,
    text: str = "",
    was_broken: bool = False,
) -> list[str]:
    """Tell those whom the policy names of units placed in or out of service. Gives lines for the sender."""
    rule = shift.policy.outages
    mechanical = [state for state in states if state.mechanical or was_broken]
    told: list[str] = []

    def about(some: list[UnitState]) -> str:
        return shift.signed(text or lines(*(unit_line(shift, state) + "." for state in some)))

    if states and (always or rule.tell_chain == "every-change" or (rule.tell_chain == "breakdowns" and mechanical)):
        told += shift.tell_chain(Topic.NOTICE, about(states))
    for person in shift.department.people.values() if mechanical and rule.tell_station_roles else ():
        theirs = [state for state in mechanical if state.home == person.station]
        if theirs and person.handle not in told and not person.roles.isdisjoint(rule.tell_station_roles):
            shift.tell(person.handle, Topic.NOTICE, about(theirs))
            told.append(person.handle)
    return [rule.checklist if broke else "", told_line(shift, told)]


def told_line(shift: Shift, handles: Iterable[str]) -> str:
    names = listed(shift.department.name_of(handle) for handle in handles if handle != shift.who)
    return shift.say("outage.told", names=names) if names else ""


def ask_estimate(shift: Shift, timed: Timed, states: list[UnitState], command: str) -> str:
    """The fact stands; what is asked for is only how long."""
    example = shift.say("outage.estimate_example", command=shift.own_commands(command))
    if timed.impossible:
        return shift.say("outage.bad_time", time=timed.impossible, example=example)
    if shift.policy.outages.estimate_required and any(state.mechanical and not state.until for state in states):
        return shift.say("outage.how_long", example=example)
    return ""


def put_in_service(shift: Shift, states: list[UnitState], *, after: Iterable[str] = ()) -> str:
    changed = [set_status(shift, state, Status.AVAILABLE) for state in states]
    placed = [new for old, new in zip(states, changed, strict=True) if old.status not in ON_A_CALL]
    trip_over = shift.policy.out_of_district.tell_chain and any(
        state.status is Status.OUT_OF_DISTRICT or (state.status is Status.OUT and not state.mechanical)
        for state in states
    )
    text = read_back(shift, changed, after=after)
    always = trip_over or any(state.status is Status.THIRD_RUN for state in states)
    return lines(text, *notify(shift, placed, [], always=always, text=text))
