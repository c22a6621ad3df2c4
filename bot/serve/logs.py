"""One line for each event, as JSON or as text, with every secret taken out on the way."""

import json
import logging
import re
import sys
from collections.abc import Iterable
from datetime import UTC, datetime

from aiohttp.http import HttpProcessingError
from aiohttp.web import RequestPayloadError

from bot.environment import Environment

HIDDEN = "[hidden]"

# Secrets that we know by their shape: Slack's tokens and reply addresses, keys in addresses, passwords in URLs.
_SHAPES = re.compile(
    r"\b(?:xox[a-z]|xapp)-[\w-]+"
    r"|(?<=hooks\.slack\.com/)[^\s\"']+"
    r"|(?:(?<=[?&]key=)|(?<=[?&]ticket=)|(?<=[?&]token=)|(?<=[?&]password=))[^\s&\"']+"
    r"|(?:(?<=Bearer )|(?<=Basic ))[^\s\"']{6,}"
    r"|(?<=://)[^\s/:@]*:[^\s/]+(?=@)"
)
_STANDARD = frozenset(vars(logging.makeLogRecord({}))) | {"message", "asctime"}
_OURS = ("bot", "commands", "policies", "storage")


class LogFormatter(logging.Formatter):
    """What a caller passes as `extra` becomes fields of the line."""

    def __init__(self, secrets: Iterable[str], *, as_json: bool) -> None:
        super().__init__()
        self._secrets = sorted(secrets, key=len, reverse=True)
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        at = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        level, message = record.levelname.lower(), self._clean(record.getMessage())
        extra = {
            name: value if isinstance(value, int | float) else self._clean(str(value))
            for name, value in vars(record).items()
            if name not in _STANDARD
        }
        trace = self._clean(self.formatException(record.exc_info)) if record.exc_info else ""
        if self._as_json:
            line = {"at": at, "level": level, "logger": record.name, "message": message, **extra}
            return json.dumps(line | ({"traceback": trace} if trace else {}))
        words = " ".join([at, f"{level:7}", message, *(f"{name}={value}" for name, value in extra.items())])
        return "\n    ".join(_printable(line) for line in (words, *trace.splitlines()))

    def _clean(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, HIDDEN)
        return _SHAPES.sub(HIDDEN, text)


def start_logging(environment: Environment) -> None:
    as_json = environment.log_format == "json" if environment.log_format else not sys.stderr.isatty()
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(LogFormatter(environment.secrets, as_json=as_json))
    handler.addFilter(_without_bad_request)
    # Below a warning, libraries log addresses and whole requests.
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for package in _OURS:
        logging.getLogger(package).setLevel(environment.log_level.upper())


def _without_bad_request(record: logging.LogRecord) -> bool:
    """aiohttp logs a request that is not HTTP with a traceback and the request's own bytes."""
    if record.exc_info and isinstance(record.exc_info[1], HttpProcessingError | RequestPayloadError):
        record.msg, record.args, record.exc_info = "refused a malformed HTTP request", (), None
    return True


def _printable(line: str) -> str:
    """Without control characters, so that typed text cannot forge a log line or send commands to a terminal."""
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in line)
