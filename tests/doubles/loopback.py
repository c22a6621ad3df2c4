"""What the stand-ins for outside services share: a real server on loopback, and ways to make it fail."""

import asyncio
import threading

from aiohttp import web

HANG, DROP = "hang", "drop"  # no answer ever comes; the connection closes with none


class LoopbackDouble:
    """It serves from a thread of its own, so it suits sync and async tests, and a `serve` in another process."""

    def routes(self):
        raise NotImplementedError

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        asyncio.run_coroutine_threadsafe(self._start(), self._loop).result()
        return self

    def __exit__(self, *_):
        asyncio.run_coroutine_threadsafe(self._runner.cleanup(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _start(self):
        app = web.Application()
        app.add_routes(self.routes())
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.01, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.address = f"http://127.0.0.1:{self._runner.addresses[0][1]}"


async def meet(request, fault):
    """Answer with a fault: `HANG`, `DROP`, an HTTP status, or a status and a body."""
    if fault == HANG:
        await asyncio.Event().wait()
    if fault == DROP:
        request.transport.abort()
        return web.Response()
    status, body = fault if isinstance(fault, tuple) else (fault, "")
    return web.Response(status=status, text=body) if isinstance(body, str) else web.json_response(body, status=status)
