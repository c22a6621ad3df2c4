"""What the three rosters say: stations, units and people."""

from dataclasses import dataclass, field
from datetime import time
from enum import StrEnum


class Service(StrEnum):
    ENGINE = "engine"
    AERIAL = "aerial"
    AMBULANCE = "ambulance"
    SPECIAL = "special"


COVERED_SERVICES = (Service.ENGINE, Service.AERIAL, Service.AMBULANCE)


class UnitType(StrEnum):
    ENGINE = "engine"
    ENGINE_TANKER = "engine-tanker"
    TANKER = "tanker"
    AERIAL = "aerial"
    SQUAD = "squad"
    BRUSH = "brush"
    AIR = "air"
    AMBULANCE = "ambulance"
    HAZMAT = "hazmat"
    UTILITY = "utility"
    COMMAND = "command"

    @property
    def service(self) -> Service:
        return _SERVICES.get(self, Service.SPECIAL)


_SERVICES = {
    UnitType.ENGINE: Service.ENGINE,
    UnitType.ENGINE_TANKER: Service.ENGINE,
    UnitType.AERIAL: Service.AERIAL,
    UnitType.AMBULANCE: Service.AMBULANCE,
}

_TYPE_WORDS = {
    UnitType.ENGINE: "pumper, wagon, pump, rescue engine",
    UnitType.ENGINE_TANKER: "pumper tanker, engine tender, pumper tender",
    UnitType.TANKER: "tender, water tender",
    UnitType.AERIAL: "truck, ladder, tower, quint, tiller, platform, ladder truck, tower ladder, hook and ladder",
    UnitType.SQUAD: "rescue squad, heavy rescue",
    UnitType.BRUSH: "brush truck, brush unit, wildland",
    UnitType.AIR: "air unit, cascade",
    UnitType.AMBULANCE: "medic, medic unit, ambo, amb",
    UnitType.HAZMAT: "haz mat",
    UnitType.UTILITY: "support",
    UnitType.COMMAND: "chief, battalion, car",
}
TYPE_WORDS = {
    word: kind for kind, words in _TYPE_WORDS.items() for word in (kind.replace("-", " "), *words.split(", "))
}


def unit_type(text: str) -> UnitType | None:
    """The type that a word or its synonym names, singular or plural."""
    word = " ".join(text.casefold().replace("&", " and ").replace("-", " ").replace("/", " ").replace("_", " ").split())
    return TYPE_WORDS.get(word) or TYPE_WORDS.get(word.removesuffix("s"))


class Level(StrEnum):
    ALS = "ALS"
    BLS = "BLS"


class Duty(StrEnum):
    ON = "on"
    ON_CALL = "on-call"
    OFF = "off"


@dataclass(frozen=True, slots=True)
class Station:
    id: str
    channel: str  # with its "#"
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    volunteer: bool = False
    hydrants: bool = True
    adjacent: tuple[str, ...] = ()
    card: tuple[str, ...] = ()
    agency: str = ""  # a mutual-aid partner's station may give, but is never filled
    calls_per_year: int | None = None  # in its district, of every kind
    post_calls: bool = False  # each of its calls is posted in its channel, for volunteers to answer


@dataclass(frozen=True, slots=True)
class Hours:
    """Local times at which a unit is staffed. An end that is not after the start falls on the next day."""

    days: tuple[int, ...]  # on which it starts. Monday is 0
    start: time
    end: time


@dataclass(frozen=True, slots=True)
class Unit:
    name: str
    type: UnitType
    station: str
    reserve: bool = False
    level: Level | None = None
    crew: int | None = None
    aliases: tuple[str, ...] = ()
    shares: tuple[str, ...] = ()  # as its own row names them. `Department.shared_crews` has the whole crew
    hours: tuple[Hours, ...] = ()  # none: it is staffed at all hours
    covers: tuple[UnitType, ...] = ()  # what else it counts as

    @property
    def types(self) -> tuple[UnitType, ...]:
        return (self.type, *self.covers)

    def gives(self, service: Service) -> bool:
        return self.type.service is service or (bool(self.covers) and any(k.service is service for k in self.covers))


@dataclass(frozen=True, slots=True)
class Person:
    handle: str  # lower case, without "@"
    roles: frozenset[str]
    name: str  # the handle, where the roster gives none
    slack_id: str = ""
    email: str = ""
    station: str | None = None
    unit: str | None = None
    duty: Duty = Duty.ON
    phone: str = ""  # E.164
    shifts: frozenset[str] = frozenset()  # their letters in the rotation
    # These two are secrets, or "$NAME" for a variable that holds one.
    calendar: str = field(default="", repr=False)  # an address, or a file's full path
    alert: str = field(default="", repr=False)  # an Apprise URL
