"""The baselines, each run as a process: a stock Bolt app that does nothing, and a tuned one with one durable write."""

import os
import socket
import sqlite3
import sys

from aiohttp import web
from slack_bolt.async_app import AsyncAck, AsyncApp
from slack_sdk.web.async_client import AsyncWebClient


def stock(client: AsyncWebClient) -> AsyncApp:
    app = AsyncApp(client=client)

    @app.command("/oos")
    async def oos(ack: AsyncAck) -> None:
        await ack("Recorded.")

    return app


def tuned(client: AsyncWebClient, file: str) -> AsyncApp:
    """It writes on the event loop, which is the quickest way and one that a real app could not take."""
    app = AsyncApp(client=client, process_before_response=True)
    database = sqlite3.connect(file, isolation_level=None)
    database.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE report (text TEXT)")

    @app.command("/oos")
    async def oos(ack: AsyncAck, command: dict[str, str]) -> None:
        database.execute("INSERT INTO report VALUES (?)", (command["text"],))
        await ack("Recorded.")

    return app


if __name__ == "__main__":
    slack = AsyncWebClient(os.environ.pop("SLACK_BOT_TOKEN"), os.environ["SLACK_API_URL"])
    slack.proxy = None
    bolt = tuned(slack, sys.argv[1]) if sys.argv[1:] else stock(slack)
    listening = socket.create_server(("127.0.0.1", 0))
    print(f"http://127.0.0.1:{listening.getsockname()[1]}", flush=True)
    web.run_app(bolt.web_app(), sock=listening, print=None, access_log=None)
