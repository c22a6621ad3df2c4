"""`serve` as a process whose clock moves on by the minutes that it reads from standard input."""

import asyncio
import sys
from datetime import UTC, datetime
from pathlib import Path

from bot.environment import Environment
from bot.loops import Pace
from bot.serve.server import LOOPBACK, Server
from commands.desk import Desk
from commands.rehearsal import run_until
from policies.clock import Simulated, minutes
from storage.folder import load_department
from storage.store import Store, database_url


async def serve(folder: Path) -> None:
    clock = Simulated(datetime.now(UTC))
    desk = Desk(load_department(folder), Store.open(database_url(folder)), clock)
    desk.open()
    server = Server(desk, folder, Environment.read(), Pace(post_gap=0.001, board_gap=0.2))
    address = await server.listen(LOOPBACK, 0)
    await server.start()
    print(address, flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        await server.async_desk.call(run_until, desk, clock, clock.at + minutes(float(line)))
        server.async_desk.changed()
        print(desk.store.outbox.count_waiting(), flush=True)


if __name__ == "__main__":
    asyncio.run(serve(Path(sys.argv[1])))
