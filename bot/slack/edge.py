"""Bolt's app, fed by signed HTTP on our own server and by Socket Mode."""

import asyncio
import json
import logging
import re

from aiohttp import web
from slack_bolt.adapter.aiohttp import to_aiohttp_response, to_bolt_request
from slack_bolt.async_app import AsyncApp, AsyncBoltRequest
from slack_bolt.authorization import AuthorizeResult
from slack_sdk.web.async_client import AsyncWebClient

from bot.async_desk import AsyncDesk
from bot.slack.api import WatchedClient
from bot.slack.blocks import PRESS
from bot.slack.directory import Directory
from bot.slack.interactions import Interactions
from bot.slack.manifest import EVENTS_PATH
from bot.slack.reception import Reception
from bot.slack.replies import Replies
from bot.slack.screens import Screens
from bot.slack.socket_mode import SocketMode
from bot.slack.talk import Talk
from bot.slack.text import Json
from bot.slack.views import FORM, REFRESH

log = logging.getLogger(__name__)

# Below this level Bolt logs whole requests, with their response_url.
bolt_log = logging.getLogger("slack_bolt")
bolt_log.setLevel(logging.ERROR)

FINISH_SECONDS = 2
ANY = re.compile(".*")


class SlackEdge:
    def __init__(
        self,
        async_desk: AsyncDesk,
        client: WatchedClient,
        directory: Directory,
        *,
        bot_token: str,
        app_token: str | None,
        signing_secret: str | None,
    ) -> None:
        self._directory, self._signed = directory, bool(signing_secret)
        self._replies = Replies(client)
        self.socket = SocketMode(client, app_token, self._by_socket) if app_token else None
        self._preparing: asyncio.Task[None] | None = None
        self._app = _bolt_app(client, bot_token, signing_secret or "")
        reception = Reception(async_desk, directory, self._replies)
        interactions, talk = Interactions(reception, Screens(client, reception), self._replies), Talk(client, reception)
        self._app.command(ANY)(interactions.command)
        self._app.action(re.compile(f"^{PRESS}"))(interactions.press)
        self._app.action(REFRESH)(interactions.refresh)
        self._app.view(FORM)(interactions.submission)
        self._app.event(re.compile("^(message|app_mention)$"))(talk.hear)
        self._app.event("app_home_opened")(interactions.home_opened)
        self._app.event(ANY)(_ignore)

    @property
    def hearing(self) -> bool:
        return self.socket.hearing if self.socket else self._signed

    def mount(self, app: web.Application) -> None:
        """With no signing secret nothing could be verified, so there is no route."""
        if self._signed:
            app.router.add_post(EVENTS_PATH, self._by_http)

    async def start(self) -> None:
        """Waits for nothing, so that commands are taken while Slack's Web API is down."""
        self._preparing = asyncio.create_task(self._directory.prepare())
        if self.socket:
            self.socket.start()

    async def stop(self) -> None:
        if self.socket:
            await self.socket.stop()
        await self._replies.finish(FINISH_SECONDS)
        if self._preparing:
            self._preparing.cancel()
        self._directory.close()

    async def _by_http(self, request: web.Request) -> web.Response:
        try:
            received = await to_bolt_request(request)
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise web.HTTPBadRequest(text="This is not a request from Slack.") from None
        response = await self._app.async_dispatch(received)
        if response.status == web.HTTPUnauthorized.status_code:
            log.warning("refused a request's signature: check SLACK_SIGNING_SECRET and this machine's clock")
        return await to_aiohttp_response(response)

    async def _by_socket(self, payload: Json) -> Json | None:
        response = await self._app.async_dispatch(AsyncBoltRequest(body=payload, mode="socket_mode"))
        return json.loads(response.body or "{}") if response.status == web.HTTPOk.status_code else None


def _bolt_app(client: AsyncWebClient, bot_token: str, signing_secret: str) -> AsyncApp:
    async def authorize(enterprise_id: str | None, team_id: str | None) -> AuthorizeResult:
        """In place of Bolt's call to auth.test, which drops every request while Slack's API is down."""
        return AuthorizeResult(enterprise_id=enterprise_id, team_id=team_id, bot_token=bot_token)

    return AsyncApp(
        name="watchdesk",
        logger=bolt_log,
        client=client,
        authorize=authorize,
        signing_secret=signing_secret,
        process_before_response=True,  # or an event is acknowledged before it is recorded
        ignoring_self_events_enabled=False,  # it needs auth.test; `Talk` ignores every bot
        attaching_function_token_enabled=False,
        attaching_conversation_kwargs_enabled=False,
    )


async def _ignore() -> None:
    """Slack retries an event that is not acknowledged, and in the end stops sending any."""
