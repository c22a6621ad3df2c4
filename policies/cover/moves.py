"""Which units could move, and which can do another's job."""

from policies.board import Board, Destination, Move, Status, TransferStatus, UnitState
from policies.cover.coverage import Picture, counts_at, full_crew, picture
from policies.department import Department
from policies.geography import distance_km
from policies.roster import Service, Unit, UnitType
from policies.staffing.crews import crewmates


def is_ready(department: Department, state: UnitState) -> bool:
    return state.status is Status.AVAILABLE and full_crew(department, state)


def could_go(department: Department, board: Board, service: Service) -> list[UnitState]:
    """Available, with a full crew, and not on a move. A unit that was released before it left is free again."""
    moving = {t.move.unit for t in board.open_transfers() if t.status is not TransferStatus.RELEASED}
    return [
        state
        for unit in department.units.values()
        if unit.gives(service)
        and is_ready(department, state := board.units[unit.name])
        and state.name not in moving
        and state.station == state.home
        and not (moving and any(mate.name in moving for mate in crewmates(department, board, state.name)))
    ]


def own_units(department: Department, seen: Picture, station: str) -> list[UnitState]:
    """Of the pieces that cover a station, those of the service itself: its engines, not its truck."""
    return [state for state in seen.at(station) if department.units[state.name].gives(seen.service)]


def in_quarters(department: Department, seen: Picture, station: str) -> list[UnitState]:
    """The units that let a station stand by for another. One out of district or short of crew covers only its own."""
    return [state for state in own_units(department, seen, station) if is_ready(department, state)]


def preferred_types(department: Department, service: Service, station: str) -> tuple[UnitType, ...]:
    prefer = department.coverage(service).prefer
    if prefer and (
        station in prefer.stations or (prefer.without_hydrants and not department.stations[station].hydrants)
    ):
        return prefer.types
    return ()


def stands_by_for(department: Department, host: str) -> tuple[tuple[str, ...], int]:
    """The stations that a host may stand by for, and how many at once."""
    rule = department.coverage(Service.ENGINE).stand_by
    if rule is None:
        return (), 0
    here = department.stations[host]
    listed = rule.all_of.get(host) or rule.one_of.get(host, ())
    near = tuple(s for s in listed if (distance_km(here, department.stations[s]) or 0) <= rule.longest_km)
    return near, len(near) if host in rule.all_of else 1


def picture_for(department: Department, board: Board, kind: UnitType, *, planned: bool = True) -> Picture:
    """Special services do not stand in for each other, so each type has a picture of its own."""
    only = kind if kind.service is Service.SPECIAL else None
    return picture(department, board, kind.service, planned=planned, only=only)


def is_a(kind: UnitType, wanted: UnitType) -> bool:
    """An engine-tanker is an engine."""
    return kind is wanted or (kind is UnitType.ENGINE_TANKER and wanted is UnitType.ENGINE)


def serves_as(unit: Unit, wanted: UnitType) -> bool:
    """So is a quint that the roster counts as one."""
    return any(is_a(kind, wanted) for kind in unit.types)


def alike(one: UnitType, other: UnitType) -> bool:
    """Whether either does the other's job. One special service does not do another's."""
    return one is other or (one.service is other.service and one.service is not Service.SPECIAL)


def may_stand_in(department: Department, move: Move, service: Service) -> bool:
    """Whether a unit of another kind gives this service at the station that it goes to."""
    unit, givers = department.units[move.unit], department.coverage(service).givers
    if move.destination is not Destination.STATION:
        return False
    as_engine = givers.engine_stands_in and unit.type.service is Service.ENGINE and givers.level in (None, unit.level)
    return as_engine or counts_at(department, unit, service, move.to)
