"""Which units cover which stations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from policies.board import IN_SERVICE, ON_A_CALL, Board, Destination, Status, Transfer, TransferStatus, UnitState
from policies.clock import minutes
from policies.department import Department
from policies.roster import Service, UnitType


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


@lru_cache(maxsize=32)
def fleet_of(department: Department, service: Service, only: UnitType | None) -> Mapping[str, frozenset[str]]:
    """Each unit that can give the service, and the stations where its type counts."""
    where: dict[UnitType, set[str]] = defaultdict(set)
    for station in department.stations:
        for kind in (only,) if only else covering_types(department, service, station):
            where[kind].add(station)
    frozen = {kind: frozenset(stations) for kind, stations in where.items()}
    return {unit.name: frozen[unit.type] for unit in department.units.values() if unit.type in frozen}


@dataclass(frozen=True, slots=True)
class Picture:
    """Which units cover each station, for one service."""

    service: Service
    present: Mapping[str, list[UnitState]]  # the units that cover each station
    away: Mapping[str, list[UnitState]]  # those that would, if they were there and in service
    empty: tuple[str, ...]  # of the stations that normally have the service
    moving: Mapping[str, Transfer]

    def at(self, station: str) -> list[UnitState]:
        return self.present.get(station, [])

    def count(self, department: Department) -> int:
        """The department's own units of this service that cover."""
        return sum(
            department.units[state.name].type.service is self.service and not department.stations[state.home].agency
            for states in self.present.values()
            for state in states
        )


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
    for name, counts_at in fleet.items():
        state, transfer = board.units[name], moving.get(name)
        post: str | None = state.station
        if without and name == without.move.unit:
            post = state.home
        elif transfer:
            post = _station_covered(state, transfer, planned)
        if post is not None and post in counts_at:
            (present if can_respond(department, state) else away)[post].append(state)
        if post != state.home or state.runs_as:
            for left in dict.fromkeys((state.home, department.units[name].station)):
                if left != post and left in counts_at:
                    away[left].append(state)
    for name, transfer in moving.items() if planned else ():
        stands_in = transfer.service is service and name not in fleet and only is None
        if stands_in and transfer.status is not TransferStatus.RELEASED:
            state = board.units[name]
            (present if can_respond(department, state) else away)[transfer.move.to].append(state)
    stood_by = {s.station for s in board.standbys.values() if s.active or planned} if service is Service.ENGINE else ()
    empty = tuple(s for s in department.served[service] if not present.get(s) and s not in stood_by)
    return Picture(service, present, away, empty, moving)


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
        if department.units[state.name].type.service is service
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
