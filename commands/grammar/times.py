"""Times within a command: 45m, 1h30, 3 days, until 1430, 1400-1600, tomorrow 0900-1200."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from commands.change import Refusal
from commands.grammar.words import trimmed
from commands.view import View
from policies.board import When
from policies.clock import WEEK, local_time, minutes, next_time
from policies.settings.fields import weekday

TIME_WORD = r"(?:minutes?|mins?|m|hours?|hrs?|h|days?|d|weeks?|wks?|w|months?|years?|yrs?)"
_MINUTES = {"m": 1, "h": 60, "d": 1440, "w": 10_080, "mo": 43_200, "y": 525_600}
_SPELT = {
    "a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9,
    "ten": 10, "twelve": 12, "fifteen": 15, "half an": 0.5, "half a": 0.5, "a half": 0.5, "half": 0.5,
}  # fmt: skip
_TENS = {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60, "ninety": 90}
_LEAD = r"(?:\b(?:for|in|eta|etr|est|about|approx|around|roughly|back|another)\b[.:]? |~ ?){0,5}"
_NUMBER = r"(?:\d+ \d/\d|\d/\d|\d+(?:[.,]\d+)?|\.\d+)"
_PART = rf"{_NUMBER} ?{TIME_WORD}(?![a-z])"
# Neither "failed 20 min ago" nor "500 hour service" says how long.
_INTERVAL = r"(?:(?<=\d{3} hour)|(?<=\d\d day)|(?<=month)|(?<=year)) (?:service|inspection|check|maintenance|pm)\b"
_NO_ESTIMATE = rf"(?! ago\b|{_INTERVAL})"
# What ends like this is the first half of a time that was not understood: "an hour and", "quarter of", "1:".
_DANGLING = re.compile(rf"(?:\b(?:{'|'.join(_SPELT)}) (?:hour|hr|day)s?(?: and)? |\bquarters? of |\b\d\d?:)$", re.I)
_DURATION = (
    rf"(?<![\w.,/#-])(?P<minus>-)?(?:{_NUMBER}(?: ?- ?| to ))?"
    rf"(?P<parts>{_PART}(?:(?: and |,? ?){_PART})*)(?P<odd>(?<=h)\d\d?|(?<=\dh) [0-5]\d$)?(?![\w-]){_NO_ESTIMATE}"
)
_WORDS = (
    rf"\b(?:(?P<tens>{'|'.join(_TENS)})[ -])?(?:(?P<count>{'|'.join(_SPELT)}|\d+(?= and))(?P<half> and a half)? )?"
    rf"(?(tens)|(?(count)|(?!)))(?P<word>minute|min|hour|hr|day|week|month)s?\b(?P<half_after> and a half)?"
    rf"{_NO_ESTIMATE}"
)
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b"
_DAY = rf"(?:(?:the )?day after tomorrow|today|tonight|tomorrow|tmrw|{_WEEKDAY}|\d\d?/\d\d?)"
_FULL_CLOCK = r"(?:\d\d?(?::\d\d)? ?[ap]\.?m\b|\d\d?:\d\d|\d{3,4}|noon|midnight)"
_HOURS = r"(?: ?(?:hrs|hours|h)\b)?"
_EDGE = rf"(?!\d(?!00|15|30|45)\d\d\b){_FULL_CLOCK}"  # 830 is a time, but not the 555 of a phone number
_BARE_HOUR = r"\d\d?(?=(?: ?- ?| to )[\d:]+ ?[ap]\.?m\b)"  # the 3 of 3-5pm
_WINDOW = (
    rf"(?<![\w#-])(?:(?:on )?(?P<day>{_DAY}),? )?(?:from )?(?P<start>{_EDGE}|{_BARE_HOUR})"
    rf"(?: ?- ?| to | until | till? )(?P<end>{_EDGE}){_HOURS}(?: (?:on )?(?P<day_after>{_DAY}))?(?![\w-])"
)
_START_FOR = (
    rf"\b(?:(?:on )?(?P<day>{_DAY}),? )?(?:starting at|starting|at|from) (?P<start>{_EDGE}){_HOURS}"
    rf"(?: (?:on )?(?P<day_after>{_DAY}))?,? for {_DURATION}"
)
_MILITARY = r"(?<![\w.,/#-])(?P<end>\d{4}) ?(?:hrs|hours|h)\b(?P<day>)(?P<day_after>)"  # 1600 hrs is no duration
_UNTIL = (
    rf"\b(?:until|till?|thru|back at|back by|eta(?= \d{{4}}\b))\b (?:about |around )?(?:(?P<day>{_DAY}),?(?: at)? ?)?"
    rf"(?:(?P<end>{_FULL_CLOCK}|\d[\d:]*){_HOURS}(?: (?:on )?(?P<day_after>{_DAY}))?)?(?<! )(?![\w-])"
)
_PATTERNS = {
    kind: re.compile(pattern, re.I)
    for kind, pattern in {
        "window": _WINDOW,
        "start": _START_FOR,
        "until": _UNTIL,
        "military": _LEAD + _MILITARY,
        "duration": _LEAD + _DURATION,
        "words": _LEAD + _WORDS,
    }.items()
}
START_OF_DAY = time(8, 0)  # "until Friday"


@dataclass(frozen=True, slots=True)
class Timed:
    text: str  # all but the time
    when: When | None = None
    unreadable_text: str = ""  # a time that cannot be, as typed


def read_time(view: View, text: str) -> Timed:
    """Take the time out of a text. What stands in double quotes is never a time."""
    masked = re.sub(r'"[^"]*"', lambda quoted: "\0" * len(quoted[0]), text)
    for kind, pattern in _PATTERNS.items():
        if found := list(pattern.finditer(masked)):
            last = found[-1]
            rest = _unquoted(trimmed(f"{text[: last.start()]} {text[last.end() :]}".replace("( )", "")))
            try:
                when = _when(view, kind, last)
                if _is_in_doubt(last, when):
                    return Timed(trimmed(text), unreadable_text=last[0])
                if not minutes(1) <= _length(when, view.now) <= timedelta(days=view.policy.outages.longest_days):
                    raise ValueError(last[0])
            except (ValueError, OverflowError, ZeroDivisionError):
                return Timed(rest, unreadable_text=last[0])
            return Timed(rest, when)
    return Timed(_unquoted(trimmed(text)))


def end_of(when: When | None, now: datetime) -> datetime | None:
    if when is None:
        return None
    return when.end or now + minutes(when.minutes or 0)


def _length(when: When, now: datetime) -> timedelta:
    if when.end:
        return max(when.end - now, minutes(1)) if when.end > now else timedelta(0)
    return minutes(when.minutes or 0)


def _unquoted(text: str) -> str:
    return text[1:-1].strip() if re.fullmatch(r'"[^"]*"', text) else text


def _is_in_doubt(found: re.Match[str], when: When) -> bool:
    """Half of a time, or a window that a duration after it contradicts, as in "work order 1015-1130 2h"."""
    if when.start and when.end:
        other = _PATTERNS["duration"].search(found.string, found.end())
        return other is not None and minutes(_duration(other)) != when.end - when.start
    return when.minutes is not None and _DANGLING.search(found.string[: found.start()]) is not None


def _duration(found: re.Match[str]) -> float:
    parts = re.findall(rf"({_NUMBER}) ?({TIME_WORD})(?![a-z])", found["parts"], re.I)
    odd = int(found["odd"] or 0)
    if found["minus"] or odd > 59:
        raise ValueError(found[0])
    return sum(_number(count) * _unit_minutes(word) for count, word in parts) + odd


def _spelt(found: re.Match[str]) -> float:
    tens, count = ((found[name] or "").casefold() for name in ("tens", "count"))
    half = 0.5 if found["half"] or found["half_after"] else 0
    return (_TENS.get(tens, 0) + (_SPELT.get(count) or int(count or 0)) + half) * _unit_minutes(found["word"])


def _start(text: str, end: str) -> time:
    """In 3-5pm and 11-1pm, the start is the last such hour before the end."""
    if not (re.fullmatch(r"(?:[1-9]|1[0-2])(?::\d\d)?", text) and end.casefold().endswith("m")):
        return _clock(text)
    morning, afternoon = _clock(f"{text}am"), _clock(f"{text}pm")
    return morning if morning < _clock(end) <= afternoon else afternoon


def _when(view: View, kind: str, found: re.Match[str]) -> When:
    if kind in ("words", "duration"):
        return When(minutes=_spelt(found) if kind == "words" else _duration(found))
    zone, word = view.department.zone, (found["day"] or found["day_after"] or "").casefold()
    if kind == "start":
        start, length = _clock(found["start"]), minutes(_duration(found))
        begins = (
            local_time(zone, _day(view, word, start), start) if word else next_time(zone, [start], view.now - length)
        )
        return When(start=begins, end=begins + length)
    end = _clock(found["end"]) if found["end"] else START_OF_DAY
    if kind != "window":
        if word in ("", "tonight"):
            return When(end=next_time(zone, [end], view.now))
        return When(end=local_time(zone, _day(view, word, end), end))
    start = _start(found["start"], found["end"])
    if start == end:
        raise ValueError(found[0])
    overnight = timedelta(days=end < start)
    day = _day(view, word, end) if word else next_time(zone, [end], view.now).astimezone(zone).date() - overnight
    return When(start=local_time(zone, day, start), end=local_time(zone, day + overnight, end))


def _number(text: str) -> float:
    if "/" not in text:
        return float(text.replace(",", "" if re.search(r",\d{3}$", text) else "."))
    whole, _, fraction = text.rpartition(" ")
    top, bottom = fraction.split("/")
    return int(whole or 0) + int(top) / int(bottom)


def _unit_minutes(word: str) -> int:
    word = word.casefold()
    return _MINUTES.get(word[:2]) or _MINUTES[word[0]]


def _clock(text: str) -> time:
    text = text.casefold().replace(".", "")
    if text in ("noon", "midnight", "2400", "24:00"):
        return time(12 if text == "noon" else 0)
    if halves := re.fullmatch(r"(1[0-2]|0?[1-9])(?::(\d\d))? ?([ap])m", text):
        return time(int(halves[1]) % 12 + 12 * (halves[3] == "p"), int(halves[2] or 0))
    if full := re.fullmatch(r"(\d\d?):?(\d\d)", text):
        return time(int(full[1]), int(full[2]))
    raise ValueError(text)  # "until 3" could be morning or afternoon


def _day(view: View, word: str, at: time) -> date:
    local = view.now.astimezone(view.department.zone)
    today = local.date()
    if "/" in word:
        month, day = map(int, word.split("/"))
        return date(today.year + (date(today.year, month, day) < today), month, day)
    if named := weekday(word):
        ahead = (WEEK.index(named) - today.weekday()) % 7
        return today + timedelta(days=ahead or (0 if at > local.time() else 7))
    return today + timedelta(days=2 if "after" in word else word in ("tomorrow", "tmrw"))


def impossible_time(timed: Timed) -> Refusal:
    return Refusal("oos.impossible", time=timed.unreadable_text)
