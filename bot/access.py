"""The tokens in front of the routes, compared in constant time."""

import hmac

from aiohttp import web


def has_bearer_token(request: web.Request, token: str) -> bool:
    scheme, _, offered = request.headers.get("Authorization", "").partition(" ")
    return _same(offered.strip(), token) and scheme.lower() == "bearer"


def require_token(request: web.Request, token: str) -> None:
    """Raise 401 unless the request carries the token, as `key` or as a bearer token."""
    key = request.query.get("key", "")
    # A token pasted into an address keeps its "+", which a query string reads as a space.
    if not token or not (_same(key, token) or _same(key.replace(" ", "+"), token) or has_bearer_token(request, token)):
        raise web.HTTPUnauthorized(
            text="The key is missing or wrong. Add ?key=... with the value of WATCHDESK_BOARD_TOKEN.\n",
            headers={"WWW-Authenticate": "Bearer", "Cache-Control": "no-store"},
        )


def _same(offered: str, token: str) -> bool:
    return hmac.compare_digest(offered.encode(errors="surrogatepass"), token.encode(errors="surrogatepass"))
