"""The National Weather Service on loopback, and alerts in its form."""

import re

from aiohttp import web

from tests.doubles.loopback import LoopbackDouble, meet

ZONES = {"MDZ005": "Carroll", "MDC027": "Howard", "MDC013": "Carroll"}


class WeatherDouble(LoopbackDouble):
    """Each of `faults` meets one request. An alert with zone codes is listed only for those zones."""

    def __init__(self):
        self.active, self.faults, self.requests = [], [], []

    def environment(self):
        return {"WATCHDESK_WEATHER_URL": self.address}

    def routes(self):
        return [web.get("/alerts/active", self._guarded(self._alerts)), web.get("/zones", self._guarded(self._zones))]

    def _guarded(self, listing):
        async def answer(request):
            self.requests.append(request)
            if self.faults:
                return await meet(request, self.faults.pop(0))
            if not re.fullmatch(r"watchdesk\S* \(.+\)", request.headers["User-Agent"]):
                return web.Response(status=403)
            return web.json_response({"features": [{"properties": item} for item in listing(request.query)]})

        return answer

    def _alerts(self, query):
        asked = set(query["zone"].split(","))
        return [alert for alert in self.active if asked & set(alert.get("geocode", {}).get("UGC", asked))]

    def _zones(self, query):
        return [{"id": zone, "name": ZONES[zone]} for zone in query["id"].split(",") if zone in ZONES]


def alert(id, event="Tornado Warning", *, replaces=(), vtec=None, parameters=None, **properties):
    """`vtec` is the action and series, such as "NEW.KLWX.TO.W.0007". Its end is left open."""
    code = {"VTEC": [f"/O.{vtec}.260302T1900Z-000000T0000Z/"]} if vtec else {}
    return {
        "id": id,
        "event": event,
        "severity": "Extreme",
        "urgency": "Immediate",
        "messageType": "Update" if replaces else "Alert",
        "references": [{"identifier": earlier} for earlier in replaces],
        "expires": "2026-03-02T16:00:00-05:00",
        "ends": None,
        "parameters": code | (parameters or {}),
        **properties,
    }
