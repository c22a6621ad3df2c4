"""The kinds of value that policy.toml holds, read as forgivingly as is safe."""

import re
from datetime import time
from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    """A table of policy.toml. The docstring under a key is its entry in the policy reference."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)


class Rule(Section):
    clause: str = ""
    """The clause of the written policy that this comes from. Messages cite it."""


class Weekday(StrEnum):
    MON = "mon"
    TUE = "tue"
    WED = "wed"
    THU = "thu"
    FRI = "fri"
    SAT = "sat"
    SUN = "sun"


DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def weekday(word: str) -> Weekday | None:
    """The day that a name, or its first three letters or more, stands for."""
    word = word.strip().casefold()
    return next((Weekday(name[:3]) for name in DAY_NAMES if len(word) >= 3 and name.startswith(word)), None)


def _day(value: object) -> object:
    return (weekday(value) or value) if isinstance(value, str) else value


def _station(value: object) -> object:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _clock(value: object) -> object:
    if isinstance(value, time):
        return value
    found = re.fullmatch(r"([01]?\d|2[0-3]):?([0-5]\d)", str(value).strip())
    if not found:
        raise ValueError('write a 24-hour time in quotes, such as "0800"')
    return time(int(found[1]), int(found[2]))


def _channel(value: object) -> object:
    return "#" + value.strip().removeprefix("#").lower() if isinstance(value, str) else value


def _word(value: object) -> object:
    return " ".join(value.lower().split()) if isinstance(value, str) else value


StationId = Annotated[str, BeforeValidator(_station)]
Clock = Annotated[time, BeforeValidator(_clock)]
Day = Annotated[Weekday, BeforeValidator(_day)]
Channel = Annotated[str, Field(pattern=r"^#\S+$"), BeforeValidator(_channel)]
Word = Annotated[str, Field(min_length=1), BeforeValidator(_word)]
Minutes = Annotated[float, Field(gt=0, le=525_600)]
MinutesOrNone = Annotated[float, Field(ge=0, le=525_600)]
