"""The one way in. Every input and deadline is one transaction, and the sender is answered after its commit."""

import logging
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeVar

from commands import deadlines, door
from commands.catching_up.roster_changes import follow_roster
from commands.catching_up.upgrade import upgrade_board
from commands.change import REVIEW, Change, PlanNeeded, Refusal, Unsettled
from commands.feed.batches import in_turns
from commands.feed.cad import batch_answer
from commands.inputs import CadBatch, FromFeed, Input, Typed
from commands.plans import Plans
from commands.review import review
from commands.units.late_reports import refuse_if_overtaken
from commands.units.staffing import HOURS, follow_staffing, tell_of_staffing
from commands.view import View
from policies.board import Deadline
from policies.department import Department
from policies.messages import Answer
from policies.wording import lines
from storage.store import NotRecorded, Store, Transaction

log = logging.getLogger(__name__)

T = TypeVar("T")

ATTEMPTS = 20
CLOCK = "clock"
REVIEW_IN_A_BATCH = timedelta(seconds=5)


class Desk:
    """Safe to call from any thread. Every method may block, so keep them off an event loop."""

    def __init__(
        self, department: Department, store: Store, clock: Callable[[], datetime], plans: Plans | None = None
    ) -> None:
        self.department = department
        self.store = store
        self.clock = clock  # gives aware UTC times
        self._plans = plans or Plans()  # solved outside the write lock, so that a slow plan holds up nobody's report

    def open(self, department: Department | None = None) -> None:
        """Bring the board into line with the department's files. Call it at the start, and with reloaded files."""
        before, self.department = self.department, department or self.department
        try:
            with self.store.transaction() as transaction:
                change = self._change(transaction)
                upgrade_board(change)
                change.review_at(change.now)
                _save(transaction, change)
        except Exception:
            self.department = before
            raise

    def handle(self, received: Input) -> Answer:
        """Apply an input and give its answer. It raises `NotRecorded` when the database cannot take it.

        A recommendation that needs the solver is left as a deadline due now, so call `advance` afterwards.
        """
        try:
            return self._handle_in_turns(received) if isinstance(received, CadBatch) else self._handle(received)
        except NotRecorded:
            if isinstance(received, Typed) and (answer := self._only_looking(received)):
                return answer
            raise

    def perform(self, work: Callable[[Change], T]) -> T:
        """One transaction for what an edge itself has done or found, such as a call placed or a calendar read."""

        def attempt() -> T:
            with self.store.transaction() as transaction:
                change = self._change(transaction)
                result = work(change)
                _save(transaction, _reviewed(change))
                return result

        return self._with_plans(attempt)

    def advance(self) -> datetime | None:
        """Fire every deadline that is due, in order, and give the time of the next."""
        self._fire_due(plan=True)
        return self.store.board().next_due()

    def keep_clock(self) -> None:
        """Store the time, so that a simulated clock can go on from it."""
        with self.store.transaction() as transaction:
            change = self._change(transaction)
            change.board.marks[CLOCK] = change.now
            _save(transaction, change)

    def view(self) -> View:
        """The committed state, for reading."""
        department, board, now = self.department, self.store.board(), self.clock()
        if board.counters.get("roster") != department.fingerprint:
            change = Change(department, board.copy(), now)
            follow_roster(change)
            board = change.board
        return View(department, board, now)

    def _handle_in_turns(self, batch: CadBatch) -> Answer:
        """The write lock is given up after each turn. In a batch that is sent again, saved turns are repeats."""
        answers = [self._handle(turn) for turn in in_turns(batch, self.clock())]
        if len(answers) == 1:
            return answers[0]
        ignored = [each for answer in answers for each in answer.ignored]
        return batch_answer(self.view(), len(batch.events) - len(ignored), ignored)

    def _handle(self, received: Input) -> Answer:
        return self._with_plans(lambda: self._apply(received))

    def _with_plans(self, attempt: Callable[[], T]) -> T:
        settle = False
        for _ in range(ATTEMPTS):
            self._fire_due(plan=settle)
            try:
                return attempt()
            except PlanNeeded as needed:
                self._plans.solve(needed.problem)
            except Unsettled:
                settle = True
        raise NotRecorded("the board kept changing while a plan was being made")

    def _only_looking(self, typed: Typed) -> Answer | None:
        """A command that changes nothing, such as /board, is answered though nothing can be saved."""
        view = self.view()
        change = Change(view.department, view.board.copy(), view.now, self._plans)
        try:
            answer = door.admit(change, typed)
        except (Refusal, PlanNeeded, Unsettled, NotRecorded):
            return None
        if change.entries or change.messages or change.board != view.board:
            return None
        return replace(answer, text=lines(answer.text, change.say("watch.not_saving")))

    def _change(self, transaction: Transaction) -> Change:
        change = Change(self.department, transaction.board.copy(), self.clock(), self._plans, transaction)
        if change.board.counters.get("roster") != change.department.fingerprint:
            follow_roster(change)
        return change

    def _apply(self, received: Input) -> Answer:
        key = None if isinstance(received, FromFeed) else received.key
        with self.store.transaction() as transaction:
            if key and (first := transaction.receipt(key)):
                return first
            change = self._change(transaction)
            try:
                answer = door.admit(change, received)
                if isinstance(received, Typed) and received.written_at:
                    refuse_if_overtaken(change, self._change(transaction).board, received.written_at)
            except Refusal as refusal:
                answer = refusal.answer(change)
                change = self._change(transaction)
            else:
                if affected := tell_of_staffing(change):
                    answer = replace(answer, text=lines(answer.text, affected))
                change = _put_off_review(change) if _is_unfinished(received) else _reviewed(change)
            if key and answer.text:
                change.receipts[key] = answer
            _save(transaction, change)
            return answer

    def _fire_due(self, *, plan: bool) -> None:
        while _first_due(self.store.board().deadlines, self.clock(), plan=plan):
            try:
                self._fire_next(plan=plan)
            except PlanNeeded as needed:
                self._plans.solve(needed.problem)

    def _fire_next(self, *, plan: bool) -> None:
        with self.store.transaction() as transaction:
            change = self._change(transaction)
            deadline = _first_due(change.board.deadlines, change.now, plan=plan)
            try:
                if deadline:
                    _fire(change, deadline)
            except (PlanNeeded, NotRecorded):
                raise
            except Exception:
                log.exception("deadline %s failed", deadline)
                change = self._change(transaction)
                if deadline:
                    deadlines.set_aside(change, deadline)
            _save(transaction, change)


