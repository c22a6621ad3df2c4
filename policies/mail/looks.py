"""What each kind of value looks like, and finding a rule's phrases in a text.

A rule's own words are only ever matched as they are written, and every repeat here is bounded, so the time is linear.
"""

import re
from collections.abc import Mapping
from functools import lru_cache

from policies.mail.vocabulary import CALLS, COMPASS, LABELS, LINKS, ROOMS, STREETS, any_of, words_in

LOOKED_AT = 4000  # characters of free text in which an address is looked for
TIME = r"(?<!\d)(?<!\d:)\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm]\b)?(?!\d)"
DATE = r"(?<![\d/-])(?:\d\d?/\d\d?/\d{2,4}|\d\d?-\d\d?-\d{4}|\d{4}-\d\d-\d\d)(?!\d)"
LABEL = rf"(?:(?i:cross|common|map|x)[ -])?{any_of(LABELS)} ?#? ?[:=]"
_KINDS = {"time": TIME, "date": DATE, "number": r"(?<!\d)\d{1,12}(?!\d)", "label": LABEL}
_PIECE = re.compile(r"\{[a-z]+\}|\s+|.", re.S)

_NAME = r"(?!(?i:to|at|for|in) )\w[\w'’.-]{0,30}"
_STREET = (
    rf"(?:{_NAME} ){{1,7}}?{any_of(STREETS)}(?:\.? {any_of(STREETS | COMPASS)}){{0,3}}"
    r"(?:(?:(?<=(?i:hwy|rte))|(?<=(?i:route))|(?<=(?i:highway))|(?<=(?i: rt))) \d{1,3}\b)?"
)
_CORNER = rf"(?: ?[&/] ?{_STREET})?"
_ROOM_WORD = any_of(ROOMS - {"box", "building", "door", "gate"})
_ROOM = rf"(?:,? (?:{_ROOM_WORD}\.? ?#?|#)(?:[A-Za-z]?\d{{1,5}}[A-Za-z]?|[A-Z])\b)?"
_FROM_START = re.compile(rf"(?:\d{{1,6}} 1/2 )?(?:{_NAME} ?[&/] ?)?{_STREET}{_CORNER}{_ROOM}")
_NUMBERED = re.compile(rf"(?<![\w-])(?<!\d[:/])\d{{1,6}}[A-Z]? (?:1/2 )?(?!\d+ ){_STREET}{_CORNER}{_ROOM}")
_PLAIN_NAME = rf"(?<![\w'.-])(?:(?!{any_of(CALLS | LINKS)})(?:[^\W\d_]{{1,30}}|\d{{1,3}}(?i:st|nd|rd|th)) ){{1,3}}?"
_AT_CORNER = re.compile(rf"{_PLAIN_NAME}{any_of(STREETS)} ?[&/] ?{_STREET}")
_HOUSE_NUMBER = re.compile(r"\d{1,6}[A-Z]?(?:-\d{1,5})? (?:1/2 )?\w*[^\W\d]")
_CALL_WORDS = re.compile(rf"{any_of(CALLS)}(?:(?:[ /-]| - ){any_of(CALLS)}){{0,8}}")


def find(phrase: str, text: str, values: Mapping[str, str]) -> re.Match[str] | None:
    """`values` are the fields read so far, which a phrase may name as {incident} or {units}."""
    return pattern(phrase, values).search(text)


def pattern(phrase: str, values: Mapping[str, str]) -> re.Pattern[str]:
    pieces = []
    for piece in _PIECE.findall(phrase):
        if piece.isspace():
            pieces.append(r"\s{1,80}+")
        elif len(piece) == 1:
            pieces.append(re.escape(piece))
        elif value := values.get(piece[1:-1]):
            pieces.append(r"(?<![^\W_])" + r"\s{1,80}+".join(map(re.escape, value[:400].split())) + r"(?![^\W_])")
        else:
            pieces.append(_KINDS.get(piece[1:-1], "(?!)"))
    start = r"(?<![^\W_])" if phrase[0].isalnum() else ""
    return re.compile(start + "".join(pieces) + (r"(?![^\W\d_])" if phrase[-1].isalnum() else ""))


@lru_cache(maxsize=128)
def number_like(sample: str) -> re.Pattern[str]:
    """Other letters may stand for its letters, and a long run of digits may grow or shrink by one."""
    pieces = []
    for run in re.findall(r"\d+|[^\W\d_]+|.", sample):
        if run.isdigit():
            pieces.append(rf"\d{{{len(run) - (len(run) > 6)},{len(run) + 1}}}+" if len(run) > 2 else r"\d{1,3}+")
        else:
            pieces.append(rf"[A-Za-z]{{1,{len(run) + 2}}}+" if run.isalpha() else re.escape(run))
    return re.compile(rf"(?<![^\W_])(?<!\d[:-]){''.join(pieces)}(?![^\W_]|[:-]\d)")


def address_in(text: str, *, at_start: bool) -> str:
    head = text[:LOOKED_AT]
    found = [_FROM_START.match(head)] if at_start else [_NUMBERED.search(head), _AT_CORNER.search(head)]
    first = min(filter(None, found), key=lambda match: match.start(), default=None)
    return first[0] if first else ""


def call_in(text: str, *, at_start: bool, at_end: bool) -> str:
    """The first run of words that name a kind of call, with all between it and the edge that is known."""
    found = _CALL_WORDS.search(text)
    return text[0 if at_start else found.start() : None if at_end else found.end()] if found else ""


def address_likeness(text: str) -> int:
    """2 for a street with a house number or a corner; 1 for a street alone, or a number and a name, as 7 BROADWAY."""
    words, numbered = words_in(text), bool(_HOUSE_NUMBER.match(text))
    if STREETS.intersection(words[1:]):
        return 2 if numbered or re.search("[&/@]", text) else 1
    return int(numbered and len(words) < 4 and len(words[-1]) > 3 and not CALLS.intersection(words))


def call_likeness(text: str) -> int:
    """2 if every word names a kind of call, 1 if some do."""
    words = set(words_in(text))
    return 1 + (words <= CALLS) if words & CALLS and not address_likeness(text) else 0
