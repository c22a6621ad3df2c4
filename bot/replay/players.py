"""The chiefs and crews of a replay, who say yes to everything at once, and then take their time to drive."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from commands.desk import Desk
from commands.inputs import Input, Replied, Typed
from policies.board import ON_A_CALL, Transfer, TransferStatus
from policies.clock import minutes
from policies.department import Department
from policies.roster import Person, Service

PLAYER = "replay"
UNKNOWN_DRIVE_MINUTES = 10
MOST_STEPS_A_UNIT = 5  # at one moment
ANSWERS = {TransferStatus.ALERTED: "ack", TransferStatus.RESPONDING: "arrived", TransferStatus.RELEASED: "return"}


def with_player(department: Department) -> Department:
    """One person who is always on duty and holds every role, in place of whoever the roster has."""
    roles = (*department.chain_roles, *department.policy.roles.dispatchers)
    return replace(department, people={PLAYER: Person(PLAYER, frozenset(roles), "Replay")})


class Approval(NamedTuple):
    at: datetime
    service: Service | None
    is_recommendation: bool


class Departure(NamedTuple):
    at: datetime
    service: Service


class OnTheRoad(NamedTuple):
    origin: str
    to: str
    share: float  # how far it is from its origin, whichever way it is driving


Drive = Callable[[Service, str, str], float | None]  # minutes from one station to another, if that is known


class Players:
    def __init__(self, desk: Desk, drive: Drive, start_minutes: float = 0) -> None:
        """`start_minutes`: how long a unit stays in its station after its move is recommended."""
        self.approved: list[Approval] = []
        self.moves: list[Departure] = []
        self.refusals: Counter[str] = Counter()
        self._desk, self._drive, self._start = desk, drive, minutes(start_minutes)
        self._last_request = 0
        self._answered: set[tuple[int, TransferStatus]] = set()
        self._due: dict[tuple[int, TransferStatus], datetime] = {}
        self._set_out: dict[str, datetime] = {}

    def play(self) -> None:
        """Do all that is to be done at this moment. Should the rules go round in a circle, time still moves on."""
        for _ in range(MOST_STEPS_A_UNIT * len(self._desk.department.units)):
            if not (self._approve_one() or self._answer_one()):
                return
        self.refusals[f"At {self._desk.clock():%d %b %Y %H%M} UTC, each answer only brought another request."] += 1

    def next_due(self) -> datetime | None:
        now = self._desk.clock()
        return min((due for due in self._due.values() if due > now), default=None)

    def on_the_road(self) -> dict[str, OnTheRoad]:
        board, now, found = self._desk.store.board(), self._desk.clock(), {}
        for (number, status), due in self._due.items():
            transfer = board.transfers[number]
            if status is not TransferStatus.ALERTED and (whole := self._whole_drive(transfer)):
                left = min(1.0, max(0.0, (due - now) / whole))
                share = left if status is TransferStatus.RELEASED else 1 - left
                found[transfer.move.unit] = OnTheRoad(transfer.move.origin, transfer.move.to, share)
        return found

    def _approve_one(self) -> bool:
        request = next((r for r in self._desk.store.board().pending() if r.id > self._last_request), None)
        if request:
            self._last_request = request.id
            if self._say(Replied(PLAYER, request.id, "approve")):
                self.approved.append(Approval(self._desk.clock(), request.service, request.is_recommendation))
        return request is not None

    def _answer_one(self) -> bool:
        board, now = self._desk.store.board(), self._desk.clock()
        steps = {(t.id, t.status): t for t in board.transfers.values() if t.status in ANSWERS}
        waiting = {step: transfer for step, transfer in steps.items() if step not in self._answered}
        self._due = {step: self._due.get(step) or self._done_at(transfer, now) for step, transfer in waiting.items()}
        for step, transfer in waiting.items():
            if self._due[step] <= now and board.units[transfer.move.unit].status not in ON_A_CALL:
                self._answered = {step, *self._answered.intersection(steps)}
                heard = self._say(Typed(PLAYER, f"/transfer {ANSWERS[transfer.status]} move {transfer.id}"))
                if heard and transfer.status is TransferStatus.ALERTED:
                    self.moves.append(Departure(now, transfer.service))
                    self._set_out[transfer.move.unit] = now + self._start
                return True
        return False

    def _done_at(self, transfer: Transfer, now: datetime) -> datetime:
        if transfer.status is TransferStatus.ALERTED:
            return now
        if transfer.status is TransferStatus.RESPONDING:
            return now + self._start + self._whole_drive(transfer)
        # A unit that is turned round on the way has only as far to go as it has come.
        driven = max(timedelta(), now - self._set_out.get(transfer.move.unit, now))
        return now + min(self._whole_drive(transfer), driven)

    def _whole_drive(self, transfer: Transfer) -> timedelta:
        move = transfer.move
        ends = (move.to, move.origin) if transfer.status is TransferStatus.RELEASED else (move.origin, move.to)
        known = self._drive(transfer.unit_type.service, *ends)
        return minutes(UNKNOWN_DRIVE_MINUTES if known is None else known)

    def _say(self, said: Input) -> bool:
        answer = self._desk.handle(said)
        if not answer.ok:
            self.refusals[answer.text] += 1
        self._desk.advance()
        return answer.ok
