"""The hours column of units.csv, as people type it: 0800-1700, M-F 7am-7pm, Weekdays 07:00–19:00; Sat 8am-noon."""

import re
from datetime import time
from typing import NamedTuple

from policies.checks.findings import quoted
from policies.roster import Hours
from policies.settings.fields import DAY_NAMES
from storage.folder.cells import BadCell, folded

_EXAMPLE = "Write 24-hour times, such as 0800-1700 or Mon-Fri 0700-1900."
DAY_MINUTES = 24 * 60
DAYS_IN_WEEK = 7
EVERY_DAY = tuple(range(DAYS_IN_WEEK))

_SHORT_DAYS = {"m": 0, "t": 1, "w": 2, "weds": 2, "r": 3, "f": 4}
_DAY_LETTERS = "su|sa|th|tu|m|t|w|r|f"  # as in MWF and TTh
_SAME_AS = {
    r"\b24 ?[/x-] ?7(?:/365)?\b|\balways\b|\b24 ?(?:hours?|hrs?|h)\b|\ball day\b|^24$": " 0000-2400 ",
    r"\b(?:12 ?)?noon\b": "12pm",
    r"\b(?:12 ?)?midnight\b": "12am",
    r"\bweek ?days?\b": "mon-fri",
    r"\bweek ?ends?\b": "sat-sun",
    r"\bdaily\b|\bnightly\b|\bevery ?day\b|\b(?:7|seven) days(?: a week)?\b": "mon-sun",
    r"\b(?:to|through|thru|till?|until)\b|~": "-",
    r"(?<![a-z])(?:hours|hrs?|h)\b|\b(?:from|on|only|and)\b": " ",
}
_TIME = r"0?\.\d{3,}|\d{1,4}(?:[:.]\d\d){0,2}(?: ?[ap]\.?(?:m\b\.?|\b))?"
_RANGE = re.compile(rf"(?<![\d.:])({_TIME})\s*-\s*({_TIME})(?!\d)")
_INTO_ANOTHER_DAY = re.compile(rf"[a-z] (?:{_TIME}) ?- ?[a-z]+ (?:{_TIME})\s*$")


class _Typed(NamedTuple):
    minutes: int  # as the digits stand, before any am or pm
    half: str  # "a", "p" or ""
    in_doubt: bool  # it could be morning or evening


def read_hours(text: str) -> tuple[Hours, ...]:
    """Nothing for a unit that is staffed at all hours."""
    plain = folded(text).lstrip("'=")
    for pattern, meaning in _SAME_AS.items():
        plain = re.sub(pattern, meaning, plain)
    if _INTO_ANOTHER_DAY.search(plain):
        fix = "Give each day its times, as in Fri 1800-2400; Sat-Sun 0000-2400; Mon 0000-0600."
        raise BadCell("runs from a time on one day to a time on another", fix)
    parts = _RANGE.split(plain)
    days, spans = [_days(part) for part in parts[::3]], list(map(_span, parts[1::3], parts[2::3]))
    if not spans:
        if not days[0]:
            raise BadCell("gives no days or times", _EXAMPLE)
        spans, days = [(0, 0)], [days[0], ()]
    found = tuple(
        Hours(on, time(*divmod(start, 60)), time(*divmod(end, 60)))
        for on, (start, end) in zip(_days_of_each(days), spans, strict=True)
    )
    return () if _never_ends(found) else found


