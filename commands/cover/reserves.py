"""Reserves come before transfers: a station is given a few minutes to staff its own."""

from dataclasses import replace
from datetime import datetime

from commands.change import Change
from commands.descriptions import have_none, service_word
from commands.requests import requests
from commands.units.buttons import revision_tag
from policies.board import ON_A_CALL, Gap, RequestKind, RequestStatus, Status, Transfer, UnitState
from policies.clock import minutes
from policies.cover.coverage import can_respond, picture
from policies.cover.moves import alike
from policies.cover.needs import Needs, needs_of
from policies.cover.unstaffed import crew_taken_by
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.roster import Service
from policies.settings.coverage import Reserves
from policies.wording import lines, listed


def resting_reserves(change: Change, service: Service, stations: list[str]) -> list[UnitState]:
    """Not one whose crew has left on another unit."""
    department, level = change.department, change.department.coverage(service).level_to_cover
    reserves = (u for u in department.units.values() if u.reserve and u.gives(service) and level in (None, u.level))
    return [
        state
        for state in (change.unit(unit.name) for unit in reserves)
        if state.status is Status.UNSTAFFED
        and state.station in stations
        and not (state.runs_as or crew_taken_by(department, change.board, state))
    ]


def waiting_on_reserves(change: Change, service: Service, needs: Needs) -> set[str]:
    """Call up the reserves of stations that newly need cover, and give the stations whose time is not yet up."""
    rule, gaps = change.department.coverage(service).reserves, change.board.gaps
    _review_requests(change, service, needs)
    if rule is None:
        return set()
    waiting: set[str] = set()
    for stations in _on_one_clock(needs):
        known = {s: gaps.get(f"{service}:{s}", Gap(service, s)) for s in stations}
        new = [s for s, gap in known.items() if gap.reserves_until is None and needs.in_time(s, rule.minutes)]
        reserves = resting_reserves(change, service, new) if new else []
        fresh = change.now + minutes(rule.minutes) if reserves else change.now
        until = min((gap.reserves_until for gap in known.values() if gap.reserves_until), default=fresh)
        gaps |= {f"{service}:{station}": replace(known[station], reserves_until=until) for station in new}
        if reserves:
            _call_up(change, service, rule, reserves, stations, until)
        if until > change.now and resting_reserves(change, service, stations):
            needs.reached(until, change.now)
            waiting.update(stations)
    return waiting


def reserve_comes_first(change: Change, failed: Transfer) -> datetime | None:
    """A reserve that has become possible is called before the next due. Gives the time that it has to be staffed by."""
    service, station = failed.service, failed.move.to
    rule, gap = change.department.coverage(service).reserves, change.board.gaps.get(f"{service}:{station}")
    resting = resting_reserves(change, service, [station])
    if not (rule and gap and gap.reserves_until and resting):
        return None
    if gap.reserves_until > change.now:
        called_since_it_failed = gap.reserves_until - minutes(rule.minutes) >= failed.changed_at
        return gap.reserves_until if called_since_it_failed else None
    new = [state for state in resting if state.since >= gap.reserves_until]
    seen = picture(change.department, change.board, service)
    if not new or not needs_of(change.department, change.board, seen, change.now).in_time(station, rule.minutes):
        return None
    until = change.now + minutes(rule.minutes)
    change.board.gaps[f"{service}:{station}"] = replace(gap, reserves_until=until)
    _call_up(change, service, rule, new, [station], until)
    return until


def _on_one_clock(needs: Needs) -> list[list[str]]:
    """Groups that overlap are one hole."""
    holes: list[set[str]] = []
    for group in (*needs.groups, *((station,) for station in (*needs.stations, *needs.thin))):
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
        text = _question(change, service, empty, units)
        request = requests.draft(change, RequestKind.RESERVE, service, text, rule.clause)
        requests.post(change, replace(request, units=units, stations=tuple(empty)))


def _question(change: Change, service: Service, empty: list[str], units: tuple[str, ...]) -> str:
    return change.say("reserve.ask", empty=have_none(change, empty, service), units=listed(units))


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
    if gap := change.board.gaps.get(f"{service}:{state.station}"):
        change.board.gaps[f"{service}:{state.station}"] = replace(gap, alerted_at=change.now)
    text = change.say("reserve.alerted", station=state.station, unit=state.name)
    change.record(Topic.TRANSFER, text, unit=state.name, station=state.station)
    return text


def stand_easy(change: Change, gap: Gap) -> None:
    """People may be on their way in to staff a reserve that is no longer wanted."""
    rule = change.department.coverage(gap.service).reserves
    waiting = rule and gap.alerted_at and gap.alerted_at + minutes(rule.minutes) > change.now
    for state in resting_reserves(change, gap.service, [gap.station]) if waiting else ():
        change.tell_crew(state, Topic.TRANSFER, change.say("reserve.not_needed", unit=state.name))


def _review_requests(change: Change, service: Service, needs: Needs) -> None:
    """A request for reserves names only those that could still help, and the stations that are still empty."""
    rule = change.department.coverage(service).reserves
    for request in change.board.pending():
        if request.kind is not RequestKind.RESERVE or request.service is not service:
            continue
        lead = rule.minutes if rule else 0
        useful = resting_reserves(change, service, [s for s in needs.everywhere if needs.in_time(s, lead)])
        useful = [state for state in useful if state.name in request.units]
        if not useful:
            ending = any(not needs.in_time(station, lead) for station in request.stations)
            why = change.say("move.back_soon" if ending else "move.not_needed")
            requests.close(change, request, RequestStatus.WITHDRAWN, why=why)
            continue
        for state in useful:
            needs.check_when_too_late(state.station, lead, change.now)
        theirs = {state.station for state in useful}
        empty = [station for hole in _on_one_clock(needs) if theirs.intersection(hole) for station in hole]
        empty, units = empty or sorted(theirs), tuple(state.name for state in useful)
        text = _question(change, service, empty, units)
        requests.keep_true(change, replace(request, text=text, units=units, stations=tuple(empty)))


def ask_to_stand_down(change: Change) -> None:
    """A reserve whose first-line unit is back is no longer needed, but only its crew can say that it is unstaffed."""
    board = change.board
    for reserve in [state for state in board.units.values() if state.staffed_for]:
        first_line = board.units.get(reserve.staffed_for or "")
        if not first_line or not can_respond(change.department, first_line) or board.transfer_of(first_line.name):
            continue
        if reserve.status in ON_A_CALL or _counted_on(change, reserve):
            continue
        board.units[reserve.name] = replace(reserve, staffed_for=None)
        if reserve.status is not Status.OUT and not reserve.runs_as:
            text = change.say("reserve.stand_down", unit=first_line.name, reserve=reserve.name)
            command = f"/unit {reserve.name} unstaffed"
            button = Button(change.say("button.stand_down"), command, seen=revision_tag(reserve))
            change.tell_crew(reserve, Topic.TRANSFER, text, buttons=(button,))


def _counted_on(change: Change, reserve: UnitState) -> bool:
    """Whether a plan or a move takes the reserve, or a unit whose station it would be left to cover."""
    units = change.department.units
    moves = [move for request in change.board.pending() for move in request.moves]
    moves += [transfer.move for transfer in change.board.open_transfers()]
    return any(
        move.unit == reserve.name
        or (move.origin == reserve.home and alike(units[move.unit].type, units[reserve.name].type))
        for move in moves
    )
