"""Which units could move, and what the policy has against a move."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from policies.board import Board, Destination, Move, MoveKind, Status, Transfer, TransferStatus, UnitState
from policies.cover.coverage import Picture, covering_types, full_crew, groups_among, picture
from policies.department import Department
from policies.geography import distance_km
from policies.roster import Service, UnitType
from policies.settings.coverage import LastUnit


def is_ready(department: Department, state: UnitState) -> bool:
    return state.status is Status.AVAILABLE and full_crew(department, state)


def could_go(department: Department, board: Board, service: Service) -> list[UnitState]:
    """Available, with a full crew, and not on a move. A unit that was released before it left is free again."""
    moving = {t.move.unit for t in board.open_transfers() if t.status is not TransferStatus.RELEASED}
    return [
        state
        for unit in department.units.values()
        if unit.type.service is service
        and is_ready(department, state := board.units[unit.name])
        and state.name not in moving
        and state.station == state.home
    ]


def own_units(department: Department, seen: Picture, station: str) -> list[UnitState]:
    """Of the pieces that cover a station, those of the service itself: its engines, not its truck."""
    return [state for state in seen.at(station) if department.units[state.name].type.service is seen.service]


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


class Against(StrEnum):
    MINIMUM_STATION = "minimum_station"
    ONE_OF = "one_of"
    NEW_GROUP = "new_group"
    STANDING_BY = "standing_by"
    VOLUNTEER = "volunteer"
    LAST_UNIT = "last_unit"
    PARTNER = "partner"
    LEVEL = "level"
    TOO_FAR = "too_far"
    TYPE = "type"
    NO_COVER = "no_cover"


NEEDED_AT_HOME = {Against.MINIMUM_STATION, Against.ONE_OF, Against.NEW_GROUP, Against.STANDING_BY, Against.VOLUNTEER}


@dataclass(frozen=True, slots=True)
class Objection:
    against: Against
    move: Move
    clause: str
    stations: tuple[str, ...] = ()


def objections(department: Department, board: Board, move: Move, alongside: Iterable[Move] = ()) -> list[Objection]:
    """The rules that a move would break when made along with others, gravest first."""
    unit = department.units[move.unit]
    rule, seen = department.coverage(unit.type.service), picture_for(department, board, unit.type)
    givers, origin, moves = rule.givers, department.stations[move.origin], (*alongside, move)
    leaving = {m.unit for m in moves if m.kind is MoveKind.TRANSFER}
    filled = {m.to for m in moves if m.destination is Destination.STATION}
    found = []

    def object_to(against: Against, clause: str, stations: Iterable[str] = ()) -> None:
        found.append(Objection(against, move, clause or rule.clause, tuple(stations)))

    def left_empty(station: str) -> bool:
        stood_by = seen.service is Service.ENGINE and station in board.standbys
        return station not in filled and not stood_by and all(s.name in leaving for s in seen.at(station))

    emptied = left_empty(origin.id) and not origin.agency
    none_left = all(state.name in leaving for state in in_quarters(department, seen, origin.id))
    if emptied and origin.id in rule.priority.minimum:
        object_to(Against.MINIMUM_STATION, rule.priority.clause)
    if rule.one_of and origin.id in rule.one_of.stations and all(map(left_empty, rule.one_of.stations)):
        object_to(Against.ONE_OF, rule.one_of.clause, rule.one_of.stations)
    if emptied and rule.groups:
        empty = filter(left_empty, department.served[seen.service])
        groups = groups_among(department, seen.service, tuple(empty))
        if group := next((group for group in groups if origin.id in group), None):
            object_to(Against.NEW_GROUP, rule.groups.clause, group)
    if none_left and rule.stand_by and (guests := [s.station for s in board.standbys.values() if s.host == origin.id]):
        object_to(Against.STANDING_BY, rule.stand_by.clause, guests)
    if none_left and givers.volunteers_need_two and origin.volunteer and origin.id not in givers.excepted:
        object_to(Against.VOLUNTEER, givers.clause)
    if emptied and givers.last_unit is not LastUnit.FREELY and seen.service is not Service.SPECIAL and not found:
        object_to(Against.LAST_UNIT, givers.clause)
    if origin.agency:
        object_to(Against.PARTNER, givers.clause)
    if givers.level and unit.level is not givers.level:
        object_to(Against.LEVEL, givers.clause)
    if move.destination is Destination.STATION:
        drive = department.drive_minutes(origin.id, move.to)
        if givers.longest_drive_minutes and drive and drive > givers.longest_drive_minutes:
            object_to(Against.TOO_FAR, givers.clause)
        if rule.prefer and (wanted := preferred_types(department, seen.service, move.to)) and unit.type not in wanted:
            object_to(Against.TYPE, rule.prefer.clause)
        pieces = department.coverage(Service.ENGINE).pieces
        if pieces and unit.type in pieces.with_hydrants and not may_stand_in(department, move, Service.ENGINE):
            object_to(Against.NO_COVER, pieces.clause)
    return found


def without_move(board: Board, transfer: Transfer) -> Board:
    """The board as it would be if this move were called off."""
    supposed = board.copy()
    supposed.transfers[transfer.id] = replace(transfer, status=TransferStatus.CANCELLED)
    return supposed


def reasons_to_stay(department: Department, board: Board, transfer: Transfer) -> list[Objection]:
    """What the policy has against an alerted unit's leaving its station, as the board now stands."""
    found = objections(department, without_move(board, transfer), transfer.move)
    return [
        objection
        for objection in found
        if objection.against in NEEDED_AT_HOME or objection.against is Against.LAST_UNIT
    ]


