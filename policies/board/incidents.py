"""Incidents and maydays, and dispatch mail that awaits its other parts."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from policies.news import Fact


class IncidentStatus(StrEnum):
    OPEN = "open"
    WORKING = "working"
    UNDER_CONTROL = "under-control"
    CLOSED = "closed"


class Ending(StrEnum):
    CLOSED = "closed"  # by a person, or by the dispatch system's own word
    CLEARED = "cleared"  # its last unit left
    CANCELLED = "cancelled"  # it was a mistake


@dataclass(frozen=True, slots=True)
class Incident:
    id: int
    type: str
    box: str
    place: str
    opened_at: datetime
    status: IncidentStatus = IncidentStatus.OPEN
    number: str | None = None  # the dispatch system's incident number
    from_feed: bool = False
    declared: str = ""  # "working fire" or "working rescue"
    alarm: int = 1
    alarm_with_units: int = 0  # the highest alarm to which units have been added
    commander: str | None = None
    commander_named: bool = False
    staging: str = ""
    units: tuple[str, ...] = ()  # every unit that was ever committed to it
    elapsed_off: bool = False
    elapsed_given: bool = False
    task_force_offered: bool = False
    paged_at: datetime | None = None
    controlled_at: datetime | None = None
    closed_at: datetime | None = None
    other_numbers: tuple[str, ...] = ()  # such as the one that EMS gave the same fire
    facts: tuple[Fact, ...] = ()
    heard_at: datetime | None = None  # the time of its latest news
    asked_at: datetime | None = None  # the wait before "is it over?" runs from then, or from its opening
    page_ref: str = ""  # names its page, if that is not the first under its own number
    notified: tuple[str, ...] | None = None  # who was told to respond to its second alarm. None: not recorded
    summoned_at: datetime | None = None  # when they were
    told_late: bool = False  # dispatch has heard that its news came too late to be paged
    ending: Ending = Ending.CLOSED
    over_at: datetime | None = None  # when it was last said to be over: earlier news commits no unit to it
    last_units: tuple[str, ...] = ()  # those that its close took off
    reopened_at: datetime | None = None  # when a person took its close back
    kept_open: bool = False  # reopened with no unit, so it does not close for having none
    merged_into: int | None = None
    stale_place: str = ""  # the address that was paged, if another came while it was closed

    @property
    def open(self) -> bool:
        return self.closed_at is None

    @property
    def numbers(self) -> tuple[str, ...]:
        return (self.number, *self.other_numbers) if self.number else ()

    @property
    def last_heard(self) -> datetime:
        return self.heard_at or self.controlled_at or self.paged_at or self.opened_at

    @property
    def major(self) -> bool:
        return bool(self.declared) or self.alarm > 1


@dataclass(frozen=True, slots=True)
class Mayday:
    id: int
    by: str
    at: datetime
    incident: int | None
    told: tuple[str, ...]  # every channel and person that was alerted


@dataclass(frozen=True, slots=True)
class MailPart:
    """One part of a text that a gateway has split. It is kept only for the minutes in which the rest may come."""

    sender: str | None
    number: int
    total: int
    subject: str
    text: str
    arrived: datetime
    sent: datetime | None = None
    handled: bool = False  # it is a repeat, or has been read without the rest
