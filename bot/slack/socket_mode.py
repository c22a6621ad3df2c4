"""Socket Mode's connection, kept open through anything.

The SDK's own client tries a spent address for ever once a connection fails, and closes a connection that Slack has
asked it to replace while acknowledgements are still owed on it.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

import aiohttp
from slack_sdk.web.async_client import AsyncWebClient

from bot.slack import api
from bot.slack.text import Json

log = logging.getLogger(__name__)

PING_SECONDS = 10  # a dead connection is dropped after one and a half of these
OPEN_SECONDS = 10
FIRST_WAIT, LONGEST_WAIT = 0.25, 4
STEADY_SECONDS = 5


class SocketMode:
    def __init__(
        self, client: AsyncWebClient, app_token: str, dispatch: Callable[[Json], Awaitable[Json | None]]
    ) -> None:
        """`dispatch` gives the payload of an acknowledgement, or None to leave it to Slack's retry."""
        self._client, self._app_token, self._dispatch = client, app_token, dispatch
        self._greeted: set[aiohttp.ClientWebSocketResponse] = set()
        self._lines: set[asyncio.Task[None]] = set()
        self._in_hand: set[asyncio.Task[None]] = set()

    @property
    def hearing(self) -> bool:
        return bool(self._greeted)

    def start(self) -> None:
        _spawn(self._lines, self._keep_open())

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
            began, spent = loop.time(), asyncio.Event()
            try:
                opening = self._client.apps_connections_open(app_token=self._app_token)
                url = (await asyncio.wait_for(opening, OPEN_SECONDS))["url"]
            except Exception as failure:
                log.warning("Socket Mode cannot connect, and will try again: %s", api.error_code(failure))
                await asyncio.sleep(api.retry_after(failure))
            else:
                _spawn(self._lines, self._listen(url, spent))
                await spent.wait()
                wait = 0 if loop.time() - began > STEADY_SECONDS else min(wait, 1)
            await asyncio.sleep(wait)
            wait = min(2 * wait or FIRST_WAIT, LONGEST_WAIT)

    async def _listen(self, url: str, spent: asyncio.Event) -> None:
        """One connection. It is `spent` when it ends or Slack asks for another; Slack then closes it."""
        try:
            async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=OPEN_SECONDS)) as session:
                socket = await session.ws_connect(url, heartbeat=PING_SECONDS, proxy=self._client.proxy)
                try:
                    async for message in socket:
                        if message.type is aiohttp.WSMsgType.TEXT:
                            self._receive(socket, message.json(), spent)
                finally:
                    self._greeted.discard(socket)
        except Exception as failure:
            # The address is a credential, and the failure's own text holds it.
            log.warning("Socket Mode lost its connection: %s", type(failure).__name__)
        finally:
            spent.set()

    def _receive(self, socket: aiohttp.ClientWebSocketResponse, envelope: Json, spent: asyncio.Event) -> None:
        if envelope.get("type") == "hello":
            self._greeted.add(socket)
            log.info("Socket Mode is connected")
        elif envelope.get("type") == "disconnect":
            self._greeted.discard(socket)
            spent.set()
        elif "envelope_id" in envelope:
            _spawn(self._in_hand, self._acknowledge(socket, envelope))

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
