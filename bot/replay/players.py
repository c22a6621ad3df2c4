"""The chiefs and crews of a replay, who say yes to everything at once, and then take their time to drive."""

from dataclasses import replace
from datetime import datetime

from commands.desk import Desk
from commands.inputs import Input, Replied, Typed
from policies.board import ON_A_CALL, Request, Transfer, TransferStatus
from policies.clock import minutes
from policies.department import Department
from policies.roster import Person

PLAYER = "replay"
UNKNOWN_DRIVE_MINUTES = 10
ANSWERS = {TransferStatus.ALERTED: "ack", TransferStatus.RESPONDING: "arrived", TransferStatus.RELEASED: "return"}


def with_player(department: Department) -> Department:
    """One person who is always on duty and holds every role, in place of whoever the roster has."""
    roles = (*department.chain_roles, *department.policy.roles.dispatchers)
    return replace(department, people={PLAYER: Person(PLAYER, frozenset(roles), "Replay")})


class Players:
    def __init__(self, desk: Desk) -> None:
        self.approved: list[tuple[datetime, Request]] = []
        self.moves: list[tuple[datetime, Transfer]] = []
        self.refusals: list[str] = []
        self._desk = desk
        self._tried: set[int] = set()
        self._answered: set[tuple[int, TransferStatus]] = set()
        self._due: dict[tuple[int, TransferStatus], datetime] = {}
        self._set_out: dict[int, datetime] = {}

    def play(self) -> None:
        """Do all that is to be done at this moment."""
        while self._approve_one() or self._answer_one():
            pass

    def next_due(self) -> datetime | None:
        now = self._desk.clock()
        return min((due for due in self._due.values() if due > now), default=None)

    def _approve_one(self) -> bool:
        request = next((r for r in self._desk.store.board().pending() if r.id not in self._tried), None)
        if request:
            self._tried.add(request.id)
            if self._say(Replied(PLAYER, request.id, "approve")):
                self.approved.append((self._desk.clock(), request))
        return request is not None

    def _answer_one(self) -> bool:
        board, now = self._desk.store.board(), self._desk.clock()
        waiting = {(t.id, t.status): t for t in board.transfers.values() if t.status in ANSWERS}
        waiting = {step: transfer for step, transfer in waiting.items() if step not in self._answered}
        self._due = {step: self._due.get(step) or self._done_at(transfer, now) for step, transfer in waiting.items()}
        for step, transfer in waiting.items():
            if self._due[step] <= now and board.units[transfer.move.unit].status not in ON_A_CALL:
                self._answered.add(step)
                heard = self._say(Typed(PLAYER, f"/transfer {ANSWERS[transfer.status]} move {transfer.id}"))
                if heard and transfer.status is TransferStatus.ALERTED:
                    self.moves.append((now, transfer))
                    self._set_out[transfer.id] = now
                return True
        return False

    def _done_at(self, transfer: Transfer, now: datetime) -> datetime:
        move = transfer.move
        if transfer.status is TransferStatus.ALERTED:
            return now
        released = transfer.status is TransferStatus.RELEASED
        known = self._desk.department.drive_minutes(*((move.to, move.origin) if released else (move.origin, move.to)))
        drive = minutes(UNKNOWN_DRIVE_MINUTES if known is None else known)
        # A unit that is turned round on the way has only as far to go as it has come.
        return now + (min(drive, now - self._set_out.get(transfer.id, now)) if released else drive)

    def _say(self, said: Input) -> bool:
        answer = self._desk.handle(said)
        if not answer.ok:
            self.refusals.append(answer.text)
        self._desk.advance()
        return answer.ok
