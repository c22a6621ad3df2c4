"""Everything that is true now. The records are frozen; a change works on a copy of the board and replaces them.

Records are stored as JSON, so a new field needs a default, and renaming one needs a migration. Times are UTC.
"""

from dataclasses import dataclass, field, fields
from datetime import datetime
from operator import attrgetter

from policies.board.duty import CalendarCopy, DutyState, Spell, Tour
from policies.board.incidents import Ending, Incident, IncidentStatus, MailPart, Mayday
from policies.board.moves import (
    ON_THE_WAY,
    UNDER_WAY,
    Destination,
    Gap,
    Move,
    MoveKind,
    Purpose,
    ServiceWatch,
    StandBy,
    Transfer,
    TransferStatus,
)
from policies.board.pages import Callout, Notice, Response
from policies.board.phones import Asking, Question, ReplyCode, Ring, RingStage
from policies.board.requests import Request, RequestKind, RequestStatus
from policies.board.undo import LastCommand
from policies.board.units import IN_SERVICE, ON_A_CALL, Interrupted, PlannedOutage, Status, UnitState, When
from policies.news import News, UnitUpdate

__all__ = [
    "IN_SERVICE", "ON_A_CALL", "ON_THE_WAY", "UNDER_WAY", "Asking", "Board", "CalendarCopy", "Callout", "Deadline",
    "Destination", "DutyState", "Ending", "Gap", "Incident", "IncidentStatus", "Interrupted", "LastCommand",
    "MailPart", "Mayday", "Move", "MoveKind", "Notice", "PlannedOutage", "Purpose", "Question", "ReplyCode",
    "Request", "RequestKind", "RequestStatus", "Response", "Ring", "RingStage", "ServiceWatch", "Spell", "StandBy",
    "Status", "Tour", "Transfer", "TransferStatus", "UnitState", "When",
]  # fmt: skip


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
