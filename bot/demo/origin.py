"""The demo asks for no password, so it answers only its own page, at its own loopback address."""

from aiohttp import web
from aiohttp.typedefs import Handler

LOOPBACK = "127.0.0.1"
_OWN_NAMES = (LOOPBACK, "localhost")


@web.middleware
async def same_origin_only(request: web.Request, handler: Handler) -> web.StreamResponse:
    headers = request.headers
    host = headers.get("Host", "")
    # Another site's name can be pointed at this machine, so the name is checked. The port may be a tunnel's.
    own_name = host.partition(":")[0].lower() in _OWN_NAMES
    own_origin = headers.get("Origin", f"http://{host}") == f"http://{host}"
    follows_a_link = request.method == "GET" and headers.get("Sec-Fetch-Dest") == "document"
    own_site = follows_a_link or headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
    if not (own_name and own_origin and own_site):
        raise web.HTTPForbidden(text="The demo answers only its own page. Open the address that it printed.\n")
    return await handler(request)
