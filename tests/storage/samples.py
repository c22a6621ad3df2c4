"""Small changes to a store, for tests that care little what is in them."""

import time
from datetime import UTC, datetime

from policies.board import Deadline, Status, UnitState
from policies.messages import Answer, Entry, Message, Topic

NOON = datetime(2026, 3, 2, 17, 0, 0, 250, tzinfo=UTC)


def take_out(store, unit, reason="brakes", now=NOON):
    """Writes one of everything."""
    with store.transaction() as transaction:
        board = transaction.board.copy()
        board.units[unit] = UnitState(unit, Status.OUT, "9", "9", now, reason=reason)
        board.deadlines[f"overdue:{unit}"] = Deadline("overdue", unit, now)
        entry = Entry(now, "officer9", f"/oos {unit} {reason}", f"{unit} out", unit, "9", Status.OUT, reason)
        message = Message(now, "#dispatch", Topic.STATUS, f"{unit} out: {reason}")
        transaction.save(board, [entry], [message], {f"key {unit}": Answer(True, f"{unit} is out")}, now)


def save_board(store, board):
    with store.transaction() as transaction:
        transaction.save(board, [], [], {}, NOON)


def in_order(board):
    return {part: list(getattr(board, part).items()) for part in board.__slots__}


def soon(condition, seconds=10):
    give_up = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.01)
