"""Calls to Slack's Web API, with each failure sorted into its kind, and `Retry-After` obeyed."""

import asyncio
import logging
import time
from collections import Counter
from datetime import UTC, datetime

import aiohttp
from slack_sdk.errors import SlackApiError

from bot.async_desk import AsyncDesk
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.slack_codes import LIMITS, MIGRATING, SERVER_ERRORS, TOKEN_REFUSED
from bot.loops import Pace
from bot.slack import api
from bot.slack.directory import PATIENCE, Deactivated, Directory, LookupFailed
from bot.slack.text import Json

log = logging.getLogger(__name__)

POST = "chat.postMessage"


class SlackLine:
    def __init__(self, client: api.WatchedClient, directory: Directory, async_desk: AsyncDesk, pace: Pace) -> None:
        self.client, self.directory, self._async_desk, self._pace = client, directory, async_desk, pace
        self._limited: dict[tuple[str, str], tuple[float, str]] = {}  # until when, and with which code
        self.failures: Counter[str] = Counter()
        self.trouble: str | None = None  # why Slack takes no posts just now
        self.last_post = datetime.min.replace(tzinfo=UTC)  # when Slack last took one

    async def address(self, to: str, patience: float = PATIENCE) -> str:
        """What Slack calls "#channel" or "@handle"."""
        try:
            address = await self.directory.conversation(to, patience)
        except LookupFailed:
            raise Temporary("lookup_failed") from None
        except Deactivated as failure:
            raise Permanent(failure.code) from None
        if not address:
            raise Permanent("user_not_found")
        return address

    async def write(self, method: str, **arguments: object) -> Json:
        # A process that was frozen may wake to find that another has taken over.
        if not await self._async_desk.leads():
            raise Temporary("not_leading", wait=self._pace.tick)
        # Slack limits posts by channel, and everything else by method.
        limit = (method, str(arguments["channel"]) if method == POST else "")
        return await self._call(limit, self._pace.answer, json=arguments)

    async def read(self, method: str, **arguments: str) -> Json:
        return await self._call((method, ""), self._pace.look_up, data=arguments)

    async def _call(
        self, limit: tuple[str, str], patience: float, *, json: Json | None = None, data: Json | None = None
    ) -> Json:
        until, code = self._limited.get(limit, (0, ""))
        if (wait := until - time.monotonic()) > 0:
            raise Temporary(code, wait=wait)
        method = limit[0]
        try:
            async with asyncio.timeout(patience):
                answer = (await self.client.api_call(method, json=json, data=data)).data
        except api.FAILURES as error:
            failure = _classify(method, error)
        else:
            if isinstance(answer, dict):
                if method == POST or (self.trouble in TOKEN_REFUSED and self.trouble != "missing_scope"):
                    self.trouble = None
                if method == POST:
                    self.last_post = self._async_desk.now()
                return answer
            failure = Temporary("server_error", in_doubt=True)
        self.failures[failure.code] += 1
        if isinstance(failure, Temporary):
            self._take_note(limit, failure)
        raise failure

    def _take_note(self, limit: tuple[str, str], failure: Temporary) -> None:
        if failure.wait:
            self._limited[limit] = (time.monotonic() + failure.wait, failure.code)
        if failure.code in TOKEN_REFUSED:
            if self.trouble != failure.code:
                log.error("Slack refuses SLACK_BOT_TOKEN (%s); run `watchdesk doctor`", failure.code)
            self.trouble = failure.code
        elif limit[0] == POST:
            self.trouble = failure.code


def _classify(method: str, error: Exception) -> Temporary | Permanent:
    code = api.error_code(error)
    if not isinstance(error, SlackApiError):
        return Temporary(code, in_doubt=not isinstance(error, aiohttp.ClientConnectorError))
    status = getattr(error.response, "status_code", None) or error.response.status
    if status == 429 or code in LIMITS:
        return Temporary(code if code in LIMITS else "ratelimited", wait=api.retry_after(error) or 1)
    if code in MIGRATING:
        return Temporary(code)
    if status in (404, 405, 501):  # a stand-in for Slack that lacks the method
        return Permanent("unknown_method")
    if status >= 500 or code in SERVER_ERRORS:
        return Temporary(code, wait=api.retry_after(error), in_doubt=True, answered=True)
    # When a scope is missing, a post is retried until it is granted; any other call is given up.
    return Temporary(code) if code in TOKEN_REFUSED and (method == POST or code != "missing_scope") else Permanent(code)
