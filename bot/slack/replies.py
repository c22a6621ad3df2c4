"""Answers that cannot go in Slack's acknowledgement. They are sent after it, by the first route that works."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import aiohttp
from slack_sdk.web.async_client import AsyncWebClient

from bot.slack import api
from bot.slack.text import Json

log = logging.getLogger(__name__)

TRY_SECONDS = 5
WAITS = (1, 5, 0)  # seconds to wait after each round of trying every route


@dataclass(frozen=True, slots=True)
class Origin:
    """Who asked, and where."""

    user: str
    channel: str | None = None
    thread: str | None = None
    response_url: str | None = None


class Replies:
    def __init__(self, client: AsyncWebClient) -> None:
        self._client = client
        self._owed: set[asyncio.Task[None]] = set()

    def later(self, work: Coroutine[Any, Any, None]) -> None:
        """Run this in the background, so that the acknowledgement does not wait for it."""
        task = asyncio.create_task(work)
        self._owed.add(task)
        task.add_done_callback(self._done)

    async def finish(self, seconds: float) -> None:
        if self._owed:
            await asyncio.wait(self._owed, timeout=seconds)
        for task in self._owed:
            task.cancel()
        await asyncio.gather(*self._owed, return_exceptions=True)

    async def send(self, origin: Origin, parts: Sequence[Json], *, replace: bool = False) -> None:
        """For the sender's eyes only. With `replace`, in place of the message whose button they pressed."""
        for number, part in enumerate(parts):
            async for way in self._ways(origin, replace=replace and not number):
                try:
                    await asyncio.wait_for(way(part), TRY_SECONDS)
                    break
                except api.FAILURES as failure:
                    log.info("one way of answering %s failed: %s", origin.user, api.error_code(failure))
            else:
                log.warning("an answer did not reach %s", origin.user)
                return

    async def _ways(self, origin: Origin, *, replace: bool) -> AsyncIterator[Callable[[Json], Awaitable[object]]]:
        here = {"channel": origin.channel, **({"thread_ts": origin.thread} if origin.thread else {})}
        # An answer by response_url shows in the channel, where someone who has the thread open would miss it.
        in_thread = origin.thread and not replace
        for wait in WAITS:
            if origin.response_url and not in_thread:
                yield partial(self._respond, origin.response_url, replace)
            if origin.channel and origin.channel.startswith("D"):
                yield partial(self._post, "chat.postMessage", here)
            elif origin.channel:
                yield partial(self._post, "chat.postEphemeral", here | {"user": origin.user})
            if origin.response_url and in_thread:
                yield partial(self._respond, origin.response_url, replace)
            yield partial(self._post, "chat.postMessage", {"channel": origin.user})
            await asyncio.sleep(wait)

    async def _post(self, method: str, where: Json, part: Json) -> None:
        await self._client.api_call(method, json=part | where)

    async def _respond(self, url: str, replace: bool, part: Json) -> None:
        # Unless it is told not to, Slack puts the answer in place of the message that everyone sees.
        body = part | {"response_type": "ephemeral", "replace_original": replace}
        async with aiohttp.request("POST", url, json=body, proxy=self._client.proxy, raise_for_status=True):
            pass

    def _done(self, task: asyncio.Task[None]) -> None:
        self._owed.discard(task)
        if not task.cancelled() and task.exception():
            log.error("an answer failed", exc_info=task.exception())
