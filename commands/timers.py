"""What each kind of deadline does when it falls due."""

from collections.abc import Callable
from datetime import timedelta

from commands.change import REVIEW, Change
from commands.cover import absolute_minimum
from commands.incidents import alarms, cad
from commands.pages import callouts, notices
from commands.requests import requests
from commands.routine import schedules
from commands.transfers import transfer_checks
from commands.units import planned, units
from commands.verbs import duty
from policies.board import Deadline
from policies.messages import Topic

HANDLERS: dict[str, Callable[[Change, Deadline], None]] = {
    "alarm_units": alarms.alarm_has_no_units,
    "answer": transfer_checks.no_answer,
    "busy": duty.busy_lapses,
    "callout": callouts.nobody_answered,
    "daily": schedules.run_daily,
    "elapsed": alarms.give_elapsed_time,
    "escalate": requests.escalate,
    "estimate": units.estimate_ran_out,
    "feed": cad.feed_fell_silent,
    "long_trip": units.trip_ran_long,
    "minimum": absolute_minimum.minimum_has_lasted,
    "notice": notices.notice_ends,
    "overdue": transfer_checks.overdue,
    "planned": planned.window_starts,
    "response_check": transfer_checks.response_check,
    "stay": transfer_checks.stay_is_over,
}
REVIEW_RETRY = timedelta(minutes=1)
TOLD_OF_FAULT = timedelta(hours=1)


def fire(change: Change, deadline: Deadline) -> None:
    HANDLERS[deadline.kind](change, deadline)


def set_aside(change: Change, deadline: Deadline) -> None:
    """A deadline that fails stops no other, and does not fail in silence."""
    del change.board.deadlines[deadline.key]
    if deadline.kind == "daily":
        schedules.set_next(change, deadline)
    if deadline.kind == REVIEW:
        change.set_deadline(REVIEW, "", change.now + REVIEW_RETRY)
        if (told := change.board.marks.get("review-failed")) and change.now - told < TOLD_OF_FAULT:
            return
        change.board.marks["review-failed"] = change.now
    text = change.say("door.timer_failed", what=deadline.key.rstrip(":"))
    change.record(Topic.NOTICE, text, loud=True)
