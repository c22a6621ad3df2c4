"""One visit to the demo: what the visitor does, and all that the page shows of it."""

import threading
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta

from bot.demo.chat import Chat, Post
from bot.demo.guide import Guide
from bot.demo.pasting import CannotPaste, pasted
from bot.demo.sandbox import Action, Outcome, Sandbox
from bot.demo.steps import STAGES, next_morning
from bot.wallboard.wall import local_time
from commands.inputs import Pressed, Replied, Typed
from commands.screens import forms
from commands.screens.form_parts import Form
from commands.view import View
from policies.department import Department
from policies.messages import Message, Topic
from policies.wording import own_commands


@dataclass(frozen=True, slots=True)
class Seat:
    """Who the visitor is being, and where in the chat."""

    handle: str
    room: str
    thread: int | None = None  # a post's id


@dataclass(frozen=True, slots=True)
class Result:
    """What the page has to do beyond showing the chat."""

    seat: Seat | None = None  # go there
    form: Form | None = None  # open it
    errors: Mapping[str, str] | None = None  # show them in the open form


class Visit:
    """Safe to call from any thread. Every method may block."""

    def __init__(self, department: Department) -> None:
        self._lock = threading.Lock()
        self._begin(department)

    def _begin(self, department: Department) -> None:
        self.sandbox = Sandbox(department)
        self._chat = Chat()
        self._guide = Guide(self.sandbox)

    def restart(self) -> Result:
        with self._lock, self.sandbox as old:
            self._begin(old.desk.department)
            return Result()

    def type(self, seat: Seat, text: str) -> Result:
        with self._lock:
            parent = self._chat.posts.get(seat.thread or 0)
            request = parent.request if parent and not text.startswith("/") else None
            said = Replied(seat.handle, request, text) if request else Typed(seat.handle, text)
            return self._send(seat, said, text)

    def press(self, seat: Seat, value: str, form_id: str | None) -> Result:
        with self._lock:
            if form_id and (form := forms.form(self._view(), seat.handle, form_id)):
                return Result(form=form)
            return self._send(seat, Pressed(seat.handle, value))

    def submit(self, seat: Seat, form_id: str, values: Mapping[str, str]) -> Result:
        with self._lock:
            filled = forms.submit(self._view(), form_id, values)
            return (
                Result(errors=filled.errors) if filled.errors else self._send(seat, Typed(seat.handle, filled.command))
            )

    def paste(self, seat: Seat, text: str) -> Result:
        with self._lock:
            try:
                department, arrived = pasted(self.sandbox.desk.department, text, self.sandbox.clock())
            except CannotPaste as cannot:
                return Result(errors={"mail": str(cannot)})
            self.sandbox.desk.open(department)
            outcome = self.sandbox.play(arrived)
            seat = _seat_in(self._best_room(outcome.messages), seat.handle)
            self._show(seat, "", outcome)
            self._guide.look_again()
            return Result(seat=seat)

    def pass_time(self, length: timedelta) -> bool:
        """Advance the simulated clock, and return whether anything happened."""
        with self._lock:
            return bool(self._run_to(self.sandbox.clock() + length))

    def skip_to_morning(self, handle: str) -> Result:
        with self._lock:
            morning = next_morning(self._view())
            digests = [m for m in self._run_to(morning[1]) if m.at >= morning[1]] if morning else []
            return Result(seat=_seat_in(self._best_room(digests), handle)) if digests else Result()

    def take_step(self, handle: str, number: int) -> Result:
        """Play the guide's step. A second click, or one from a page that is behind, does nothing."""
        with self._lock:
            if not (step := self._guide.step) or number != self._guide.number:
                return Result()
            played = [(action, self.sandbox.play(action)) for action in step.actions]
            room = self._best_room([message for _, outcome in played for message in outcome.messages])
            for action, outcome in played:
                handle = action.handle if isinstance(action, Typed) else handle
                self._show(Seat(handle, room), action.text if isinstance(action, Typed) else "", outcome)
            self._guide.move_on()
            return Result(seat=_seat_in(room, handle))

    def frame(self) -> dict[str, object]:
        with self._lock:
            view = self._view()
            morning = next_morning(view)
            return {
                "time": local_time(view),
                "posts": [_post(post) for post in self._chat.posts.values()],
                "guide": self._guide_card(view),
                "morning": morning and f"{morning[1].astimezone(view.department.zone):%H%M} {morning[0]}",
            }

    def _view(self) -> View:
        return self.sandbox.desk.view()

    def _send(self, seat: Seat, action: Action, typed: str = "") -> Result:
        outcome = self.sandbox.play(action)
        if outcome.answer.form and (form := forms.form(self._view(), seat.handle, outcome.answer.form)):
            self._deliver(outcome.messages)
            return Result(form=form)
        self._show(seat, typed, outcome)
        self._guide.look_again()
        return Result()

    def _run_to(self, at: datetime) -> list[Message]:
        messages = self.sandbox.play(at).messages
        self._deliver(messages)
        if messages:
            self._guide.look_again()
        return messages

    def _show(self, seat: Seat, typed: str, outcome: Outcome) -> None:
        now = self.sandbox.clock()
        if typed:
            self._chat.add_typed(now, seat.room, seat.handle, typed, seat.thread)
        self._chat.answer(now, seat.room, seat.handle, outcome.answer, seat.thread)
        self._deliver(outcome.messages)

    def _deliver(self, messages: list[Message]) -> None:
        for message in messages:
            self._chat.deliver(message)

    def _best_room(self, messages: list[Message]) -> str:
        """Where the most telling of these messages is."""

        def weight(message: Message) -> tuple[bool, ...]:
            broadcast = message.topic in (Topic.PAGE, Topic.DIGEST)
            return not message.edit, message.to.startswith("#"), broadcast, message.loud, bool(message.buttons)

        return max(messages, key=weight).to if messages else self._view().policy.channels.dispatch

    def _guide_card(self, view: View) -> dict[str, object] | None:
        if not (step := self._guide.step):
            return None
        typed = [action for action in step.actions if isinstance(action, Typed)]
        jumps = [action for action in step.actions if isinstance(action, datetime)]
        return {
            "number": self._guide.number,
            "of": len(STAGES),
            "title": step.title,
            "comment": step.comment,
            "commands": [own_commands(view.policy, each.text) for each in typed],
            "button": f"Jump to {view.clock(jumps[0])}"
            if jumps
            else f"Send as {view.department.name_of(typed[0].handle)}",
        }


def _seat_in(room: str, handle: str) -> Seat:
    """Only its owner can read a direct message."""
    return Seat(room[1:] if room.startswith("@") else handle, room)


def _post(post: Post) -> dict[str, object]:
    buttons = [{"label": b.label, "style": b.style, "value": b.value, "form": b.form} for b in post.buttons]
    return asdict(post) | {"at": post.at.timestamp() * 1000, "buttons": buttons, "request": post.request}
