"""What happens by the clock: digests, the morning round, standing reminders, and clearing out old records."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import time, timedelta
from functools import partial

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.feed.news import forget_early_news
from commands.pages.callouts import CALLOUT
from commands.routine import morning
from commands.routine.digest import send_digest
from policies.board import Deadline
from policies.clock import WEEK, next_time
from policies.messages import Topic
from policies.settings.accountability import Reminder
from policies.settings.fields import Weekday
from policies.wording import lines

KEPT = timedelta(hours=50)  # long enough for tomorrow's last digest to list today's incidents
MAYDAYS_KEPT = timedelta(hours=12)
MARKS_KEPT = timedelta(days=30)


@dataclass(frozen=True, slots=True)
class Daily:
    run: Callable[[Change], None]
    times: Collection[time]
    days: Collection[Weekday] = WEEK


def _dailies(change: Change) -> dict[str, Daily]:
    policy = change.policy
    found = {
        "digest": Daily(send_digest, policy.digest.times, policy.digest.days),
        "clear-out": Daily(_clear_out, [time(3), time(15)]),
    }
    if rule := policy.morning_report:
        found["morning-1-ask"] = Daily(morning.ask_stations, [rule.ask])
        found["morning-2-remind"] = Daily(morning.remind_stations, [rule.remind])
        found["morning-3-announce"] = Daily(morning.announce, [rule.announce])
    for number, reminder in enumerate(policy.reminders):
        found[f"reminder-{number}"] = Daily(partial(_remind, reminder), reminder.times, reminder.days)
    return {name: daily for name, daily in found.items() if daily.times and daily.days}


def set_schedules(change: Change) -> None:
    """One that is already due stays due. One that has just fired is not set for this very moment again."""
    dailies = _dailies(change)
    for deadline in list(change.board.deadlines.values()):
        if deadline.kind == DAILY.name and deadline.subject not in dailies:
            DAILY.clear(change, deadline.subject)
    for name, daily in dailies.items():
        due = DAILY.due(change, name)
        if due is None or due > change.now:
            after = change.now if due else change.now - timedelta(microseconds=1)
            DAILY.set(change, name, next_time(change.department.zone, daily.times, after, daily.days))


def set_next(change: Change, deadline: Deadline) -> None:
    if daily := _dailies(change).get(deadline.subject):
        DAILY.set(change, deadline.subject, next_time(change.department.zone, daily.times, change.now, daily.days))


def run_daily(change: Change, deadline: Deadline) -> None:
    """After a spell of being down only the latest runs, and only if it is today's."""
    daily, zone = _dailies(change)[deadline.subject], change.department.zone
    latest = deadline.due
    while (following := next_time(zone, daily.times, latest, daily.days)) <= change.now:
        latest = following
    set_next(change, deadline)
    change.note_lateness(latest)
    if not change.late or latest.astimezone(zone).date() == change.now.astimezone(zone).date():
        daily.run(change)


DAILY = DeadlineKind("daily", run_daily, after_fault=set_next)


def _remind(reminder: Reminder, change: Change) -> None:
    change.tell_dispatch(Topic.REMINDER, lines(reminder.text, reminder.clause))


def _clear_out(change: Change) -> None:
    """The board keeps only what is open or recent. The logbook keeps everything."""
    board, old = change.board, change.now - KEPT
    board.requests = {n: r for n, r in board.requests.items() if not r.closed_at or r.closed_at > old}
    board.transfers = {n: t for n, t in board.transfers.items() if t.open or t.needs_next or t.changed_at > old}
    board.incidents = {n: i for n, i in board.incidents.items() if not i.closed_at or i.closed_at > old}
    board.callouts = {
        n: c for n, c in board.callouts.items() if c.at > old or CALLOUT.due(change, n) or (c.company and not c.over)
    }
    board.changes = {handle: last for handle, last in board.changes.items() if last.at > old}
    board.maydays = {n: call for n, call in board.maydays.items() if call.at > change.now - MAYDAYS_KEPT}
    forget_early_news(change)
    expiring = ("unknown-unit:", "cleared-alert:", "refused:", "unopened-fire:", "transported:")
    board.marks = {k: at for k, at in board.marks.items() if not k.startswith(expiring) or at > change.now - MARKS_KEPT}
