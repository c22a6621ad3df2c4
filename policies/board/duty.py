"""Duty that people have set for themselves, and copies of their calendars."""

from dataclasses import dataclass
from datetime import datetime

from policies.roster import Duty


@dataclass(frozen=True, slots=True)
class Spell:
    """A time for which a person has set their own duty state, or is covering for someone else."""

    id: int
    handle: str
    start: datetime
    end: datetime | None  # None: until it is changed
    duty: Duty = Duty.ON
    covering: str | None = None

    def holds_at(self, at: datetime) -> bool:
        return self.start <= at and (self.end is None or at < self.end)

    def overlaps(self, other: "Spell") -> bool:
        return self.holds_at(other.start) or other.holds_at(self.start)

    def contains(self, other: "Spell") -> bool:
        return self.start <= other.start and (self.end is None or (other.end is not None and other.end <= self.end))


@dataclass(frozen=True, slots=True)
class DutyState:
    duty: Duty | None = None  # as 0.1.0 stored /duty. It stands in for the roster's, beneath the spells
    busy_until: datetime | None = None
    spells: tuple[Spell, ...] = ()


@dataclass(frozen=True, slots=True)
class Tour:
    start: datetime
    end: datetime


@dataclass(frozen=True, slots=True)
class CalendarCopy:
    """The last good reading of one person's calendar."""

    tours: tuple[Tour, ...] = ()
    failing: bool = False  # dispatch has been told that it cannot be read
