"""A web server on loopback, which stands in for a calendar's host and for a service that takes alerts."""

from aiohttp import web

from tests.doubles.loopback import LoopbackDouble, meet


class WebDouble(LoopbackDouble):
    """Each path is one word. A fault in `faults` meets every request for its path."""

    def __init__(self):
        self.pages, self.faults, self.posted, self.asked = {}, {}, [], []

    def alert_url(self, path):
        return f"{self.address.replace('http', 'json', 1)}/{path}"

    def alerts(self, path):
        return [body["message"] for to, body in self.posted if to == path]

    def routes(self):
        return [web.route("*", "/{path}", self._answer)]

    async def _answer(self, request):
        self.asked.append(path := request.match_info["path"])
        if path in self.faults:
            return await meet(request, self.faults[path])
        if request.method == "POST":
            self.posted.append((path, await request.json()))
        return web.Response(text=self.pages.get(path, ""))
