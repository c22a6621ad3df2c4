"""Planned changes: outages booked ahead, trips out of district, and those that minimum service holds for approval."""

from dataclasses import replace
from datetime import datetime

from commands.change import Change, Refusal
from commands.deadlines import DeadlineKind
from commands.descriptions import planned_line, unit_line, unit_since
from commands.grammar.times import Timed, end_of
from commands.requests import request_text, requests
from commands.units.outages import Outage, below_minimum, is_planned, notify, shortfall_line, take_out
from commands.units.units import read_back, set_status
from policies.board import ON_A_CALL, Deadline, PlannedOutage, RequestStatus, Status, UnitState, When
from policies.clock import minutes
from policies.cover.assignments import mentions
from policies.cover.coverage import covers_until, is_long_trip
from policies.cover.minimum_service import shortfalls
from policies.cover.unstaffed import outage_takes_crew
from policies.loudness import Kind
from policies.messages import Topic
from policies.staffing.crews import crewmates
from policies.wording import duration, lines


def is_ahead(change: Change, when: When | None) -> bool:
    return when is not None and when.start is not None and when.start > change.now


def carry_out(change: Change, outage: Outage) -> str:
    """Now, or in the book if its window has yet to start."""
    if outage.when and outage.when.start and outage.when.end and is_ahead(change, outage.when):
        booked = [
            PlannedOutage(
                change.next_number("planned"),
                name,
                outage.when.start,
                outage.when.end,
                outage.reason,
                change.who,
                outage.status,
            )
            for name in outage.units
        ]
        until_then = change.say(
            "planned.until_then", time=change.clock(outage.when.start), unit=change.unit(outage.units[0]).called
        )
        return lines(*(_book(change, each) for each in booked), "" if outage.planned else until_then)
    return leave_district(change, outage) if outage.status is Status.OUT_OF_DISTRICT else take_out(change, outage)


def _book(change: Change, outage: PlannedOutage) -> str:
    """A booking replaces the unit's others for the same hours."""
    for other in list(change.board.planned.values()):
        if other.unit == outage.unit and other.start < outage.end and outage.start < other.end:
            unbook(change, other)
    rebook(change, outage)
    return _post(change, outage, planned_line(change, outage) + ".")


def _post(change: Change, outage: PlannedOutage, text: str) -> str:
    change.record(Topic.STATUS, text, unit=outage.unit, station=change.unit(outage.unit).station)
    if change.policy.outages.tell_chain == "every-change":
        change.tell_chain(Topic.NOTICE, change.signed(text))
    return text


def rebook(change: Change, outage: PlannedOutage) -> None:
    change.board.planned[outage.id] = outage
    WINDOW.set(change, outage.id, outage.start)


def unbook(change: Change, outage: PlannedOutage) -> None:
    del change.board.planned[outage.id]
    WINDOW.clear(change, outage.id)


def cancel(change: Change, states: list[UnitState], which: Timed) -> str:
    """Every booking and request, unless a window or a reason names some of them."""
    found = []
    for state in states:
        booked = [outage for outage in change.board.planned.values() if outage.unit == state.name]
        asked = [r for r in change.board.pending() if state.name in r.units and r.asked_by and not r.moves]
        if which.when and (start := which.when.start) and (end := which.when.end):
            booked = [outage for outage in booked if outage.start < end and start < outage.end]
            asked = [request for request in asked if request.when == which.when]
        elif which.text and (
            named := [outage for outage in booked if mentions(outage.reason, [which.text.casefold()])]
        ):
            booked, asked = named, []
        if not booked and not asked:
            raise Refusal("planned.none", unit=state.called)
        for request in asked:
            why = change.say("move.called_off", name=change.sender_name)
            found.append(
                request_text.outcome(change, requests.close(change, request, RequestStatus.WITHDRAWN, why=why))
            )
        for outage in booked:
            unbook(change, outage)
            found.append(_post(change, outage, change.say("planned.cancelled", outage=planned_line(change, outage))))
    return lines(*found)


def window_starts(change: Change, deadline: Deadline) -> None:
    _start(change, change.board.planned[int(deadline.subject)])


WINDOW = DeadlineKind("planned", window_starts)


def start_waiting(change: Change) -> None:
    for outage in list(change.board.planned.values()):
        if outage.waiting and (not crew_is_busy(change, change.unit(outage.unit)) or outage.end <= change.now):
            _start(change, outage)


def crew_is_busy(change: Change, state: UnitState) -> bool:
    """On a call, with this unit or with one that shares its crew; or on a move with such a one."""
    taker = change.unit(state.crew_on) if state.crew_on else None
    return (taker or state).status in ON_A_CALL or bool(taker and change.board.transfer_of(taker.name))


