"""Which units cover which stations."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

from policies.board import IN_SERVICE, ON_A_CALL, Board, Destination, Status, Transfer, TransferStatus, UnitState
from policies.clock import minutes
from policies.department import Department
from policies.roster import Service, Unit, UnitType
from policies.staffing.crews import crewmates, one_for_each_crew
from policies.staffing.hours import is_off_duty


def crew_needed(department: Department, name: str) -> int:
    unit = department.units[name]
    return department.policy.crews.get(unit.type, unit.crew or 1)


def crew_of(department: Department, state: UnitState) -> int | None:
    return department.units[state.name].crew if state.crew is None else state.crew


@lru_cache(maxsize=8)
def _short_crewed_in_roster(department: Department) -> frozenset[str]:
    crews = {unit.name: unit.crew for unit in department.units.values()}
    return frozenset(name for name, crew in crews.items() if crew is not None and crew < crew_needed(department, name))


def full_crew(department: Department, state: UnitState) -> bool:
    if state.crew is None:
        return state.name not in _short_crewed_in_roster(department)
    return state.crew >= crew_needed(department, state.name)


def covers_until(department: Department, state: UnitState) -> datetime:
    """When a unit that is out of district has been gone too long to cover its station."""
    return state.since + minutes(department.policy.out_of_district.covers_minutes)


def is_long_trip(department: Department, state: UnitState, now: datetime) -> bool:
    if state.status is not Status.OUT_OF_DISTRICT:
        return False
    limit = covers_until(department, state)
    return now >= limit or (state.until is not None and state.until > limit)


def can_respond(department: Department, state: UnitState) -> bool:
    """In service, with the crew that it needs to cover the station where it is housed."""
    if state.status not in IN_SERVICE or state.long_trip:
        return False
    if full_crew(department, state):
        return True
    pieces = department.coverage(Service.ENGINE).pieces
    at_volunteer_home = state.station == state.home and department.stations[state.home].volunteer
    is_piece = (
        pieces is not None and department.units[state.name].type in pieces.with_hydrants + pieces.without_hydrants
    )
    return pieces is not None and pieces.volunteers_any_crew and at_volunteer_home and is_piece


@lru_cache(maxsize=2048)
def covering_types(department: Department, service: Service, station: str) -> tuple[UnitType, ...]:
    if pieces := department.coverage(service).pieces:
        return pieces.with_hydrants if department.stations[station].hydrants else pieces.without_hydrants
    return tuple(kind for kind in UnitType if kind.service is service)


def counts_at(department: Department, unit: Unit, service: Service, station: str) -> bool:
    return station in fleet_of(department, service, None).get(unit.name, ())


@lru_cache(maxsize=32)
def fleet_of(department: Department, service: Service, only: UnitType | None) -> Mapping[str, frozenset[str]]:
    """Each unit that can give the service, and the stations where its type counts."""
    where: dict[UnitType, set[str]] = defaultdict(set)
    for station in department.stations:
        for kind in (only,) if only else covering_types(department, service, station):
            where[kind].add(station)
    level = department.coverage(service).level_to_cover
    units = [unit for unit in department.units.values() if level in (None, unit.level)]
    stations = {types: frozenset(s for kind in types for s in where[kind]) for types in {unit.types for unit in units}}
    return {unit.name: stations[unit.types] for unit in units if stations[unit.types]}


@dataclass(frozen=True, slots=True)
class Picture:
    """Which units cover each station, for one service."""

    service: Service
    present: Mapping[str, list[UnitState]]  # the units that cover each station, one for each crew
    away: Mapping[str, list[UnitState]]  # those that would, if they were there and in service
    empty: tuple[str, ...]  # of those that are `expected`
    moving: Mapping[str, Transfer]
    expected: tuple[str, ...]  # the stations that normally have the service, at this hour
    closed: Collection[str] = ()  # those that have it only at other hours
    thin: Collection[str] = ()  # not empty, but with as many units away as the policy sends cover for

    def lacks(self, station: str) -> bool:
        return not self.at(station) or station in self.thin

    def at(self, station: str) -> list[UnitState]:
        return self.present.get(station, [])

    def count(self, department: Department) -> int:
        """The department's own units of this service that cover."""
        giving, stations = _giving(department, self.service), department.stations
        states = (state for states in self.present.values() for state in states)
        return sum(state.name in giving and not stations[state.home].agency for state in states)


@lru_cache(maxsize=32)
def _giving(department: Department, service: Service) -> frozenset[str]:
    return frozenset(unit.name for unit in department.units.values() if unit.gives(service))


