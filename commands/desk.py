"""The one way in. Every input and deadline is one transaction, and the sender is answered after its commit."""

import logging
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from commands import door, timers
from commands.inputs import CadBatch, Input, Typed, WeatherReport
from commands.review import review
from commands.roster_changes import follow_roster
from commands.shift import REVIEW, PlanNeeded, Refusal, Shift, Unsettled
from commands.view import View
from policies.board import Deadline
from policies.department import Department
from policies.messages import Answer
from policies.planner.problem import Plan, Problem
from policies.wording import lines
from storage.store import NotRecorded, Store, Transaction

log = logging.getLogger(__name__)

PLANS_KEPT = 32
ATTEMPTS = 20
CLOCK = "clock"


class Desk:
    """Safe to call from any thread. Every method may block, so keep them off an event loop."""

    def __init__(self, department: Department, store: Store, clock: Callable[[], datetime]) -> None:
        self.department = department
        self.store = store
        self.clock = clock  # gives aware UTC times
        self._plans: OrderedDict[Problem, Plan] = OrderedDict()
        self._solving = threading.Lock()

    def open(self, department: Department | None = None) -> None:
        """Bring the board into line with the department's files. Call it at the start, and with reloaded files."""
        before, self.department = self.department, department or self.department
        try:
            with self.store.transaction() as transaction:
                shift = self._shift(transaction)
                shift.set_deadline(REVIEW, "", shift.now)
                _save(transaction, shift)
        except Exception:
            self.department = before
            raise

    def handle(self, received: Input) -> Answer:
        """Apply an input and give its answer. It raises `NotRecorded` when the database cannot take it.

        A recommendation that needs the solver is left as a deadline due now, so call `advance` afterwards.
        """
        try:
            return self._handle(received)
        except NotRecorded:
            if isinstance(received, Typed) and (answer := self._only_looking(received)):
                return answer
            raise

    def advance(self) -> datetime | None:
        """Fire every deadline that is due, in order, and give the time of the next."""
        self._fire_due(plan=True)
        return self.store.board().next_due()

    def keep_clock(self) -> None:
        """Store the time, so that a simulated clock can go on from it."""
        with self.store.transaction() as transaction:
            shift = self._shift(transaction)
            shift.board.marks[CLOCK] = shift.now
            _save(transaction, shift)

    def view(self) -> View:
        """The committed state, for reading."""
        department, board, now = self.department, self.store.board(), self.clock()
        if board.counters.get("roster") != department.fingerprint:
            shift = Shift(department, board.copy(), now)
            follow_roster(shift)
            board = shift.board
        return View(department, board, now)

    def _handle(self, received: Input) -> Answer:
        settle = False
        for _ in range(ATTEMPTS):
            self._fire_due(plan=settle)
            try:
                return self._apply(received)
            except PlanNeeded as needed:
                self._solve(needed.problem)
            except Unsettled:
                settle = True
        raise NotRecorded("the board kept changing while a plan was being made")

    def _only_looking(self, typed: Typed) -> Answer | None:
        """A command that changes nothing, such as /board, is answered though nothing can be saved."""
        view = self.view()
        shift = Shift(view.department, view.board.copy(), view.now, self._plans)
        try:
            answer = door.admit(shift, typed)
        except (Refusal, PlanNeeded, Unsettled, NotRecorded):
            return None
        if shift.entries or shift.messages or shift.board != view.board:
            return None
        return replace(answer, text=lines(answer.text, shift.say("watch.not_saving")))

    def _shift(self, transaction: Transaction) -> Shift:
        shift = Shift(self.department, transaction.board.copy(), self.clock(), self._plans, transaction)
        if shift.board.counters.get("roster") != shift.department.fingerprint:
            follow_roster(shift)
        return shift

    def _apply(self, received: Input) -> Answer:
        key = None if isinstance(received, CadBatch | WeatherReport) else received.key
        with self.store.transaction() as transaction:
            if key and (first := transaction.receipt(key)):
                return first
            shift = self._shift(transaction)
            try:
                answer = door.admit(shift, received)
            except Refusal as refusal:
                answer = refusal.answer(shift)
                shift = self._shift(transaction)
            else:
                shift = _reviewed(shift)
            if key and answer.text:
                shift.receipts[key] = answer
            _save(transaction, shift)
            return answer

    def _fire_due(self, *, plan: bool) -> None:
        while _first_due(self.store.board().deadlines, self.clock(), plan=plan):
            try:
                self._fire_next(plan=plan)
            except PlanNeeded as needed:
                self._solve(needed.problem)

    def _fire_next(self, *, plan: bool) -> None:
        with self.store.transaction() as transaction:
            shift = self._shift(transaction)
            deadline = _first_due(shift.board.deadlines, shift.now, plan=plan)
            try:
                if deadline:
                    _fire(shift, deadline)
            except (PlanNeeded, NotRecorded):
                raise
            except Exception:
                log.exception("deadline %s failed", deadline)
                shift = self._shift(transaction)
                if deadline:
                    timers.set_aside(shift, deadline)
            _save(transaction, shift)

    def _solve(self, problem: Problem) -> None:
        """Runs outside the write lock, so that a slow plan holds up nobody's report."""
        with self._solving:
            if problem in self._plans:
                return
            try:
                from policies.planner.solver import solve  # HiGHS is loaded only when it is needed

                plan = solve(problem)
            except Exception:
                log.exception("the planner failed")
                plan = Plan(proven=False, failed=True)
            self._plans[problem] = plan
            if len(self._plans) > PLANS_KEPT:
                self._plans.popitem(last=False)


def _first_due(deadlines: dict[str, Deadline], now: datetime, *, plan: bool) -> Deadline | None:
    """The review comes after all else that is due, so that it sees their effects together."""
    due = (d for d in deadlines.values() if d.due <= now and (plan or d.kind != REVIEW))
    return min(due, key=lambda d: (d.kind == REVIEW, d.due, d.key), default=None)


def _fire(shift: Shift, deadline: Deadline) -> None:
    del shift.board.deadlines[deadline.key]
    if deadline.kind == REVIEW:
        review(shift)
        return
    shift.note_lateness(deadline.due)
    timers.fire(shift, deadline)
    shift.set_deadline(REVIEW, "", shift.now)


def _reviewed(shift: Shift) -> Shift:
    """The change with all that follows from it; or, when that needs the solver or fails, the change alone."""
    if not shift.entries:
        return shift
    attempt = shift.fork()
    try:
        review(attempt)
    except PlanNeeded:
        pass
    except Exception:
        log.exception("the review failed")
    else:
        return attempt
    shift.set_deadline(REVIEW, "", shift.now)
    return shift


def _save(transaction: Transaction, shift: Shift) -> None:
    transaction.save(shift.board, shift.entries, shift.messages, shift.receipts, shift.now)
