"""What the policy has against a move, and so which unit is least missed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

from policies.board import Board, Destination, Move, MoveKind, Transfer, TransferStatus
from policies.cover.coverage import Picture, groups_among, picture
from policies.cover.moves import could_go, in_quarters, may_stand_in, picture_for, preferred_types, serves_as
from policies.cover.other_services import services_taken
from policies.cover.outlasting import outlasts_hours
from policies.department import Department
from policies.roster import Service, UnitType
from policies.settings.coverage import LastUnit
from policies.staffing.crews import with_crewmates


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
    service: Service  # whose rule it is
    stations: tuple[str, ...] = ()


def objections(department: Department, board: Board, move: Move, alongside: Iterable[Move] = ()) -> list[Objection]:
    """The rules that a move would break when made along with others, gravest first."""
    unit, moves = department.units[move.unit], (*alongside, move)
    rule, seen = department.coverage(unit.type.service), picture_for(department, board, unit.type)
    givers, origin = rule.givers, department.stations[move.origin]
    found = _needed_at_home(department, board, seen, move, moves)
    found += _needed_for_other_services(department, board, move, moves)

    def object_to(against: Against, clause: str) -> None:
        found.append(Objection(against, move, clause or rule.clause, seen.service))

    if origin.agency:
        object_to(Against.PARTNER, givers.clause)
    if rule.level_to_move not in (None, unit.level):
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


def _needed_at_home(
    department: Department, board: Board, seen: Picture, move: Move, moves: tuple[Move, ...]
) -> list[Objection]:
    """What one service's rules have against the unit's leaving its station."""
    rule = department.coverage(seen.service)
    givers, origin = rule.givers, department.stations[move.origin]
    leaving = with_crewmates(department, board, (m.unit for m in moves if m.kind is MoveKind.TRANSFER))
    filled = {m.to for m in moves if m.destination is Destination.STATION}
    found = []

    def object_to(against: Against, clause: str, stations: Iterable[str] = ()) -> None:
        found.append(Objection(against, move, clause or rule.clause, seen.service, tuple(stations)))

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
        groups = groups_among(department, seen.service, tuple(filter(left_empty, seen.expected)))
        if group := next((group for group in groups if origin.id in group), None):
            object_to(Against.NEW_GROUP, rule.groups.clause, group)
    if none_left and rule.stand_by and (guests := [s.station for s in board.standbys.values() if s.host == origin.id]):
        object_to(Against.STANDING_BY, rule.stand_by.clause, guests)
    if none_left and givers.volunteers_need_two and origin.volunteer and origin.id not in givers.excepted:
        object_to(Against.VOLUNTEER, givers.clause)
    if emptied and givers.last_unit is not LastUnit.FREELY and seen.service is not Service.SPECIAL and not found:
        object_to(Against.LAST_UNIT, givers.clause)
    return found


def _needed_for_other_services(
    department: Department, board: Board, move: Move, moves: tuple[Move, ...]
) -> Iterator[Objection]:
    """That it is the last of another service breaks no rule, unless that service has one for every station."""
    crew, own = with_crewmates(department, board, [move.unit]), department.units[move.unit].type.service
    for service in (service for service in services_taken(department, board, crew) if service is not own):
        rule, seen = department.coverage(service), picture(department, board, service)
        keeps_last = rule.every_station or rule.givers.last_unit is not LastUnit.AFTER_SPARES
        if any(state.name in crew for state in seen.at(move.origin)):
            found = _needed_at_home(department, board, seen, move, moves)
            yield from (each for each in found if keeps_last or each.against is not Against.LAST_UNIT)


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
    department: Department, board: Board, kind: UnitType, agency: str, passed: Iterable[str], now: datetime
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
            len(services_taken(department, board, [move.unit])),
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
        if serves_as(department.units[state.name], kind)
        and state.station not in skipped
        and not department.stations[state.station].agency
    ]
    moves = [move for move in moves if not outlasts_hours(department, board, seen, move, now)]
    return min(moves, key=harm, default=None)
