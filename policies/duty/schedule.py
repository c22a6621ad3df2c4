"""When people are due to work, by the rotation and by their calendars. A relief keeps its local hour all year."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from policies.board import Board, Tour
from policies.clock import local_time, next_time
from policies.department import Department
from policies.roster import Person
from policies.settings.rotation import Rotation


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


def reliefs(
    department: Department, board: Board, people: Iterable[Person], after: datetime, before: datetime
) -> set[datetime]:
    """Each time between two moments at which a tour of these people's could start or end."""
    scheduled, rotation = list(filter(is_scheduled, people)), department.policy.rotation
    found = {at for person in scheduled for tour in calendar_tours(board, person) for at in (tour.start, tour.end)}
    if rotation and any(person.shifts for person in scheduled):
        first = after.astimezone(department.zone).date()
        days = (first + timedelta(days=ahead) for ahead in range((before - after).days + 3))
        found.update(local_time(department.zone, day, relief) for day in days for relief in rotation.relief)
    return {at for at in found if after < at < before}


def next_relief(department: Department, board: Board, person: Person, now: datetime) -> datetime | None:
    """None for someone with no schedule. A calendar that has run out gives a day."""
    if not is_scheduled(person):
        return None
    coming = reliefs(department, board, [person], now, now + timedelta(days=7))
    return min(coming, default=department_relief(department, now) or now + timedelta(days=1))


def department_relief(department: Department, now: datetime) -> datetime | None:
    rotation = department.policy.rotation
    return next_time(department.zone, rotation.relief, now) if rotation else None
