"""Templates, static files and the headers that every page carries."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from aiohttp import web
from jinja2 import Environment, FileSystemLoader, StrictUndefined

CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
# The board's address holds its key, so it goes to no cache and in no Referer.
HEADERS = {
    "Content-Security-Policy": CONTENT_POLICY,
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
# Not left to `mimetypes`, which on some systems calls a script plain text.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def templates(folder: Path) -> Environment:
    loader = FileSystemLoader(folder)
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def page(html: str) -> web.Response:
    return web.Response(text=html, content_type="text/html", headers=HEADERS)


def mount_assets(app: web.Application, prefix: str, folder: Path) -> None:
    """One route for each file, so that no part of a request is ever used as a path."""
    for path in folder.iterdir():
        if path.suffix in _TYPES:
            app.router.add_get(f"{prefix}/{path.name}", _asset(path))


def _asset(path: Path) -> Callable[[web.Request], Awaitable[web.Response]]:
    body = path.read_bytes()

    async def asset(_: web.Request) -> web.Response:
        return web.Response(body=body, content_type=_TYPES[path.suffix], charset="utf-8", headers=HEADERS)

    return asset
