"""Units at the start of a command. The roster decides where a name ends, and nothing is ever guessed."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from commands.change import Change, Refusal
from commands.grammar.times import TIME_WORD
from commands.view import View
from policies.board import UnitState
from policies.messages import Button
from policies.unit_names import spelling
from policies.wording import listed

LONGEST_NAME = 7  # words
_WORD = re.compile(r'[,;:()"]|[^\s,;:()"]+')
_JOINS = frozenset({",", ";", "and", "&", "+", "plus", "also"})
_LOOKED_THROUGH = 60  # words of a reason
_PUNCTUATION = frozenset(',;:()"')


@dataclass(frozen=True, slots=True)
class Named:
    names: tuple[str, ...]  # roster names, as typed: a stand-in is not looked up yet
    rest: str


def vehicle(view: View, name: str) -> UnitState:
    """While a stand-in runs under a name, the name means the stand-in."""
    return view.board.stand_in_for(name) or view.board.units[name]


def vehicles(view: View, named: Named) -> list[UnitState]:
    return list({(state := vehicle(view, name)).name: state for name in named.names}.values())


def read_units(change: Change, text: str, *, one: bool = False) -> Named:
    """One unit or a list, and the text after it."""
    text = _loosened(change, text)
    words = list(_WORD.finditer(text))
    if not words:
        raise Refusal("units.none", unit=own_unit(change))
    name, at = _one(change, text, words, 0) or _unknown(change, text, words, 0)
    names = [name]
    while not one and (following := _next(change, text, words, at, names[-1])):
        name, at = following
        names.append(name)
    return Named(tuple(dict.fromkeys(names)), text[words[at].start() :] if at < len(words) else "")


def read_only_units(change: Change, text: str, *, one: bool = False) -> list[UnitState]:
    named = read_units(change, text, one=one)
    if extra := named.rest.strip(" .,;!"):
        raise Refusal("units.extra", units=listed(named.names), extra=extra)
    return vehicles(change, named)


def starts_with_unit(change: Change, text: str) -> bool:
    words = list(_WORD.finditer(text))
    return bool(words) and (bool(_spans(change, text, words, 0)) or _unit_like(change, words, 0, sure=False) > 0)


def units_within(change: Change, text: str) -> dict[str, int]:
    """The vehicles that free text names, each with where its name starts."""
    words, found = list(_WORD.finditer(text))[:_LOOKED_THROUGH] if re.search(r"\d", text) else [], {}
    for at, word in enumerate(words):
        for _, span, fitting in _spans(change, text, words, at)[:1]:
            written = spelling(span)
            if len(fitting) == 1 and (len(written.tail) > 3 or (written.words and written.number)):
                found[vehicle(change, fitting[0]).name] = word.start()
    return found


def left_unchanged(change: Change, text: str, changed: Collection[str]) -> str:
    """A unit in a reason or an address is only text, which whoever meant it as part of the list must hear."""
    others = [change.unit(name).called for name in units_within(change, text) if name not in changed]
    return change.say("units.only_text", units=listed(others)) if others else ""


def own_unit(change: Change) -> str:
    """A unit for examples: the sender's station's first."""
    person = change.department.people.get(change.who)
    units = [change.unit(unit.name) for unit in change.department.units.values() if not unit.reserve]
    own = [state for state in units if person and state.home == person.station]
    return (own or units or list(change.board.units.values()))[0].called


def _loosened(change: Change, text: str) -> str:
    """As in "E31/E32", "E31 as well as M39" and "E31's pump", where that is no part of a name."""
    listed_so_far = ""
    while found := re.match(r"([^\W\d_]+[ -]?\d[\d-]*)(/(?=[^\W\d_])| as well as |'s )", text):
        if found[2] == "/" and change.department.names.fitting(text.partition(" ")[0][:100]):
            break
        listed_so_far, text = listed_so_far + found[1] + (" " if found[2] == "'s " else " and "), text[found.end() :]
    return listed_so_far + text


def _is_time(words: list[re.Match[str]], at: int) -> bool:
    """The 2 of "Medic 1 2 hours" is no part of a name. The M of "31 M 39" is no time word."""
    following = [word[0] for word in words[at + 1 : at + 3]]
    if (
        not following
        or not re.fullmatch(r"[\d.]+", words[at][0])
        or not re.fullmatch(rf"{TIME_WORD}\.?", following[0], re.I)
    ):
        return False
    return len(following[0]) > 1 or not following[-1].isdigit()


def _spans(change: Change, text: str, words: list[re.Match[str]], at: int) -> list[tuple[int, str, list[str]]]:
    """Every run of words from here that fits a unit, longest first: where it ends, its text and the units."""
    found = []
    for end in range(at, min(len(words), at + LONGEST_NAME)):
        if words[end][0] in _PUNCTUATION or _is_time(words, end):
            break
        span = text[words[at].start() : words[end].end()]
        if re.search(r"\w", words[end][0]) and (fitting := change.department.names.fitting(span)):
            found.append((end + 1, span, fitting))
    return found[::-1]


def _one(change: Change, text: str, words: list[re.Match[str]], at: int) -> tuple[str, int] | None:
    spans = _spans(change, text, words, at)
    if not spans:
        return None
    end, span, fitting = spans[0]
    spelt_out = any(span.casefold().rstrip(".") == name.casefold() for name in fitting)
    candidates = fitting if spelt_out else [name for _, _, names in spans for name in names]
    if len({vehicle(change, name).name for name in candidates}) > 1:
        candidates = list(dict.fromkeys(candidates))
        buttons = _choices(change, span, candidates)
        raise Refusal("units.which", text=span, units=listed(candidates, "or"), buttons=buttons)
    return fitting[0], end


def _next(change: Change, text: str, words: list[re.Match[str]], at: int, last: str) -> tuple[str, int] | None:
    """The next unit of a list. What looks like a unit and is none refuses the whole list."""
    start = at
    while at < len(words) and words[at][0].casefold() in _JOINS:
        at += 1
    if at == len(words) or _is_time(words, at):
        return None
    joins = {word[0].casefold() for word in words[start:at]}
    if found := _one(change, text, words, at):
        # With nothing between them, "Engine 1 7152" or "Engine 1 rehab" may as well be a reason.
        written = spelling(text[words[at].start() : words[found[1] - 1].end()])
        return found if joins or (written.words and written.number) else None
    sure = bool(joins - {",", ";"})  # a comma may as well start the reason, but "and" does not
    if joins and re.fullmatch(r"\d+(-\d{1,2})?\.?", words[at][0]):
        return _same_kind(change, words, at, last, sure=sure)
    bare_number = re.fullmatch(r"\d\d+", words[at][0]) and spelling(last).words
    if bare_number and (meant := change.department.names.exactly(_renumbered(last, words[at][0]))):
        raise Refusal("units.number", number=words[at][0], unit=meant[0])
    shape, ours = _unit_like(change, words, at, sure=sure), change.department.names.starts_a_name(words[at][0])
    if shape == 1 or (shape and (joins or ours)) or (sure and ours):
        _unknown(change, text, words, at)
    return None


def _renumbered(name: str, number: str) -> str:
    return f"{' '.join(spelling(name).words).title()} {number}"


def _same_kind(change: Change, words: list[re.Match[str]], at: int, last: str, *, sure: bool) -> tuple[str, int] | None:
    """Two units in "Engines 91 and 92"; but in "Engine 91, 2 flat tires" the number may start the reason."""
    number, before = words[at][0].rstrip("."), spelling(last)
    ends_there = at + 1 == len(words) or words[at + 1][0].casefold() in _JOINS
    typed = _renumbered(last, number)
    fitting = change.department.names.exactly(typed)
    if len(fitting) == 1 and (ends_there or len(number) > 1):
        return fitting[0], at + 1
    if fitting:
        raise Refusal("units.number", number=number, unit=fitting[0])
    if sure or ends_there or len(number) == len(before.tail) > 1:
        raise Refusal("units.unknown", text=typed, example=own_unit(change))
    return None


def _unit_like(change: Change, words: list[re.Match[str]], at: int, *, sure: bool) -> int:
    """How many words from here have the shape of a unit's name. Unless `sure`, its first word must be a known one."""
    known = change.department.names.is_prefix
    if joined := re.match(r"([^\W\d_]+)-?\d", words[at][0]):
        return int(sure or known(joined[1]))
    for end in range(at + 1, min(len(words), at + 3)):
        prefix = " ".join(word[0] for word in words[at:end])
        if re.fullmatch(r"\d[\d-]*\.?", words[end][0]) and not _is_time(words, end):
            return end - at + 1 if known(prefix) or (sure and end == at + 1) else 0
    return 0


def _unknown(change: Change, text: str, words: list[re.Match[str]], at: int) -> tuple[str, int]:
    span = text[words[at].start() : words[at + max(1, _unit_like(change, words, at, sure=True)) - 1].end()].rstrip(".")
    near = change.department.names.near(span)
    if not near:
        raise Refusal("units.unknown", text=span, example=own_unit(change))
    typed, buttons = spelling(span), _choices(change, span, near)
    if len(near) > 1 and all(spelling(name).tail.startswith(typed.tail) for name in near):
        raise Refusal("units.which", text=span, units=listed(near, "or"), buttons=buttons)
    raise Refusal("units.near", text=span, units=listed(near, "or"), buttons=buttons)


def _choices(change: Change, span: str, candidates: list[str]) -> list[Button]:
    """The same command again, with each candidate spelt out."""
    place = re.search(rf"(?<![\w/-]){re.escape(span)}(?![\w-])", change.typed)
    if place is None:
        return []
    return [Button(name, change.typed[: place.start()] + name + change.typed[place.end() :]) for name in candidates]
