"""Planned changes: outages booked ahead, trips out of district, and those that minimum service holds for approval."""

from dataclasses import replace

from commands import requests
from commands.boards import planned_line, unit_line
from commands.grammar.times import Timed, end_of
from commands.outages import Outage, is_planned, notify, shortfall_line, take_out, told_line
from commands.shift import Refusal, Shift
from commands.units import read_back, set_status
from policies.assignments import mentions
from policies.board import ON_A_CALL, Deadline, PlannedOutage, RequestStatus, Status, UnitState, When
from policies.clock import minutes
from policies.messages import Topic
from policies.minimum_service import shortfalls
from policies.wording import duration, lines


def is_ahead(shift: Shift, when: When | None) -> bool:
    return when is not None and when.start is not None and when.start > shift.now


def carry_out(shift: Shift, outage: Outage) -> str:
    """Now, or in the book if its window has yet to start."""
    if outage.when and outage.when.start and outage.when.end and is_ahead(shift, outage.when):
        booked = [
            PlannedOutage(
                shift.number("planned"),
                name,
                outage.when.start,
                outage.when.end,
                outage.reason,
                shift.who,
                outage.status,
            )
            for name in outage.units
        ]
        until_then = shift.say(
            "planned.until_then", time=shift.clock(outage.when.start), unit=shift.unit(outage.units[0]).called
        )
        return lines(*(_book(shift, each) for each in booked), "" if outage.planned else until_then)
    return leave_district(shift, outage) if outage.status is Status.OUT_OF_DISTRICT else take_out(shift, outage)


def _book(shift: Shift, outage: PlannedOutage) -> str:
    """A booking replaces the unit's others for the same hours."""
    for other in list(shift.board.planned.values()):
        if other.unit == outage.unit and other.start < outage.end and outage.start < other.end:
            unbook(shift, other)
    rebook(shift, outage)
    return _post(shift, outage, planned_line(shift, outage) + ".")


def _post(shift: Shift, outage: PlannedOutage, text: str) -> str:
    shift.record(Topic.STATUS, text, unit=outage.unit, station=shift.unit(outage.unit).station)
    if shift.policy.outages.tell_chain == "every-change":
        shift.tell_chain(Topic.NOTICE, shift.signed(text))
    return text


def rebook(shift: Shift, outage: PlannedOutage) -> None:
    shift.board.planned[outage.id] = outage
    shift.set_deadline("planned", outage.id, outage.start)


def unbook(shift: Shift, outage: PlannedOutage) -> None:
    del shift.board.planned[outage.id]
    shift.set_deadline("planned", outage.id, None)


def cancel(shift: Shift, states: list[UnitState], which: Timed) -> str:
    """Every booking and request, unless a window or a reason names some of them."""
    found = []
    for state in states:
        booked = [outage for outage in shift.board.planned.values() if outage.unit == state.name]
        asked = [r for r in shift.board.pending() if state.name in r.units and r.asked_by and not r.moves]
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
            why = shift.say("move.called_off", name=shift.sender_name)
            found.append(requests.outcome(shift, requests.close(shift, request, RequestStatus.WITHDRAWN, why=why)))
        for outage in booked:
            unbook(shift, outage)
            found.append(_post(shift, outage, shift.say("planned.cancelled", outage=planned_line(shift, outage))))
    return lines(*found)


def window_starts(shift: Shift, deadline: Deadline) -> None:
    _start(shift, shift.board.planned[int(deadline.subject)])


def start_waiting(shift: Shift) -> None:
    for outage in list(shift.board.planned.values()):
        if outage.waiting and (shift.unit(outage.unit).status not in ON_A_CALL or outage.end <= shift.now):
            _start(shift, outage)


def _start(shift: Shift, booked: PlannedOutage) -> None:
    state, line = shift.unit(booked.unit), planned_line(shift, booked)
    if state.status in ON_A_CALL and booked.end > shift.now:
        shift.board.planned[booked.id] = replace(booked, waiting=True)
        shift.set_deadline("planned", booked.id, booked.end)
        text = shift.say("planned.waits", outage=line)
        shift.record(Topic.STATUS, text, unit=state.name, station=state.station)
        return
    unbook(shift, booked)
    if booked.end <= shift.now or state.mechanical:
        text = shift.say("planned.lapsed", outage=line, line=unit_line(shift, state))
        shift.record(Topic.STATUS, text, unit=state.name, station=state.station)
        return
    planned = booked.status is Status.OUT_OF_DISTRICT or is_planned(shift, booked.reason)
    outage = Outage((state.name,), booked.reason, When(end=booked.end), planned, booked.status)
    short = shortfalls(shift.department, shift.board, outage.units) if planned and puts_out(shift, outage) else []
    shift.tell_crew(state, Topic.STATUS, carry_out(shift, outage))
    if short:
        counts = "; ".join(shortfall_line(shift, each) for each in short)
        text = shift.say("planned.short", counts=counts, outage=line)
        shift.tell_chain(Topic.NOTICE, lines(text, shift.policy.minimum_service.clause), loud=True)


def puts_out(shift: Shift, outage: Outage) -> bool:
    """A trip out of district does once it is longer than the limit in all."""
    limit, end = shift.policy.out_of_district.limit_minutes, end_of(outage.when, shift.now)
    if outage.status is Status.OUT or not limit or not end:
        return outage.status is Status.OUT
    away = [state.since for name in outage.units if (state := shift.unit(name)).status is Status.OUT_OF_DISTRICT]
    start = (outage.when.start if outage.when else None) or shift.now
    return end - (start if is_ahead(shift, outage.when) else min([start, *away])) > minutes(limit)


def leave_district(shift: Shift, outage: Outage) -> str:
    rule, long = shift.policy.out_of_district, puts_out(shift, outage)
    states = []
    for before in map(shift.unit, outage.units):
        if before.mechanical:
            raise Refusal("trip.broken", line=unit_line(shift, before), unit=before.called)
        reason = outage.reason or (before.reason if before.status is Status.OUT_OF_DISTRICT else "")
        if long:
            reason = ", ".join(filter(None, (shift.say("status.out_of_district"), reason)))
        status = Status.OUT if long else Status.OUT_OF_DISTRICT
        states.append(set_status(shift, before, status, reason=reason, until=end_of(outage.when, shift.now)))
    text = read_back(shift, states)
    if long:
        advice = shift.say("trip.out", limit=duration(rule.limit_minutes or 0), unit=states[0].called)
    else:
        advice = shift.say("trip.monitor", channel=rule.monitor) if rule.monitor else ""
    if rule.tell_adjacent:
        _courtesy(shift, states)
    if long:
        return lines(text, advice, *notify(shift, states, [], always=rule.tell_chain))
    return lines(
        text, advice, told_line(shift, shift.tell_chain(Topic.NOTICE, shift.signed(text)) if rule.tell_chain else ())
    )


def _courtesy(shift: Shift, states: list[UnitState]) -> None:
    for station in shift.department.own_stations:
        if near := [unit_line(shift, s) + "." for s in states if station in shift.department.adjacent[s.station]]:
            shift.tell_station(station, Topic.NOTICE, lines(*near, shift.say("trip.courtesy")))
