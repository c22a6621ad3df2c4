"""A question that waits for a chief."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from policies.board.moves import (
    Move,
)
from policies.board.units import Status, When
from policies.roster import Service, UnitType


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
