"""What the background loops of `serve` share: their pace, a way to be woken, and a way to outlive a fault."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable, Coroutine
from dataclasses import dataclass
from typing import Any

from storage.store import NotRecorded

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Pace:
    """Real seconds, whatever the desk's clock says."""

    gather: float = 0.04  # changes this close together wake the loops once, which leaves the processor to senders
    tick: float = 1  # a loop that nothing wakes still runs this often
    lead: float = 0.25  # between tries for the right to deliver
    post_gap: float = 1.5  # between routine posts in one channel; Slack allows one a second, and a page needs room
    board_gap: float = 3  # between edits of the pinned board: 20 of the 50 a minute that Slack allows
    answer: float = 8  # for an outside service to answer
    look_up: float = 3
    settle: float = 1  # for a post that the last leader had just sent to show in Slack, before it is looked for
    overtake: float = 0.75  # an urgent message waits no longer for the one before it
    first_retry: float = 0.2
    longest_retry: float = 4
    recheck: float = 60  # between tries of a channel, or a message, that Slack has refused
    follow_ups: tuple[float, ...] = (1, 2, 4, 8, 15, 30, 30, 30)  # before each look at how a text is getting on
    relist: float = 60  # between readings of Slack's channels, which people rename and archive
    stall: float = 30  # the timer loop is stalled when it has not come round for this long
    heartbeat: float = 60
    poll: float = 2  # between looks for replies by text, and at a call in progress
    idle_poll: float = 60  # between looks for replies that nothing waits for
    longest_call: float = 180  # a call is followed for no longer
    saved: float = 2  # a file that has been still for this long has been saved
    half_saved: float = 6  # or for this long, if it is broken or has lost rows
    grace: float = 4  # for waiting messages to leave, at a shutdown

    def retry(self, failures: int) -> float:
        return min(self.longest_retry, self.first_retry * 2.0 ** min(failures - 1, 20))


class Bell:
    """Wakes one sleeper. A ring while it is awake cuts its next sleep short."""

    def __init__(self) -> None:
        self._rung = asyncio.Event()

    def ring(self) -> None:
        self._rung.set()

    async def sleep(self, seconds: float) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self._rung.wait()
        self._rung.clear()


class Tasks:
    """Background tasks that are stopped together."""

    def __init__(self) -> None:
        self._tasks: set[asyncio.Task[None]] = set()

    def __len__(self) -> int:
        return len(self._tasks)

    def start(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    def keep_running(self, loop: Callable[[], Awaitable[None]], pace: Pace) -> None:
        self.start(_restarting(loop, pace))

    async def cancel(self) -> None:
        while self._tasks:
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks)


async def _restarting(loop: Callable[[], Awaitable[None]], pace: Pace) -> None:
    while True:
        try:
            return await loop()
        except NotRecorded as error:
            log.error("%s waits for the database: %s", loop.__qualname__, error)
        except Exception:
            log.exception("%s failed, and starts again", loop.__qualname__)
        await asyncio.sleep(pace.tick)
