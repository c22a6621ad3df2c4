"""The weather service, as a respx route. No request through httpx leaves the process while it stands."""

import re

import httpx


class WeatherDouble:
    def __init__(self, router):
        self.active, self.faults, self.requests = [], [], []
        router.get(host="127.0.0.1", path="/weather/alerts/active").mock(side_effect=self._answer)

    async def _answer(self, request):
        self.requests.append(request)
        if self.faults:
            return await _meet(self.faults.pop(0))
        if not re.fullmatch(r"watchdesk\S* \(.+\)", request.headers["User-Agent"]):
            return httpx.Response(403)
        return httpx.Response(200, json={"features": [{"properties": alert} for alert in self.active]})


def alert(id, event="Tornado Warning", *, replaces=(), **properties):
    return {
        "id": id,
        "event": event,
        "severity": "Extreme",
        "messageType": "Update" if replaces else "Alert",
        "references": [{"identifier": earlier} for earlier in replaces],
        "expires": "2026-03-02T16:00:00-05:00",
        "ends": None,
        **properties,
    }


async def _meet(fault):
    if isinstance(fault, Exception):
        raise fault
    return fault if isinstance(fault, httpx.Response) else await fault()
