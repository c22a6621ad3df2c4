"""units.csv."""

import re
from dataclasses import replace

from policies.checks.findings import Severity, nearest, quoted
from policies.roster import TYPE_WORDS, Level, Unit, UnitType, unit_type
from policies.unit_names import spelling
from storage.folder.cells import BadCell, head_count, keyword, plain_number, words, yes_or_no
from storage.folder.entries import Entry, Layout, Roster, nameable
from storage.folder.hours import read_hours
from storage.folder.station_ids import StationIds

UNITS = Layout(
    "units.csv",
    {
        "unit": "unit name, unit id, unit number, unit no, apparatus, apparatus name, call sign, name, vehicle",
        "type": "unit type, apparatus type, vehicle type, kind",
        "station": "station number, station no, station num, station id, home station, sta, stn, firehouse, quarters",
        "reserve": "is reserve, reserve unit, spare",
        "level": "care level, level of care, als bls, ems level",
        "crew": "crew size, minimum crew, min crew",
        "aliases": "alias, aka, also known as, other names, cad id, cad name",
        "shares": "shares with, shares crew, shares crew with, shared crew, cross staffed, cross staffed with",
        "hours": "staffed hours, hours staffed, staffing hours",
        "covers": "also covers, counts as, also counts as",
    },
    required=("unit", "type", "station"),
    max_rows=5_000,
    newer=("shares", "hours", "covers"),
)
_LEVELS = {Level.ALS: "ALS, paramedic, advanced", Level.BLS: "BLS, emt, basic"}
_RESERVE = {"reserve": True, "spare": True, "front line": False, "frontline": False, "first line": False}


def read_units(roster: Roster, stations: StationIds) -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    for entry in roster.entries:
        unit = Unit(
            name=plain_number(entry.need("unit", nameable) or ""),
            type=entry.need("type", _type) or UnitType.UTILITY,
            station=entry.need("station", stations.one) or "",
            reserve=bool(entry.get("reserve", _reserve)),
            level=entry.get("level", lambda text: keyword(text, _LEVELS)),
            crew=entry.get("crew", head_count),
            aliases=entry.get("aliases", _aliases) or (),
            hours=entry.get("hours", read_hours, Severity.UNREAD) or (),
        )
        covers = entry.get("covers", _types, Severity.UNREAD) or ()
        unit = replace(unit, covers=tuple(kind for kind in covers if kind is not unit.type))
        if unit.name and _has_its_own_names(entry, unit):
            units[unit.name] = unit
            roster.lines[unit.name] = entry.line
    return units


def _has_its_own_names(entry: Entry, unit: Unit) -> bool:
    for name in (unit.name, *unit.aliases):
        written = spelling(name)
        if first := entry.roster.earlier((written.head, written.number), entry.line, unit.name):
            fault = f"Two units answer to {quoted(name)}: {unit.name} here, and {first}."
            entry.report(fault, "Rename one, take away the alias, or delete the duplicate row.")
            return False
    return True


def _type(text: str) -> UnitType:
    if kind := unit_type(words(text)) or unit_type(text):
        return kind
    meant = nearest(text, TYPE_WORDS)
    hint = f'Did you mean "{TYPE_WORDS[meant]}"? ' if meant else ""
    raise BadCell("is not a type of unit", f"{hint}Write one of: {', '.join(UnitType)}.")


def _types(text: str) -> tuple[UnitType, ...]:
    parts = filter(None, map(str.strip, re.split(r"(?i)[;,|/&+]|\band\b", text)))
    named = (word for part in parts for word in ([part] if unit_type(words(part)) else part.split()))
    return tuple(dict.fromkeys(UnitType.AMBULANCE if words(word) == "ems" else _type(word) for word in named))


def _reserve(text: str) -> bool:
    return _RESERVE[words(text)] if words(text) in _RESERVE else yes_or_no(text)


def _aliases(text: str) -> tuple[str, ...]:
    names = (name.strip() for name in re.split("[;,|]", plain_number(text)))
    return tuple(dict.fromkeys(nameable(name) for name in names if name))
