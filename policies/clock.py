"""Local times and schedules. Durations are in UTC, so daylight saving does not change them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from policies.settings.fields import Weekday

WEEK = tuple(Weekday)


@dataclass
class Simulated:
    """A clock that moves only when `at` is set."""

    at: datetime

    def __call__(self) -> datetime:
        return self.at


@lru_cache(maxsize=128)  # the rules ask for the same few, many times in each review
def minutes(count: float) -> timedelta:
    return timedelta(minutes=count)


def minutes_between(start: datetime, end: datetime) -> float:
    return (end - start).total_seconds() / 60


def local_time(zone: ZoneInfo, day: date, at: time) -> datetime:
    """A time that daylight saving skips comes an hour later. Of a time that it repeats, the first is taken."""
    return datetime.combine(day, at, zone).astimezone(UTC)


def next_time(zone: ZoneInfo, times: Iterable[time], after: datetime, days: Collection[Weekday] = WEEK) -> datetime:
    """The first of these local times that is strictly after a moment."""
    today = after.astimezone(zone).date()
    coming = [day for ahead in range(8) if WEEK[(day := today + timedelta(days=ahead)).weekday()] in days]
    return min(due for at in times for day in coming if (due := local_time(zone, day, at)) > after)
