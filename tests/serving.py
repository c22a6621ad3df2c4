"""A real `serve` against the Slack double: in this process on a clock that the test moves, or as a subprocess.

async with serving(tmp_path) as shift:                        # the howard template, by signed HTTP
    ack = await shift.slack.member("officer9").command("/oos E91")
    [request] = await shift.until(lambda: shift.posts("#chiefs"))
    await shift.later(minutes=3)                              # fires what falls due, and delivers it

folder = department_folder(tmp_path)
with SlackDouble(load_department(folder)) as slack, ServeProcess(folder, slack) as serve:
    slack.run(slack.member("officer9").command("/oos E91"))
    serve.kill()
    serve.start()
"""

import asyncio
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import aiohttp

from bot.environment import Environment
from bot.loops import Pace
from bot.serve.server import LOOPBACK, Server
from commands.desk import Desk
from policies.clock import Simulated
from policies.messages import Message, Topic
from storage.folder import load_department, write_template
from storage.store import Store, database_url
from tests.doubles.slack import SlackDouble

ROOT = Path(__file__).parent.parent
START = datetime(2026, 3, 2, 19, 0, tzinfo=UTC)  # 1400 in New York
CAD_TOKEN, BOARD_TOKEN = "double-cad-token", "double-board-token"

# Waits that a test would only sit through are short; those that a busy machine could overrun stay long.
QUICK = Pace(
    gather=0.002, tick=0.05, lead=0.05, post_gap=0, board_gap=0.05, first_retry=0.01, longest_retry=0.05,
    settle=0, recheck=0.2, heartbeat=0.05, grace=0.5, follow_ups=(0.01,) * 4, poll=0.03, idle_poll=0.1,
    saved=0.1, half_saved=0.4,
)  # fmt: skip


def department_folder(parent, template="howard", policy=""):
    """A template's files, with lines added to the end of its policy."""
    folder = Path(parent) / "department"
    write_template(folder, template, "America/New_York" if template == "general" else None)
    with (folder / "policy.toml").open("a", encoding="utf-8") as file:
        file.write(f"\n{policy}\n")
    return folder


def environment_for(slack, *, socket=False):
    """Every outside address is the double's own, so that nothing can leave this machine."""
    return slack.environment(socket=socket) | {
        "WATCHDESK_CAD_TOKEN": CAD_TOKEN,
        "WATCHDESK_BOARD_TOKEN": BOARD_TOKEN,
        "WATCHDESK_WEATHER_URL": f"{slack.address}/weather",
        "TWILIO_API_URL": f"{slack.address}/twilio",
    }


def is_board(post):
    return bool(post.metadata) and post.metadata["event_payload"]["outbox"] == "pinned-board"


def posts(slack, to):
    """What the app has posted there, apart from the pinned board."""
    return [post for post in slack.posts(to) if not is_board(post)]


class Serving:
    """A `serve` in this process. It can be stopped, and started again on the same database."""

    def __init__(self, folder, slack, *, socket=False, environment=None, pace=QUICK, clock=None, url=None):
        self.folder, self.slack, self.socket, self.pace = folder, slack, socket, pace
        self.environment = environment_for(slack, socket=socket) | (environment or {})
        self.clock, self.url, self.server = clock or Simulated(START), url or database_url(folder), None

    async def start(self):
        self.store = Store.open(self.url)
        self.desk = Desk(load_department(self.folder), self.store, self.clock)
        self.desk.open()
        self.server = Server(self.desk, self.folder, Environment.read(self.environment), self.pace)
        self.async_desk = self.server.async_desk
        self.address = await self.server.listen(LOOPBACK, 0)
        self.http = aiohttp.ClientSession(self.address)
        await self.server.start()
        if not self.socket:
            self.slack.events_url = f"{self.address}/slack/events"

    async def stop(self):
        if server := self.server:
            self.server = None
            await self.http.close()
            await server.stop()
            self.store.close()

    async def restart(self):
        await self.stop()
        await self.start()

    def posts(self, to):
        return posts(self.slack, to)

    def boards(self):
        return [post for post in self.slack.posts(self.desk.department.policy.channels.dispatch) if is_board(post)]

    async def until(self, look, seconds=10):
        return await self.slack.until(look, seconds)

    async def until_health(self, look, seconds=10):
        """The body of /healthz, with its `code`, once `look(body)` is true."""
        async with asyncio.timeout(seconds):
            while not look(health := await self.health()):
                await asyncio.sleep(0.01)
        return health

    async def delivered(self):
        """Wait until nothing is due and the outbox is empty."""

        def quiet():
            due = self.store.board().next_due()
            return not (due and due <= self.clock()) and not self.store.outbox.count_waiting()

        await self.until(quiet)

    def jump(self, **span):
        self.clock.at += timedelta(**span)
        self.async_desk.changed()

    async def later(self, **span):
        """Move the clock on, from one deadline to the next, and wait for all that they send."""
        end = self.clock.at + timedelta(**span)
        await self.delivered()
        while self.clock.at < end:
            self.clock.at = min(end, self.store.board().next_due() or end)
            self.async_desk.changed()
            await self.delivered()

    def message(self, to, text, topic=Topic.STATUS, **more):
        return Message(self.clock(), to, topic, text, **more)

    def send(self, *messages):
        """Put messages straight into the outbox, in one commit."""
        self.store.outbox.add(messages)
        self.async_desk.changed()

    async def get(self, path, **arguments):
        async with self.http.get(path, **arguments) as response:
            return response.status, await response.text()

    async def health(self):
        status, text = await self.get("/healthz")
        return json.loads(text) | {"code": status}

    async def cad(self, events=None, *, token=CAD_TOKEN, headers=None, **arguments):
        headers = {"Authorization": f"Bearer {token}", **(headers or {})}
        async with self.http.post("/cad", json=events, headers=headers, **arguments) as response:
            return response.status, await response.json(content_type=None)