def _days_of_each(between: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """The days stand before their times or after them, and hold for a further time that names none."""
    if between[0] and between[-1]:
        raise BadCell("names days that have no times", "Give each its times, as in Mon-Fri 0700-1900; Sat 0800-1200.")
    after = bool(between[-1])
    found, days = [], EVERY_DAY
    for named in reversed(between[1:]) if after else between[:-1]:
        days = named or days
        found.append(days)
    return found[::-1] if after else found


def _days(text: str) -> tuple[int, ...]:
    if re.search(r"\d", text):
        fault = "is not a start and an end. A spreadsheet may have turned it into one number or one time"
        raise BadCell(fault, f"Format the column as text. {_EXAMPLE}")
    days: set[int] = set()
    for first, last in re.findall(r"([^\W_]+)\.?(?:\s*-\s*([^\W_]+))?", text):
        if last:
            start = _day(first)
            days.update((start + ahead) % DAYS_IN_WEEK for ahead in range((_day(last) - start) % DAYS_IN_WEEK + 1))
        elif re.fullmatch(f"(?:{_DAY_LETTERS}){{2,}}", first) and not _days_starting(first):
            days.update(map(_day, re.findall(_DAY_LETTERS, first)))
        else:
            days.add(_day(first))
    return tuple(sorted(days))


def _days_starting(word: str) -> list[int]:
    return [number for number, name in enumerate(DAY_NAMES) if f"{name}s".startswith(word)]


def _day(word: str) -> int:
    found = [_SHORT_DAYS[word]] if word in _SHORT_DAYS else _days_starting(word)
    if len(found) != 1:
        raise BadCell(f"has {quoted(word)}, which is not one day of the week", f"Days are Mon to Sun. {_EXAMPLE}")
    return found[0]


def _span(first: str, last: str) -> tuple[int, int]:
    """Minutes after midnight. 9-5pm and 8-17 can mean only one thing, but 8-5 and 7-11pm are refused."""
    start, end = _time(first), _time(last)
    crosses_twelve = start.minutes % (DAY_MINUTES // 2) >= end.minutes % (DAY_MINUTES // 2)
    other_half = {"a": "p", "p": "a"}
    if start.in_doubt and end.half and crosses_twelve:
        start = _Typed(start.minutes, other_half[end.half], False)
    elif end.in_doubt and start.half and crosses_twelve:
        end = _Typed(end.minutes, other_half[start.half], False)
    in_24_hours = any(not each.in_doubt and not each.half for each in (start, end))
    afternoon_meant = end.in_doubt and end.minutes < start.minutes < 13 * 60
    if (start.in_doubt or end.in_doubt) and (afternoon_meant or not in_24_hours):
        raise BadCell("could mean morning or evening", f"Add am and pm. Or: {_EXAMPLE}")
    return _after_midnight(start), _after_midnight(end)


def _time(text: str) -> _Typed:
    if re.fullmatch(r"0?\.\d{3,}", text):  # a spreadsheet keeps a time as a fraction of a day
        return _Typed(round(float(text) * DAY_MINUTES), "", False)
    half = "".join(re.findall("[ap]", text))
    hour, *rest = re.findall(r"\d+", text)
    military = len(hour) > 2 and not rest
    hour, minute = (hour[:-2], hour[-2:]) if military else (hour, rest[0] if rest else "0")
    minutes = 60 * int(hour) + int(minute)
    if int(minute) > 59 or minutes > DAY_MINUTES or (half == "a" and int(hour) > 12):
        raise BadCell(f"has {quoted(text)}, which is no time of day", _EXAMPLE)
    two_digits = len(hour) == 2 and (hour.startswith("0") or military or bool(rest))
    return _Typed(minutes, half, not half and not two_digits and 0 < int(hour) <= 12)


def _after_midnight(typed: _Typed) -> int:
    return (
        typed.minutes % (DAY_MINUTES // 2) + (typed.half == "p") * DAY_MINUTES // 2
        if typed.half
        else typed.minutes % DAY_MINUTES
    )


def _never_ends(hours: tuple[Hours, ...]) -> bool:
    staffed: set[int] = set()
    for each in hours:
        start, end = (60 * at.hour + at.minute for at in (each.start, each.end))
        length = (end - start) % DAY_MINUTES or DAY_MINUTES
        staffed.update(
            (day * DAY_MINUTES + start + minute) % (DAYS_IN_WEEK * DAY_MINUTES)
            for day in each.days
            for minute in range(length)
        )
    return len(staffed) == DAYS_IN_WEEK * DAY_MINUTES