def _start(change: Change, booked: PlannedOutage) -> None:
    state, line = change.unit(booked.unit), planned_line(change, booked)
    if crew_is_busy(change, state) and booked.end > change.now:
        change.board.planned[booked.id] = replace(booked, waiting=True)
        WINDOW.set(change, booked.id, booked.end)
        text = change.say("planned.waits_for_crew" if state.crew_on else "planned.waits", outage=line)
        change.record(Topic.STATUS, text, unit=state.name, station=state.station)
        return
    unbook(change, booked)
    if booked.end <= change.now or state.mechanical:
        text = change.say("planned.lapsed", outage=line, line=unit_line(change, state))
        change.record(Topic.STATUS, text, unit=state.name, station=state.station)
        return
    planned = booked.status is Status.OUT_OF_DISTRICT or is_planned(change, booked.reason)
    outage = Outage((state.name,), booked.reason, When(end=booked.end), planned, booked.status)
    short = shortfalls(change.department, change.board, units_lost(change, outage)) if planned else []
    change.tell_crew(state, Topic.STATUS, carry_out(change, outage))
    if short:
        counts = "; ".join(shortfall_line(change, each) for each in short)
        text = change.say("planned.short", counts=counts, outage=line)
        change.tell_chain(Topic.NOTICE, lines(text, change.policy.minimum_service.clause), kind=Kind.BELOW_MINIMUM)


def puts_out(change: Change, outage: Outage) -> bool:
    limit = change.policy.out_of_district.limit_minutes
    return outage.status is Status.OUT or (limit is not None and _is_longer_than(change, outage, limit))


def stops_covering(change: Change, outage: Outage) -> bool:
    return puts_out(change, outage) or _is_longer_than(change, outage, change.policy.out_of_district.covers_minutes)


def units_lost(change: Change, outage: Outage) -> list[str]:
    """Those that would stop covering. Even a short trip leaves a shared crew's other units unstaffed."""
    department, lost = change.department, list(outage.units) if stops_covering(change, outage) else []
    if outage.planned and outage_takes_crew(department, outage.reason):
        mates = (mate.name for name in outage.units for mate in crewmates(department, change.board, name))
        lost += [name for name in dict.fromkeys(mates) if name not in outage.units]
    return lost


def _is_longer_than(change: Change, outage: Outage, limit: float) -> bool:
    """Of a trip out of district in all, counting the part that has been made."""
    end = end_of(outage.when, change.now)
    if end is None:
        return False
    away = [state.since for name in outage.units if (state := change.unit(name)).status is Status.OUT_OF_DISTRICT]
    start = (outage.when.start if outage.when else None) or change.now
    return end - (start if is_ahead(change, outage.when) else min([start, *away])) > minutes(limit)


def leave_district(change: Change, outage: Outage) -> str:
    rule, long = change.policy.out_of_district, puts_out(change, outage)
    states = []
    for before in map(change.unit, outage.units):
        if before.mechanical:
            raise Refusal("trip.broken", line=unit_line(change, before), unit=before.called)
        reason = outage.reason or (before.reason if before.status is Status.OUT_OF_DISTRICT else "")
        if long:
            reason = ", ".join(filter(None, (change.say("status.out_of_district"), reason)))
        status = Status.OUT if long else Status.OUT_OF_DISTRICT
        states.append(set_status(change, before, status, reason=reason, until=end_of(outage.when, change.now)))
    text = read_back(change, states)
    if long:
        advice = change.say("trip.out", limit=duration(rule.limit_minutes or 0), unit=states[0].called)
    else:
        advice = lines(
            _no_cover(change, states[0]) if states[0].long_trip else "",
            change.say("trip.monitor", channel=rule.monitor) if rule.monitor else "",
        )
    if rule.tell_adjacent:
        _courtesy(change, states)
    return lines(text, advice, *notify(change, states, [], always=rule.tell_chain, text="" if long else text))


def _no_cover(change: Change, state: UnitState) -> str:
    limit = duration(change.policy.out_of_district.covers_minutes)
    return change.say("trip.no_cover", limit=limit, station=state.station)


def review_trips(change: Change) -> datetime | None:
    """A trip that runs long stops covering its station. Gives the time at which the next one would."""
    trips = [s for s in change.board.units.values() if s.status is Status.OUT_OF_DISTRICT and not s.long_trip]
    for state in trips:
        if is_long_trip(change.department, state, change.now):
            short = shortfalls(change.department, change.board, [state.name])
            # Not a new report, so the buttons that its crew has been sent stay good.
            change.board.units[state.name] = replace(state, long_trip=True, away_since=state.away_since or state.since)
            text = lines(unit_since(change, state) + ".", _no_cover(change, state))
            change.record(Topic.STATUS, text, unit=state.name, station=state.station)
            below_minimum(change, short)
    ends = (covers_until(change.department, state) for state in trips)
    return min((end for end in ends if end > change.now), default=None)


def _courtesy(change: Change, states: list[UnitState]) -> None:
    for station in change.department.own_stations:
        if near := [unit_line(change, s) + "." for s in states if station in change.department.adjacent[s.station]]:
            change.tell_station(station, Topic.NOTICE, lines(*near, change.say("trip.courtesy")))
