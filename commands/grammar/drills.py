"""A drill's script: dates, and timed lines that type, reply, feed an event or a message, or only move the clock."""

import json
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from pathlib import Path
from zoneinfo import ZoneInfo

from commands.inputs import Replied, Typed


class BadDrill(Exception):
    def __init__(self, line: int, problem: str) -> None:
        super().__init__(f"line {line}: {problem}")


@dataclass(frozen=True, slots=True)
class FeedLine:
    body: object  # JSON that has yet to pass as events


@dataclass(frozen=True, slots=True)
class MailLine:
    raw: bytes
    dated: bool  # whether the drill has given its date


@dataclass(frozen=True, slots=True)
class Step:
    line: int
    at: datetime
    text: str
    sent: Typed | Replied | FeedLine | MailLine | None


def read_drill(
    script: str, zone: ZoneInfo, today: date, not_before: datetime | None = None, folder: Path = Path()
) -> list[Step]:
    """The whole script is read before any of it is played. A message's path starts at `folder`."""
    steps: list[Step] = []
    day, dated = today, False
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", script), 1):
        line = raw.strip()
        if not line or line.startswith("#"):
            continue
        if found := re.fullmatch(r"date\b\s*(.*)", line, re.I):
            day, dated = _date(number, found[1]), True
            continue
        found = re.fullmatch(r"(\d\d?):(\d\d)(?::(\d\d))?(?:\s+(.*))?", line, re.S)
        if not found:
            raise BadDrill(
                number, "start it with a time or a date, as in `14:00 @officer9 /oos Engine 91` or `date 2026-03-02`"
            )
        last = steps[-1].at if steps else not_before
        at = _moment(number, day, [int(part or 0) for part in found.groups()[:3]], zone, last)
        sent = _sent(number, found[4], folder, dated=dated) if found[4] else None
        steps.append(Step(number, at, found[4] or "", sent))
    return steps


def _date(number: int, text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = None
    if day is None or not 1971 <= day.year <= 9000:
        raise BadDrill(number, f'"{text}" is no date; write it as in `date 2026-03-02`')
    return day


def _moment(number: int, day: date, parts: list[int], zone: ZoneInfo, last: datetime | None) -> datetime:
    try:
        local = datetime.combine(day, time(parts[0], parts[1], parts[2]), zone)
    except ValueError:
        raise BadDrill(number, "that is no time of day; write one from 00:00 to 23:59") from None
    for fold in (0, 1):  # when the clocks go back, 01:30 comes twice
        if (at := local.replace(fold=fold).astimezone(UTC)) >= (last or at):
            return at
    assert last is not None
    raise BadDrill(
        number,
        f"the clock is already at {last.astimezone(zone):%Y-%m-%d %H:%M:%S} and cannot go back; "
        "for another day, put a `date` line before it",
    )


def _sent(number: int, text: str, folder: Path, *, dated: bool) -> Typed | Replied | FeedLine | MailLine:
    if found := re.fullmatch(r"mail\s+(.*)", text, re.S):
        return MailLine(_mail(number, folder / found[1].strip("\"'")), dated)
    if found := re.fullmatch(r"cad\s+(.*)", text, re.S):
        try:
            return FeedLine(json.loads(found[1]))
        except (ValueError, RecursionError):
            raise BadDrill(
                number, 'what follows `cad` must be JSON, such as {"id": "1", "unit": "E91", "status": "dispatched"}'
            ) from None
    if found := re.fullmatch(r"@(\S+)\s+reply\s+(?:([0-9]{1,9})\s+)?(.*)", text, re.S):
        return Replied(found[1], int(found[2]) if found[2] else None, found[3])
    if found := re.fullmatch(r"@(\S+)\s+(.*)", text, re.S):
        return Typed(found[1], found[2])
    raise BadDrill(
        number, "after the time write `@handle /command`, `@handle reply TEXT`, `cad {...}`, `mail PATH`, or nothing"
    )


def _mail(number: int, path: Path) -> bytes:
    from policies.mail.letters import LARGEST  # loaded only where mail is read

    try:
        with path.open("rb") as file:
            return file.read(LARGEST + 1)
    except (OSError, ValueError):
        raise BadDrill(number, f"{path} cannot be read; give a saved message's path, from the drill's folder") from None
