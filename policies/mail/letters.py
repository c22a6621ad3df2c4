"""A message's bytes as a letter: who sent it, when, and its plain text."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from email import message_from_bytes
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.utils import getaddresses, parsedate_to_datetime

from policies.mail.markup import TooDeep, text_of
from policies.mail.senders import Verdict, verdict

LARGEST = 1024 * 1024
LONGEST_TEXT = 50_000  # characters that are read; a run sheet has a few thousand
LONGEST_HEADER = 2000
MOST_PARTS = 40
MOST_DIVISIONS = 2000  # header lines, and lines that may start a part

_HEADER = re.compile(rb"[!-9;-~]{1,80}:|From ")
_MAIL_HEADER = re.compile(rb"^(?:from:.{0,200}@|mime-version:|message-id:|return-path:|content-type:)", re.I | re.M)
_CONTENT_HEADER = re.compile(rb"(?:^|\r)content-(type|disposition):(.*(?:\n[ \t].*)*)", re.I | re.M)
_HTML = re.compile(r"\s{0,200}<(?:!doctype html|html|body|table|div|p)\b", re.I)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\ufeff\ud800-\udfff]")
_SUBJECT_TAG = re.compile(r"^(?:[\[*(]{1,3}ext(?:ernal)?(?: \w+)?[\]*)]{1,3}:?|external:) ?", re.I)
_BANNER = re.compile(r"\A(?:\W{0,5}(?:caution|warning|external)\b.{0,80}(?:outside|external|originated).*\n)\s*", re.I)
_PASSED_ON = re.compile(r"(?:fwd?|re|tr|rv) ?:|\[fwd?:", re.I)
_QUOTED = re.compile(r"^\W{0,20}(?:begin )?(?:forwarded|original) message\W{0,20}$", re.I | re.M)
_ROBOT = re.compile(r"auto(?:matic|mated)?[ -]?(?:reply|response)|out of (?:the )?office|undeliver|returned mail", re.I)


class BadMail(Exception):
    """Its text says why the message is refused."""


@dataclass(frozen=True, slots=True)
class Letter:
    text: str
    subject: str = ""
    sender: str | None = None  # None: bare text, with no headers
    sent: datetime | None = None
    verdict: Verdict = Verdict.NONE
    second_hand: str = ""  # "a bounce", "an automatic reply" or "a forward or a reply"


def open_letter(raw: bytes) -> Letter:
    """It takes a whole message or a pager's bare text, and raises `BadMail` for one that is beyond reason."""
    if len(raw) > LARGEST:
        raise BadMail("it is over 1 MB")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raw = raw.decode("utf-16", errors="replace").encode()
    raw = raw.removeprefix(codecs.BOM_UTF8).lstrip(b"\r\n")
    if raw.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"PK\x03\x04")):
        raise BadMail("it is neither an .eml file nor plain text")
    try:
        if _has_headers(raw):
            return _from_message(_parsed(raw))
        return Letter(_tidy(_shown(_decoded(raw, None), html=False)))
    except (TooDeep, RecursionError):
        raise BadMail("it is nested too deeply") from None


def envelope(raw: bytes) -> Letter:
    """From the headers alone, for a message that is refused."""
    head = _CONTENT_HEADER.sub(b"X: x", _head(raw[:LONGEST_TEXT]))
    return _from_message(message_from_bytes(head)) if _has_headers(head) else Letter("")


def _has_headers(raw: bytes) -> bool:
    """A pager's "CALL: FIRE" looks like a header too."""
    return bool(_HEADER.match(raw) and _MAIL_HEADER.search(_head(raw)))


def _head(raw: bytes) -> bytes:
    return re.split(rb"\n\r?\n", raw, maxsplit=1)[0]


def _parsed(raw: bytes) -> Message:
    """The parser's time grows faster than its input with nesting, and with a header's parameters."""
    if _head(raw).count(b"\n") + raw.count(b"\n--") > MOST_DIVISIONS:
        raise BadMail("it has too many headers or parts")
    described = _CONTENT_HEADER.findall(raw)
    if len(described) > 2 * MOST_PARTS or any(len(value) > LONGEST_HEADER for _, value in described):
        raise TooDeep
    if sum(b"multipart" in value.lower() or b"message/" in value.lower() for _, value in described) > MOST_PARTS // 4:
        raise TooDeep
    return message_from_bytes(raw)


