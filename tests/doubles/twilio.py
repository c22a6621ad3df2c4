"""A strict Twilio on loopback. Like the real one, it accepts a text first, and says only later how it ended.

    with TwilioDouble() as twilio:
        start_serve(twilio.environment())
        twilio.endings[PHONE] = ("undelivered", 30003)       # or `twilio.ending`, for every phone
        twilio.faults.append((400, {"code": 21610}))         # meets the next POST; `read_faults`, the next GET
        twilio.to(PHONE)                                     # the bodies that it accepted
        twilio.receive(PHONE, "YES 4821")                    # a text to the department's number
        twilio.call_ending = "no-answer"                     # or "ringing", for a call that goes on
        twilio.calls[0].said                                 # what the call read aloud

Another resource is a handler, and a line in `routes`.
"""

import base64
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import format_datetime
from urllib.parse import urlencode
from xml.etree import ElementTree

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


@dataclass
class Call:
    sid: str
    to: str
    twiml: ElementTree.Element
    reads: int = 0
    hung_up: bool = False
    created: datetime = field(default_factory=lambda: datetime.now(UTC))

    @property
    def said(self):
        return " ".join(say.text for say in self.twiml.iter("Say") for _ in range(int(say.get("loop", 1))))


class TwilioDouble(LoopbackDouble):
    def __init__(self):
        self.texts, self.faults, self.read_faults = [], [], []
        self.calls, self.call_ending = [], "completed"
        self.received, self.listings = [], 0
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

    def receive(self, phone, body, at=None):
        sent = format_datetime(at or datetime.now(UTC))
        fields = {"from": phone, "to": SENDER, "body": body, "direction": "inbound", "status": "received"}
        self.received.append({"sid": f"SMf{len(self.received):031x}", "date_sent": sent, **fields})

    def code_sent_to(self, phone):
        """From the latest text that ends with one."""
        endings = (re.search(r"Reply YES (\d{4}) or NO \1$", body) for body in reversed(self.to(phone)))
        return next((found[1] for found in endings if found), None)

    def routes(self):
        handlers = [
            ("GET", "", lambda fields: self.account),
            ("GET", "/IncomingPhoneNumbers", self._list_numbers),
            ("POST", "/Messages", self._create_text),
            ("GET", "/Messages/{sid}", self._read_text),
            ("GET", "/Messages", self._list_texts),
            ("POST", "/Calls", self._create_call),
            ("GET", "/Calls", self._list_calls),
            ("GET", "/Calls/{sid}", self._read_call),
            ("POST", "/Calls/{sid}", self._end_call),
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

    def _list_texts(self, fields):
        """Newest first, in small pages, so that a client must turn them."""
        if fields.keys() - {"To", "From", "DateSent>", "PageSize", "Page"} or fields.get("To") != SENDER:
            raise Refused(20001)
        self.listings += 1
        size, page = min(int(fields.get("PageSize", 50)), 50), int(fields.get("Page", 0))
        newest_first = self.received[::-1]
        following = f"/2010-04-01/Accounts/{ACCOUNT}/Messages.json?{urlencode({**fields, 'Page': page + 1})}"
        more = len(newest_first) > size * (page + 1)
        return {"messages": newest_first[size * page :][:size], "next_page_uri": following if more else None}

    def _create_call(self, fields):
        if not re.fullmatch(r"\+[1-9]\d{7,14}", fields.get("To", "")):
            raise Refused(21211)
        if not self.numbers.get(fields.get("From"), {}).get("voice"):
            raise Refused(21210)
        if not 0 < len(fields.get("Twiml", "")) <= 4000:
            raise Refused(32018)
        self.calls.append(
            call := Call(f"CA{len(self.calls):032x}", fields["To"], ElementTree.fromstring(fields["Twiml"]))
        )
        return {"sid": call.sid, "status": "queued"}

    def _list_calls(self, fields):
        theirs = (call for call in reversed(self.calls) if call.to == fields["To"] and fields["From"] == SENDER)
        return {"calls": [{"sid": call.sid, "date_created": format_datetime(call.created)} for call in theirs]}

    def _read_call(self, fields):
        call = self._call(fields)
        call.reads += 1
        return {
            "sid": call.sid,
            "status": "canceled" if call.hung_up else self.call_ending if call.reads > 1 else "ringing",
        }

    def _end_call(self, fields):
        if fields.get("Status") not in ("canceled", "completed"):
            raise Refused(20001)
        self._call(fields).hung_up = True
        return self._read_call(fields)

    def _call(self, fields):
        if not (call := next((call for call in self.calls if call.sid == fields["sid"]), None)):
            raise Refused(20404, 404)
        return call
