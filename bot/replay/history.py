"""A dispatch log's rows as responses by the roster's units, and why the other rows were skipped."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from enum import Enum
from functools import cache, cached_property
from sys import intern

from bot.replay.positions import has_coordinates, point_of
from bot.replay.stamps import Order, read_stamp
from policies.department import Department
from policies.geography import Point
from storage.folder.sheets import Row, Sheet

LONGEST_CALL = timedelta(days=31)
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
HIGHEST_ALARM = 20
TEXTS = ("incident", "type", "box", "location")
OPTIONAL_TIMES = ("hospital", "enroute", "on_scene")


class SkipReason(Enum):
    """Why a row was skipped, and what would let it in."""

    UNKNOWN_UNIT = "the unit is not in the roster", "To count one, add it to units.csv, or give it an alias there."
    UNCLEAR_UNIT = "the unit's name fits more than one", "Make it an alias of the right one in units.csv."
    RESERVE = "the unit is a reserve", "A reserve covers no station until it is staffed, so its calls empty none."
    NO_UNIT = "there is no unit", "Fill it in."
    SHIFTED = "the row has more cells than the header", "Put quotes round the cell that holds a separator."
    NO_TIME = "a time is missing", "A row needs both its dispatched and its available time."
    BAD_TIME = "a time cannot be read", "Write the date and the time, such as 2026-03-02 14:05:00."
    BACKWARDS = "the unit is available before it is dispatched", "Correct one of the times."
    TOO_LONG = f"the call lasts more than {LONGEST_CALL.days} days", "Correct one of the dates."

    def __init__(self, reason: str, fix: str) -> None:
        self.reason, self.fix = reason, fix


@dataclass(frozen=True, slots=True)
class Response:
    """One unit on one call."""

    incident: str
    unit: str
    dispatched: datetime
    available: datetime
    hospital: datetime | None = None
    type: str = ""
    box: str = ""
    location: str = ""
    alarm: int = 1
    point: Point | None = None  # where the call was, on the department's plane
    trip_seconds: float | None = None  # from en route to on scene


@dataclass(slots=True)
class Skipped:
    lines: list[int] = field(default_factory=list)
    values: Counter[str] = field(default_factory=Counter)  # the cells at fault


@dataclass(frozen=True)
class History:
    name: str
    rows: int
    responses: list[Response]
    skipped: dict[SkipReason, Skipped]
    read_as: dict[str, str]  # names in the log that are neither a unit's name nor its alias
    has_coordinates: bool = False  # in any row, whether or not they could be used

    @cached_property
    def start(self) -> datetime:
        return min(response.dispatched for response in self.responses)

    @cached_property
    def end(self) -> datetime:
        return max(response.available for response in self.responses)

    @property
    def days(self) -> float:
        """What "a day" divides by. A shorter log counts as one."""
        return max(1, (self.end - self.start) / timedelta(days=1))


class _Skip(Exception):
    def __init__(self, why: SkipReason, value: str = "") -> None:
        self.why, self.value = why, value


def history_of(sheet: Sheet, department: Department, order: Order) -> History:
    reader = _Reader(department, order)
    responses: list[Response] = []
    skipped: dict[SkipReason, Skipped] = {}
    for row in sheet.rows:
        try:
            responses.append(reader.response(row))
        except _Skip as skip:
            skipped.setdefault(skip.why, Skipped()).lines.append(row.line)
            skipped[skip.why].values.update([skip.value] if skip.value else [])
    loose = {name: unit for name, unit in reader.read_as.items() if not department.names.exactly(name)}
    return History(sheet.name, len(sheet.rows), responses, skipped, dict(sorted(loose.items())), has_coordinates(sheet))


class _Reader:
    def __init__(self, department: Department, order: Order) -> None:
        self.read_as: dict[str, str] = {}
        self._department, self._order = department, order
        self._fitting = cache(department.names.fitting)

    def response(self, row: Row) -> Response:
        if row.overlong:
            raise _Skip(SkipReason.SHIFTED)
        unit = self._unit(row.text("unit")[:200])
        dispatched = self._moment(row, "dispatched", None)
        available = self._moment(row, "available", dispatched)
        if available < dispatched:
            raise _Skip(SkipReason.BACKWARDS)
        if available - dispatched > LONGEST_CALL:
            raise _Skip(SkipReason.TOO_LONG)
        incident, kind, box, location = (intern(row.text(column)[:200]) for column in TEXTS)
        hospital, enroute, on_scene = (self._during(row, column, dispatched, available) for column in OPTIONAL_TIMES)
        return Response(
            incident or f"line {row.line}",
            unit,
            dispatched,
            available,
            hospital if hospital not in (dispatched, available) else None,
            kind,
            box,
            location,
            _alarm(row.text("alarm")),
            point_of(row, self._department.plane),
            (on_scene - enroute).total_seconds() if enroute and on_scene else None,
        )

    def _unit(self, name: str) -> str:
        if not name:
            raise _Skip(SkipReason.NO_UNIT)
        units = self._fitting(name)
        if len(units) != 1:
            raise _Skip(SkipReason.UNCLEAR_UNIT if units else SkipReason.UNKNOWN_UNIT, name)
        if self._department.units[units[0]].reserve:
            raise _Skip(SkipReason.RESERVE, name)
        self.read_as[name] = units[0]
        return units[0]

    def _during(self, row: Row, column: str, dispatched: datetime, available: datetime) -> datetime | None:
        """A row can be played without these times, so a bad one does not skip it."""
        try:
            at = self._moment(row, column, dispatched) if row[column] != "" else None
        except _Skip:
            return None
        return at if at and dispatched <= at <= available else None

    def _moment(self, row: Row, column: str, after: datetime | None) -> datetime:
        if row[column] == "":
            raise _Skip(SkipReason.NO_TIME)
        stamp, zone = read_stamp(row[column], self._order), self._department.zone
        if isinstance(stamp, time):
            stamp = self._dated(stamp, row, after)
        if not isinstance(stamp, datetime):
            raise _Skip(SkipReason.BAD_TIME, row.text(column))
        stamp = stamp.replace(tzinfo=stamp.tzinfo or zone)
        # When the clocks go back, a call can end at an earlier hour than it began.
        return stamp.replace(fold=int(bool(after and stamp.astimezone(UTC) < after))).astimezone(UTC)

    def _dated(self, clock: time, row: Row, after: datetime | None) -> datetime | None:
        """A dispatch time takes its day from the date column, and a later time is the next such time after it."""
        if after is None:
            day = read_stamp(row["date"], self._order)
            return datetime.combine(day, clock) if isinstance(day, date) else None
        local = after.astimezone(clock.tzinfo or self._department.zone)
        same_day = datetime.combine(local, clock, local.tzinfo)
        return same_day + timedelta(days=same_day.replace(fold=1).astimezone(UTC) < after)


def _alarm(text: str) -> int:
    if number := re.fullmatch(r"\D*(\d\d?)(?:[.,]0+)?\D*", text):
        return min(max(1, int(number[1])), HIGHEST_ALARM)
    return next((at for at, word in enumerate(ORDINALS, 1) if word in text.casefold()), 1)
