"""Policy: which shift works when."""

import re
from datetime import date, time
from typing import Annotated

from pydantic import BeforeValidator, Field, field_validator

from policies.settings.fields import Clock, Rule


def _letters(value: object) -> object:
    letters = re.sub(r"[\s,]", "", value).upper() if isinstance(value, str) else ""
    if not letters.isalnum():
        raise ValueError('write one letter for each tour, in quotes, such as "ABC" or "AABBCC"')
    return letters


def _day(value: object) -> object:
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError('write the year, month and day, such as "2026-03-02"') from None


class Rotation(Rule):
    """Which shift is on duty. The `shift` column of people.csv says who is on each."""

    pattern: Annotated[str, BeforeValidator(_letters)]
    """A letter for each tour, such as `ABC` for 24/48 or `AABBCC` for 48/96. It repeats, backwards too."""
    first_day: Annotated[date, BeforeValidator(_day)]
    """The first letter's tour starts at this day's first relief."""
    relief: tuple[Clock, ...] = Field(default=(time(7),), min_length=1)
    """When tours start, in local time. Two reliefs make two tours a day."""

    @field_validator("relief")
    @classmethod
    def _in_order(cls, times: tuple[time, ...]) -> tuple[time, ...]:
        return tuple(sorted(set(times)))
