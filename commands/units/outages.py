"""Units going out of service and coming back, and who has to hear of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from commands.change import Change
from commands.descriptions import service_word, unit_line
from commands.grammar.times import Timed, end_of
from commands.units.late_reports import note_repeated
from commands.units.staffing import extra_crews, give_crew, how_to_staff
from commands.units.units import change_unit, end_call, read_back, set_status, status_to_resume
from policies.board import ON_A_CALL, Status, UnitState, When
from policies.cover.assignments import mentions
from policies.cover.coverage import can_respond, full_crew
from policies.cover.minimum_service import Shortfall, shortfalls
from policies.loudness import Kind
from policies.messages import Topic
from policies.wording import lines, listed


@dataclass(frozen=True, slots=True)
class Outage:
    """Units leaving: out of service, or out of district and still in service."""

    units: tuple[str, ...]
    reason: str = ""
    when: When | None = None
    planned: bool = False
    status: Status = Status.OUT


def is_planned(change: Change, reason: str) -> bool:
    """In doubt it is a breakdown, which nothing holds up: "details to follow", "pump quit during training"."""
    words = change.policy.words
    planned = (*words.planned, "out of district")
    occasion = re.split(r"\b(?:at|during|after|from|on the way to|en route to)\b", reason, maxsplit=1, flags=re.I)
    lead = re.sub(r"\b(?:crew|unit|is|are|away|out|all|we|going|will|be)\b|\W", "", occasion[0], flags=re.I)
    happened_there = len(occasion) > 1 and lead and not mentions(occasion[0], planned, plural=False)
    return mentions(reason, planned, plural=False) and not happened_there and not mentions(reason, words.broken)


def is_mechanical(change: Change, outage: Outage) -> bool:
    words = change.policy.words
    wants_crew = mentions(outage.reason, words.no_crew, plural=False) and not mentions(outage.reason, words.broken)
    return not outage.planned and not wants_crew


def take_out(change: Change, outage: Outage) -> str:
    """A fact, at once. A report that repeats what is known tells nobody again."""
    known = [state for state in map(change.unit, outage.units) if _is_known(change, state, outage)]
    before = [state for state in map(change.unit, outage.units) if state not in known]
    short = shortfalls(change.department, change.board, outage.units)
    states = [mark_out(change, state, outage) for state in before]
    note_repeated(change, known)
    is_away = not is_mechanical(change, outage)
    broke = [new for old, new in zip(before, states, strict=True) if new.mechanical and not old.mechanical]
    return lines(
        read_back(change, states) if states else "",
        *(change.say("ins.already", line=unit_line(change, state)) for state in known),
        *(() if outage.planned else below_minimum(change, short)),
        *notify(change, states, broke, always=is_away and change.policy.out_of_district.tell_chain),
    )


def _facts(change: Change, state: UnitState, outage: Outage) -> tuple[str, datetime | None, bool]:
    """Reason, estimate and whether it is mechanical. A unit that is out keeps what a new report does not mention."""
    until = end_of(outage.when, change.now)
    if state.mechanical and not is_mechanical(change, outage):  # training or a sick driver repairs nothing
        return state.reason, state.until, True
    if state.status is Status.OUT and not outage.reason:
        return state.reason, until or state.until, state.mechanical
    still_ahead = state.until if state.mechanical and state.until and state.until > change.now else None
    return outage.reason, until or still_ahead, is_mechanical(change, outage)


def _is_known(change: Change, state: UnitState, outage: Outage) -> bool:
    same = _facts(change, state, outage) == (state.reason, state.until, state.mechanical)
    return same and state.status is Status.OUT and not state.from_feed


def mark_out(change: Change, state: UnitState, outage: Outage) -> UnitState:
    reason, until, mechanical = _facts(change, state, outage)
    return set_status(change, state, Status.OUT, reason=reason, until=until, mechanical=mechanical)


def report_crew(change: Change, states: list[UnitState], count: int) -> str:
    """A crew that becomes short, or full again, changes what the unit can do just as an outage does."""
    counted = [replace(state, crew=count) for state in states]
    stopped = [state.name for state in counted if not can_respond(change.department, state)]
    short = shortfalls(change.department, change.board, stopped)
    changed = [change_unit(change, state) for state in counted]
    crossed = [
        new
        for old, new in zip(states, changed, strict=True)
        if full_crew(change.department, old) != full_crew(change.department, new) and new.status is not Status.OUT
    ]
    return lines(
        change.say("unit.crew", count=count),
        read_back(change, changed),
        *below_minimum(change, short),
        *notify(change, crossed, []),
    )


def shortfall_line(change: Change, short: Shortfall) -> str:
    return change.say(
        "minimum.left",
        service=service_word(change, short.service),
        left=short.left,
        s="" if short.left == 1 else "s",
        minimum=short.minimum,
    )


def below_minimum(change: Change, short: list[Shortfall]) -> list[str]:
    if not short:
        return []
    text = change.say("minimum.below", counts="; ".join(shortfall_line(change, s) for s in short))
    units = (unit_line(change, change.unit(name)) + "." for each in short for name in each.leaving)
    message = lines(text, *units, change.policy.minimum_service.clause)
    channels = change.policy.channels
    change.tell_chain(Topic.NOTICE, message, also=(channels.dispatch, channels.chiefs), kind=Kind.BELOW_MINIMUM)
    return [text]


def notify(
    change: Change,
    states: list[UnitState],
    broke: list[UnitState],
    *,
    always: bool = False,
    text: str = "",
    was_broken: bool = False,
) -> list[str]:
    """Tell those whom the policy names of units placed in or out of service. Gives lines for the sender."""
    rule = change.policy.outages
    mechanical = [state for state in states if state.mechanical or was_broken]
    told: list[str] = []

    def about(some: list[UnitState]) -> str:
        names = {state.name for state in some}
        left_behind = (
            state for state in change.board.units.values() if state.crew_on in names and state.name not in names
        )
        return change.signed(text or lines(*(unit_line(change, state) + "." for state in (*some, *left_behind))))

    if states and (always or rule.tell_chain == "every-change" or (rule.tell_chain == "breakdowns" and mechanical)):
        told += change.tell_chain(Topic.NOTICE, about(states))
    for person in change.department.people.values() if mechanical and rule.tell_station_roles else ():
        theirs = [state for state in mechanical if state.home == person.station]
        if theirs and not person.roles.isdisjoint(rule.tell_station_roles):
            cover = change.lineup.cover_for(person.handle)
            if (handle := cover.handle if cover else person.handle) not in told:
                change.tell(handle, Topic.NOTICE, about(theirs))
                told.append(handle)
    if was_broken or any(state.status is Status.OUT for state in states):
        _announce(change, states)
    return [rule.checklist if broke else "", told_line(change, told)]


def _announce(change: Change, states: list[UnitState]) -> None:
    """Every company hears of equipment that goes out or comes back, where the policy wants that."""
    wanted = change.policy.outages.announce
    if states and (change.policy.digest.every_station if wanted is None else wanted):
        text = change.say("outage.announced", text=lines(*(unit_line(change, state) + "." for state in states)))
        change.send(change.policy.channels.bulletin, Topic.NOTICE, text)


def told_line(change: Change, handles: Iterable[str]) -> str:
    names = listed(change.department.name_of(handle) for handle in handles if handle != change.who)
    return change.say("outage.told", names=names) if names else ""


def ask_estimate(change: Change, timed: Timed, states: list[UnitState], command: str) -> str:
    """The fact stands; what is asked for is only how long."""
    example = change.say("outage.estimate_example", command=change.own_commands(command))
    if timed.unreadable_text:
        return change.say("outage.bad_time", time=timed.unreadable_text, example=example)
    if change.policy.outages.estimate_required and any(state.mechanical and not state.until for state in states):
        return change.say("outage.how_long", example=example)
    return ""


def _ends_only_the_call(change: Change, state: UnitState) -> bool:
    """A call that was typed in has no other end. The feed clears its own, so there a crew means the rest."""
    before = status_to_resume(change, state)
    return before is not None and before.status is not Status.OUT and not state.from_feed


def put_in_service(change: Change, states: list[UnitState], *, after: Iterable[str] = ()) -> str:
    changed = [
        end_call(change, state) if _ends_only_the_call(change, state) else set_status(change, state, Status.AVAILABLE)
        for state in states
    ]
    changed = [give_crew(change, old, new) for old, new in zip(states, changed, strict=True)]
    placed = [new for old, new in zip(states, changed, strict=True) if old.status not in ON_A_CALL]
    trip_over = change.policy.out_of_district.tell_chain and any(
        state.status is Status.OUT_OF_DISTRICT or (state.status is Status.OUT and not state.mechanical)
        for state in states
    )
    text = read_back(change, changed, after=after)
    _announce(change, [change.unit(old.name) for old in states if old.status is Status.OUT])
    always = trip_over or any(state.status is Status.THIRD_RUN for state in states)
    return lines(
        text,
        *extra_crews(change, changed),
        *how_to_staff(change, changed),
        *notify(change, placed, [], always=always, text=text),
    )
