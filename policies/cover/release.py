"""Why cover is sent, and when it is no longer needed."""

from collections.abc import Iterable

from policies.board import Board, Destination, Move, Purpose, Transfer, TransferStatus, UnitState
from policies.cover.coverage import Picture, groups_among, picture
from policies.cover.moves import in_quarters, own_units
from policies.department import Department
from policies.roster import Service

_PROGRESS = {TransferStatus.ARRIVED: 0, TransferStatus.RESPONDING: 1, TransferStatus.ALERTED: 2}


def purpose_of(department: Department, board: Board, move: Move, service: Service, *, planned: bool) -> Purpose:
    """Why a move is made, as the board stands before it. `planned`: the policy called for it, not a person."""
    rule, kind = department.coverage(service), department.units[move.unit].type
    seen = picture(department, board, service, only=kind if service is Service.SPECIAL else None)
    if (
        move.destination is not Destination.STATION
        or move.to in seen.closed
        or _units_holding(department, board, seen, move.to)
    ):
        return Purpose.ORDERED
    if move.for_worth:
        return Purpose.STATION
    if rule.one_of and move.to in rule.one_of.stations and not any(map(seen.at, rule.one_of.stations)):
        return Purpose.ONE_OF
    is_spare = rule.every_station is not None and len(seen.at(move.origin)) > 1
    if planned and rule.groups and not is_spare and _serves_group(department, service, move.to, seen.empty):
        return Purpose.GROUP
    return Purpose.STATION


def _units_holding(department: Department, board: Board, seen: Picture, station: str) -> list[UnitState]:
    """The units with which a station needs no cover. One that stands by for another needs an engine in quarters."""
    if station in seen.thin:
        return []
    hosting = seen.service is Service.ENGINE and any(standby.host == station for standby in board.standbys.values())
    return in_quarters(department, seen, station) if hosting else seen.at(station)


def has_own_engine(department: Department, board: Board, station: str) -> bool:
    seen = picture(department, board, Service.ENGINE)
    return any(state.name not in seen.moving for state in own_units(department, seen, station))


def _serves_group(department: Department, service: Service, station: str, empty: Iterable[str]) -> bool:
    """A minimum station is filled along with any group, and another only for being in one."""
    rule = department.coverage(service)
    groups = groups_among(department, service, tuple(empty))
    return any(station in group or station in rule.priority.minimum for group in groups)


def still_needed(department: Department, board: Board, transfer: Transfer) -> bool:
    if transfer.purpose is Purpose.ORDERED or transfer.move.destination is not Destination.STATION:
        return True
    rule, to = department.coverage(transfer.service), transfer.move.to
    if transfer.purpose is Purpose.TASK_FORCE:
        return not has_own_engine(department, board, to)
    only = transfer.unit_type if transfer.service is Service.SPECIAL else None
    seen = picture(department, board, transfer.service, without=transfer, only=only)
    if to in seen.closed or _covered_without(seen, _units_holding(department, board, seen, to), transfer):
        return False
    if transfer.purpose is Purpose.ONE_OF and rule.one_of:
        return not any(_covered_without(seen, seen.at(station), transfer) for station in rule.one_of.stations)
    if transfer.purpose is Purpose.GROUP and rule.groups:
        # A minimum station is filled for being in the group, even where another move alone would break it up.
        others = [t.move.to for t in seen.moving.values() if t.purpose is Purpose.GROUP and t.service is seen.service]
        lent = [s for s in others if to in rule.priority.minimum and all(u.name in seen.moving for u in seen.at(s))]
        return _serves_group(department, seen.service, to, dict.fromkeys((*seen.empty, *lent, to)))
    return True


def _covered_without(seen: Picture, pieces: list[UnitState], transfer: Transfer) -> bool:
    """Whether a station has a unit of its own, or other cover that is further along than this transfer."""
    mine = (_PROGRESS.get(transfer.status, len(_PROGRESS)), transfer.id)
    for piece in pieces:
        other = seen.moving.get(piece.name)
        if other is None or (other.status in _PROGRESS and (_PROGRESS[other.status], other.id) < mine):
            return True
    return False
