"""The desk for async code: each call runs on a thread, and each commit is announced to listeners."""

import asyncio
import logging
from collections import Counter
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from typing import TypeVar, TypeVarTuple

from commands.change import Change
from commands.desk import Desk
from commands.inputs import FromFeed, Input, RefusedBatch
from commands.view import View
from policies.department import Department
from policies.messages import Answer
from policies.wording import phrase
from storage.store import NotRecorded

log = logging.getLogger(__name__)

T = TypeVar("T")
Args = TypeVarTuple("Args")

# Enough that senders who wait on a locked database each hear so within Slack's three seconds.
THREADS = 32


class AsyncDesk:
    """It starts nothing by itself. Call it from the event loop only."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.outcomes: Counter[str] = Counter()
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="desk")
        self._changes = 0
        self._changed = asyncio.Event()
        self._closed = False

    @property
    def department(self) -> Department:
        return self.desk.department

    def now(self) -> datetime:
        return self.desk.clock()

    def say(self, key: str, /, **values: object) -> str:
        return phrase(self.department.policy, key, values)

    async def call(self, work: Callable[[*Args], T], *args: *Args) -> T:
        """Run blocking work off the loop."""
        return await asyncio.get_running_loop().run_in_executor(self._threads, work, *args)

    async def view(self) -> View:
        return await self.call(self.desk.view)

    async def leads(self) -> bool:
        """Whether this instance holds the right to deliver and poll."""
        return await self.call(self.desk.store.lead)

    async def submit(self, received: Input) -> Answer:
        """Apply an input. When that fails, a person is told to use the radio, and a feed gets `NotRecorded`."""
        try:
            answer = await self.call(self.desk.handle, received)
        except Exception as error:
            self.outcomes["not_recorded"] += 1
            log.error("not recorded: %s", error, exc_info=not isinstance(error, NotRecorded))
            if isinstance(received, FromFeed) and not isinstance(received, RefusedBatch):
                raise NotRecorded(str(error)) from error
            return Answer(ok=False, text=self.say("watch.not_recorded"))
        finally:
            # Even a refused input may have fired the deadlines that were due before it.
            self.changed()
        self.outcomes["applied" if answer.ok else "refused"] += 1
        return answer

    async def perform(self, work: Callable[[Change], T]) -> T:
        try:
            return await self.call(self.desk.perform, work)
        finally:
            self.changed()

    async def advance(self) -> datetime | None:
        """Fire what is due, and give the time of the next deadline."""
        try:
            return await self.call(self.desk.advance)
        finally:
            self.changed()

    def changed(self) -> None:
        """Announce a commit."""
        self._changes += 1
        self._changed.set()
        self._changed.clear()

    def changes(self) -> AsyncIterator[None]:
        """Yields after each commit from this call on, once for all that came while the reader was busy."""
        return self._changes_after(self._changes)

    async def _changes_after(self, seen: int) -> AsyncIterator[None]:
        while not self._closed:
            if seen == self._changes:
                await self._changed.wait()
            else:
                seen = self._changes
                yield

    def end_changes(self) -> None:
        """End every `changes` iterator, so that open streams do not hold up a shutdown."""
        self._closed = True
        self.changed()

    async def close(self) -> None:
        """Wait for the calls that are still running."""
        self.end_changes()
        await asyncio.to_thread(self._threads.shutdown)
