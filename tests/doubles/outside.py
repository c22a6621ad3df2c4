"""Twilio and the weather service, as respx routes. No request through httpx leaves the process while they stand."""

import base64
import re
from urllib.parse import parse_qsl

import httpx

ACCOUNT, AUTH_TOKEN, SENDER = "AC0double", "double-twilio-token", "+14105550000"
TWILIO = {"TWILIO_ACCOUNT_SID": ACCOUNT, "TWILIO_AUTH_TOKEN": AUTH_TOKEN, "TWILIO_FROM": SENDER}

# The basic table of GSM 03.38.
GSM_7 = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)


class TwilioDouble:
    """Each of `faults` meets one request: a response, an exception, or a coroutine function to wait on."""

    def __init__(self, router):
        self.sent, self.faults, self.requests = [], [], 0
        path = f"/twilio/2010-04-01/Accounts/{ACCOUNT}/Messages.json"
        router.post(host="127.0.0.1", path=path).mock(side_effect=self._answer)

    def to(self, phone):
        return [body for number, body in self.sent if number == phone]

    async def _answer(self, request):
        self.requests += 1
        if self.faults:
            return await _meet(self.faults.pop(0))
        if request.headers["Authorization"] != "Basic " + base64.b64encode(f"{ACCOUNT}:{AUTH_TOKEN}".encode()).decode():
            return httpx.Response(401, json={"code": 20003})
        form = dict(parse_qsl(request.content.decode()))
        if not re.fullmatch(r"\+[1-9]\d{7,14}", form["To"]):
            return httpx.Response(400, json={"code": 21211})
        if form["From"] != SENDER or not 0 < len(form["Body"]) <= 1600:
            return httpx.Response(400, json={"code": 21602})
        self.sent.append((form["To"], form["Body"]))
        return httpx.Response(201, json={"sid": f"SM{len(self.sent)}", "status": "queued"})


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
