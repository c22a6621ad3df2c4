"""Reserves come before transfers: a station is given a few minutes to staff its own."""

from dataclasses import replace
from datetime import datetime

from commands import requests
from commands.boards import have_none, service_word
from commands.buttons import seen
from commands.shift import Shift
from policies.board import Gap, RequestKind, RequestStatus, Status, UnitState
from policies.clock import minutes
from policies.messages import Button, Topic
from policies.needs import Needs
from policies.policy.coverage import Reserves
from policies.roster import Service
from policies.wording import lines, listed


def resting_reserves(shift: Shift, service: Service, stations: list[str]) -> list[UnitState]:
    reserves = (shift.unit(u.name) for u in shift.department.units.values() if u.reserve and u.type.service is service)
    return [s for s in reserves if s.status is Status.UNSTAFFED and s.station in stations and not s.runs_as]


def waiting_on_reserves(shift: Shift, service: Service, needs: Needs) -> set[str]:
    """Call up the reserves of stations that newly need cover, and give the stations whose time is not yet up."""
    rule, gaps = shift.department.coverage(service).reserves, shift.board.gaps
    _withdraw(shift, service, needs)
    waiting: set[str] = set()
    for stations in _on_one_clock(needs) if rule else ():
        known = {s: gaps.get(f"{service}:{s}", Gap(service, s)) for s in stations}
        new = [station for station, gap in known.items() if gap.reserves_until is None]
        reserves = resting_reserves(shift, service, new) if new else []
        fresh = shift.now + minutes(rule.minutes) if rule and reserves else shift.now
        until = min((gap.reserves_until for gap in known.values() if gap.reserves_until), default=fresh)
        gaps |= {f"{service}:{station}": replace(known[station], reserves_until=until) for station in new}
        if rule and reserves:
            _call_up(shift, service, rule, reserves, stations, until)
        if not needs.reached(until, shift.now):
            waiting.update(stations)
    return waiting


def _on_one_clock(needs: Needs) -> list[list[str]]:
    """Groups that overlap are one hole."""
    holes: list[set[str]] = []
    for group in (*needs.groups, *((station,) for station in needs.stations)):
        joined = set(group).union(*(hole for hole in holes if hole.intersection(group)))
        holes = [*(hole for hole in holes if not hole & joined), joined]
    return [[station for station in needs.everywhere if station in hole] for hole in holes]


def _call_up(
    shift: Shift, service: Service, rule: Reserves, reserves: list[UnitState], empty: list[str], until: datetime
) -> None:
    held = [state for state in reserves if state.station in rule.need_approval]
    for state in reserves:
        if state not in held:
            alert_reserve(shift, state, until)
    if held:
        units = tuple(state.name for state in held)
        text = shift.say("reserve.ask", empty=have_none(shift, empty, service), units=listed(units))
        facts = {"clause": rule.clause, "units": units, "stations": tuple(empty)}
        requests.post(shift, requests.draft(shift, RequestKind.RESERVE, service, None, text, **facts))


def alert_reserve(shift: Shift, state: UnitState, until: datetime | None) -> str:
    service = shift.department.units[state.name].type.service
    rule = shift.department.coverage(service).reserves
    order = shift.say("reserve.alert", unit=state.name, station=state.station, service=service_word(shift, service))
    by = shift.say("alert.answer_by", time=shift.clock(until)) if until and until > shift.now else ""
    button = Button(shift.say("button.staffed"), f"/ins {state.name}", "primary", seen=seen(state))
    shift.tell_crew(
        state,
        Topic.TRANSFER,
        lines(order, " ".join(filter(None, (by, rule.clause if rule else "")))),
        loud=True,
        buttons=(button,),
    )
    text = shift.say("reserve.alerted", station=state.station, unit=state.name)
    shift.record(Topic.TRANSFER, text, unit=state.name, station=state.station)
    return text


def stand_easy(shift: Shift, gap: Gap) -> None:
    """People may be on their way in to staff a reserve that is no longer wanted."""
    rule = shift.department.coverage(gap.service).reserves
    waiting = rule and gap.station not in rule.need_approval and gap.reserves_until and gap.reserves_until > shift.now
    for state in resting_reserves(shift, gap.service, [gap.station]) if waiting else ():
        shift.tell_crew(state, Topic.TRANSFER, shift.say("reserve.not_needed", unit=state.name))


def _withdraw(shift: Shift, service: Service, needs: Needs) -> None:
    for request in shift.board.pending():
        if request.kind is RequestKind.RESERVE and request.service is service:
            useful = resting_reserves(shift, service, needs.everywhere)
            if not any(state.name in request.units for state in useful):
                requests.close(shift, request, RequestStatus.WITHDRAWN, why=shift.say("move.not_needed"))
