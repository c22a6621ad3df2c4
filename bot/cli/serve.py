"""`watchdesk serve`."""

import asyncio
import contextlib
import errno
import gc
import logging
import signal
import socket
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import department_or_exit, fail
from bot.environment import BadEnvironment, Environment
from bot.loops import Pace, Tasks
from bot.serve.logs import start_logging
from bot.serve.server import LOOPBACK, Server
from commands.desk import Desk
from storage.folder.changes import Stamps, stamps
from storage.store import BadDatabase, NotRecorded, Store, database_url

log = logging.getLogger(__name__)


def serve(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    host: Annotated[str, typer.Option(help="The address to listen on. 0.0.0.0 opens it to the network.")] = LOOPBACK,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 3000,
) -> None:
    """Run the bot. It needs SLACK_BOT_TOKEN, and SLACK_APP_TOKEN or SLACK_SIGNING_SECRET."""
    loaded, department = stamps(folder), department_or_exit(folder)
    try:
        environment = Environment.read()
        environment.require_slack()
        start_logging(environment)
        with Store.open(database_url(folder), folder) as store:
            desk = Desk(department, store, lambda: datetime.now(UTC))
            desk.open()
            asyncio.run(_serve(desk, folder, loaded, environment, host, port))
    except (BadEnvironment, BadDatabase) as error:
        fail(str(error))
    except NotRecorded as error:
        fail(f"The database cannot be written: {error}. Check the disk, and that no other program has it locked.")


async def _serve(desk: Desk, folder: Path, loaded: Stamps, environment: Environment, host: str, port: int) -> None:
    server, reloads, stopping = Server(desk, folder, environment, Pace(), loaded), Tasks(), asyncio.Event()
    loop = asyncio.get_running_loop()
    with contextlib.suppress(NotImplementedError):  # Windows has no signal handlers; Ctrl-C still stops it there
        loop.add_signal_handler(signal.SIGTERM, stopping.set)
        loop.add_signal_handler(signal.SIGINT, stopping.set)
        loop.add_signal_handler(signal.SIGHUP, lambda: reloads.start(server.reloading.reload()))
    try:
        try:
            address = await server.listen(host, port)
        except (OSError, UnicodeError) as error:
            fail(_cannot_listen(error, host, port))
        await server.start()
        gc.freeze()  # or each full collection walks every loaded library, and a sender waits for that
        transport = "Socket Mode" if environment.app_token else "HTTP"
        log.info("serving %s", desk.department.policy.name, extra={"address": address, "slack": transport})
        await stopping.wait()
        log.info("stopping")
    finally:
        await reloads.cancel()
        await server.stop()


def _cannot_listen(error: Exception, host: str, port: int) -> str:
    if isinstance(error, OSError) and not isinstance(error, socket.gaierror):
        if error.errno == errno.EADDRINUSE:
            return f"Port {port} is already in use, perhaps by another watchdesk. Stop that, or choose another --port."
        if error.errno == errno.EACCES:
            return f"This user may not listen on port {port}. Choose a --port above 1023."
    return f'"{host}" is not an address of this machine. Leave out --host, or use 0.0.0.0 for all of them.'
