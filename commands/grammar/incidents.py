"""The details of an incident as typed: TYPE staging PLACE box 3-9 at PLACE with UNITS."""

import re
from dataclasses import dataclass

from commands.change import Change
from commands.grammar.units import read_only_units, starts_with_unit
from commands.grammar.words import trimmed
from policies.board import UnitState

_BOX = r"(?:^|(?<=[ ,]))box #?((?:\w+-)?\w*\d[\w-]*)"
_AT = r"(?:^|(?<=[ ,]))(?:at|@) "


@dataclass(frozen=True, slots=True)
class Details:
    type: str = ""
    box: str = ""
    place: str = ""
    staging: str = ""
    units: tuple[UnitState, ...] = ()


def read_details(change: Change, text: str) -> Details:
    units: list[UnitState] = []
    # "With entrapment" is part of the type; "with E31" is not.
    for found in re.finditer(r"(?:^|(?<=[ ,]))(?:with |w/ ?)", text, re.I):
        if starts_with_unit(change, text[found.end() :]):
            listed = text[found.end() :]
            more = re.search(rf"{_BOX}|{_AT}|\b(?:level (?:2|ii) )?staging ", listed, re.I)
            units = read_only_units(change, listed[: more.start()] if more else listed)
            text = text[: found.start()] + (listed[more.start() :] if more else "")
            break
    staging = ""
    if staged := re.search(
        r"(?:\blevel (?:2|ii) |(?<!\d )|(?<=-\d )|(?<=-\d\d ))\bstaging\b:? ?(?:at |is )?", text, re.I
    ):
        rest = text[staged.end() :]
        # An "at" belongs to the staging area, unless only a new incident can be meant or an address follows.
        has_place = change.board.open_incidents() or re.search(_AT, text[: staged.start()], re.I)
        end = re.search(_BOX, rest, re.I) or re.search(rf"{_AT}\d+ \w" if has_place else _AT, rest, re.I)
        staging, text = (
            rest[: end.start()] if end else rest,
            text[: staged.start()] + (rest[end.start() :] if end else ""),
        )
    box = re.search(_BOX, text, re.I)
    before, behind = (text[: box.start()], text[box.end() :]) if box else (text, "")
    kind, *place = re.split(_AT, before, maxsplit=1, flags=re.I)
    if not place:
        extra, *place = re.split(_AT, behind, maxsplit=1, flags=re.I)
        kind, place = (f"{kind} {extra}", place) if place else (kind, [extra])
    return Details(trimmed(kind), box[1] if box else "", trimmed(place[0]), trimmed(staging), tuple(units))
