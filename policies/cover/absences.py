"""Why a station is empty, for how long, and who would not fill it."""

from datetime import datetime, timedelta
from typing import NamedTuple

from policies.board import IN_SERVICE, ON_A_CALL, Board, Destination, Status, TransferStatus, UnitState
from policies.clock import minutes
from policies.cover.coverage import Picture
from policies.department import Department
from policies.roster import Service
from policies.staffing.hours import DAYS_AROUND, tour_of


class Absence(NamedTuple):
    unit: UnitState
    since: datetime
    until: datetime | None = None
    for_good: bool = False  # a working fire, or out with no estimate
    routine: bool = False  # on a call that is no working fire


def absences(department: Department, board: Board, seen: Picture, station: str) -> list[Absence]:
    """Why a station is empty. A reserve that nobody staffed does not count as absent."""
    gone = {}
    for state in seen.away.get(station, ()):
        in_use = state.status in ON_A_CALL or state.name in seen.moving or state.staffed_for or state.runs_as
        if in_use or not department.units[state.name].reserve:
            absence = absence_of(board, seen, state, station)
            gone[absence.unit.name] = absence
    return list(gone.values())


def absence_of(board: Board, seen: Picture, state: UnitState, station: str) -> Absence:
    """A unit whose crew is on another is away for as long as that one, and for its reason."""
    if state.crew_on is None:
        return _absence(board, seen, state, station)
    taker = board.units[state.crew_on]
    if taker.status is Status.OUT_OF_DISTRICT and taker.name not in seen.moving:
        return Absence(taker, taker.since, taker.until)
    return _absence(board, seen, taker, station)


def hours_end_at(department: Department, service: Service, station: str, now: datetime) -> datetime | None:
    """When a station that has a service only at certain hours next stops having it."""
    units, end = department.served_part_time[service].get(station, ()), now
    while units and end - now < timedelta(days=DAYS_AROUND):  # one unit's tour may run on into another's
        ends = [tour.end for name in units if (tour := tour_of(department, name, end)) and tour.start <= end]
        if not ends:
            return end if end > now else None
        end = max(ends)
    return None


def _absence(board: Board, seen: Picture, state: UnitState, station: str) -> Absence:
    transfer = seen.moving.get(state.name)
    homeward = transfer and transfer.status is TransferStatus.RELEASED and not transfer.overdue
    if (
        transfer
        and not homeward
        and (transfer.move.to != station or transfer.move.destination is not Destination.STATION)
    ):
        stay = transfer.move.stay_minutes
        return Absence(state, transfer.alerted_at, transfer.alerted_at + minutes(stay) if stay else None, not stay)
    since = state.away_since or state.since
    if (state.status in IN_SERVICE and not state.long_trip) or (not transfer and state.home != station):
        return Absence(state, since, for_good=True)  # a short crew, or lent to another station
    if state.status is Status.COMMITTED and any(board.incidents[number].major for number in state.incidents):
        return Absence(state, since, state.until, for_good=True)
    if state.status in ON_A_CALL:
        return Absence(state, since, state.until, routine=True)
    return Absence(state, since, state.until, for_good=state.until is None)


def long_gone_at(absence: Absence, start: datetime, threshold: timedelta, *, more_than: bool = False) -> datetime:
    """When an absence counts: at once if it is expected to last the threshold from `start`, else once it has."""
    if absence.for_good:
        return absence.since
    if absence.until is None:
        return absence.since + threshold
    expected = absence.until - start
    if expected > threshold or (expected == threshold and not more_than):
        return absence.since
    return max(absence.until, absence.since + threshold)


def lately_passed(department: Department, board: Board, seen: Picture, to: str, now: datetime) -> dict[str, datetime]:
    """The stations that declined to fill this gap or did not answer, and until when each is passed over for it."""
    wait = minutes(department.policy.transfers.passed_over_minutes)
    failed = [
        transfer
        for transfer in board.transfers.values()
        if transfer.status in (TransferStatus.DECLINED, TransferStatus.NO_RESPONSE)
        and (transfer.move.to, transfer.service) == (to, seen.service)
        and transfer.changed_at + wait > now
    ]
    # A station that got a unit and lost it again has a new gap.
    gone = absences(department, board, seen, to) if failed and not seen.at(to) else []
    return {t.move.origin: t.changed_at + wait for t in failed if all(a.since <= t.changed_at for a in gone)}
