"""The board in words: a unit's line, a station's, the department's."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from commands.view import View
from policies.board import Destination, Move, MoveKind, PlannedOutage, Status, Transfer, UnitState
from policies.cover.coverage import crew_needed, crew_of, full_crew, own_units_away, picture, uncovered
from policies.roster import COVERED_SERVICES, Service
from policies.wording import lines, listed


def status_words(view: View, status: Status) -> str:
    return view.say(f"status.{status.name.lower()}")


def service_word(view: View, service: Service) -> str:
    return view.say(f"service.{service}")


def unit_line(view: View, state: UnitState) -> str:
    """As in: Engine 91 out of service: pump failure, until 1700."""
    text = f"{view.label(state.name)} {status_words(view, state.status)}"
    if state.station != view.department.units[state.name].station:
        text += " " + view.say("unit.housed", station=state.station)
    details = [state.reason] if state.reason else []
    details += [view.say("unit.incident", number=number) for number in state.incidents]
    if state.until and state.until > view.now:
        details.append(view.say("unit.until", time=view.clock(state.until)))
    elif state.until:
        details.append(view.say("unit.overdue", time=view.clock(state.until)))
    elif state.crew_on:
        details.append(view.say("staffing.since", time=view.clock(state.since)))
    if back := assumed_back(view, state):
        details.append(view.say("mail.assumed_back", time=view.clock(back)))
    if not full_crew(view.department, state):
        needed = crew_needed(view.department, state.name)
        details.append(view.say("unit.short", crew=crew_of(view.department, state), needed=needed))
    return f"{text}{': ' if state.reason else ', '}{', '.join(details)}" if details else text


def assumed_back(view: View, state: UnitState) -> datetime | None:
    """A call that has since been declared a working fire is not assumed to end."""
    calls = (view.board.incidents.get(number) for number in state.incidents)
    return None if state.assumed_back and any(call and call.major for call in calls) else state.assumed_back


def unit_since(view: View, state: UnitState) -> str:
    """A unit that is available with a short crew is dated from when the crew went short."""
    if state.crew_on and not state.until:
        return unit_line(view, state)  # which gives the time already
    since = (state.away_since if state.status is Status.AVAILABLE else None) or state.since
    return view.say("unit.since", line=unit_line(view, state), time=view.clock(since))


def planned_line(view: View, outage: PlannedOutage) -> str:
    return view.say(
        "unit.planned",
        unit=view.label(outage.unit),
        status=status_words(view, outage.status),
        start=view.clock(outage.start),
        end=f"{outage.end.astimezone(view.department.zone):%H%M}",
        reason=f": {outage.reason}" if outage.reason else "",
    )


def stations_named(view: View, stations: Iterable[str], last: str = "and") -> str:
    ids = list(stations)
    if len(ids) == 1:
        return view.say("board.station", station=ids[0])
    return view.say("board.stations", stations=listed(ids, last))


def have_none(view: View, stations: Iterable[str], service: Service) -> str:
    """One that has a unit left, but is due cover, is said to have so many away."""
    level, empty, thin = view.department.coverage(service).level_to_cover, set(stations), _thin_lines(view, service)
    word = f"{level} {service_word(view, service)}" if level else service_word(view, service)
    ids = [station for station in view.department.stations if station in empty and station not in thin]
    said = [line for station, line in thin.items() if station in empty]
    if len(ids) == 1:
        said.insert(0, view.say("board.has_none", station=ids[0], service=word))
    elif ids:
        said.insert(0, view.say("board.have_none", stations=listed(ids), service=word))
    return " ".join(said)


def _thin_lines(view: View, service: Service) -> dict[str, str]:
    department, rule = view.department, view.department.coverage(service).every_station
    if not (rule and rule.away):
        return {}
    now, planned = (picture(department, view.board, service, planned=each) for each in (False, True))
    away = {
        s: len(own_units_away(department, view.board, seen, s))
        for seen in (now, planned)
        for s in seen.thin
        if now.at(s)
    }
    word = service_word(view, service)
    return {
        station: view.say("board.has_away", station=station, count=count, service=word, s="" if count == 1 else "s")
        for station, count in away.items()
    }


def empty_lines(
    view: View, services: Iterable[Service] = COVERED_SERVICES, among: Collection[str] | None = None
) -> list[str]:
    found = {
        service: [s for s in uncovered(view.department, view.board, service) if among is None or s in among]
        for service in services
    }
    return [have_none(view, empty, service) for service, empty in found.items() if empty]


def place_of(view: View, move: Move) -> str:
    return stations_named(view, [move.to]) if move.destination is Destination.STATION else move.to


def route_of(view: View, move: Move) -> str:
    """As in: from 2 to 9 (7 min)."""
    notes = []
    known = move.destination is Destination.STATION and {move.origin, move.to} <= view.department.stations.keys()
    if known and (drive := view.department.drive_minutes(move.origin, move.to)) is not None:
        notes.append(view.say("move.drive", minutes=max(1, round(drive))))
    if move.stay_minutes:
        notes.append(view.say("move.stay", minutes=round(move.stay_minutes)))
    if move.emergency:
        notes.append(view.say("move.emergency"))
    text = view.say("move.line", origin=move.origin, to=move.to)
    return f"{text} ({', '.join(notes)})" if notes else text


def move_line(view: View, move: Move) -> str:
    if move.kind is MoveKind.STANDBY:
        return view.say("move.standby", origin=move.origin, to=move.to)
    return f"{view.label(move.unit)} {route_of(view, move)}"


def transfer_line(view: View, transfer: Transfer) -> str:
    return view.say(
        f"progress.{transfer.status.name.lower()}",
        unit=view.label(transfer.move.unit),
        time=view.clock(transfer.changed_at),
        route=route_of(view, transfer.move),
        origin=stations_named(view, [transfer.move.origin]),
        to=place_of(view, transfer.move),
    )


def _with_status(view: View, transfer: Transfer) -> str:
    line, status = transfer_line(view, transfer), view.unit(transfer.move.unit).status
    return line if status is Status.AVAILABLE else view.say("move.now", line=line, status=status_words(view, status))


def moving_lines(view: View) -> list[str]:
    standbys = (Move("", s.host, s.station, MoveKind.STANDBY) for s in view.board.standbys.values() if s.active)
    return [
        *(_with_status(view, transfer) for transfer in view.board.open_transfers()),
        *(move_line(view, m) for m in standbys),
    ]


def request_lines(view: View) -> list[str]:
    return [
        view.say("request.line", number=request.id, text=request.text.partition("\n")[0])
        for request in view.board.pending()
    ]


def units_in_order(view: View) -> list[UnitState]:
    return [view.unit(name) for name in view.department.units]


def is_resting(view: View, state: UnitState) -> bool:
    """A reserve in quarters, which is no news."""
    reserve = view.department.units[state.name].reserve
    return state.status is Status.UNSTAFFED and reserve and not (state.runs_as or state.awaits_crew)


def has_gone_home(state: UnitState) -> bool:
    """A unit outside its hours, which is no news either."""
    return state.awaits_crew and not state.crew_on


def is_news(view: View, state: UnitState) -> bool:
    unready = state.status is not Status.AVAILABLE or not full_crew(view.department, state)
    return (unready and not is_resting(view, state) and not has_gone_home(state)) or state.runs_as is not None


def section(heading: str, items: Iterable[str]) -> str:
    found = [f"• {item}" for item in items]
    return lines(heading, *found) if found else ""


def available_by_station(view: View, states: Iterable[UnitState]) -> list[str]:
    housed: dict[str, list[str]] = {station: [] for station in view.department.stations}
    for state in states:
        if state.status is Status.AVAILABLE and full_crew(view.department, state):
            housed[state.station].append(view.label(state.name))
    return [f"{stations_named(view, [station])}: {', '.join(names)}" for station, names in housed.items() if names]


def board_text(view: View, service: Service | None = None, *, only_out: bool = False) -> str:
    """What needs attention first, then what is available."""
    states = [s for s in units_in_order(view) if not service or view.department.units[s.name].gives(service)]
    names = {state.name for state in states}
    planned = sorted((p for p in view.board.planned.values() if p.unit in names), key=lambda outage: outage.start)
    empty = empty_lines(view, [service] if service else COVERED_SERVICES)
    resting = [state.name for state in states if is_resting(view, state)]
    gone_home = [
        view.say("staffing.back_at", unit=view.label(state.name), time=view.clock(state.until))
        for state in states
        if has_gone_home(state) and state.until
    ]
    return lines(
        *(empty or [view.say("board.covered")]),
        *request_lines(view),
        section(view.say("board.news"), (unit_line(view, s) for s in states if is_news(view, s))),
        section(view.say("board.moves"), moving_lines(view)),
        section(view.say("board.planned"), (planned_line(view, outage) for outage in planned)),
        "" if only_out else section(view.say("board.available"), available_by_station(view, states)),
        view.say("board.off_hours", units=", ".join(gone_home)) if gone_home else "",
        view.say("board.reserves", units=", ".join(resting)) if resting and not only_out else "",
        section(view.say("board.notices"), notice_lines(view)),
    )


def planned_within_a_day(view: View) -> list[str]:
    soon = (outage for outage in view.board.planned.values() if outage.start < view.now + timedelta(days=1))
    return [planned_line(view, outage) for outage in sorted(soon, key=lambda outage: outage.start)]


def notice_lines(view: View) -> list[str]:
    return [view.say("board.notice", text=n.text, number=n.id) for n in view.board.notices.values()]


def station_text(view: View, station: str) -> str:
    here = [s for s in units_in_order(view) if station in (s.station, s.home, view.department.units[s.name].station)]
    names = {state.name for state in here}
    empty = [s for s in COVERED_SERVICES if station in uncovered(view.department, view.board, s)]
    standbys = [s for s in view.board.standbys.values() if s.active and station in (s.station, s.host)]
    moves = [t for t in view.board.open_transfers() if station in (t.move.origin, t.move.to)]
    return section(
        f"{stations_named(view, [station])} {view.department.stations[station].name}".strip(),
        [
            *(have_none(view, [station], service) for service in empty),
            *(unit_line(view, state) for state in here),
            *(transfer_line(view, transfer) for transfer in moves),
            *(move_line(view, Move("", s.host, s.station, MoveKind.STANDBY)) for s in standbys),
            *(planned_line(view, outage) for outage in view.board.planned.values() if outage.unit in names),
        ]
        or [view.say("board.no_units")],
    )
