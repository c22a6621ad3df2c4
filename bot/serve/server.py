"""`serve`, put together: the routes, Slack's edge, the timers and the leader's work, around one desk."""

import asyncio
import logging
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import proxy_bypass

import aiohttp
from aiohttp import web

from bot.async_desk import AsyncDesk
from bot.delivery.slack_line import SlackLine
from bot.environment import Environment
from bot.feeds.cad import LARGEST_BODY, mount_cad
from bot.feeds.mail import mount_mail
from bot.http_client import HttpClient
from bot.loops import Pace, Tasks
from bot.serve.health import Health
from bot.serve.leader import Leader
from bot.serve.metrics import mount_metrics
from bot.serve.reloading import Reloading
from bot.serve.rivals import Rivals
from bot.serve.wakeup import Timers
from bot.slack.api import WatchedClient
from bot.slack.directory import Directory
from bot.slack.edge import SlackEdge
from bot.wallboard import mount_board
from commands.desk import Desk
from storage.folder.changes import Stamps, stamps

log = logging.getLogger(__name__)

LOOPBACK = "127.0.0.1"


class Server:
    """Make it on a running loop. The desk brings the clock, and its store stays the caller's to close."""

    def __init__(
        self, desk: Desk, folder: Path, environment: Environment, pace: Pace, loaded: Stamps | None = None
    ) -> None:
        """`loaded` is how the files stood when the desk's department was read from them."""
        self.async_desk, self._environment, self._pace = AsyncDesk(desk), environment, pace
        # With a limit on connections, hung channels would use them up and hold back a page to another.
        self._session = aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0))
        self._http = HttpClient(pace.answer)
        slack = _slack_client(environment, self._session)
        directory = Directory(slack, self.async_desk)
        self._slack_line = SlackLine(slack, directory, self.async_desk, pace)
        self._edge = SlackEdge(
            self.async_desk,
            slack,
            directory,
            bot_token=environment.bot_token or "",
            app_token=environment.app_token,
            signing_secret=environment.signing_secret,
        )
        self._timers = Timers(self.async_desk, pace)
        self._leader = Leader(self.async_desk, self._slack_line, self._http, environment, pace)
        self.reloading = Reloading(self.async_desk, folder, loaded or stamps(folder), pace)
        self._rivals = Rivals(self.async_desk, self._edge.socket, pace) if self._edge.socket else None
        self._health = Health(
            self.async_desk,
            self._edge,
            self._slack_line,
            self._timers,
            self._leader,
            self.reloading,
            self._rivals,
            pace,
        )
        # No access log: an address may hold the board's key.
        self._runner = web.AppRunner(self._application(), access_log=None, shutdown_timeout=pace.grace)
        self._loops = Tasks()

    async def listen(self, host: str, port: int) -> str:
        """Bind the port and return the address. Raises OSError if it cannot, before anything else has started."""
        await self._runner.setup()
        await web.TCPSite(self._runner, host, port).start()
        return f"http://{f'[{host}]' if ':' in host else host}:{self._runner.addresses[0][1]}"

    async def start(self) -> None:
        loop = asyncio.get_running_loop()
        self.async_desk.desk.store.listen(
            lambda: loop.is_closed() or loop.call_soon_threadsafe(self.async_desk.changed)
        )
        for work in (self._pass_on_changes, self._timers.run, self._leader.run, self.reloading.run):
            self._loops.keep_running(work, self._pace)
        if url := self._environment.heartbeat_url:
            self._loops.keep_running(lambda: self._health.keep_beating(self._http, url), self._pace)
        if self._rivals:
            self._loops.keep_running(self._rivals.run, self._pace)
        await self._edge.start()

    async def stop(self) -> None:
        """Stop accepting requests, answer those in progress, and let their messages be sent."""
        await self._runner.cleanup()
        await self._edge.stop()
        if self._leader.courier:
            await self._leader.courier.finish()
        await self._loops.cancel()
        self._slack_line.directory.close()
        await self.async_desk.close()
        await self._http.close()
        await self._session.close()

    def _application(self) -> web.Application:
        app = web.Application(client_max_size=LARGEST_BODY)
        app.router.add_get("/healthz", self._health.healthz)
        self._edge.mount(app)
        mount_cad(app, self.async_desk, self._environment.cad_token)
        mount_mail(app, self.async_desk, self._environment.cad_token)
        mount_board(app, self.async_desk, self._environment.board_token)
        mount_metrics(app, self.async_desk, self._health, self._environment.board_token)
        return app

    async def _pass_on_changes(self) -> None:
        async for _ in self.async_desk.changes():
            self._timers.stir()
            self._leader.stir()
            await asyncio.sleep(self._pace.gather)


def _slack_client(environment: Environment, session: aiohttp.ClientSession) -> WatchedClient:
    # The SDK's own retries would post twice after a lost answer.
    client = WatchedClient(environment.bot_token, environment.slack_api_url, session=session, retry_handlers=[])
    host = urlsplit(environment.slack_api_url).hostname or ""
    if host in (LOOPBACK, "localhost", "::1") or proxy_bypass(host):
        client.proxy = None  # the SDK reads HTTPS_PROXY, but not NO_PROXY
    return client
