"""The demo's page, its events, and the one route that the page posts to."""

import asyncio
import secrets
import time
from collections.abc import AsyncIterator
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Literal

from aiohttp import web
from pydantic import BaseModel, Field, StringConstraints, ValidationError
from pydantic_core import to_json

from bot.async_desk import AsyncDesk
from bot.demo.casting import dispatcher
from bot.demo.origin import same_origin_only
from bot.demo.pasting import sample
from bot.demo.visit import Result, Seat, Visit
from bot.wallboard import mount_board
from bot.wallboard.events import Streams
from bot.wallboard.pages import HEADERS, mount_assets, page, templates
from policies.department import Department

TICK_SECONDS = 0.5
_HERE = Path(__file__).parent
_Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=4000)]


class Act(BaseModel):
    """Something that the visitor did."""

    does: Literal["type", "press", "submit", "paste", "jump", "morning", "step", "restart"]
    handle: _Text
    room: _Text
    thread: int | None = None
    text: _Text = ""  # what was typed, or a button's value
    mail: Annotated[str, StringConstraints(max_length=100_000)] = ""  # not trimmed: it may be in columns
    form: _Text | None = None
    values: dict[str, _Text] = Field(default_factory=dict)
    minutes: float = Field(default=0, ge=0, le=24 * 60)
    step: int = 0

    def on(self, visit: Visit) -> Result:
        seat = Seat(self.handle, self.room, self.thread)
        match self.does:
            case "type":
                return visit.type(seat, self.text)
            case "press":
                return visit.press(seat, self.text, self.form)
            case "submit":
                return visit.submit(seat, self.form or "", self.values)
            case "paste":
                return visit.paste(seat, self.mail)
            case "jump":
                visit.pass_time(timedelta(minutes=self.minutes))
                return Result()
            case "morning":
                return visit.skip_to_morning(self.handle)
            case "step":
                return visit.take_step(self.handle, self.step)
            case "restart":
                return visit.restart()


def demo_app(department: Department) -> web.Application:
    app = web.Application(middlewares=[same_origin_only])
    visit = Visit(department)
    async_desk = AsyncDesk(visit.sandbox.desk)
    key = secrets.token_urlsafe(12)
    html = _page(visit, key)

    async def home(_: web.Request) -> web.Response:
        return page(html)

    async def act(request: web.Request) -> web.Response:
        try:
            asked = Act.model_validate_json(await request.read())
        except ValidationError as error:
            problem = error.errors()[0]
            raise web.HTTPBadRequest(text=f"{'.'.join(map(str, problem['loc'])) or 'body'}: {problem['msg']}") from None
        result = await async_desk.call(asked.on, visit)
        async_desk.desk = visit.sandbox.desk  # a restart makes a new one
        async_desk.changed()
        return web.Response(body=to_json(result), content_type="application/json", headers=HEADERS)

    async def running(_: web.Application) -> AsyncIterator[None]:
        ticking = asyncio.create_task(_tick(async_desk, visit))
        yield
        ticking.cancel()
        await async_desk.close()
        visit.sandbox.close()

    app.cleanup_ctx.append(running)
    app.router.add_get("/", home)
    app.router.add_get(
        "/demo/events", Streams(app, async_desk, lambda: async_desk.call(visit.frame)).serve, allow_head=False
    )
    app.router.add_post("/demo/act", act)
    mount_assets(app, "/demo/assets", _HERE / "assets")
    mount_board(app, async_desk, key)
    return app


async def _tick(async_desk: AsyncDesk, visit: Visit) -> None:
    """Between jumps, the simulated clock keeps pace with the real one."""
    last = time.monotonic()
    while True:
        await asyncio.sleep(TICK_SECONDS)
        last, before = time.monotonic(), last
        if await async_desk.call(visit.pass_time, timedelta(seconds=last - before)):
            async_desk.changed()


def _page(visit: Visit, key: str) -> str:
    view = visit.sandbox.desk.view()
    channels = view.policy.channels
    workspace = {
        "handle": dispatcher(view).handle,
        "channels": list(dict.fromkeys((channels.dispatch, channels.chiefs, channels.bulletin))),
        "people": {
            person.handle: {
                "name": person.name,
                "room": person.station and view.department.stations[person.station].channel,
            }
            for person in view.department.people.values()
        },
    }
    template = templates(_HERE / "templates").get_template("demo.html")
    return template.render(
        policy=view.policy,
        people=view.department.people.values(),
        workspace=workspace,
        dispatch=sample(view.department),
        key=key,
    )
