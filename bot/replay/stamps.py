"""Dates and times as dispatch systems and spreadsheets write them.

General date parsers fill in what is missing and swap day and month to suit each value. Here nothing is guessed: a whole
log has one order, and a value that does not fit is unreadable.
"""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from enum import StrEnum

from storage.folder.sheets import Cell

MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
YEARS = range(1980, 2100)  # outside these, it is a system's way of writing "none"
SPREADSHEET_EPOCH = datetime(1899, 12, 30)
ZONES = {"z": 0, "ut": 0, "utc": 0, "gmt": 0, "edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7}
ZONES |= {"pdt": -7, "pst": -8, "akdt": -8, "akst": -9, "hst": -10}

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"(?P<month>[a-z]{3,9})\.?", r"(?P<year>\d{4}|\d\d)"
_THEN = r"(?:(?:,? (?:at |- )?|[t:_])(?P<clock>.+))?"
_NUMERIC = re.compile(rf"(?P<first>\d\d?)[-/. ] ?(?P<second>\d\d?)[-/. ] ?{_YEAR}{_THEN}")
_DATES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?P<year>\d{{4}})[-/. ](?P<month>\d\d?|[a-z]{{3,9}})[-/. ](?P<day>\d\d?){_THEN}",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)[t _-]?(?P<clock>\d.+)?",
        rf"{_DAY}[-/ ]?{_MONTH},?[-/ ]?{_YEAR}{_THEN}",
        rf"{_MONTH} {_DAY} (?P<clock>\d\d?:.+) (?P<year>\d{{4}})",
        rf"{_MONTH}[-/ ]{_DAY},?[-/ ]{_YEAR}{_THEN}",
    )
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d)(?:[.,:]\d+)?)?|(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?|\b)|hrs)?"
    r" ?(?P<zone>[a-z]{1,4})? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
)
_SERIAL = re.compile(r"\d{5}[.,]\d+|[3-7]\d{4}")
_UNIX = re.compile(r"(1\d{9})(?:\d{3}|\.\d+)?")


class Order(StrEnum):
    MONTH_FIRST = "month-first"
    DAY_FIRST = "day-first"


def numbers_of(cell: Cell) -> tuple[int, int, str] | None:
    """The two numbers and the year of a date such as 03/04/2026, which needs an `Order`."""
    found = _NUMERIC.fullmatch(_plain(cell)) if isinstance(cell, str) else None
    return (int(found["first"]), int(found["second"]), found["year"]) if found else None


def read_stamp(cell: Cell, order: Order) -> datetime | date | time | None:
    """As much as the cell says: a moment, a day alone or a time alone. None where it is unreadable."""
    try:
        stamp = _from_text(_plain(cell), order) if isinstance(cell, str) else _from_workbook(cell)
    except (ValueError, KeyError, OverflowError):
        return None
    return None if isinstance(stamp, date) and stamp.year not in YEARS else stamp


def _plain(text: str) -> str:
    return _WEEKDAY.sub("", " ".join(text[:80].casefold().split()).replace("−", "-").replace("–", "-").lstrip("'"))


def _from_workbook(cell: datetime | date | time | timedelta) -> datetime | time:
    if isinstance(cell, timedelta):
        return _to_the_second(SPREADSHEET_EPOCH + cell).time()
    if isinstance(cell, time):
        return _to_the_second(datetime.combine(SPREADSHEET_EPOCH, cell)).time()
    return _to_the_second(cell) if isinstance(cell, datetime) else datetime.combine(cell, time())


def _to_the_second(at: datetime) -> datetime:
    """A spreadsheet keeps a time as a fraction of a day, which is seldom exact."""
    return (at + timedelta(milliseconds=500)).replace(microsecond=0)


def _from_text(text: str, order: Order) -> datetime | date | time:
    if found := _first(_DATES, text):
        month, day = _month(found["month"]), int(found["day"])
    elif found := _NUMERIC.fullmatch(text):
        first, second = int(found["first"]), int(found["second"])
        month, day = (first, second) if order is Order.MONTH_FIRST else (second, first)
    elif _SERIAL.fullmatch(text):
        return _to_the_second(SPREADSHEET_EPOCH + timedelta(days=float(text.replace(",", "."))))
    elif unix := _UNIX.fullmatch(text):
        return datetime.fromtimestamp(int(unix[1]), UTC)
    else:
        return _clock(text)[0]
    year = int(found["year"])
    when = date(year if year > 99 else year + (2000 if year < 80 else 1900), month, day)
    if not found["clock"]:
        return when
    clock, days = _clock(found["clock"])
    return datetime.combine(when + timedelta(days), clock)


def _first(patterns: Iterable[re.Pattern[str]], text: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None)


def _month(text: str) -> int:
    return int(text) if text.isdigit() else [name.startswith(text) for name in MONTHS].index(True) + 1


def _clock(text: str) -> tuple[time, int]:
    """The time, and 1 where it is 2400 and so on the next day."""
    found = _CLOCK.fullmatch(text)
    if not found:
        raise ValueError(text)
    hour, minute, second = int(found["hour"]), int(found["minute"] or 0), int(found["second"] or 0)
    if found["half"] and hour <= 12:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    days = int((hour, minute, second) == (24, 0, 0))
    return time(hour - 24 * days, minute, second, tzinfo=_zone(found)), days


def _zone(found: re.Match[str]) -> tzinfo | None:
    if found["sign"]:
        offset = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        return timezone(offset if found["sign"] == "+" else -offset)
    return timezone(timedelta(hours=ZONES[found["zone"]])) if found["zone"] else None
