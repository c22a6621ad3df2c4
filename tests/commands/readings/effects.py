"""Trying a wording on a scene without keeping what it did, and saying its effects in a line."""

from functools import cache

from commands import door
from commands.change import Change, PlanNeeded, Refusal
from commands.inputs import Replied, Typed
from commands.routine.morning import REPORTED
from policies.planner.solver import solve
from tests.firehouse import Firehouse

PLANS = {}


@cache
def scene(template, sender, setup=""):
    """A board at 1400 on Monday 2 March 2026, after some commands, which are the sender's unless they name another."""
    house = Firehouse(template)
    house.at("14:00")
    for command in filter(None, setup.split(" >> ")):
        house.play(f"14:00 {command}" if command.startswith("@") else f"14:00 @{sender} {command}")
    return house


def attempt(house, received):
    """The answer, and the working copy that it left. Nothing is saved, so one scene serves any number of attempts."""
    with house.store.transaction() as transaction:
        while True:
            change = Change(house.department, transaction.board.copy(), house.clock(), PLANS, transaction)
            try:
                return door.admit(change, received), change
            except Refusal as refusal:
                change.board = transaction.board
                return refusal.answer(change), change
            except PlanNeeded as needed:
                PLANS[needed.problem] = solve(needed.problem)


def say(house, sender, text):
    return attempt(house, Replied(sender, None, text[6:]) if text.startswith("reply ") else Typed(sender, text))


def effects(before, change):
    """A line for each thing on the board that is not as it was."""
    after = change.board
    lines = []
    for kind, line in (
        ("units", _unit),
        ("planned", _booking),
        ("transfers", _move),
        ("requests", _request),
        ("incidents", _incident),
    ):
        old = {key: line(change, each) for key, each in getattr(before, kind).items()}
        new = {key: line(change, each) for key, each in getattr(after, kind).items()}
        lines += sorted(text for key, text in new.items() if old.get(key) != text)
    return lines + ["reported" for mark in after.marks.keys() - before.marks.keys() if mark.startswith(REPORTED)]


def _line(*parts):
    return " ".join(str(part) for part in parts if part)


def _unit(view, state):
    return _line(
        state.name,
        state.status,
        state.runs_as and f"as {state.runs_as}",
        (state.station != state.home) and f"at {state.station}",
        state.crew is not None and f"crew {state.crew}",
        state.until and f"until {view.clock(state.until)}",
        state.reason and f'"{state.reason}"',
    )


def _booking(view, booked):
    return f"{booked.unit} booked {view.clock(booked.start)}-{view.clock(booked.end)}"


def _move(_, transfer):
    return _line(transfer.move.unit, "to", transfer.move.to, transfer.status, transfer.move.emergency and "emergency")


def _request(_, request):
    return f"request {request.id} {request.status}"


def _incident(_, incident):
    return _line(
        f"incident {incident.id} {incident.status}",
        incident.alarm > 1 and f"alarm {incident.alarm}",
        f'at "{incident.place}"',
        incident.commander and f"under {incident.commander}",
    )
