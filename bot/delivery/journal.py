"""Delivery's writes, in order, as many to a commit as are waiting. Those that fail are kept and tried again."""

import asyncio

from bot.async_desk import AsyncDesk
from bot.loops import Bell, Pace
from policies.messages import Message, Topic
from storage import marks
from storage.outbox import Mark, Post


class Journal:
    def __init__(self, async_desk: AsyncDesk, pace: Pace) -> None:
        self._async_desk, self._pace, self._outbox = async_desk, pace, async_desk.desk.store.outbox
        self._unwritten: list[Mark] = []
        self._writing: asyncio.Task[None] | None = None
        self._noted = self._written = self._last_news = 0
        self._bell = Bell()

    def note(self, *new: Mark) -> None:
        """Marks that are noted without an `await` between them are committed together."""
        self._unwritten += new
        self._noted += len(new)
        self._bell.ring()

    def send(self, message: Message) -> None:
        self.note(marks.added(message))
        self._last_news = self._noted

    def tell_dispatch(self, text: str) -> None:
        dispatch = self._async_desk.department.policy.channels.dispatch
        self.send(Message(self._async_desk.now(), dispatch, Topic.NOTICE, text))

    async def flush(self) -> None:
        """Return once all that has been noted is on the disk, or raise `NotRecorded`."""
        wanted = self._noted
        while self._written < wanted:
            if not self._writing or self._writing.done():
                self._writing = asyncio.create_task(self._write())
            # A waiter that is cancelled must not leave a commit unaccounted for.
            await asyncio.shield(self._writing)

    async def posts(self, to: str, ref: str) -> list[Post]:
        await self.flush()
        return await self._async_desk.call(self._outbox.posts, to, ref)

    async def run(self) -> None:
        while True:
            await self.flush()
            await self._bell.sleep(self._pace.tick)

    async def _write(self) -> None:
        batch = self._unwritten.copy()
        await self._async_desk.call(self._outbox.record, batch)
        del self._unwritten[: len(batch)]
        if self._written < self._last_news:
            self._async_desk.changed()
        self._written += len(batch)
