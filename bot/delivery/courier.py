"""Takes each new parcel from the outbox, and sends on its way whatever may leave."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Mapping

from bot.async_desk import AsyncDesk
from bot.delivery.backlog import Backlog, Job, Kind, Route
from bot.delivery.editing import Editing
from bot.delivery.failures import Temporary
from bot.delivery.journal import Journal
from bot.delivery.lanes import Lanes
from bot.delivery.posting import Posting
from bot.delivery.slack_line import SlackLine
from bot.delivery.text_sender import TextSender
from bot.delivery.texting import Texting
from bot.delivery.twilio import TwilioLine
from bot.delivery.unreachable import Unreachable
from bot.loops import Bell, Pace, Tasks
from commands.incidents.woken import is_over
from storage.store import NotRecorded

log = logging.getLogger(__name__)

WHILE_WAITING = 0.05  # seconds between looks at lanes that are paused or paced


class Courier:
    """Lives while this instance is the leader. The next leader starts afresh from the database."""

    def __init__(
        self,
        async_desk: AsyncDesk,
        slack_line: SlackLine,
        twilio: TwilioLine | None,
        variables: Mapping[str, str],
        pace: Pace,
    ) -> None:
        self._async_desk, self._slack, self._pace = async_desk, slack_line.client, pace
        self.journal = Journal(async_desk, pace)
        self._backlog = Backlog()
        self._lanes = Lanes(self._backlog, pace)
        self.unreachable = Unreachable(async_desk, slack_line, self.journal, pace)
        self._posting = Posting(async_desk, slack_line, self.journal, self._backlog, self.unreachable, pace)
        self._editing = Editing(async_desk, slack_line, self.journal, self._backlog)
        self.text_sender = TextSender(async_desk, twilio, variables, self.journal, self.unreachable, pace)
        self.texting = Texting(async_desk, self.text_sender, self.journal, self._backlog, pace)
        self._loops, self._in_hand = Tasks(), Tasks()
        self._news, self._movement = Bell(), Bell()
        self._collecting = asyncio.Lock()
        self._collected, self._holding = 0, False

    @property
    def stalled(self) -> str | None:
        return self._posting.stalled

    async def start(self) -> None:
        await self.unreachable.load()
        self._slack.listener = self.unreachable.note_refusal
        await self.texting.load()
        await self.text_sender.load()
        for loop in (
            self._keep_collecting,
            self._keep_sending,
            self.texting.run,
            self.journal.run,
            self.unreachable.run,
        ):
            self._loops.keep_running(loop, self._pace)

    def stir(self) -> None:
        self._news.ring()

    async def finish(self) -> None:
        """Give what is waiting a moment to leave. The rest stays in the outbox for the next start."""
        self._lanes.hurry = True
        with contextlib.suppress(TimeoutError, NotRecorded):
            async with asyncio.timeout(self._pace.grace):
                await self._collect()
                while self._under_way():
                    await asyncio.sleep(self._pace.gather)

    async def stop(self) -> None:
        self._slack.listener = None
        await self._loops.cancel()
        await self._in_hand.cancel()
        await self.text_sender.stop()
        with contextlib.suppress(NotRecorded):
            await self.journal.flush()

    def _under_way(self) -> bool:
        self._send()
        return bool(self._in_hand) or self.text_sender.busy

    async def _keep_collecting(self) -> None:
        while True:
            await self._collect()
            await self._news.sleep(self._pace.tick)

    async def _collect(self) -> None:
        async with self._collecting:
            parcels = await self._async_desk.call(self._async_desk.desk.store.outbox.waiting, self._collected)
            if not parcels:
                return
            jobs = [Job.of(parcel) for parcel in parcels]
            lapsing = [job for job in (*self._backlog, *jobs) if job.message.loud_while]
            view = await self._async_desk.view() if lapsing or self.texting.in_use else None
            for job in lapsing:
                job.over = view is not None and is_over(view.board, job.message.loud_while)
            for job in jobs:
                self._backlog.add(job)
                self._lanes.arrived(job)
                self._collected = job.id
            if view and self.texting.in_use:
                # Before any of them can leave, so that a crash cannot keep the post and lose the text.
                self._holding = True
                try:
                    await self.texting.consider(view, jobs)
                finally:
                    self._holding = False
            self._movement.ring()

    async def _keep_sending(self) -> None:
        while True:
            self._send()
            await self._movement.sleep(WHILE_WAITING if self._backlog.routes() else self._pace.tick)

    def _send(self) -> None:
        now = time.monotonic()
        for route in () if self._holding else self._backlog.routes():
            if load := self._lanes.take(route, now):
                self._in_hand.start(self._carry(route, load))

    async def _carry(self, route: Route, load: list[Job]) -> None:
        failure = await self._try(route, load)
        if not failure:
            self._lanes.done(route, load)
        else:
            if not self._lanes.failing(route):
                log.warning("a message waits", extra={"to": route.via, "error": failure.code})
            self._lanes.failed(route, load, failure, time.monotonic())
        self._movement.ring()
        if self.texting.in_use and load[0].refused_by:
            await self.texting.consider(await self._async_desk.view(), load)

    async def _try(self, route: Route, load: list[Job]) -> Temporary | None:
        try:
            await (self._editing if route.kind is Kind.EDIT else self._posting).deliver(load)
        except Temporary as failure:
            return failure
        except NotRecorded:
            return Temporary("not_recorded", wait=self._pace.tick)
        except Exception:
            log.exception("delivery failed", extra={"to": route.via, "outbox": load[0].id})
            return Temporary("our_fault", answered=True)
        return None
