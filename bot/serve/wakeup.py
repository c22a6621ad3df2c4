"""Wakes the desk when a deadline falls due. The deadlines themselves are rows."""

import asyncio
import time
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.async_desk import AsyncDesk
from bot.loops import Bell, Pace


class Timers:
    def __init__(self, async_desk: AsyncDesk, pace: Pace) -> None:
        self._async_desk, self._pace = async_desk, pace
        self._bell = Bell()
        self._came_round = time.monotonic()

    @property
    def stalled(self) -> bool:
        return time.monotonic() - self._came_round > self._pace.stall

    def stir(self) -> None:
        self._bell.ring()

    async def run(self) -> None:
        scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        scheduler.start()
        alarm = None
        try:
            while True:
                due = await self._fire_due()
                self._came_round = time.monotonic()
                if due and due != alarm:
                    # The desk's clock is passed in, and need not be the scheduler's.
                    at = datetime.now(UTC) + (due - self._async_desk.now())
                    scheduler.add_job(self._wake, "date", run_date=at, id="next", replace_existing=True)
                alarm = due
                await self._bell.sleep(self._pace.tick)
        finally:
            scheduler.shutdown(wait=False)
            await asyncio.sleep(0)  # the scheduler stops on the loop's next turn

    async def _fire_due(self) -> datetime | None:
        due = (await self._async_desk.call(self._async_desk.desk.store.board)).next_due()
        return await self._async_desk.advance() if due and due <= self._async_desk.now() else due

    async def _wake(self) -> None:
        self._bell.ring()
