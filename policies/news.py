"""News of an incident, and how it is weighed: by when it happened, fact by fact, whatever order it came in."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from functools import cached_property

LONG_AGO = datetime(1970, 1, 1, tzinfo=UTC)
PERSON = "a person"  # the source of whatever was typed
UNKNOWN_CALL = 0  # in place of an incident's id, for a number that is not on the board
VALUES_KEPT = 8
UPDATES_KEPT = 16


class FeedStatus(StrEnum):
    DISPATCHED = "dispatched"
    HOSPITAL = "hospital"
    AVAILABLE = "available"
    OUT = "out"

    @cached_property
    def on_a_call(self) -> bool:
        return self in (FeedStatus.DISPATCHED, FeedStatus.HOSPITAL)


@dataclass(frozen=True, slots=True)
class UnitNews:
    unit: str  # as the dispatch system spells it
    status: FeedStatus
    turned_out: bool = False  # it has left for its call, so it has a crew


@dataclass(frozen=True, slots=True)
class News:
    """What the dispatch system said at one moment. Whatever it leaves out stays as it was."""

    at: datetime | None = None  # with no offset: the department's local time. None: when it arrived
    number: str = ""
    type: str = ""
    box: str = ""
    place: str = ""
    working: bool = False
    alarm: int = 1
    closed: bool = False
    cancelled: bool = False  # closed as a mistake, so that those who were paged must disregard it
    units: tuple[UnitNews, ...] = ()
    by_mail: bool = False

    @property
    def major(self) -> bool:
        return self.working or self.alarm > 1

    @property
    def names_a_call(self) -> bool:
        return bool(self.number or self.type or self.box or self.place or self.major)

    @property
    def ends(self) -> bool:
        return self.closed or self.cancelled

    @property
    def only_clears(self) -> bool:
        """It ends the call or takes units off it, and so is no sign that the call goes on."""
        return self.ends or (bool(self.units) and not any(each.status.on_a_call for each in self.units))


@dataclass(frozen=True, slots=True)
class Fact:
    """Where an incident's type, box, place or alarm last came from, and every value that it has been given."""

    name: str
    at: datetime = LONG_AGO
    source: str = ""  # PERSON, or the dispatch system's number for the incident and the way that it came
    heard: tuple[str, ...] = ()

    def gives_way_to(self, at: datetime, source: str, *, heard_before: bool) -> bool:
        """Newer news wins. But once one source has corrected another, that other's repeats are not news."""
        return at >= self.at and (source == self.source or not heard_before)

    def having_heard(self, *values: str) -> "Fact":
        heard = tuple(dict.fromkeys(filter(None, (*self.heard, *values))))[-VALUES_KEPT:]
        return Fact(self.name, self.at, self.source, heard)


@dataclass(frozen=True, slots=True)
class UnitUpdate:
    """A unit's status on one incident from one moment on. With no incident it is about the unit as a whole."""

    incident: int | None
    status: FeedStatus
    at: datetime


def in_order(updates: Iterable[UnitUpdate], still_open: Container[int]) -> tuple[UnitUpdate, ...]:
    """By time, and within one moment as they came. Only the latest of each kind is kept, and few of closed calls."""
    latest: dict[tuple[int | None, FeedStatus], UnitUpdate] = {}
    for update in sorted(updates, key=lambda update: update.at):
        latest.pop((update.incident, update.status), None)
        latest[update.incident, update.status] = update
    ordered = list(latest.values())
    earlier = (each for each in ordered[:-UPDATES_KEPT] if each.incident is None or each.incident in still_open)
    return (*earlier, *ordered[-UPDATES_KEPT:])


def calls_after(updates: Iterable[UnitUpdate]) -> dict[int | None, UnitUpdate]:
    """The calls that these updates leave a unit on, the latest last. Any clear ends a call that had no number."""
    calls: dict[int | None, UnitUpdate] = {}
    for update in updates:
        calls.pop(update.incident, None)
        if update.status.on_a_call:
            calls[update.incident] = update
        elif update.incident is None or update.status is FeedStatus.OUT:
            calls.clear()
        else:
            calls.pop(None, None)
    return calls


def is_out_after(updates: Iterable[UnitUpdate]) -> bool:
    """Clearing a call does not end an outage: a unit that breaks down on a call is cleared from it afterwards."""
    bearing = [each for each in updates if each.status is not FeedStatus.AVAILABLE or each.incident is None]
    return bool(bearing) and bearing[-1].status is FeedStatus.OUT


def to_the_second(at: datetime | None) -> datetime:
    """As dispatch systems keep time, or their event of the same second would look older."""
    if at is None:
        return LONG_AGO
    return at.replace(microsecond=0) if at.microsecond else at
