"""`POST /cad/mail`: one message, or a pager's plain text, as the body."""

import asyncio
import logging

from aiohttp import web

from bot.access import has_bearer_token
from bot.async_desk import AsyncDesk
from bot.feeds.cad import LARGEST_BODY
from storage.store import NotRecorded

log = logging.getLogger(__name__)


def mount_mail(app: web.Application, async_desk: AsyncDesk, token: str | None) -> None:
    """With no token, the route does not exist."""
    if not token:
        return

    async def mail(request: web.Request) -> web.Response:
        if not has_bearer_token(request, token):
            why = "Send the header 'Authorization: Bearer' with the value of WATCHDESK_CAD_TOKEN."
            return _refusal(401, why, {"WWW-Authenticate": "Bearer"})
        if not async_desk.department.mail:
            return _refusal(409, "No format has been learnt. Run `watchdesk mail learn`, and reload watchdesk.")
        from commands.mail.opening import arrival  # loaded only where mail is read

        try:
            raw = await _body(request)
        except (web.RequestPayloadError, ConnectionError):
            return _refusal(400, "The body was cut short, or is not encoded as its headers say.")
        if not raw.strip():
            return _refusal(400, "The body is empty. Send the message, or the pager's text, as the body.")
        try:
            answer = await async_desk.submit(await async_desk.call(arrival, raw))
        except NotRecorded:
            return _refusal(503, "The database could not take the message. Send it again.", {"Retry-After": "1"})
        if not answer.ok:
            return _refusal(413 if len(raw) > LARGEST_BODY else 400, answer.text)
        return web.json_response({"applied": answer.applied, "result": answer.text})

    app.router.add_post("/cad/mail", mail)


async def _body(request: web.Request) -> bytes:
    """No more than it takes to know that it is too large."""
    try:
        return await request.content.readexactly(LARGEST_BODY + 1)
    except asyncio.IncompleteReadError as whole:
        return whole.partial


def _refusal(status: int, why: str, headers: dict[str, str] | None = None) -> web.Response:
    log.warning("refused dispatch mail: %s", why, extra={"status": status})
    return web.json_response({"error": why}, status=status, headers=headers)
