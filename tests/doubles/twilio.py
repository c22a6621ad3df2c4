"""A strict Twilio on loopback. Like the real one, it accepts a text first, and says only later how it ended.

    with TwilioDouble() as twilio:
        start_serve(twilio.environment())
        twilio.endings[PHONE] = ("undelivered", 30003)       # or `twilio.ending`, for every phone
        twilio.faults.append((400, {"code": 21610}))         # meets the next POST; `read_faults`, the next GET
        twilio.to(PHONE)                                     # the bodies that it accepted

Another resource is a handler, and a line in `routes`.
"""

import base64
import re
from dataclasses import dataclass

from aiohttp import web

from tests.doubles.loopback import LoopbackDouble, meet

ACCOUNT, AUTH_TOKEN, SENDER = "AC0double", "double-twilio-token", "+14105550000"
TWILIO = {"TWILIO_ACCOUNT_SID": ACCOUNT, "TWILIO_AUTH_TOKEN": AUTH_TOKEN, "TWILIO_FROM": SENDER}
LONGEST_VALIDITY = 36_000

# The basic table of GSM 03.38.
GSM_7 = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)


class Refused(Exception):
    def __init__(self, code, status=400):
        self.code, self.status = code, status


@dataclass
class Text:
    sid: str
    to: str
    body: str
    validity: int
    reads: int = 0


class TwilioDouble(LoopbackDouble):
    def __init__(self):
        self.texts, self.faults, self.read_faults = [], [], []
        self.requests = 0  # POSTs, refused ones too
        self.ending, self.endings = ("delivered", None), {}
        self.account = {"sid": ACCOUNT, "friendly_name": "Fire department", "status": "active", "type": "Full"}
        self.numbers = {SENDER: {"sms": True, "voice": True}}

    def environment(self):
        return TWILIO | {"TWILIO_API_URL": self.address}

    @property
    def sent(self):
        return [(text.to, text.body) for text in self.texts]

    def to(self, phone):
        return [text.body for text in self.texts if text.to == phone]

    def routes(self):
        handlers = [
            ("GET", "", lambda fields: self.account),
            ("GET", "/IncomingPhoneNumbers", self._list_numbers),
            ("POST", "/Messages", self._create_text),
            ("GET", "/Messages/{sid}", self._read_text),
        ]
        return [
            web.route(method, f"/2010-04-01/Accounts/{ACCOUNT}{path}.json", self._guarded(handler))
            for method, path, handler in handlers
        ]

    def _guarded(self, handler):
        """A handler takes the request's fields, and gives its answer or raises `Refused`."""
        credentials = "Basic " + base64.b64encode(f"{ACCOUNT}:{AUTH_TOKEN}".encode()).decode()

        async def answer(request):
            writes = request.method == "POST"
            fields = {**(await request.post() if writes else request.query), **request.match_info}
            self.requests += writes
            if faults := self.faults if writes else self.read_faults:
                return await meet(request, faults.pop(0))
            try:
                if request.headers.get("Authorization") != credentials:
                    raise Refused(20003, 401)
                if writes and self.account["status"] != "active":
                    raise Refused(20005, 401)
                return web.json_response(handler(fields), status=201 if writes and not request.match_info else 200)
            except Refused as refused:
                return web.json_response({"code": refused.code, "status": refused.status}, status=refused.status)

        return answer

    def _list_numbers(self, fields):
        owned = [{"phone_number": number, "capabilities": can} for number, can in self.numbers.items()]
        return {"incoming_phone_numbers": [n for n in owned if fields.get("PhoneNumber", "") in n["phone_number"]]}

    def _create_text(self, fields):
        validity = fields.get("ValidityPeriod", str(LONGEST_VALIDITY))
        if not re.fullmatch(r"\+[1-9]\d{7,14}", fields.get("To", "")):
            raise Refused(21211)
        if not self.numbers.get(fields.get("From"), {}).get("sms"):
            raise Refused(21606)
        if not 0 < len(fields.get("Body", "")) <= 1600:
            raise Refused(21602)
        if not validity.isdecimal() or not 1 <= int(validity) <= LONGEST_VALIDITY:
            raise Refused(20001)
        self.texts.append(text := Text(f"SM{len(self.texts):032x}", fields["To"], fields["Body"], int(validity)))
        return {"sid": text.sid, "status": "queued", "error_code": None}

    def _read_text(self, fields):
        """The first look never shows the end, so a client must look again."""
        if not (text := next((text for text in self.texts if text.sid == fields["sid"]), None)):
            raise Refused(20404, 404)
        text.reads += 1
        status, code = self.endings.get(text.to, self.ending) if text.reads > 1 else ("sent", None)
        return {"sid": text.sid, "to": text.to, "direction": "outbound-api", "status": status, "error_code": code}
