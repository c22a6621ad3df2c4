"""Everything that is true now. The records are frozen; a change works on a copy of the board and replaces them.

Records are stored as JSON, so a new field needs a default, and renaming one needs a migration. Times are UTC.
"""

from dataclasses import dataclass, field, fields
from datetime import datetime
from enum import StrEnum
from operator import attrgetter

from policies.news import Fact, News, UnitUpdate
from policies.roster import Duty, Service, UnitType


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


class MoveKind(StrEnum):
    TRANSFER = "transfer"
    STANDBY = "standby"


class Destination(StrEnum):
    STATION = "station"
    PLACE = "place"
    AGENCY = "agency"


@dataclass(frozen=True, slots=True)
class Move:
    unit: str
    origin: str
    to: str  # a station, or the name of a place or an agency
    kind: MoveKind = MoveKind.TRANSFER
    destination: Destination = Destination.STATION
    emergency: bool = False
    stay_minutes: float | None = None  # at a place
    for_worth: bool = False  # the worth rule chose it, and no other rule requires it


class RequestKind(StrEnum):
    TRANSFER = "transfer"
    RESERVE = "reserve"
    AID = "aid"
    THIRD_RUN = "third-run"
    REASSIGN = "reassign"
    MINIMUM = "minimum"


class RequestStatus(StrEnum):
    PENDING = "pending"
    APPROVED = "approved"
    DENIED = "denied"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class When:
    """A time as typed. A duration runs from whenever it takes effect."""

    minutes: float | None = None
    start: datetime | None = None
    end: datetime | None = None


@dataclass(frozen=True, slots=True)
class Request:
    id: int
    kind: RequestKind
    service: Service | None
    chain: str
    text: str  # what is asked, in words; its first line stands alone
    opened_at: datetime  # kept when a recommendation is superseded
    clause: str = ""
    status: RequestStatus = RequestStatus.PENDING
    asked_by: str | None = None  # None: watchdesk raised it, not a person
    moves: tuple[Move, ...] = ()
    stations: tuple[str, ...] = ()  # the empty stations that it is about
    units: tuple[str, ...] = ()
    reason: str = ""
    when: When | None = None
    any_of: UnitType | None = None  # it was asked for by type, so another unit will do
    unit_status: Status = Status.OUT  # what a minimum-service request would make its units
    step: int = -1
    asking: tuple[str, ...] = ()
    told: tuple[str, ...] = ()  # every channel and person that has a copy
    had_turn: tuple[str, ...] = ()  # those who were asked, and have been free ever since
    breaks_rule: bool = False  # only the chain may decide it
    out_of_steps: bool = False
    repeats: int = 0
    changed_at: datetime | None = None  # when it superseded another
    successor: int | None = None
    by: str | None = None
    why: str = ""
    closed_at: datetime | None = None

    @property
    def pending(self) -> bool:
        return self.status is RequestStatus.PENDING

    @property
    def is_recommendation(self) -> bool:
        return self.kind is RequestKind.TRANSFER and self.asked_by is None


class TransferStatus(StrEnum):
    ALERTED = "alerted"
    RESPONDING = "responding"
    ARRIVED = "arrived"
    RELEASED = "released"
    RETURNED = "returned"
    DECLINED = "declined"
    NO_RESPONSE = "no-response"
    CANCELLED = "cancelled"


ON_THE_WAY = frozenset({TransferStatus.ALERTED, TransferStatus.RESPONDING})
UNDER_WAY = ON_THE_WAY | {TransferStatus.ARRIVED}


class Purpose(StrEnum):
    """Why a unit went, which decides when it is released."""

    STATION = "station"  # until the station has its own again
    GROUP = "group"  # as STATION, or until its leaving would make no group of empty stations
    ONE_OF = "one-of"  # as STATION, or until another of the stations has its own
    TASK_FORCE = "task-force"  # until the station has its own engine again
    ORDERED = "ordered"  # the station was not empty: until someone brings it home


