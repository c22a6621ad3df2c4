"""`POST /cad`: events from the dispatch system. A batch is checked whole before any of it is applied."""

import codecs
import logging

from aiohttp import web
from pydantic_core import from_json

from bot.access import has_bearer_token
from bot.async_desk import AsyncDesk
from commands.feed.batches import fires_in, read_events
from commands.inputs import CadBatch, RefusedBatch
from storage.store import NotRecorded

log = logging.getLogger(__name__)

LARGEST_BODY = 1024 * 1024
DEEPEST = 20
EXAMPLE = {"id": "cad-1", "unit": "E71", "status": "dispatched"}


def mount_cad(app: web.Application, async_desk: AsyncDesk, token: str | None) -> None:
    """With no token, the route does not exist."""
    if not token:
        return

    async def cad(request: web.Request) -> web.Response:
        if not has_bearer_token(request, token):
            why = "Send the header 'Authorization: Bearer' with the value of WATCHDESK_CAD_TOKEN. Nothing was applied."
            return _refusal(401, why, headers={"WWW-Authenticate": "Bearer"})
        status = 400
        try:
            batch = await async_desk.call(read_batch, await _body(request), request.charset)
        except web.HTTPRequestEntityTooLarge:
            status, batch = 413, RefusedBatch("size", "The body is over 1 MB. Send smaller batches.")
        except (web.RequestPayloadError, ConnectionError):
            batch = RefusedBatch("body", "The body was cut short, or is not encoded as its headers say.")
        if isinstance(batch, RefusedBatch):
            await async_desk.submit(batch)
            return _refusal(status, f"{batch.why} Nothing was applied.")
        try:
            answer = await async_desk.submit(batch)
        except NotRecorded:
            why = "The database could not take all of the events. Send them all again: repeats change nothing."
            return _refusal(503, why, {"Retry-After": "1"})
        ignored = [{"id": event, "why": why} for event, why in answer.ignored]
        return web.json_response({"applied": answer.applied, "ignored": ignored})

    app.router.add_post("/cad", cad)


def read_batch(body: bytes, charset: str | None = None) -> CadBatch | RefusedBatch:
    body = body.removeprefix(codecs.BOM_UTF8)
    try:
        parsed = from_json(body.decode(charset or "utf-8"), allow_inf_nan=False)
    except (ValueError, LookupError, TypeError) as error:
        return RefusedBatch("body", f"The body is not JSON in UTF-8: {error}.", fires_in(_salvaged(body)))
    if _deeper_than(parsed, DEEPEST):
        return RefusedBatch("body", f"The body is nested more than {DEEPEST} levels deep.")
    return read_events(parsed)


def _salvaged(body: bytes) -> object:
    """As much as can be read of a body that is cut short or wrongly encoded."""
    try:
        return from_json(body.decode(errors="replace"), allow_partial=True)
    except ValueError:
        return None


async def _body(request: web.Request) -> bytes:
    if (length := request.content_length or 0) > LARGEST_BODY:
        raise web.HTTPRequestEntityTooLarge(LARGEST_BODY, length)
    return await request.read()


def _deeper_than(value: object, levels: int) -> bool:
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return levels < 0 or any(_deeper_than(item, levels - 1) for item in inside)


def _refusal(status: int, why: str, headers: dict[str, str] | None = None) -> web.Response:
    log.warning("refused the dispatch system's events: %s", why, extra={"status": status})
    example = {"example": EXAMPLE} if status == 400 else {}
    return web.json_response({"error": why, **example}, status=status, headers=headers)
