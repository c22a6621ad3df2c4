"""Whether a move would outlast the hours of the unit that makes it."""

from datetime import datetime

from policies.board import Board, Destination, Move
from policies.clock import minutes
from policies.cover.absences import absences, hours_end_at
from policies.cover.coverage import Picture
from policies.department import Department
from policies.staffing.hours import staffed_until


def leave_by(department: Department, board: Board, seen: Picture, move: Move, now: datetime) -> datetime | None:
    """The last moment at which the unit could set out and still be home in time. None: its hours are no bar."""
    goes_home = staffed_until(department, board.units[move.unit], now)
    if goes_home is None:
        return None
    if move.destination is not Destination.STATION:
        return goes_home - minutes(move.stay_minutes or department.policy.transfers.open_ended_minutes)
    leaves_there = goes_home - minutes(department.drive_minutes(move.to, move.origin) or 0)
    estimates = [a.until for a in absences(department, board, seen, move.to) if a.until and a.until > now]
    closing = hours_end_at(department, seen.service, move.to, now)
    if any(end <= leaves_there for end in (*estimates, closing) if end):
        return None
    return now if estimates else leaves_there - minutes(department.policy.transfers.open_ended_minutes)


def outlasts_hours(department: Department, board: Board, seen: Picture, move: Move, now: datetime) -> bool:
    latest = leave_by(department, board, seen, move, now)
    return latest is not None and latest <= now
