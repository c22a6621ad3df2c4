"""The double's server, and its requests to the app."""

import asyncio
import contextlib
import hashlib
import hmac
import json
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, field
from urllib.parse import urlencode

import aiohttp
from aiohttp import web

from bot.slack.manifest import app_manifest
from policies.settings import Policy
from tests.doubles.slack.faults import Fault, Faults
from tests.doubles.slack.limits import Rejected, check_message
from tests.doubles.slack.member import Member
from tests.doubles.slack.methods import METHODS
from tests.doubles.slack.sockets import Sockets
from tests.doubles.slack.workspace import BOT_USER, Post, Shown, Workspace

BOT_TOKEN, APP_TOKEN, SIGNING_SECRET = "xoxb-double", "xapp-double", "double-signing-secret"

# Calls, and the seconds that they may take up. Posts count by channel, and may come in a short burst.
_RATES = {"chat.postMessage": (5, 5), "chat.update": (50, 60), "conversations.history": (50, 60)}
_RATES |= {"conversations.replies": (50, 60), "conversations.list": (20, 60), "users.list": (20, 60)}


def signed(body, *, secret=SIGNING_SECRET, at=None):
    """The headers with which Slack would send this body."""
    stamp = str(int(time.time() if at is None else at))
    digest = hmac.new(secret.encode(), f"v0:{stamp}:{body}".encode(), hashlib.sha256).hexdigest()
    kind = "application/json" if body.startswith("{") else "application/x-www-form-urlencoded"
    return {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": f"v0={digest}", "Content-Type": kind}


@dataclass
class Ack(Shown):
    """The app's acknowledgement, and the request that `SlackDouble.again` repeats."""

    status: int
    body: dict
    request: tuple = field(repr=False)

    @property
    def text(self):
        return self.body.get("text", "")

    @property
    def blocks(self):
        return self.body.get("blocks", [])


@dataclass
class Call:
    method: str
    args: dict
    error: Fault | str | None = None


class SlackDouble:
    def __init__(self, department=None, *, rate_limits=False, seed=0):
        manifest = app_manifest(department.policy if department else Policy(timezone="UTC"))
        self.scopes = set(manifest["oauth_config"]["scopes"]["bot"])
        self.commands = {command["command"] for command in manifest["features"]["slash_commands"]}
        self.events = set(manifest["settings"]["event_subscriptions"]["bot_events"])
        self.workspace, self.faults, self.sockets = Workspace(department), Faults(seed), Sockets()
        self.events_url = None
        self.ack_seconds = 10  # Slack gives 3, but a test must not fail for a busy machine
        self.calls, self.triggers = [], {}
        self._rate_limits, self._recent, self._response_urls = rate_limits, defaultdict(list), {}

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="slack-double", daemon=True)
        self._thread.start()
        self.run(self._start())
        return self

    def __exit__(self, *_):
        self.run(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def environment(self, *, socket=False):
        transport = {"SLACK_APP_TOKEN": APP_TOKEN} if socket else {"SLACK_SIGNING_SECRET": SIGNING_SECRET}
        return {"SLACK_BOT_TOKEN": BOT_TOKEN, "SLACK_API_URL": self.api_url, **transport}

    def member(self, name):
        """Someone in the workspace. A new name joins it, and is a stranger to the roster."""
        return Member(self, self.workspace.users.get(name) or self.workspace.add_user(name))

    def posts(self, to):
        """What the app has posted in "#channel" or to "@handle", threads included, oldest first."""
        return [post for post in self.workspace.channel(to).posts if post.user == BOT_USER]

    def called(self, method):
        return [call for call in self.calls if call.method == method]

    def run(self, coroutine):
        """Wait for one of the double's coroutines from sync code."""
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

    async def until(self, look, seconds=10):
        """What `look()` gives, as soon as that is true."""
        deadline = time.monotonic() + seconds
        while not (seen := look()):
            assert time.monotonic() < deadline, f"it never happened; the last calls were {self.calls[-3:]}"
            await asyncio.sleep(0.005)
        return seen

    async def disconnect(self, reason="refresh_requested"):
        await self._here(self.sockets.disconnect(reason))

    async def deliver(self, kind, payload, *, retry=0):
        """Send the app "slash_commands", "interactive" or "events_api". It raises when no acknowledgement comes."""
        return await self._here(asyncio.wait_for(self._deliver(kind, payload, retry), self.ack_seconds))

    async def again(self, ack):
        return await self.deliver(*ack.request, retry=1)

    def new_trigger(self, user):
        trigger = f"{self.workspace.new_ts()}.{user.id}"
        self.triggers[trigger] = (user, time.monotonic())
        return trigger

    def new_response_url(self, user, channel, source=None):
        name = self.workspace.new_id("R")
        self._response_urls[name] = [(user, channel, source)] * 5
        return f"{self.address}/respond/{name}"

    async def _here(self, coroutine):
        return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(coroutine, self._loop))

    async def _start(self):
        app = web.Application()
        app.router.add_route("*", "/api/{method}", self._api)
        app.router.add_post("/respond/{name}", self._respond)
        app.router.add_get("/link", self.sockets.accept)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.05)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.address = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        self.api_url = f"{self.address}/api/"
        self._session = aiohttp.ClientSession()

    async def _stop(self):
        self.faults.clear()
        await self._session.close()
        await self._runner.cleanup()

    async def _deliver(self, kind, payload, retry):
        if not self.events_url:
            return Ack(200, await self.sockets.send(kind, payload, retry) or {}, (kind, payload))
        form = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
        body = json.dumps(payload) if kind == "events_api" else urlencode(form)
        headers = signed(body) | ({"X-Slack-Retry-Num": str(retry)} if retry else {})
        async with self._session.post(self.events_url, data=body, headers=headers) as response:
            text = await response.text()
        answer = json.loads(text) if response.content_type == "application/json" else {"text": text} if text else {}
        return Ack(response.status, answer, (kind, payload))

    async def _api(self, request):
        call = Call(request.match_info["method"], await _arguments(request))
        self.calls.append(call)
        to = None
        with contextlib.suppress(Rejected):
            to = self.workspace.find(call.args.get("channel"), by_name=True).name
        planned = self.faults.take(call.method, to)
        fault = call.error = planned and planned.fault
        if fault is Fault.RATE_LIMITED or self._too_fast(call.method, to):
            call.error, wait = Fault.RATE_LIMITED, {"Retry-After": str(planned.retry_after if planned else 1)}
            return web.json_response({"ok": False, "error": "ratelimited"}, status=429, headers=wait)
        if fault is Fault.SERVER_ERROR:
            return web.Response(status=503, text="<html>Service unavailable</html>", content_type="text/html")
        if isinstance(fault, str):
            return web.json_response({"ok": False, "error": fault})
        answer = {} if fault in (Fault.HANG, Fault.DROP) else self._answer(request, call)
        cleared = self.faults.cleared
        while fault in (Fault.HANG, Fault.ACCEPT_THEN_HANG) and self.faults.cleared == cleared and request.transport:
            await asyncio.sleep(0.02)
        if fault and request.transport:
            request.transport.abort()
        return web.json_response(answer, headers={"X-OAuth-Scopes": ",".join(sorted(self.scopes))})

    def _answer(self, request, call):
        token = request.headers.get("Authorization", "").removeprefix("Bearer ") or call.args.get("token")
        try:
            if call.method not in METHODS:
                raise Rejected("unknown_method")
            if token not in (BOT_TOKEN, APP_TOKEN):
                raise Rejected("invalid_auth" if token else "not_authed")
            if (token == APP_TOKEN) != (call.method == "apps.connections.open"):
                raise Rejected("not_allowed_token_type")
            function, scope = METHODS[call.method]
            if scope and scope not in self.scopes:
                raise Rejected("missing_scope", scope)
            return {"ok": True, **function(self, call.args)}
        except Rejected as rejected:
            call.error = rejected.error
            return {"ok": False, "error": rejected.error, "response_metadata": {"messages": [rejected.detail]}}

    def _too_fast(self, method, to):
        if not self._rate_limits or method not in _RATES:
            return False
        (most, seconds), now = _RATES[method], time.monotonic()
        recent = self._recent[method, to if method == "chat.postMessage" else None]
        recent[:] = [at for at in recent if now - at < seconds]
        if len(recent) >= most:
            return True
        recent.append(now)
        return False

    async def _respond(self, request):
        call, uses = Call("response_url", await request.json()), self._response_urls.get(request.match_info["name"])
        self.calls.append(call)
        try:
            if (planned := self.faults.take(call.method, None)) or not uses:
                raise Rejected(str(planned.fault) if planned else "used_url")
            user, channel, source = uses.pop()
            check_message(call.args)
        except Rejected as rejected:
            call.error = rejected.error
            return web.Response(status=404, text=rejected.error)
        text, blocks = call.args.get("text", ""), call.args.get("blocks", [])
        if source and call.args.get("replace_original", True):  # as in Slack, unless it is told not to
            source.text, source.blocks, source.edits = text, blocks, source.edits + 1
        elif call.args.get("response_type") == "in_channel":
            channel.posts.append(Post(channel.id, self.workspace.new_ts(), text, blocks))
        else:
            user.private.append(Post(channel.id, self.workspace.new_ts(), text, blocks, only_for=user.id))
        return web.Response(text="ok")


async def _arguments(request):
    if request.content_type == "application/json" and await request.read():
        return {**request.query, **await request.json()}
    args = {**request.query, **await request.post()}
    return args | {name: json.loads(args[name]) for name in ("blocks", "metadata", "view") if name in args}
