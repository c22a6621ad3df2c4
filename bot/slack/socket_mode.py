"""Socket Mode's connection, kept open through anything.

The SDK's own client tries a spent address for ever once a connection fails, and closes a connection that Slack has
asked it to replace while acknowledgements are still owed on it.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

import aiohttp

from bot.loops import Bell
from bot.slack import api
from bot.slack.text import Json

log = logging.getLogger(__name__)

PING_SECONDS = 10  # a dead connection is dropped after one and a half of these
OPEN_SECONDS = 10
FIRST_WAIT, LONGEST_WAIT = 0.25, 4
LONGEST_WAIT_TURNED_AWAY = 30  # when Slack takes the connection, and ends it with no greeting
STEADY_SECONDS = 5
ROUTINE_REASONS = ("warning", "refresh_requested")


class SocketMode:
    def __init__(
        self, client: api.WatchedClient, app_token: str, dispatch: Callable[[Json], Awaitable[Json | None]]
    ) -> None:
        """`dispatch` gives the payload of an acknowledgement, or None to leave it to Slack's retry."""
        self._client, self._app_token, self._dispatch = client, app_token, dispatch
        self._greeted: set[aiohttp.ClientWebSocketResponse] = set()
        self._open: set[aiohttp.ClientWebSocketResponse] = set()
        self._spent = asyncio.Event()  # of the newest connection
        self._turned_away = False
        self.trouble: str | None = None  # Slack's reason, since it last greeted us
        self.greeted, self.greetings = Bell(), 0
        self.other_connections = 0  # to this app, as Slack counted them in its latest greeting
        self._lines: set[asyncio.Task[None]] = set()
        self._in_hand: set[asyncio.Task[None]] = set()

    @property
    def hearing(self) -> bool:
        return bool(self._greeted)

    def start(self) -> None:
        _spawn(self._lines, self._keep_open())

    def renew(self) -> None:
        """Open a new connection. The old one is closed once Slack has greeted that."""
        if self.hearing:
            self._spent.set()

    async def stop(self) -> None:
        """Acknowledges the requests in progress before it disconnects."""
        while self._in_hand:
            await asyncio.wait(self._in_hand)
        for task in self._lines:
            task.cancel()
        await asyncio.gather(*self._lines, return_exceptions=True)

    async def _keep_open(self) -> None:
        loop, wait = asyncio.get_running_loop(), 0.0
        while True:
            began, self._spent, self._turned_away = loop.time(), asyncio.Event(), False
            try:
                opening = self._client.apps_connections_open(app_token=self._app_token)
                url = (await asyncio.wait_for(opening, OPEN_SECONDS))["url"]
            except Exception as failure:
                self.trouble = api.error_code(failure)
                log.warning("Socket Mode cannot connect, and will try again: %s", self.trouble)
                await asyncio.sleep(api.retry_after(failure))
            else:
                _spawn(self._lines, self._listen(url, self._spent))
                await self._spent.wait()
                if not self._turned_away:
                    wait = 0 if loop.time() - began > STEADY_SECONDS else min(wait, 1)
            await asyncio.sleep(wait)
            wait = min(2 * wait or FIRST_WAIT, LONGEST_WAIT_TURNED_AWAY if self._turned_away else LONGEST_WAIT)

    async def _listen(self, url: str, spent: asyncio.Event) -> None:
        """One connection. It is `spent` when it ends or Slack asks for another; Slack then closes it."""
        try:
            async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=OPEN_SECONDS)) as session:
                socket = await session.ws_connect(url, heartbeat=PING_SECONDS, proxy=self._client.proxy)
                self._open.add(socket)
                self._turned_away = True  # until it greets us
                try:
                    async for message in socket:
                        if message.type is aiohttp.WSMsgType.TEXT:
                            self._receive(socket, message.json(), spent)
                finally:
                    self._open.discard(socket)
                    self._greeted.discard(socket)
        except Exception as failure:
            # The address is a credential, and the failure's own text holds it.
            log.warning("Socket Mode lost its connection: %s", type(failure).__name__)
        finally:
            spent.set()

    def _receive(self, socket: aiohttp.ClientWebSocketResponse, envelope: Json, spent: asyncio.Event) -> None:
        if envelope.get("type") == "hello":
            self._greet(socket, envelope.get("num_connections") or 1)
        elif envelope.get("type") == "disconnect":
            if (reason := envelope.get("reason") or "no_reason") not in ROUTINE_REASONS:
                log.warning("Slack ended the Socket Mode connection: %s", reason)
                self.trouble = reason
                self._client.note_refusal("Socket Mode", reason)
            self._greeted.discard(socket)
            spent.set()
        elif "envelope_id" in envelope:
            _spawn(self._in_hand, self._acknowledge(socket, envelope))

    def _greet(self, socket: aiohttp.ClientWebSocketResponse, connections: int) -> None:
        log.info("Socket Mode is connected", extra={"connections": connections})
        for renewed in self._greeted:
            _spawn(self._lines, self._close(renewed))
        self._greeted, self._turned_away, self.trouble = {socket}, False, None
        self.other_connections, self.greetings = max(0, connections - len(self._open)), self.greetings + 1
        self.greeted.ring()

    async def _close(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        while self._in_hand:
            await asyncio.wait(self._in_hand)
        await socket.close()

    async def _acknowledge(self, socket: aiohttp.ClientWebSocketResponse, envelope: Json) -> None:
        payload = await self._dispatch(envelope.get("payload") or {})
        if payload is None:
            return
        acknowledgement = {"envelope_id": envelope["envelope_id"], **({"payload": payload} if payload else {})}
        try:
            await socket.send_json(acknowledgement)
        except api.FAILURES:
            log.warning("Socket Mode's connection closed before an acknowledgement")


def _spawn(tasks: set[asyncio.Task[None]], work: Coroutine[Any, Any, None]) -> None:
    task = asyncio.create_task(work)
    tasks.add(task)
    task.add_done_callback(tasks.discard)
