"""Two plays of a long log, side by side on two of the machine's cores."""

import os
import pickle
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, TypeVar

from bot.replay.playback import Progress

One = TypeVar("One")
Other = TypeVar("Other")

FEWEST_ROWS = 1_000  # fewer are played before another process would have started


def play_both(
    one: Callable[[Progress], One], other: Callable[[Progress], Other], rows: int, progress: Progress
) -> tuple[One, Other]:
    """`other`, and what it gives, must survive pickling."""
    if rows < FEWEST_ROWS or not (pool := _second_core()):
        return one(part_of(progress, 0, 2)), other(part_of(progress, 1, 2))
    with pool:
        # The pool would pickle it in a thread, while `one` is filling the caches of the department that they share.
        beside = pool.submit(_play, pickle.dumps(other))
        first = one(progress)
        try:
            second: Other = beside.result()
        except BrokenExecutor:  # the other process was killed, perhaps for want of memory
            second = other(_unheard)
        return first, second


def part_of(progress: Progress, done: int, parts: int) -> Progress:
    return lambda share: progress((done + share) / parts)


def _second_core() -> ProcessPoolExecutor | None:
    try:
        return ProcessPoolExecutor(1) if (os.cpu_count() or 1) > 1 else None
    except (OSError, NotImplementedError):  # some containers have no shared memory
        return None


def _play(pickled: bytes) -> Any:
    return pickle.loads(pickled)(_unheard)


def _unheard(share: float) -> None:
    pass
