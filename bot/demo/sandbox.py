"""The real desk on a throwaway database and a simulated clock."""

from dataclasses import dataclass
from datetime import datetime, time
from typing import Self

from commands.desk import Desk
from commands.inputs import MailArrived, Pressed, Replied, Typed
from commands.rehearsal import run_until
from commands.view import View
from policies.board import Board
from policies.clock import Simulated, local_time
from policies.department import Department
from policies.messages import Answer, Message
from storage.store import Store

# Well clear of the morning's schedules and the night's quiet hours, so that every first minute goes the same way.
STARTS_AT = time(14, 0)

# Someone says something, a dispatch comes, or the clock moves on to a time.
Action = Typed | Replied | Pressed | MailArrived | datetime


@dataclass(frozen=True, slots=True)
class Outcome:
    answer: Answer
    messages: list[Message]


class Sandbox:
    def __init__(self, department: Department, at: datetime | None = None, board: Board | None = None) -> None:
        zone = department.zone
        self.clock = Simulated(at or local_time(zone, datetime.now(zone).date(), STARTS_AT))
        self.desk = Desk(department, Store.throwaway(), self.clock)
        if board:
            with self.desk.store.transaction() as transaction:
                transaction.save(board.copy(), [], [], {}, self.clock())
        else:
            self.desk.open()
            self.play(self.clock())

    def play(self, action: Action) -> Outcome:
        answer = Answer(ok=True, text="")
        if isinstance(action, datetime):
            run_until(self.desk, self.clock, max(action, self.clock()))
        else:
            answer = self.desk.handle(action)
            self.desk.advance()
        return Outcome(answer, self.desk.store.outbox.drain())

    def rehearse(self, *actions: Action) -> View | None:
        """The state after these actions, tried on a copy. None if one would be refused."""
        with Sandbox(self.desk.department, self.clock(), self.desk.store.board()) as copy:
            return copy.desk.view() if all(copy.play(action).answer.ok for action in actions) else None

    def close(self) -> None:
        self.desk.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