def _first_due(waiting: dict[str, Deadline], now: datetime, *, plan: bool) -> Deadline | None:
    """Units' hours turn first, so that no message shows the old ones. The review comes last, and sees every effect."""
    due = (d for d in waiting.values() if d.due <= now and (plan or d.kind != REVIEW))
    return min(due, key=lambda d: (d.kind == REVIEW, d.kind != HOURS.name, d.due, d.key), default=None)


def _fire(change: Change, deadline: Deadline) -> None:
    del change.board.deadlines[deadline.key]
    if deadline.kind == REVIEW:
        review(change)
        return
    change.note_lateness(deadline.due)
    deadlines.fire(change, deadline)
    follow_staffing(change)
    change.review_at(change.now)


def _is_unfinished(received: Input) -> bool:
    return isinstance(received, CadBatch) and received.more


def _put_off_review(change: Change) -> Change:
    """Half-way through a batch, the board may show gaps that its next turn fills."""
    waiting = change.board.deadlines.get(f"{REVIEW}:")
    latest = change.now + REVIEW_IN_A_BATCH
    change.review_at(min(waiting.due, latest) if waiting else latest)
    return change


def _reviewed(change: Change) -> Change:
    """The change with all that follows from it; or, when that needs the solver or fails, the change alone."""
    if not change.entries:
        return change
    attempt = change.fork()
    try:
        review(attempt)
    except PlanNeeded:
        pass
    except Exception:
        log.exception("the review failed")
    else:
        return attempt
    change.review_at(change.now)
    return change


def _save(transaction: Transaction, change: Change) -> None:
    transaction.save(change.board, change.entries, change.messages, change.receipts, change.now)