@dataclass(frozen=True, slots=True)
class Transfer:
    id: int
    move: Move
    service: Service  # the service that it covers, which for a stand-in engine is not its own
    unit_type: UnitType
    purpose: Purpose
    status: TransferStatus
    alerted_at: datetime
    changed_at: datetime
    request: int | None = None
    passed: tuple[str, ...] = ()  # the stations that fell through before this one was alerted
    accepted: tuple[str, ...] = ()  # what the policy had against it when it was alerted
    on_the_road: bool = False  # it was redirected while driving, so it is in no station until it answers
    interrupted: bool = False  # released, but on a call: its crew is sent home when it clears
    asked_at: datetime | None = None  # when someone was last asked whether it should go on
    overdue: bool = False  # late for its present status, such as arriving
    needs_next: bool = False  # it fell through, and the next due has yet to be alerted

    @property
    def open(self) -> bool:
        return self.status in UNDER_WAY or self.status is TransferStatus.RELEASED


@dataclass(frozen=True, slots=True)
class StandBy:
    station: str
    host: str  # the station that stands by for it
    since: datetime
    active: bool  # False while it waits for the answer to the transfer that brings its host an engine
    asked_at: datetime | None = None  # when someone was last asked whether it should go on


@dataclass(frozen=True, slots=True)
class Gap:
    """What has been tried for one empty station."""

    service: Service
    station: str
    reserves_until: datetime | None = None
    alerted_at: datetime | None = None  # when the station was last alerted to staff its reserve


@dataclass(frozen=True, slots=True)
class ServiceWatch:
    """What the chiefs have already been told of one service."""

    denied: tuple[str, ...] = ()
    empty_at_denial: tuple[str, ...] = ()  # the worth rule asks nothing more until another station empties
    left_empty: tuple[str, ...] = ()
    asked_command: tuple[str, ...] = ()
    at_minimum_since: datetime | None = None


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
class Notice:
    id: int
    kind: str  # snow, weather, road, hospital, announce
    text: str
    posted_at: datetime
    until: datetime | None
    subject: str = ""  # a later notice of the same kind and subject replaces it
    alerts: tuple[str, ...] = ()  # the weather service's ids for it, updates included
    detail: str = ""  # a second line, for its bulletin alone
    danger: int | None = None  # a warning's severity and threat, as a rank
    polls_unlisted: int = 0  # the polls in a row from which a warning has been missing


@dataclass(frozen=True, slots=True)
class Response:
    handle: str
    eta: datetime | None
    coming: bool


@dataclass(frozen=True, slots=True)
class Callout:
    """A page to groups, people or companies, or a volunteer company's call, and who has answered it."""

    id: int
    to: str
    text: str
    by: str
    at: datetime
    paged: tuple[str, ...]
    responses: tuple[Response, ...] = ()
    rung: tuple[str, ...] = ()  # those whose group rings them if they do not answer
    incident: int | None = None  # the one whose address it gave
    quiet: bool = False
    cancelled: bool = False
    stations: tuple[str, ...] = ()  # those of a company announcement, which takes no answers
    # A company's call is posted in its channel, and pages nobody in person.
    company: str | None = None  # its station
    units: tuple[str, ...] = ()
    place: str = ""  # as posted
    over: bool = False  # none of its units is on the call any more


class Asking(StrEnum):
    REQUEST = "request"
    MOVE = "move"
    PAGE = "page"


@dataclass(frozen=True, slots=True)
class Question:
    """Something that can be answered by text."""

    kind: Asking
    number: int  # of the request, the transfer or the callout


@dataclass(frozen=True, slots=True)
class ReplyCode:
    code: str
    phone: str
    handle: str
    question: Question
    at: datetime
    plan: str = ""  # the moves that it was sent with


class RingStage(StrEnum):
    WAITING = "waiting"
    DUE = "due"
    DIALLING = "dialling"
    DONE = "done"  # they have had all their calls


@dataclass(frozen=True, slots=True)
class Ring:
    """The calls to one person about one question."""

    id: int
    handle: str
    question: Question
    stage: RingStage = RingStage.WAITING
    calls: int = 0
    call: str = ""  # the phone company's name for the latest


