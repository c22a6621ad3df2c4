"""Server-sent events: a screen is sent what has changed after every commit, and a heartbeat in between."""

import asyncio
import json
import logging
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress

from aiohttp import web

from bot.async_desk import AsyncDesk
from bot.wallboard.pages import HEADERS

log = logging.getLogger(__name__)

# A screen calls itself stale after three missed heartbeats: see live.js.
BEAT_SECONDS = 5.0
# A burst of commits, as from the dispatch system, is drawn a few times a second and no more.
REST_SECONDS = 0.1

Frame = Callable[[], Awaitable[Mapping[str, object]]]


class Streams:
    """The open streams of one route. They end when the application shuts down."""

    def __init__(self, app: web.Application, async_desk: AsyncDesk, frame: Frame) -> None:
        self._async_desk = async_desk
        self._frame = frame
        self._open: set[asyncio.Task[None]] = set()
        app.on_shutdown.append(self._end)

    async def serve(self, request: web.Request) -> web.StreamResponse:
        # X-Accel-Buffering stops a reverse proxy from holding events back.
        headers = {**HEADERS, "Content-Type": "text/event-stream", "X-Accel-Buffering": "no"}
        response = web.StreamResponse(headers=headers)
        await response.prepare(request)
        stirred = asyncio.Event()
        tasks = {asyncio.create_task(self._listen(stirred)), asyncio.create_task(self._send(response, stirred))}
        self._open |= tasks
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._open -= tasks
            for task in tasks:
                task.cancel()
        return response

    async def _listen(self, stirred: asyncio.Event) -> None:
        async for _ in self._async_desk.changes():
            stirred.set()

    async def _send(self, response: web.StreamResponse, stirred: asyncio.Event) -> None:
        sent: Mapping[str, object] = {}
        try:
            while True:
                stirred.clear()
                frame = await self._frame()
                news = {key: value for key, value in frame.items() if key not in sent or sent[key] != value}
                await response.write(f"data: {json.dumps(news)}\n\n".encode())
                sent = frame
                await asyncio.sleep(REST_SECONDS)
                with suppress(TimeoutError):
                    async with asyncio.timeout(BEAT_SECONDS):
                        await stirred.wait()
        except ConnectionError:
            pass  # the screen has gone
        except Exception:
            # Ending the stream makes the screen say that it is not live, and try again.
            log.exception("a live page could not be brought up to date")

    async def _end(self, _: web.Application) -> None:
        for task in self._open:
            task.cancel()
