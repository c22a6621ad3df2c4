"""Times within a command: 45m, 1h30, 3 days, until 1430, 1400-1600, tomorrow 0900-1200."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from commands.grammar.words import trimmed
from commands.view import View
from policies.board import When
from policies.clock import WEEK, local_time, minutes, next_time
from policies.policy.fields import weekday

TIME_WORD = r"(?:minutes?|mins?|m|hours?|hrs?|h|days?|d|weeks?|wks?|w|months?|years?|yrs?)"
_MINUTES = {"m": 1, "h": 60, "d": 1440, "w": 10_080, "mo": 43_200, "y": 525_600}
_SPELT = {
    "a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "ten": 10, "fifteen": 15,
    "twenty": 20, "thirty": 30, "half an": 0.5, "half a": 0.5, "a half": 0.5, "half": 0.5,
}  # fmt: skip

_LEAD = r"(?:\b(?:for|in|eta|etr|est|about|approx|around|roughly|back|another)\b[.:]? |~ ?)*"
_NUMBER = r"(?:\d+ \d/\d|\d/\d|\d+(?:[.,]\d+)?|\.\d+)"
_PART = rf"{_NUMBER} ?{TIME_WORD}(?![a-z])"
_DURATION = (
    rf"(?<![\w.,/#-])(?P<minus>-)?(?:{_NUMBER}(?: ?- ?| to ))?"
    rf"(?P<parts>{_PART}(?:(?: and |,? ?){_PART})*)(?P<odd>(?<=h)\d\d?|(?<=\dh) [0-5]\d$)?(?![\w-])"
)
_WORDS = rf"\b(?P<count>{'|'.join(_SPELT)}) (?P<word>minute|min|hour|hr|day|week|month)s?\b(?P<half> and a half)?"
_DAY = r"(?:today|tonight|tomorrow|tmrw|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b|\d\d?/\d\d?)"
_FULL_CLOCK = r"(?:\d\d?(?::\d\d)? ?[ap]\.?m\b|\d\d?:\d\d|\d{3,4}|noon|midnight)"
_HOURS = r"(?: ?(?:hrs|hours|h)\b)?"
_WINDOW = (
    rf"(?<![\w#-])(?:(?:on )?(?P<day>{_DAY}),? )?(?:from )?(?P<start>{_FULL_CLOCK})(?: ?- ?| to | until | till? )"
    rf"(?P<end>{_FULL_CLOCK}){_HOURS}(?: (?:on )?(?P<day_after>{_DAY}))?(?![\w-])"
)
_UNTIL = (
    rf"\b(?:until|till?|thru|back at|back by|eta(?= \d{{4}}\b))\b (?:about |around )?(?:(?P<day>{_DAY}),?(?: at)? ?)?"
    rf"(?:(?P<end>{_FULL_CLOCK}|\d[\d:]*){_HOURS}(?: (?:on )?(?P<day_after>{_DAY}))?)?(?<! )(?![\w-])"
)
_PATTERNS = {
    kind: re.compile(pattern, re.I)
    for kind, pattern in {
        "window": _WINDOW,
        "until": _UNTIL,
        "duration": _LEAD + _DURATION,
        "words": _LEAD + _WORDS,
    }.items()
}
START_OF_DAY = time(8, 0)  # "until Friday"


@dataclass(frozen=True, slots=True)
class Timed:
    text: str  # all but the time
    when: When | None = None
    impossible: str = ""  # a time that cannot be, as typed


def read_time(view: View, text: str) -> Timed:
    """Take the time out of a text. What stands in double quotes is never a time."""
    masked = re.sub(r'"[^"]*"', lambda quoted: "\0" * len(quoted[0]), text)
    for kind, pattern in _PATTERNS.items():
        if found := list(pattern.finditer(masked)):
            last = found[-1]
            rest = _unquoted(trimmed(f"{text[: last.start()]} {text[last.end() :]}".replace("( )", "")))
            try:
                when = _when(view, kind, last)
                if not minutes(1) <= _length(when, view.now) <= timedelta(days=view.policy.outages.longest_days):
                    raise ValueError(last[0])
            except (ValueError, OverflowError, ZeroDivisionError):
                return Timed(rest, impossible=last[0])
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


def _when(view: View, kind: str, found: re.Match[str]) -> When:
    if kind == "words":
        count = _SPELT[found["count"].casefold()] + (0.5 if found["half"] else 0)
        return When(minutes=count * _unit_minutes(found["word"]))
    if kind == "duration":
        parts = re.findall(rf"({_NUMBER}) ?({TIME_WORD})(?![a-z])", found["parts"], re.I)
        odd = int(found["odd"] or 0)
        if found["minus"] or odd > 59:
            raise ValueError(found[0])
        return When(minutes=sum(_number(count) * _unit_minutes(word) for count, word in parts) + odd)
    zone, word = view.department.zone, (found["day"] or found["day_after"] or "").casefold()
    end = _clock(found["end"]) if found["end"] else START_OF_DAY
    if kind == "until":
        if word in ("", "tonight"):
            return When(end=next_time(zone, [end], view.now))
        return When(end=local_time(zone, _day(view, word, end), end))
    start = _clock(found["start"])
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
    return today + timedelta(days=word in ("tomorrow", "tmrw"))