def _headers(message: Message) -> list[tuple[str, str]]:
    return [
        (name.lower(), " ".join(_decoded(value[:LONGEST_HEADER].encode(errors="surrogateescape"), None).split()))
        for name, value in message.raw_items()
    ]


def _from_message(message: Message) -> Letter:
    headers = _headers(message)
    first = dict(reversed(headers))
    sender, text = _sender(headers), _tidy(_body(message))
    subject = _SUBJECT_TAG.sub("", _tidy(_unscrambled(first.get("subject", ""))).replace("\n", " "))
    sent = None
    with suppress(ValueError, OverflowError):
        sent = parsedate_to_datetime(first.get("date", ""))
    second_hand = _second_hand(first, sender, subject, text)
    return Letter(text, subject, sender, sent, verdict(headers, sender), second_hand)


def _second_hand(headers: dict[str, str], sender: str, subject: str, text: str) -> str:
    if headers.get("content-type", "").lower().startswith("multipart/report") or sender.startswith("mailer-daemon@"):
        return "a bounce"
    # Dispatch systems mark their own mail "auto-generated", so only a reply counts.
    replied = headers.get("auto-submitted", "").lower().startswith("auto-replied") or "x-autoreply" in headers
    if replied or _ROBOT.match(subject):
        return "an automatic reply"
    return "a forward or a reply" if _PASSED_ON.match(subject) or _QUOTED.search(text) else ""


def _sender(headers: list[tuple[str, str]]) -> str:
    """Empty unless there is exactly one, since a server may have checked one address and we another."""
    written = [value for name, value in headers if name == "from"]
    if len(written) != 1 or written[0].count("(") > 20:
        return ""
    addresses = [address for _, address in getaddresses(written) if "@" in address]
    return _tidy(addresses[0]).lower() if len(addresses) == 1 else ""


def _unscrambled(header: str) -> str:
    try:
        pieces = decode_header(header)
    except (HeaderParseError, ValueError):
        return header
    return "".join(piece if isinstance(piece, str) else _decoded(piece, charset) for piece, charset in pieces)


def _body(part: Message) -> str:
    if part.get_content_maintype() == "multipart" and part.is_multipart():
        inner = [each for each in part.get_payload() if isinstance(each, Message)][:MOST_PARTS]
        if part.get_content_subtype() != "alternative":
            return "\n".join(filter(None, map(_body, inner)))
        texts = [_body(each) for each in sorted(inner, key=lambda each: each.get_content_type() != "text/plain")]
        # A plain part with no figure in it only says that the message is in HTML.
        return next((text for text in texts if re.search(r"\d", text)), texts[0] if texts else "")
    payload = part.get_payload(decode=True)
    if part.get_content_maintype() not in ("text", "multipart") or not isinstance(payload, bytes):
        return ""
    text = _decoded(payload, part.get_content_charset())
    if str(part.get_param("format", "")).lower() == "flowed":
        text = re.sub(r" \r?\n", "" if str(part.get_param("delsp", "")).lower() == "yes" else " ", text)
    return _shown(text, html=part.get_content_subtype() == "html")


def _shown(text: str, *, html: bool) -> str:
    return text_of(text) if html or _HTML.match(text) else text


def _decoded(data: bytes, charset: str | None) -> str:
    """Windows programs declare nothing, or ASCII or Latin-1, and then send their own code page."""
    with suppress(LookupError, ValueError):
        name = codecs.lookup(charset or "ascii").name
        if name not in ("ascii", "iso8859-1", "punycode", "idna"):
            return data.decode(name)
    with suppress(UnicodeDecodeError):
        return data.decode()
    return data.decode("cp1252", errors="replace")


def _tidy(text: str) -> str:
    text = text[:LONGEST_TEXT].replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return _BANNER.sub("", _UNPRINTABLE.sub("", text).strip("\n"))
