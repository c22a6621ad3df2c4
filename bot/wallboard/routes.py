"""`/board` with its events and files, and `/api/state`."""

from pathlib import Path

from aiohttp import web

from bot.access import require_token
from bot.async_desk import AsyncDesk
from bot.wallboard.events import Streams
from bot.wallboard.pages import HEADERS, mount_assets, page
from bot.wallboard.wall import Wall
from commands.state import state


def mount_board(app: web.Application, async_desk: AsyncDesk, token: str | None) -> None:
    """With no token, none of these routes exists."""
    if not token:
        return
    wall = Wall()
    streams = Streams(app, async_desk, lambda: async_desk.call(wall.frame, async_desk.desk))

    async def board(request: web.Request) -> web.Response:
        require_token(request, token)
        return page(await async_desk.call(wall.page, await async_desk.view()))

    async def events(request: web.Request) -> web.StreamResponse:
        require_token(request, token)
        return await streams.serve(request)

    async def api_state(request: web.Request) -> web.Response:
        require_token(request, token)
        return web.json_response(await async_desk.call(state, await async_desk.view()), headers=HEADERS)

    app.router.add_get("/board", board)
    app.router.add_get("/board/events", events, allow_head=False)
    app.router.add_get("/api/state", api_state)
    mount_assets(app, "/board/assets", Path(__file__).parent / "assets")
