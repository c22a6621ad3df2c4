"""Reserves come before transfers: a station is given a few minutes to staff its own."""

from dataclasses import replace
from datetime import datetime

from commands.change import Change
from commands.descriptions import have_none, service_word
from commands.requests import requests
from commands.units.buttons import revision_tag
from policies.board import Gap, RequestKind, RequestStatus, Status, UnitState
from policies.clock import minutes
from policies.cover.needs import Needs
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.roster import Service
from policies.settings.coverage import Reserves
from policies.wording import lines, listed


def resting_reserves(change: Change, service: Service, stations: list[str]) -> list[UnitState]:
    reserves = (
        change.unit(u.name) for u in change.department.units.values() if u.reserve and u.type.service is service
    )
    return [s for s in reserves if s.status is Status.UNSTAFFED and s.station in stations and not s.runs_as]


def waiting_on_reserves(change: Change, service: Service, needs: Needs) -> set[str]:
    """Call up the reserves of stations that newly need cover, and give the stations whose time is not yet up."""
    rule, gaps = change.department.coverage(service).reserves, change.board.gaps
    _withdraw(change, service, needs)
    waiting: set[str] = set()
    for stations in _on_one_clock(needs) if rule else ():
        known = {s: gaps.get(f"{service}:{s}", Gap(service, s)) for s in stations}
        new = [station for station, gap in known.items() if gap.reserves_until is None]
        reserves = resting_reserves(change, service, new) if new else []
        fresh = change.now + minutes(rule.minutes) if rule and reserves else change.now
        until = min((gap.reserves_until for gap in known.values() if gap.reserves_until), default=fresh)
        gaps |= {f"{service}:{station}": replace(known[station], reserves_until=until) for station in new}
        if rule and reserves:
            _call_up(change, service, rule, reserves, stations, until)
        if not needs.reached(until, change.now):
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
    change: Change, service: Service, rule: Reserves, reserves: list[UnitState], empty: list[str], until: datetime
) -> None:
    held = [state for state in reserves if state.station in rule.need_approval]
    for state in reserves:
        if state not in held:
            alert_reserve(change, state, until)
    if held:
        units = tuple(state.name for state in held)
        text = change.say("reserve.ask", empty=have_none(change, empty, service), units=listed(units))
        request = requests.draft(change, RequestKind.RESERVE, service, text, rule.clause)
        requests.post(change, replace(request, units=units, stations=tuple(empty)))


def alert_reserve(change: Change, state: UnitState, until: datetime | None) -> str:
    service = change.department.units[state.name].type.service
    rule = change.department.coverage(service).reserves
    order = change.say("reserve.alert", unit=state.name, station=state.station, service=service_word(change, service))
    by = change.say("alert.answer_by", time=change.clock(until)) if until and until > change.now else ""
    button = Button(change.say("button.staffed"), f"/ins {state.name}", "primary", seen=revision_tag(state))
    change.tell_crew(
        state,
        Topic.TRANSFER,
        lines(order, " ".join(filter(None, (by, rule.clause if rule else "")))),
        kind=Kind.ORDER,
        buttons=(button,),
    )
    text = change.say("reserve.alerted", station=state.station, unit=state.name)
    change.record(Topic.TRANSFER, text, unit=state.name, station=state.station)
    return text


def stand_easy(change: Change, gap: Gap) -> None:
    """People may be on their way in to staff a reserve that is no longer wanted."""
    rule = change.department.coverage(gap.service).reserves
    waiting = rule and gap.station not in rule.need_approval and gap.reserves_until and gap.reserves_until > change.now
    for state in resting_reserves(change, gap.service, [gap.station]) if waiting else ():
        change.tell_crew(state, Topic.TRANSFER, change.say("reserve.not_needed", unit=state.name))


def _withdraw(change: Change, service: Service, needs: Needs) -> None:
    for request in change.board.pending():
        if request.kind is RequestKind.RESERVE and request.service is service:
            useful = resting_reserves(change, service, needs.everywhere)
            if not any(state.name in request.units for state in useful):
                requests.close(change, request, RequestStatus.WITHDRAWN, why=change.say("move.not_needed"))
