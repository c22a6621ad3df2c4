"""A unit's state, and its booked outages."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum


class Status(StrEnum):
    AVAILABLE = "available"
    THIRD_RUN = "third-run"
    OUT_OF_DISTRICT = "out-of-district"
    COMMITTED = "committed"
    HOSPITAL = "hospital"
    OUT = "out"
    UNSTAFFED = "unstaffed"


IN_SERVICE = frozenset({Status.AVAILABLE, Status.OUT_OF_DISTRICT})
ON_A_CALL = frozenset({Status.COMMITTED, Status.HOSPITAL})


@dataclass(frozen=True, slots=True)
class Interrupted:
    """The status that a unit had when it went on a call, and takes again afterwards."""

    status: Status
    since: datetime
    until: datetime | None = None
    reason: str = ""


@dataclass(frozen=True, slots=True)
class UnitState:
    name: str  # the vehicle's roster name
    status: Status
    station: str  # where it is housed now
    home: str  # where it belongs: its roster station, or that of the unit that it runs as
    since: datetime  # when it took this status
    away_since: datetime | None = None  # when it last stopped covering, through any statuses since
    until: datetime | None = None
    reason: str = ""
    mechanical: bool = False
    from_feed: bool = False  # the dispatch system set this status, not a person
    crew: int | None = None  # as reported; None: as the roster says
    runs_as: str | None = None
    status_before_swap: Status | None = None  # kept past the end of a swap while it is still on a call
    interrupted: Interrupted | None = None
    from_third_run: bool = False  # as 0.1.0 stored an interrupted third run. The upgrade moves it to `interrupted`
    awaits_crew: bool = False  # unstaffed by its hours or a shared crew, so it comes back with no report
    crew_on: str | None = None  # the vehicle that has taken that shared crew
    own_crew: bool = False  # a second crew has come in for it
    overtime_until: datetime | None = None  # a crew has come in outside its hours
    long_trip: bool = False  # out of district for too long to cover its station
    asked_at: datetime | None = None  # when someone was last asked whether this status still holds
    staffed_for: str | None = None  # the first-line unit that this reserve was staffed for
    incidents: tuple[int, ...] = ()
    polled_at: datetime | None = None  # when it was asked, at hospital, for an estimate
    reported_at: datetime | None = None  # when a person last set its status
    feed_at: datetime | None = None  # as 0.1.0 stored the time of its latest event. `Board.unit_updates` follows it
    assumed_back: datetime | None = None  # when its call is taken to end, where dispatch mail tells of no clears
    revision: int = 0
    changed_by: str = ""
    changed_at: datetime | None = None

    @property
    def called(self) -> str:
        """The name that it answers to on the radio."""
        return self.runs_as or self.name


@dataclass(frozen=True, slots=True)
class PlannedOutage:
    id: int
    unit: str
    start: datetime
    end: datetime
    reason: str
    by: str
    status: Status = Status.OUT
    waiting: bool = False  # it has started, but the unit is still on a call


@dataclass(frozen=True, slots=True)
class When:
    """A time as typed. A duration runs from whenever it takes effect."""

    minutes: float | None = None
    start: datetime | None = None
    end: datetime | None = None
