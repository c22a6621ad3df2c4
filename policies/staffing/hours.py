"""When a unit with hours is staffed. They are local, so a night on which the clocks change is longer or shorter."""

from datetime import date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from policies.board import Board, Tour, UnitState
from policies.clock import local_time, next_time
from policies.department import Department
from policies.roster import Hours

DAYS_AROUND = 8  # weekly hours begin and end at least once on either side of any day


@lru_cache(maxsize=256)
def _tours_around(hours: tuple[Hours, ...], zone: ZoneInfo, today: date) -> tuple[Tour, ...]:
    """In order. Tours that touch are one, so that nobody goes home at midnight between two whole days."""
    days = [today + timedelta(days=ahead) for ahead in range(-DAYS_AROUND, DAYS_AROUND + 1)]
    spans = sorted(
        (local_time(zone, day, each.start), local_time(zone, day + timedelta(days=each.end <= each.start), each.end))
        for day in days
        for each in hours
        if day.weekday() in each.days
    )
    tours: list[Tour] = []
    for start, end in spans:
        if tours and start <= tours[-1].end:
            tours[-1] = Tour(tours[-1].start, max(end, tours[-1].end))
        elif start < end:
            tours.append(Tour(start, end))
    return tuple(tours)


def _tours(department: Department, name: str, at: datetime) -> tuple[Tour, ...]:
    return _tours_around(department.units[name].hours, department.zone, at.astimezone(department.zone).date())


def tour_of(department: Department, name: str, at: datetime) -> Tour | None:
    """The unit's tour at this moment, or else its next. None for a unit that is staffed at all hours."""
    if not department.units[name].hours:
        return None
    return next((tour for tour in _tours(department, name, at) if tour.end > at), None)


def next_turn(department: Department, name: str, at: datetime) -> datetime | None:
    """When its hours next begin or end."""
    tour = tour_of(department, name, at)
    if tour is None:
        return None
    return tour.start if at < tour.start else tour.end


def a_tour_ended(department: Department, name: str, since: datetime, now: datetime) -> bool:
    return any(since < tour.end <= now for tour in _tours(department, name, now))


def end_of_overtime(department: Department, name: str, now: datetime) -> datetime:
    """A crew that comes in outside a unit's hours is counted until the usual closing time, whatever the day."""
    return next_time(department.zone, (each.end for each in department.units[name].hours), now)


def is_off_duty(board: Board, state: UnitState) -> bool:
    """Outside its hours, with no crew on overtime. A stand-in keeps the hours of the unit that it runs as."""
    return state.called in board.off_hours and state.overtime_until is None


def staffed_until(department: Department, state: UnitState, now: datetime) -> datetime | None:
    """When the crew of a unit that is staffed now goes home. None: it is relieved."""
    from_then = max(now, state.overtime_until or now)
    tour = tour_of(department, state.called, from_then)
    if tour is None:
        return None
    return tour.end if tour.start <= from_then else from_then
