"""Watching the mailbox for dispatch mail. Only the leading instance does."""

import asyncio
import logging
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bot.async_desk import AsyncDesk
from bot.environment import Mailbox
from bot.feeds.imap import POLL_SECONDS, Connection, MailboxTrouble
from bot.http_client import HttpClient
from bot.loops import Pace
from commands.change import Change
from commands.inputs import MailboxPlace
from commands.mail.mailbox import mailbox_lost, mailbox_opened, place_in
from commands.mail.opening import arrival
from storage.store import NotRecorded

log = logging.getLogger(__name__)

# Seconds between looks after the last message. News that comes just as a wait begins can go unannounced, which is
# likeliest in a burst. The last is far inside IDLE's 29 minutes, since a firewall drops a quiet line in silence.
LOOKS = (0.25, 1, 4, 20)


class MailboxWatcher:
    def __init__(self, async_desk: AsyncDesk, http: HttpClient, mailbox: Mailbox, pace: Pace) -> None:
        self._async_desk, self._http, self._mailbox, self._pace = async_desk, http, mailbox, pace
        self.trouble: str | None = None
        self.watching = False
        self._failures = 0
        self._backing_off = replace(pace, longest_retry=pace.recheck / 4)  # mail servers throttle those who keep trying

    async def run(self) -> None:
        """It reconnects for as long as it takes."""
        failing_since = 0.0
        while True:
            connection = Connection(self._mailbox, self._pace.answer)
            try:
                await connection.open(self._http)
                await self._watch(connection)
            except MailboxTrouble as trouble:
                if str(trouble) != self.trouble:
                    log.warning("the mailbox cannot be read: %s. %s", trouble, trouble.mend)
                failing_since = failing_since if self._failures else time.monotonic()
                self.trouble, self._failures = str(trouble), self._failures + 1
                pause = self._pace.recheck if trouble.refused else self._backing_off.retry(self._failures)
            finally:
                self.watching = False
                connection.close()
            if time.monotonic() - failing_since >= 2 * self._pace.recheck:
                await self._record(partial(mailbox_lost, why=self.trouble or ""))
            await asyncio.sleep(pause)

    async def _watch(self, connection: Connection) -> None:
        board = await self._async_desk.call(self._async_desk.desk.store.board)
        place = await asyncio.to_thread(connection.start, place_in(board, self._mailbox.name))
        await self._record(partial(mailbox_opened, start=place))
        self.watching, self.trouble = True, None
        quiet_looks = 0
        while True:
            for uid in await asyncio.to_thread(connection.newer_than, place):
                raw, place = await asyncio.to_thread(connection.fetch, uid, place)
                await self._hand_in(raw, place)
                quiet_looks = 0
            self._failures = 0
            if connection.pushes:
                await asyncio.to_thread(connection.wait, LOOKS[min(quiet_looks, len(LOOKS) - 1)])
            else:
                await asyncio.sleep(POLL_SECONDS)
            quiet_looks += 1

    async def _record(self, work: Callable[[Change], None]) -> None:
        await self._async_desk.call(self._async_desk.desk.perform, work)
        self._async_desk.changed()

    async def _hand_in(self, raw: bytes, place: MailboxPlace) -> None:
        """If the database is down this raises, and the message is fetched again. A fault of ours must not do that."""
        arrived = await asyncio.to_thread(arrival, raw, place)
        try:
            answer = await self._async_desk.submit(arrived)
        except NotRecorded as error:
            if isinstance(error.__cause__, NotRecorded):
                raise
            answer = await self._async_desk.submit(replace(arrived, as_text=True))
        log.info("read a message", extra={"uid": place.uid, "sender": arrived.letter.sender, "applied": answer.applied})