@asynccontextmanager
async def serving(tmp_path, template="howard", *, policy="", folder=None, rate_limits=False, before=None, **options):
    """A `Serving` that hears and has pinned its board; or, after `before(slack)`, one that has only just started."""
    folder = folder or department_folder(tmp_path, template, policy)
    with SlackDouble(load_department(folder), rate_limits=rate_limits) as slack:
        shift = Serving(folder, slack, **options)
        if before:
            before(slack)
        await shift.start()
        try:
            if not before:
                await shift.until(lambda: any(board.pinned for board in shift.boards()))
                await shift.until_health(lambda health: health["code"] == 200)
            yield shift
        finally:
            slack.faults.clear()
            await shift.stop()


class ServeProcess:
    """`watchdesk serve` as its own process, on the real clock and a free port. Its methods block."""

    def __init__(self, folder, slack, *, socket=False, environment=None, prefix=()):
        self.folder, self.slack, self.socket, self.prefix = folder, slack, socket, prefix
        self.environment = outside_environment() | environment_for(slack, socket=socket) | (environment or {})
        self.process = self.address = self._log = None

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()
        self._log.unlink()

    def start(self, *, wait=True):
        """With `wait`, until /healthz answers 200. By HTTP, the double's requests then go to this process."""
        if not self._log:
            handle, name = tempfile.mkstemp(prefix="serve-", suffix=".log")
            os.close(handle)
            self._log = Path(name)
        self._seen = len(self.log)
        with self._log.open("ab") as log:
            command = [*self.prefix, *watchdesk("serve", self.folder, "--port", 0)]
            self.process = subprocess.Popen(command, env=self.environment, cwd=ROOT, stdout=log, stderr=log)
        try:
            return self.ready() if wait else self
        except BaseException:
            self.kill()
            raise

    def ready(self, seconds=60):
        self.address = self.until(self._announced, seconds)
        if not self.socket:
            self.slack.events_url = f"{self.address}/slack/events"
        self.until(lambda: self.get("/healthz")[0] == 200, seconds)
        return self

    def until(self, look, seconds=10):
        deadline = time.monotonic() + seconds
        while not (seen := look()):
            assert self.process.poll() is None, f"serve has ended:\n{self.log}"
            assert time.monotonic() < deadline, f"it never happened:\n{self.log}"
            time.sleep(0.02)
        return seen

    @property
    def log(self):
        """Everything that it has printed, over all its starts."""
        return self._log.read_text(errors="replace")

    def get(self, path):
        try:
            with build_opener(ProxyHandler({})).open(self.address + path, timeout=10) as response:
                return response.status, response.read().decode()
        except HTTPError as error:
            with error:
                return error.code, error.read().decode()

    def health(self):
        status, text = self.get("/healthz")
        return json.loads(text) | {"code": status}

    def reload(self):
        self.process.send_signal(signal.SIGHUP)

    def terminate(self):
        """SIGTERM. Gives the exit code."""
        self.process.terminate()
        return self.process.wait(30)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _announced(self):
        lines = (line for line in self.log[self._seen :].splitlines(keepends=True) if line.endswith("}\n"))
        return next((json.loads(line)["address"] for line in lines if '"address":' in line), None)


def watchdesk(*arguments):
    return [sys.executable, "-c", "from bot.cli.main import main; main()", *map(str, arguments)]


def outside_environment():
    """This machine's, less anything that would point `serve` at a real service."""
    return {
        name: value for name, value in os.environ.items() if not name.startswith(("SLACK_", "TWILIO_", "WATCHDESK_"))
    }
