"""A morning report, written as it would be spoken."""

import re
from collections.abc import Iterator
from itertools import pairwise

from commands.change import Change, Refusal
from commands.grammar.stations import find_station, read_station, station_pattern
from commands.grammar.units import own_unit, read_only_units, read_units, starts_with_unit
from commands.grammar.words import after
from policies.board import Status, UnitState

_VERDICT = (
    r"(?P<word>mechanically out(?: of service)?|unavailable|unavail|(?:not|isn't|aren't) available|unstaffed|"
    r"out of service|not in service|available|avail|in service)\b"
    r"(?: for (?:response|calls|service))?(?: today| this morning)?"
)
_VERDICT_LAST = re.compile(rf"(?: (?:is|are))?(?: (?:both|all|also))?(?:^| ){_VERDICT}", re.I)
_VERDICT_FIRST = re.compile(rf"\b{_VERDICT} ?:", re.I)
_EVERYTHING_ELSE = re.compile(
    r"(?:all|everything|the rest|rest|others?)(?: (?:the|other|others|else|remaining|apparatus|units?))*", re.I
)
_NOTHING = re.compile(r"no (?:apparatus|units?)|nothing|none", re.I)
_JOIN = re.compile(r"^(?:[ ,;.:-]|and\b|but\b|only\b|&)*", re.I)
_INTRODUCTION = re.compile(r"(?:good morning|morning|hello|hi|this is)\b", re.I)
_REPORT_BEGINS = re.compile(r"(?:all|everything|no|nothing|none|as shown|only|(?:un)?available|in service)\b", re.I)


def _station(change: Change) -> re.Pattern[str]:
    return re.compile(rf"(?:\b(?:at|from|for|with) )?\b(?:station|sta\b\.?) ?{station_pattern(change)}", re.I)


def whose_report(change: Change, text: str) -> tuple[str, str]:
    """The station that it names, else the sender's; and the report itself, without "This is the captain at ..."."""
    named = {read_station(change, found[1]) for found in _station(change).finditer(text)}
    introduction, text = _introduction(change, text)
    if (place := re.search(r"\b(?:at|from) ([^,.]+)", introduction)) and not named:
        named = {find_station(change, place[1]) or ""}
    stations = named or {change.sender.station or ""}
    if len(stations) > 1 or "" in stations:
        raise Refusal("morning.which_station", station=change.department.own_stations[0])
    return stations.pop(), " ".join(_station(change).sub("", text).split()).lstrip(" ,;.:-")


def _introduction(change: Change, text: str) -> tuple[str, str]:
    """It ends where the report begins, and must never swallow a unit: one left out of a report is unstaffed."""
    if not _INTRODUCTION.match(text):
        return "", text
    caller = re.search(r"this is [\w -]+? (?=(?:at|from) station)", text, re.I)
    start = caller.end() if caller and len(caller[0].split()) <= 4 else 0  # "This is Battalion 1 at Station 5"
    masked = _station(change).sub(lambda station: " " * len(station[0]), text)
    for word in re.finditer(r"(?<![\w'-])\w", masked[start:]):
        rest = masked[start + word.start() :]
        if _REPORT_BEGINS.match(rest) or starts_with_unit(change, rest) or re.match(r"\S+[ -]?\d", rest):
            return text[: start + word.start()], text[start + word.start() :]
    return text, ""


def read_report(change: Change, station: str, text: str) -> dict[str, Status]:
    """Each vehicle that the report speaks of, and what it says of it."""
    said: dict[str, Status] = {}
    others = None
    for subject, word in _clauses(change, text):
        subject, status = _JOIN.sub("", subject).strip(" ,.;"), _status(word)
        if _NOTHING.fullmatch(subject):
            others = Status.UNSTAFFED if status is Status.AVAILABLE else others
        elif _EVERYTHING_ELSE.fullmatch(subject) and status is not Status.OUT:
            others = status
        else:
            for state in _units(change, subject):
                if station not in (state.station, state.home):
                    raise Refusal(
                        "morning.elsewhere", unit=change.label(state.name), theirs=state.station, station=station
                    )
                if said.setdefault(state.name, status) is not status:
                    raise Refusal("morning.both", unit=state.called)
    if others is None and set(said.values()) == {Status.AVAILABLE} and re.search(r"\bonly\b", text, re.I):
        others = Status.UNSTAFFED
    # A unit on a transfer is its own station's to report by name.
    rest = (
        s.name
        for s in change.board.units.values()
        if s.station == s.home == station and not change.board.transfer_of(s.name)
    )
    return (dict.fromkeys(sorted(rest), others) if others is not None else {}) | said


def _status(word: str) -> Status:
    if word.casefold() in ("available", "avail", "in service"):
        return Status.AVAILABLE
    return Status.OUT if word.casefold().startswith("mechanically") else Status.UNSTAFFED


def _clauses(change: Change, text: str) -> Iterator[tuple[str, str]]:
    if _VERDICT_FIRST.match(text):
        _, *parts = _VERDICT_FIRST.split(text)
        yield from zip(parts[1::2], parts[::2], strict=True)
        return
    *parts, left = _VERDICT_LAST.split(text)
    if parts and (excepted := after(left.lstrip(" ,"), "except", "except for")):
        parts, left = [*parts, excepted, "unavailable" if _status(parts[-1]) is Status.AVAILABLE else "available"], ""
    if not parts or not re.fullmatch(r"(?:thanks?(?: you)?)?[ .!]*", _JOIN.sub("", left), re.I):
        raise Refusal("morning.how_to", unit=own_unit(change))
    yield from zip(parts[::2], parts[1::2], strict=True)


def _units(change: Change, text: str) -> list[UnitState]:
    """A swap may be mentioned, but is made only by /oos, which also takes the other vehicle out."""
    pieces = re.split(r" (?:is )?running as ", text, flags=re.I)
    for before, behind in pairwise(pieces):
        spare, name = read_units(change, before).names[-1], read_units(change, behind).names[0]
        if change.unit(spare).runs_as != name:
            raise Refusal("morning.swap", spare=spare, unit=name)
    return [state for piece in pieces for state in read_only_units(change, piece)]
