"""Socket Mode: addresses that work once, `hello`, envelopes and their acknowledgements."""

import asyncio
import itertools

from aiohttp import WSMsgType, web


class Sockets:
    def __init__(self):
        self.open = []
        self.connections = 0  # ever made
        self.refuse = 0  # how many of the next connections fail, using up their address
        self.turn_away = None  # a reason: each new connection gets that in place of `hello`
        self.elsewhere = 0  # connections that other programs hold to this app
        self.silent = False  # pings go unanswered, as on a line that has died
        self._numbers, self._tickets, self._waiting = itertools.count(1), set(), {}

    def new_url(self, address):
        ticket = str(next(self._numbers))
        self._tickets.add(ticket)
        return f"{address.replace('http', 'ws', 1)}/link?ticket={ticket}"

    async def accept(self, request):
        ticket = request.query.get("ticket")
        if ticket not in self._tickets:
            raise web.HTTPUnauthorized
        self._tickets.remove(ticket)
        if self.refuse:
            self.refuse -= 1
            raise web.HTTPServiceUnavailable
        socket = web.WebSocketResponse(autoping=False, timeout=0.2)
        await socket.prepare(request)
        if self.turn_away:
            await socket.send_json({"type": "disconnect", "reason": self.turn_away})
            return socket
        await socket.send_json({"type": "hello", "num_connections": len(self.open) + self.elsewhere + 1})
        self.open.append(socket)
        self.connections += 1
        try:
            async for message in socket:
                if message.type is WSMsgType.PING and not self.silent:
                    await socket.pong(message.data)
                elif message.type is WSMsgType.TEXT:
                    waiting = self._waiting.get(message.json()["envelope_id"])
                    if waiting and not waiting.done():
                        waiting.set_result(message.json().get("payload"))
        finally:
            if socket in self.open:
                self.open.remove(socket)
        return socket

    async def send(self, kind, payload, retry):
        """Each connection takes its turn. Gives the acknowledgement's payload."""
        if not self.open:
            raise ConnectionError("no Socket Mode connection is open")
        number = next(self._numbers)
        name, accepts = f"envelope-{number}", kind != "events_api"
        envelope = {"envelope_id": name, "type": kind, "payload": payload, "accepts_response_payload": accepts}
        self._waiting[name] = asyncio.get_running_loop().create_future()
        try:
            await self.open[number % len(self.open)].send_json(envelope | {"retry_attempt": retry})
            return await self._waiting[name]
        finally:
            del self._waiting[name]

    async def disconnect(self, reason):
        """With a reason, Slack asks for a new connection and sends no more on the old. With none, it just closes."""
        old, self.open = self.open, []
        for socket in old:
            await (socket.send_json({"type": "disconnect", "reason": reason}) if reason else socket.close())