def picture(
    department: Department,
    board: Board,
    service: Service,
    *,
    planned: bool = True,
    without: Transfer | None = None,
    only: UnitType | None = None,
) -> Picture:
    """Coverage now or, if `planned`, once the moves under way are made. `without` leaves one of those moves out."""
    fleet = fleet_of(department, service, only)
    moving = {t.move.unit: t for t in board.transfers.values() if t.open and t is not without}
    present: dict[str, list[UnitState]] = defaultdict(list)
    away: dict[str, list[UnitState]] = defaultdict(list)
    looks_ahead = planned and moving and department.shared_crews
    for name, stations in fleet.items():
        state, transfer = board.units[name], moving.get(name)
        post: str | None = state.station
        if without and name == without.move.unit:
            post = state.home
        elif transfer:
            post = _station_covered(state, transfer, planned)
        if post is not None and post in stations:
            covers = _will_respond(department, board, state, moving) if looks_ahead else can_respond(department, state)
            (present if covers else away)[post].append(state)
        if post != state.home or state.runs_as:
            for left in dict.fromkeys((state.home, department.units[name].station)):
                if left != post and left in stations:
                    away[left].append(state)
    for name, transfer in moving.items() if planned else ():
        stands_in = transfer.service is service and name not in fleet and only is None
        stands_in = stands_in and not department.units[name].gives(service)  # so it is of the wrong level
        if stands_in and transfer.status is not TransferStatus.RELEASED:
            state = board.units[name]
            (present if can_respond(department, state) else away)[transfer.move.to].append(state)
    stood_by = {s.station for s in board.standbys.values() if s.active or planned} if service is Service.ENGINE else ()
    for station, states in present.items() if department.shared_crews else ():
        states.sort(
            key=lambda state: (not department.units[state.name].gives(service), not full_crew(department, state))
        )
        present[station] = one_for_each_crew(department, board, states)
    closed = closed_stations(department, board, service)
    expected = tuple(s for s in department.served[service] if s not in closed) if closed else department.served[service]
    empty = tuple(s for s in expected if not present.get(s) and s not in stood_by)
    seen = Picture(service, present, away, empty, moving, expected, closed)
    rule = department.coverage(service).every_station
    if rule and rule.away:
        return replace(seen, thin=[s for s in expected if _is_thin(department, board, seen, s, rule.away)])
    return seen


def closed_stations(department: Department, board: Board, service: Service) -> list[str]:
    """A station does not lack a service outside the hours in which it has it."""
    part_time = department.served_part_time[service].items()
    return [station for station, units in part_time if all(name in board.off_hours for name in units)]


def _will_respond(department: Department, board: Board, state: UnitState, moving: Mapping[str, Transfer]) -> bool:
    """Once the moves are made: a shared crew goes with a unit that is alerted, and returns with one released."""
    for mate in crewmates(department, board, state.name):
        if (transfer := moving.get(mate.name)) and state.name not in moving:
            homeward = transfer.status is TransferStatus.RELEASED and not transfer.overdue
            crew_free = mate.status not in ON_A_CALL and state.crew_on == mate.name
            return homeward and (full_crew(department, state) if crew_free else can_respond(department, state))
    return can_respond(department, state)


def _is_first_line(department: Department, state: UnitState, station: str) -> bool:
    return state.home == station and not department.units[state.called].reserve


def own_units_away(department: Department, board: Board, seen: Picture, station: str) -> list[UnitState]:
    """A station's first-line units that are away, one for each crew. Not those that are lent, replaced or off duty."""
    away = (
        state
        for state in seen.away.get(station, ())
        if _is_first_line(department, state, station)
        and not (can_respond(department, state) or is_off_duty(board, state) or board.stand_in_for(state.name))
        and (state.crew_on or state.name) not in seen.moving
        and not any(mate in seen.at(station) for mate in crewmates(department, board, state.name))
    )
    return one_for_each_crew(department, board, away)


def _is_thin(department: Department, board: Board, seen: Picture, station: str, most_away: int) -> bool:
    """One unit of cover, or a staffed reserve, makes that good."""
    only_own = bool(seen.at(station)) and all(_is_first_line(department, s, station) for s in seen.at(station))
    return only_own and len(own_units_away(department, board, seen, station)) >= most_away


def _station_covered(state: UnitState, transfer: Transfer, planned: bool) -> str | None:
    """The station that a moving unit covers: the new one from its answer on, and none at a place or out of county."""
    if transfer.status is TransferStatus.RELEASED:
        at = None if transfer.move.destination is Destination.PLACE else state.station
        if not planned or at == state.home:
            return at
        return None if transfer.overdue else state.home  # once overdue, it can no longer be counted on there
    if transfer.status is TransferStatus.ALERTED and not planned:
        return None if transfer.on_the_road else state.station
    return transfer.move.to if transfer.move.destination is Destination.STATION else None


def uncovered(department: Department, board: Board, service: Service) -> list[str]:
    return list(picture(department, board, service, planned=False).empty)


def in_service_or_on_a_call(department: Department, board: Board, service: Service) -> set[str]:
    """The units that minimum service counts."""
    return {
        state.name
        for state in board.units.values()
        if department.units[state.name].gives(service)
        and not department.stations[state.home].agency
        and (state.status in ON_A_CALL or can_respond(department, state))
    }


@lru_cache(maxsize=1024)
def groups_among(department: Department, service: Service, stations: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    """The groups that these stations would make if they were all empty, by the service's rule."""
    rule = department.coverage(service).groups
    return tuple(connected_sets(department.neighbours(service), stations, rule.size)) if rule else ()


def connected_sets(graph: Mapping[str, frozenset[str]], among: Iterable[str], size: int) -> list[tuple[str, ...]]:
    """Every connected set of `size` of these stations, in a fixed order."""
    place = {station: at for at, station in enumerate(among) if station in graph}
    found = {frozenset({station}) for station in place}
    for _ in range(size - 1):
        found = {
            group | {other} for group in found for member in group for other in graph[member] - group if other in place
        }
    ordered = (tuple(sorted(group, key=place.__getitem__)) for group in found)
    return sorted(ordered, key=lambda group: [place[station] for station in group])
