"""Playing a drill: the real desk, on a simulated clock, with its outbox read in place of sent."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from commands.desk import CLOCK, Desk
from commands.duty.calendars import calendar_failed, calendar_read
from commands.feed.batches import read_events
from commands.grammar.drills import FeedLine, MailLine, Step, read_drill
from commands.state import local_iso, state
from commands.view import View
from policies.clock import Simulated
from policies.department import Department
from policies.messages import Answer, Message
from storage.calendars import BadCalendar, tours_or_fault
from storage.store import Store


@dataclass(frozen=True, slots=True)
class Result:
    step: Step
    answer: Answer
    messages: list[Message]
    view: View

    def as_json(self) -> dict[str, Any]:
        return {
            "line": self.step.line,
            "at": local_iso(self.view, self.step.at),
            "ok": self.answer.ok,
            "reply": self.answer.text,
            "messages": [
                {
                    "at": local_iso(self.view, message.at),
                    "to": message.to,
                    "topic": message.topic.value,
                    "text": message.text,
                    "loud": message.loud,
                    "edit": message.edit,
                    "buttons": [button.label for button in message.buttons],
                }
                for message in self.messages
            ],
            "state": state(self.view),
        }


def run_until(desk: Desk, clock: Simulated, to: datetime) -> None:
    """Move the clock forward, firing each deadline at its own time."""
    while (due := desk.advance()) and due <= to:
        clock.at = max(clock.at, due)
    clock.at = max(clock.at, to)


def play(
    department: Department,
    store: Store,
    script: str,
    now: datetime,
    folder: Path = Path(),
    calendars: Mapping[str, bytes | BadCalendar] | None = None,
) -> Iterator[Result]:
    """It goes on from the store's own clock, if it has one. `now` only dates a script that gives no date.

    `folder` is where the paths of its messages start.
    """
    kept = store.board().marks.get(CLOCK)
    steps = read_drill(script, department.zone, (kept or now).astimezone(department.zone).date(), kept, folder)
    if not steps:
        return
    clock = Simulated(kept or steps[0].at)
    desk = Desk(department, store, clock)
    desk.open()
    _take_calendars(desk, calendars, steps[-1].at)
    for step in steps:
        run_until(desk, clock, step.at)
        answer = send(desk, step)
        desk.advance()
        desk.keep_clock()
        yield Result(step, answer, store.outbox.drain(), desk.view())


def _take_calendars(desk: Desk, calendars: Mapping[str, bytes | BadCalendar] | None, last: datetime) -> None:
    for handle, fetched in (calendars or {}).items():
        tours = tours_or_fault(fetched, desk.department.zone, desk.clock(), last)
        if isinstance(tours, BadCalendar):
            desk.perform(partial(calendar_failed, handle=handle, why=str(tours)))
        else:
            desk.perform(partial(calendar_read, handle=handle, tours=tours))


def send(desk: Desk, step: Step) -> Answer:
    if isinstance(step.sent, MailLine):
        from commands.mail.opening import rehearsed  # loaded only where mail is read

        return desk.handle(rehearsed(step.sent.raw, step.at, dated=step.sent.dated))
    if not isinstance(step.sent, FeedLine):
        return desk.handle(step.sent) if step.sent else Answer(True, "")
    return desk.handle(read_events(step.sent.body))
