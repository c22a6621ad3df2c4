"""`POST /cad`: events from the dispatch system. A batch is applied whole or not at all."""

import codecs
import logging

from aiohttp import web
from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails, from_json

from bot.access import has_bearer_token
from bot.async_desk import AsyncDesk
from commands.inputs import CadBatch, CadEvent
from storage.store import NotRecorded

log = logging.getLogger(__name__)

LARGEST_BODY = 1024 * 1024
DEEPEST = 20
PROBLEMS_SHOWN = 5
EXAMPLE = {"id": "cad-1", "unit": "E71", "status": "dispatched"}

_EVENT = TypeAdapter(CadEvent)


class BadBatch(Exception):
    """Its text says what is wrong with the body."""


def mount_cad(app: web.Application, async_desk: AsyncDesk, token: str | None) -> None:
    """With no token, the route does not exist."""
    if not token:
        return

    async def cad(request: web.Request) -> web.Response:
        if not has_bearer_token(request, token):
            why = "Send the header 'Authorization: Bearer' with the value of WATCHDESK_CAD_TOKEN."
            return _refusal(401, why, headers={"WWW-Authenticate": "Bearer"})
        try:
            answer = await async_desk.submit(await async_desk.call(read_batch, await _body(request), request.charset))
        except web.HTTPRequestEntityTooLarge:
            return _refusal(413, "The body is over 1 MB. Send smaller batches.")
        except BadBatch as bad:
            return _refusal(400, str(bad))
        except NotRecorded:
            return _refusal(503, "The database could not take the events. Send them again.", {"Retry-After": "1"})
        ignored = [{"id": event, "why": why} for event, why in answer.ignored]
        return web.json_response({"applied": answer.applied, "ignored": ignored})

    app.router.add_post("/cad", cad)


def read_batch(body: bytes, charset: str | None = None) -> CadBatch:
    try:
        parsed = from_json(body.removeprefix(codecs.BOM_UTF8).decode(charset or "utf-8"), allow_inf_nan=False)
    except (ValueError, LookupError, TypeError) as error:
        raise BadBatch(f"The body is not JSON in UTF-8: {error}.") from None
    if _deeper_than(parsed, DEEPEST):
        raise BadBatch(f"The body is nested more than {DEEPEST} levels deep.")
    events, problems = [], []
    for number, item in enumerate(parsed if isinstance(parsed, list) else [parsed], 1):
        try:
            events.append(_EVENT.validate_python(item))
        except ValidationError as error:
            problems += [_problem(number, details) for details in error.errors()]
        if len(problems) >= PROBLEMS_SHOWN:
            break
    if problems:
        raise BadBatch(" ".join(problems))
    return CadBatch(tuple(events))


async def _body(request: web.Request) -> bytes:
    if (length := request.content_length or 0) > LARGEST_BODY:
        raise web.HTTPRequestEntityTooLarge(LARGEST_BODY, length)
    try:
        return await request.read()
    except (web.RequestPayloadError, ConnectionError):
        raise BadBatch("The body was cut short, or is not encoded as its headers say.") from None


def _deeper_than(value: object, levels: int) -> bool:
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return levels < 0 or any(_deeper_than(item, levels - 1) for item in inside)


def _problem(number: int, details: ErrorDetails) -> str:
    where = "".join(f", {name}" for name in details["loc"])
    return (
        f"Event {number}{where}: {'Input should be an object' if details['type'] == 'model_type' else details['msg']}."
    )


def _refusal(status: int, why: str, headers: dict[str, str] | None = None) -> web.Response:
    log.warning("refused the dispatch system's events: %s", why, extra={"status": status})
    example = {"example": EXAMPLE} if status == 400 else {}
    return web.json_response({"error": f"{why} Nothing was applied.", **example}, status=status, headers=headers)
