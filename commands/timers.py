"""What each kind of deadline does when it falls due."""

from collections.abc import Callable
from datetime import timedelta

from commands import (
    absolute_minimum,
    alarms,
    cad,
    callouts,
    notices,
    planned,
    requests,
    schedules,
    transfer_checks,
    units,
)
from commands.shift import REVIEW, Shift
from commands.verbs import duty
from policies.board import Deadline
from policies.messages import Topic

HANDLERS: dict[str, Callable[[Shift, Deadline], None]] = {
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


def fire(shift: Shift, deadline: Deadline) -> None:
    HANDLERS[deadline.kind](shift, deadline)


def set_aside(shift: Shift, deadline: Deadline) -> None:
    """A deadline that fails stops no other, and does not fail in silence."""
    del shift.board.deadlines[deadline.key]
    if deadline.kind == "daily":
        schedules.set_next(shift, deadline)
    if deadline.kind == REVIEW:
        shift.set_deadline(REVIEW, "", shift.now + REVIEW_RETRY)
        if (told := shift.board.marks.get("review-failed")) and shift.now - told < TOLD_OF_FAULT:
            return
        shift.board.marks["review-failed"] = shift.now
    text = shift.say("door.timer_failed", what=deadline.key.rstrip(":"))
    shift.record(Topic.NOTICE, text, loud=True)
