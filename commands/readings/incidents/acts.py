"""What can be said of an incident."""

from dataclasses import dataclass
from enum import StrEnum

from commands.readings.incidents.details import Details


class Step(StrEnum):
    """What needs no more said. Each is the words that a button holds."""

    SHOW = ""
    UNDER_CONTROL = "under control"
    CLOSE = "close"
    REOPEN = "reopen"
    ELAPSED_OFF = "elapsed off"
    WORKING_FIRE_DISPATCH = "working fire dispatch"


@dataclass(frozen=True, slots=True)
class Mayday:
    words: str
    cleared: bool = False


@dataclass(frozen=True, slots=True)
class Declare:
    details: Details
    declared: str  # "working fire" or "working rescue"; nothing for a greater alarm alone
    alarm: int = 1


@dataclass(frozen=True, slots=True)
class Open:
    details: Details
    unpaged: str = ""  # what it sounds like, though it was not declared: "working fire"


@dataclass(frozen=True, slots=True)
class Amend:
    details: Details


@dataclass(frozen=True, slots=True)
class Correct:
    details: Details
    alarm: int | None = None


@dataclass(frozen=True, slots=True)
class Cancel:
    why: str
    units: str = ""  # as typed, where it names some: they may be all that was meant


@dataclass(frozen=True, slots=True)
class Release:
    units: tuple[str, ...]
    the_others: bool = False  # "all but" these


@dataclass(frozen=True, slots=True)
class SameAs:
    other: str


@dataclass(frozen=True, slots=True)
class Command:
    handle: str


@dataclass(frozen=True, slots=True)
class TaskForce:
    kind: str


Act = Step | Mayday | Declare | Open | Amend | Correct | Cancel | Release | SameAs | Command | TaskForce


@dataclass(frozen=True, slots=True)
class AboutIncident:
    act: Act
    number: str = ""  # as typed: ours, or the dispatch system's
    again: str = ""  # the command without its number, for the buttons that ask which incident
    place: str = ""  # in place of a number
