"""Serving the demo on loopback until it is told to stop."""

import asyncio
import os
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

from aiohttp import web

from bot.demo.origin import LOOPBACK
from bot.demo.routes import demo_app
from policies.department import Department

USUAL_PORT = 8765


def listen(port: int | None) -> socket.socket:
    """On that port; or, with none asked for, on the usual one or else any that is free."""
    if port is None:
        with suppress(OSError):
            return socket.create_server((LOOPBACK, USUAL_PORT))
    return socket.create_server((LOOPBACK, port or 0))


async def serve(department: Department, listener: socket.socket, ready: Callable[[str], None]) -> None:
    stop = asyncio.Event()
    for sign in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # Windows, where Ctrl-C cancels this task instead
            asyncio.get_running_loop().add_signal_handler(sign, stop.set)
    runner = web.AppRunner(demo_app(department), access_log=None, shutdown_timeout=2)
    await runner.setup()
    try:
        await web.SockSite(runner, listener).start()
        ready(f"http://{LOOPBACK}:{listener.getsockname()[1]}/")
        await stop.wait()
    finally:
        await runner.cleanup()


def open_browser(address: str) -> None:
    """Only for someone at a terminal with a display: without one, `webbrowser` would start a text browser."""
    display = sys.platform in ("darwin", "win32") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if display and sys.stdout.isatty():
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
