"""Moves, stand-bys, and what has been tried for an empty station."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from policies.roster import Service, UnitType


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

    @property
    def has_left(self) -> bool:
        """Of an open transfer: its crew has answered the alert, or was already driving when it came."""
        return self.status is not TransferStatus.ALERTED or self.on_the_road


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
