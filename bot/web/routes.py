"""`/board` and `/api/state`."""

from aiohttp import web

from bot.watch import Watch
from bot.web.access import require_token
from commands.state import state


def mount_board(app: web.Application, watch: Watch, token: str | None) -> None:
    """With no token, none of these routes exists."""
    if not token:
        return

    async def api_state(request: web.Request) -> web.Response:
        require_token(request, token)
        return web.json_response(await watch.call(state, await watch.view()), headers={"Cache-Control": "no-store"})

    app.router.add_get("/api/state", api_state)
