"""`/healthz`, and the heartbeat that tells someone else when this process has died."""

import asyncio
import logging
import time
from collections.abc import Iterator
from dataclasses import dataclass

from aiohttp import web

from bot.async_desk import AsyncDesk
from bot.delivery.slack_codes import TOKEN_REFUSED
from bot.delivery.slack_line import SlackLine
from bot.delivery.unreachable import MEMO
from bot.http_client import HttpClient, NoAnswer
from bot.loops import Pace
from bot.serve.leader import Leader
from bot.serve.reloading import Reloading
from bot.serve.rivals import Rivals
from bot.serve.wakeup import Timers
from bot.slack.edge import SlackEdge
from storage.store import NotRecorded

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Checkup:
    problems: tuple[str, ...]  # faults that stop watchdesk from doing its job
    warnings: tuple[str, ...]  # faults that it works around, and that a restart would not fix

    @property
    def status(self) -> str:
        return "failing" if self.problems else "degraded" if self.warnings else "ok"


@dataclass
class Health:
    async_desk: AsyncDesk
    edge: SlackEdge
    slack_line: SlackLine
    timers: Timers
    leader: Leader
    reloading: Reloading
    rivals: Rivals | None
    pace: Pace
    _probe: asyncio.Task[Checkup] | None = None
    _probed_at: float = 0

    async def check(self) -> Checkup:
        database = await self._database()
        return Checkup((*database.problems, *self._problems()), (*database.warnings, *self._warnings()))

    async def healthz(self, request: web.Request) -> web.Response:
        checkup = await self.check()
        body = {
            "status": checkup.status,
            "delivering": self.leader.courier is not None,
            **({"reading_mail": self.leader.mailbox.watching} if self.leader.mailbox else {}),
            "problems": checkup.problems,
            "warnings": checkup.warnings,
        }
        return web.json_response(body, status=503 if checkup.problems else 200, headers={"Cache-Control": "no-store"})

    async def keep_beating(self, client: HttpClient, url: str) -> None:
        while True:
            if (await self.check()).problems:
                await asyncio.sleep(self.pace.tick)
                continue
            try:
                if (response := await client.request("GET", url, follow_redirects=True)).is_error:
                    log.warning("the heartbeat was refused", extra={"status": response.status_code})
            except NoAnswer as error:
                log.warning("the heartbeat did not arrive", extra={"error": str(error)})
            await asyncio.sleep(self.pace.heartbeat)

    async def _database(self) -> Checkup:
        """Anyone may ask for /healthz, so those who ask close together share one write."""
        if not self._probe or (self._probe.done() and time.monotonic() - self._probed_at > self.pace.tick / 4):
            self._probe, self._probed_at = (
                asyncio.create_task(self.async_desk.call(self._try_database)),
                time.monotonic(),
            )
        return await asyncio.shield(self._probe)

    def _try_database(self) -> Checkup:
        store = self.async_desk.desk.store
        try:
            store.probe()
            return Checkup((), tuple(store.outbox.memos(MEMO).values()))
        except NotRecorded as error:
            log.error("the database cannot be written: %s", error)
            return Checkup(("The database cannot be written.",), ())

    def _problems(self) -> Iterator[str]:
        if not self.edge.hearing:
            why = f" ({self.edge.socket.trouble})" if self.edge.socket and self.edge.socket.trouble else ""
            yield f"There is no Socket Mode connection{why}, so Slack's commands do not arrive."
        if self.timers.stalled:
            yield "The timer loop has stalled."
        if self.leader.courier and self.slack_line.trouble in TOKEN_REFUSED:
            yield f"Slack refuses SLACK_BOT_TOKEN ({self.slack_line.trouble}). Run `watchdesk doctor`."
        elif self.leader.courier and (code := self.leader.courier.stalled):
            yield f"Slack has taken no post for over two minutes ({code}). Use the radio."

    def _warnings(self) -> Iterator[str]:
        courier = self.leader.courier
        if courier and self.slack_line.trouble and self.slack_line.trouble not in TOKEN_REFUSED:
            yield f"Slack is not taking messages ({self.slack_line.trouble}). They are kept, and tried again."
        if courier and courier.text_sender.trouble:
            yield f"The latest text message may not have arrived (Twilio: {courier.text_sender.trouble})."
        if courier and self.leader.mailbox and self.leader.mailbox.trouble:
            yield f"The mailbox for dispatch mail cannot be read ({self.leader.mailbox.trouble}). It is tried again."
        if self.leader.mailbox and not self.async_desk.department.mail:
            yield "No format of dispatch mail has been learnt, so none is read. Run `watchdesk mail learn`."
        if self.leader.weather.trouble:
            yield f"The weather service cannot be asked ({self.leader.weather.trouble})."
        if self.rivals and self.rivals.warning:
            yield self.rivals.warning
        if self.reloading.refused:
            yield "The latest reload was refused, so the earlier files are in use. Run `watchdesk check`."
