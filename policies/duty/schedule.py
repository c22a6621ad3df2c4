"""When people are due to work, by the rotation and by their calendars. A relief keeps its local hour all year."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from policies.board import Board, Tour
from policies.clock import local_time
from policies.department import Department
from policies.roster import Person
from policies.settings.rotation import Rotation

WEEK = timedelta(weeks=1)


def shift_on(rotation: Rotation, zone: ZoneInfo, at: datetime) -> str:
    """The letter whose tour it is. Before a day's first relief, that is the last tour of the day before."""
    day = at.astimezone(zone).date()
    begun_today = sum(local_time(zone, day, relief) <= at for relief in rotation.relief)
    tour = (day - rotation.first_day).days * len(rotation.relief) + begun_today - 1
    return rotation.pattern[tour % len(rotation.pattern)]


def is_scheduled(person: Person) -> bool:
    return bool(person.shifts or person.calendar)


def calendar_tours(board: Board, person: Person) -> tuple[Tour, ...]:
    copy = board.calendars.get(person.handle) if person.calendar else None
    return copy.tours if copy else ()


def in_calendar(board: Board, person: Person, at: datetime) -> bool:
    return any(tour.start <= at < tour.end for tour in calendar_tours(board, person))


def reliefs(
    department: Department, board: Board, people: Iterable[Person], after: datetime, before: datetime
) -> set[datetime]:
    """Each time between two moments at which a tour of these people's could start or end."""
    scheduled, rotation = list(filter(is_scheduled, people)), department.policy.rotation
    found = {at for person in scheduled for tour in calendar_tours(board, person) for at in (tour.start, tour.end)}
    if rotation and any(person.shifts for person in scheduled):
        found.update(_relief_times(rotation, department.zone, after, before))
    return {at for at in found if after < at < before}


def next_relief(department: Department, board: Board, person: Person, now: datetime) -> datetime | None:
    """When their place next changes hands, if they have a schedule. A calendar that has run out gives a day."""
    if not is_scheduled(person):
        return None
    working = in_calendar(board, person, now)
    edges = reliefs(department, board, [person], now, now + WEEK)
    coming = [at for at in edges if in_calendar(board, person, at) != working]
    shift_change = next_shift_change(department, now)
    if shift_change and person.shifts:
        coming.append(shift_change)
    return min(coming, default=shift_change or now + timedelta(days=1))


def next_shift_change(department: Department, now: datetime) -> datetime | None:
    """Nobody is relieved in the middle of a 48. A pattern of one letter still has its relief times."""
    rotation, zone = department.policy.rotation, department.zone
    if rotation is None:
        return None
    coming = _relief_times(rotation, zone, now, now + timedelta(days=len(rotation.pattern) + 1))
    return next((at for at in coming if shift_on(rotation, zone, at) != shift_on(rotation, zone, now)), coming[0])


def _relief_times(rotation: Rotation, zone: ZoneInfo, after: datetime, before: datetime) -> list[datetime]:
    first = after.astimezone(zone).date()
    days = (first + timedelta(days=ahead) for ahead in range((before - after).days + 3))
    times = (local_time(zone, day, relief) for day in days for relief in rotation.relief)
    return [at for at in times if after < at < before]
