"""What every use of Slack's Web API shares: its failures, and its lists."""

import asyncio
from collections.abc import AsyncIterator, Callable
from typing import TypedDict, Unpack

import aiohttp
from slack_sdk.errors import SlackApiError, SlackClientError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.slack.text import Json

FAILURES = (SlackClientError, aiohttp.ClientError, OSError)  # a timeout is an OSError
BACKGROUND_TRIES = 5  # tries, for a call that nobody is waiting on


class _Request(TypedDict, total=False):
    http_verb: str
    params: Json | None
    data: Json | None
    json: Json | None


class WatchedClient(AsyncWebClient):
    """Tells a listener of every error that Slack answers with, whatever its caller then makes of it."""

    listener: Callable[[str, str], None] | None = None  # it takes what was refused, and the code

    def note_refusal(self, what: str, code: str) -> None:
        if self.listener:
            self.listener(what, code)

    async def api_call(self, api_method: str, **request: Unpack[_Request]) -> AsyncSlackResponse:  # type: ignore[override]
        try:
            return await super().api_call(api_method, **request)
        except SlackApiError as failure:
            self.note_refusal(api_method, error_code(failure))
            raise


def error_code(failure: Exception) -> str:
    """Slack's error code for a failure, or else our own. It never holds a token, so it may be logged."""
    if not isinstance(failure, SlackApiError):
        return "timeout" if isinstance(failure, TimeoutError) else "no_connection"
    data = getattr(failure.response, "data", None)
    return str(data.get("error") or "server_error") if isinstance(data, dict) else "server_error"


def retry_after(failure: Exception) -> float:
    """The seconds for which Slack asked to be left alone, or 0."""
    asked = failure.response.headers.get("Retry-After", "") if isinstance(failure, SlackApiError) else ""
    return float(asked) if asked.isdigit() else 0


async def call(client: AsyncWebClient, method: str, tries: int = 1, /, **arguments: str) -> Json:
    """By POST, which every stand-in for Slack takes too. Further `tries` each wait out a rate limit."""
    try:
        response = await client.api_call(method, data=arguments)
    except SlackApiError as failure:
        if tries == 1 or error_code(failure) != "ratelimited":
            raise
        await asyncio.sleep(retry_after(failure))
        return await call(client, method, tries - 1, **arguments)
    if not isinstance(response.data, dict):
        raise SlackApiError("Slack's answer was not JSON", response)  # type: ignore[no-untyped-call]
    return response.data


async def listed(client: AsyncWebClient, method: str, key: str, **arguments: str) -> AsyncIterator[Json]:
    """Every item of a paged list. A page may be empty and still have another after it."""
    while True:
        page = await call(client, method, BACKGROUND_TRIES, limit="500", **arguments)
        for item in page.get(key) or ():
            yield item
        cursor = (page.get("response_metadata") or {}).get("next_cursor")
        if not cursor or cursor == arguments.get("cursor"):
            return
        arguments["cursor"] = cursor


def channels(client: AsyncWebClient) -> AsyncIterator[Json]:
    """Every public channel, and the private ones that the app is in."""
    return listed(client, "conversations.list", "channels", types="public_channel,private_channel")