@dataclass(frozen=True, slots=True)
class LastCommand:
    """One person's last change, and what it replaced."""

    id: int
    typed: str
    at: datetime
    reversible: bool = True
    units_before: tuple[UnitState, ...] = ()
    revisions: tuple[int, ...] = ()  # of those units, after the command
    planned_added: tuple[int, ...] = ()
    planned_removed: tuple[PlannedOutage, ...] = ()
    requests: tuple[int, ...] = ()
    marks: tuple[str, ...] = ()  # the morning reports that it made
    duty_before: DutyState | None = None
    incident_before: Incident | None = None  # None, with an `incident_after`: the command opened it
    incident_after: Incident | None = None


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


@dataclass(frozen=True, slots=True)
class Deadline:
    kind: str
    subject: str
    due: datetime

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.subject}"


@dataclass(slots=True)
class Board:
    units: dict[str, UnitState] = field(default_factory=dict)
    retired: dict[str, UnitState] = field(default_factory=dict)  # no longer in the roster, kept in case they return
    off_hours: dict[str, datetime] = field(default_factory=dict)  # units outside their hours, and until when
    duties: dict[str, DutyState] = field(default_factory=dict)  # only those who have used /duty
    calendars: dict[str, CalendarCopy] = field(default_factory=dict)  # by handle
    planned: dict[int, PlannedOutage] = field(default_factory=dict)
    requests: dict[int, Request] = field(default_factory=dict)
    transfers: dict[int, Transfer] = field(default_factory=dict)
    standbys: dict[str, StandBy] = field(default_factory=dict)
    gaps: dict[str, Gap] = field(default_factory=dict)
    watches: dict[str, ServiceWatch] = field(default_factory=dict)
    incidents: dict[int, Incident] = field(default_factory=dict)
    unit_updates: dict[str, tuple[UnitUpdate, ...]] = field(default_factory=dict)  # by unit, in time order
    early_news: dict[str, tuple[News, ...]] = field(default_factory=dict)  # by a number that no incident has yet
    maydays: dict[int, Mayday] = field(default_factory=dict)  # those not cleared
    notices: dict[int, Notice] = field(default_factory=dict)
    callouts: dict[int, Callout] = field(default_factory=dict)
    codes: dict[str, ReplyCode] = field(default_factory=dict)
    wrong_codes: dict[str, tuple[datetime, ...]] = field(default_factory=dict)  # when each phone lately sent one
    rings: dict[int, Ring] = field(default_factory=dict)
    calls: dict[str, tuple[datetime, ...]] = field(default_factory=dict)  # when each person was lately rung
    changes: dict[str, LastCommand] = field(default_factory=dict)
    split_texts: dict[int, tuple[MailPart, ...]] = field(default_factory=dict)
    marks: dict[str, datetime] = field(default_factory=dict)  # when something last happened
    counters: dict[str, int] = field(default_factory=dict)
    deadlines: dict[str, Deadline] = field(default_factory=dict)

    def copy(self) -> "Board":
        return Board(*map(dict.copy, _parts_of(self)))

    def pending(self) -> list[Request]:
        pending = RequestStatus.PENDING  # looked up once: every command comes here many times
        return [request for request in self.requests.values() if request.status is pending]

    def open_transfers(self) -> list[Transfer]:
        return [transfer for transfer in self.transfers.values() if transfer.open]

    def open_incidents(self) -> list[Incident]:
        return [incident for incident in self.incidents.values() if incident.closed_at is None]

    def transfer_of(self, unit: str) -> Transfer | None:
        return next((t for t in self.transfers.values() if t.open and t.move.unit == unit), None)

    def stand_in_for(self, unit: str) -> UnitState | None:
        return next((state for state in self.units.values() if state.runs_as == unit), None)

    def next_due(self) -> datetime | None:
        return min((deadline.due for deadline in self.deadlines.values()), default=None)


_parts_of = attrgetter(*(part.name for part in fields(Board)))
