"""A department on a simulated clock, worked through the same desk as in service.

    house = Firehouse("howard")
    step = house.at("14:00 @officer9 /oos Engine 91 brakes 3h")
    assert step.ok and house.moves() == {("2", "9")} and step.sent("@bc1", "Engine 22", loud=True)
    house.press("bc1", step.sent("@bc1")[0], "Approve")

`at` takes any line of a drill. Every step also checks that a refusal changed nothing and that no check failed.
"""

import tempfile
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path

from commands.desk import Desk
from commands.grammar.drills import read_drill
from commands.inputs import Pressed
from commands.rehearsal import run_until, send
from commands.state import state
from policies.clock import Simulated
from policies.messages import Answer
from storage.folder import load_department, write_template
from storage.logbook import Query
from storage.store import Store

MONDAY = date(2026, 3, 2)


@cache
def department(template, *, policy="", swap=(), **files):
    """A template, with text added to its policy, (old, new) pairs swapped in it, and rosters replaced: units="..."."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "department"
        write_template(folder, template, "America/New_York" if template == "general" else None)
        text = (folder / "policy.toml").read_text(encoding="utf-8")
        for old, new in swap:
            assert old in text, old
            text = text.replace(old, new)
        (folder / "policy.toml").write_text(f"{text}\n{policy}", encoding="utf-8")
        for name, rows in files.items():
            lines = (line.strip() for line in rows.strip().splitlines())
            (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return load_department(folder)


def holds(text, words):
    return all(word.casefold() in text.casefold() for word in words)


@dataclass
class Step:
    answer: Answer
    messages: list

    @property
    def ok(self):
        return self.answer.ok

    @property
    def buttons(self):
        return self.answer.buttons

    def says(self, *words):
        return holds(self.answer.text, words)

    def refused(self, *words):
        return not self.ok and self.says(*words)

    def sent(self, to=None, *words, topic=None, loud=None, edit=False):
        return [
            message
            for message in self.messages
            if message.edit == edit
            and to in (None, message.to)
            and topic in (None, message.topic)
            and loud in (None, message.loud)
            and holds(message.text, words)
        ]


class Firehouse:
    def __init__(self, template, day=MONDAY, **changes):
        self.department = department(template, **changes) if isinstance(template, str) else template
        self.day, self.store, self.clock, self.desk = day, Store.throwaway(), None, None

    def on(self, day):
        self.day = date.fromisoformat(day)
        return self

    def at(self, line):
        (step,) = read_drill(line, self.department.zone, self.day, self.clock and self.clock.at)
        if self.desk is None:
            self.clock = Simulated(step.at)
            self.desk = Desk(self.department, self.store, self.clock)
            self.desk.open()
        run_until(self.desk, self.clock, step.at)
        return self._take(lambda: send(self.desk, step))

    def play(self, *lines):
        """Set the scene: every line must be taken. Gives the last step."""
        step = None
        for line in lines:
            step = self.at(line)
            assert step.ok, f"{line}: {step.answer.text}"
        return step

    def give(self, received):
        return self._take(lambda: self.desk.handle(received))

    def press(self, handle, shown, label):
        """Press a button of a message, or of a step's answer."""
        (button,) = [button for button in shown.buttons if button.label == label]
        return self.give(Pressed(handle, button.value))

    def down_until(self, line):
        """Nothing runs until then, as when the process is stopped."""
        (step,) = read_drill(line, self.department.zone, self.day, self.clock.at)
        self.clock.at = step.at
        return self._take(lambda: Answer(True, ""))

    def reload(self, changed):
        self.department = changed
        return self._take(lambda: self.desk.open(changed) or Answer(True, ""))

    def _take(self, act):
        before = self.store.board()
        answer = act()
        assert answer.ok or replace(self.store.board(), marks=before.marks) == before, (
            f"a refusal changed the board: {answer.text}"
        )
        self.desk.advance()
        messages = self.store.outbox.drain()
        assert not [message for message in messages if "A fault in watchdesk" in message.text]
        return Step(answer, messages)

    @property
    def board(self):
        return self.store.board()

    @property
    def state(self):
        return state(self.desk.view())

    def logbook(self, **query):
        return self.store.logbook(Query(**query))

    def unit(self, name):
        return self.state["units"][name]

    def status(self, name):
        return self.unit(name)["status"]

    def until(self, name):
        """Local, as "03-02 17:00"."""
        until = self.unit(name)["until"]
        return until and f"{until[5:10]} {until[11:16]}"

    def having(self, status):
        return {name for name, unit in self.state["units"].items() if unit["status"] == status}

    def uncovered(self, service="engine"):
        return set(self.state["uncovered"][service])

    def request(self, number):
        return next(request for request in self.state["requests"] if request["id"] == number)

    def pending(self, kind=None):
        return [r for r in self.state["requests"] if r["status"] == "pending" and kind in (None, r["kind"])]

    def asking(self):
        return set(self.pending()[-1]["asking"])

    def moves(self, service="engine", kind="transfer"):
        waiting = (request for request in self.pending("transfer") if request["service"] == service)
        return {(move["from"], move["to"]) for request in waiting for move in request["moves"] if move["kind"] == kind}

    def transfers(self, status):
        return {(each["from"], each["to"]) for each in self.state["transfers"] if each["status"] == status}
