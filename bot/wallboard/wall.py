"""The wall board's page, and the parts of it that are sent again when they change."""

import re
import threading
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from datetime import datetime, timedelta
from pathlib import Path

from markupsafe import Markup

from bot.wallboard.attention import attention
from bot.wallboard.chart import chart
from bot.wallboard.duty import on_duty
from bot.wallboard.pages import templates
from bot.wallboard.stations import houses, strengths
from commands.desk import Desk
from commands.view import View
from storage.logbook import Query
from storage.store import NotRecorded

# With more stations than this, those where all is as usual are folded away.
ROOM_FOR_EVERY_STATION = 60
# A deadline this late means that nothing is firing them, so what the board says may no longer be so.
STALLED = timedelta(minutes=1)

_HERE = Path(__file__).parent
_TEMPLATES = templates(_HERE / "templates")
_FILES = sorted([*_HERE.glob("assets/*"), *_HERE.glob("templates/*")])
# A television keeps its page open for months. It loads it again when an upgrade has changed these files.
EDITION = f"{zlib.crc32(b''.join(path.read_bytes() for path in _FILES)):x}"


class Wall:
    """Draws each state once, however many screens are watching. Safe to call from any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._drawn: tuple[View, Mapping[str, str]] | None = None

    def page(self, view: View) -> str:
        parts = {name: Markup(html) for name, html in self._parts(view).items()}
        template = _TEMPLATES.get_template("board.html")
        return template.render(name=view.policy.name, parts=parts, time=local_time(view), edition=EDITION)

    def frame(self, desk: Desk) -> dict[str, object]:
        """What a screen needs to be up to date."""
        view = desk.view()
        return {"edition": EDITION, "time": local_time(view), "stale": _why_stale(desk, view), **self._parts(view)}

    def _parts(self, view: View) -> Mapping[str, str]:
        with self._lock:
            if self._drawn is None or not _looks_the_same(self._drawn[0], view):
                self._drawn = view, _draw(view)
            return self._drawn[1]


def local_time(view: View) -> dict[str, int]:
    """A screen shows the department's time by the server's clock: a television's own is often wrong."""
    offset = view.now.astimezone(view.department.zone).utcoffset() or timedelta()
    return {"now": _milliseconds(view.now), "offset": offset // timedelta(milliseconds=1)}


def _why_stale(desk: Desk, view: View) -> str:
    try:
        # The desk gives the last board that it knew while its database is down, so ask the database itself.
        desk.store.logbook(Query(limit=1))
    except NotRecorded:
        return "watchdesk cannot read its database."
    due = view.board.next_due()
    return "watchdesk has fallen behind its timers." if due and view.now - due > STALLED else ""


def _milliseconds(at: datetime) -> int:
    return round(at.timestamp() * 1000)


def _unbroken(text: str) -> str:
    """A line that ends "Move Engine" and a next that starts "2 from 2" are misread from across a room."""
    return re.sub(r"(\b[A-Z]\w+(?= \d)|\buntil|\d(?= min)) ", "\\1\N{NO-BREAK SPACE}", text)


def _looks_the_same(one: View, other: View) -> bool:
    same_minute = one.now.timestamp() // 60 == other.now.timestamp() // 60
    return one.board is other.board and one.department is other.department and same_minute


def _draw(view: View) -> dict[str, str]:
    every = houses(view)
    drawn = chart(view, every)
    fold = len(every) > ROOM_FOR_EVERY_STATION
    values = {
        "strengths": strengths(view),
        "lacking": [house for house in every if house.lacks],
        "shown": sorted((h for h in every if not h.as_usual), key=lambda h: not h.lacks) if fold else every,
        "folded": [house for house in every if house.as_usual] if fold else [],
        "chart": drawn and asdict(drawn),
        "sections": attention(view),
        "on_duty": on_duty(view),
        "milliseconds": _milliseconds,
        "unbroken": _unbroken,
    }
    parts = ("summary", "duty", "map", "stations", "attention")
    return {part: _TEMPLATES.get_template(f"{part}.html").render(values).strip() for part in parts}
