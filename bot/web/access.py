"""The token in front of the read-only routes."""

import hmac

from aiohttp import web


def require_token(request: web.Request, token: str) -> None:
    """Raise 401 unless the request carries the token, as `key` or as a bearer token."""
    scheme, _, bearer = request.headers.get("Authorization", "").partition(" ")
    key = request.query.get("key", "")
    # A token pasted into an address keeps its "+", which a query string reads as a space.
    offered = (key, key.replace(" ", "+"), bearer.strip() if scheme.lower() == "bearer" else "")
    if not token or not any(_same(each, token) for each in offered):
        raise web.HTTPUnauthorized(
            text="The key is missing or wrong. Add ?key=... with the value of WATCHDESK_BOARD_TOKEN.\n",
            headers={"WWW-Authenticate": "Bearer", "Cache-Control": "no-store"},
        )


def _same(offered: str, token: str) -> bool:
    return hmac.compare_digest(offered.encode(errors="surrogatepass"), token.encode(errors="surrogatepass"))