def least_missed(
    department: Department, board: Board, kind: UnitType, agency: str, passed: Iterable[str]
) -> Move | None:
    """For an out-of-county request: the unit whose loss harms coverage least."""
    rule, seen, skipped = department.coverage(kind.service), picture_for(department, board, kind), set(passed)
    planned = {move.unit for request in board.pending() for move in request.moves}
    roster = list(department.units)
    order = (*rule.priority.minimum, *rule.priority.order)

    def harm(move: Move) -> tuple[int, ...]:
        unit, left = department.units[move.unit], len(seen.at(move.origin)) - 1
        covered_around = sum(bool(seen.at(station)) for station in department.adjacent[move.origin])
        return (
            sum(objection.against in NEEDED_AT_HOME for objection in objections(department, board, move)),
            not left,
            bool(rule.one_of and move.origin in rule.one_of.stations),
            0 if left or move.origin not in order else len(order) - order.index(move.origin),
            bool(rule.prefer and unit.type in rule.prefer.types and unit.type is not kind),
            move.unit in planned,
            -left,
            -covered_around,
            -roster.index(move.unit),
        )

    moves = [
        Move(state.name, state.station, agency, destination=Destination.AGENCY)
        for state in could_go(department, board, kind.service)
        if is_a(department.units[state.name].type, kind)
        and state.station not in skipped
        and not department.stations[state.station].agency
    ]
    return min(moves, key=harm, default=None)


def is_a(kind: UnitType, wanted: UnitType) -> bool:
    """An engine-tanker is an engine."""
    return kind is wanted or (kind is UnitType.ENGINE_TANKER and wanted is UnitType.ENGINE)


def alike(one: UnitType, other: UnitType) -> bool:
    """Whether either does the other's job. One special service does not do another's."""
    return one is other or (one.service is other.service and one.service is not Service.SPECIAL)


def may_stand_in(department: Department, move: Move, service: Service) -> bool:
    """Whether a unit of another kind gives this service at the station that it goes to."""
    unit, givers = department.units[move.unit], department.coverage(service).givers
    if move.destination is not Destination.STATION:
        return False
    as_engine = givers.engine_stands_in and unit.type.service is Service.ENGINE and givers.level in (None, unit.level)
    return as_engine or unit.type in covering_types(department, service, move.to)
