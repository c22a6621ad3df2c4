"""A time as it was said."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto


class Role(StrEnum):
    """What the words that lead into a time make of it. Where there are several, the first here wins."""

    PAST = auto()
    MORE = auto()
    UNTIL = auto()
    BACK = auto()
    WITHIN = auto()
    STARTS = auto()
    LASTS = auto()
    ROUGHLY = auto()
    BARE = auto()


@dataclass(frozen=True, slots=True)
class Clock:
    """As typed, so it may be no time at all, such as 2500."""

    hour: int
    minute: int = 0
    exact: bool = True  # if not, it may be either am or pm


@dataclass(frozen=True, slots=True)
class Day:
    date: date | None  # None: there is no such day
    hour: int | None = None  # the usual hour of "morning" or "tonight"
    weekly: bool = False  # a weekday's name, which means next week's once today's hour has gone


@dataclass(frozen=True, slots=True)
class TimePhrase:
    role: Role = Role.BARE
    minutes: float | None = None
    day: Day | None = None
    clock: Clock | None = None
    end: Clock | None = None  # with `clock`, a window
