"""The shares column of units.csv, which can be read only once every unit is known."""

import re
from collections.abc import Mapping
from dataclasses import replace

from policies.checks.findings import Severity, quoted, some
from policies.roster import Unit
from policies.unit_names import UnitNames
from storage.folder.cells import BadCell, plain_number, words
from storage.folder.entries import Roster


def with_shared_crews(roster: Roster, units: Mapping[str, Unit], names: UnitNames) -> dict[str, Unit]:
    entries = {entry.line: entry for entry in roster.entries}
    found = {}
    for name, unit in units.items():
        entry = entries[roster.lines[name]]
        named = entry.get("shares", lambda text: _named(text, names), Severity.UNREAD) or ()
        for other in (units[other] for other in named if units[other].station != unit.station):
            fault = f"{name} at Station {unit.station} shares a crew with {other.name} at Station {other.station}."
            fix = "A crew is shared only within one station. Correct the station, or shares."
            entry.report(fault, fix, Severity.UNREAD)
        shares = tuple(other for other in named if other != name and units[other].station == unit.station)
        found[name] = replace(unit, shares=shares) if shares else unit
    return found


def _named(text: str, names: UnitNames) -> list[str]:
    """A name may itself hold a separator, as Hook & Ladder 1 does, so the weaker ones are tried only if need be."""
    if words(text) in ("no", "n", "false"):
        return []
    found: list[str] = []
    for part in filter(None, map(str.strip, re.split("[;,|]", plain_number(text)))):
        pieces = [part] if names.fitting(part) else re.split(r"(?i)\s*(?:[&+/]|\band\b)\s*|(?<=\d) (?=[a-z])", part)
        found += (_unit(piece, names) for piece in pieces if piece)
    return list(dict.fromkeys(found))


def _unit(text: str, names: UnitNames) -> str:
    fitting = names.fitting(text)
    if len(fitting) > 1:
        raise BadCell(f"names {quoted(text)}, which could be {some(fitting)}", "Write the unit's whole name.")
    if not fitting:
        hint = f'Did you mean "{near[0]}"? ' if (near := names.near(text)) else ""
        fix = f"{hint}Name the units that use the same crew, with ; between."
        raise BadCell(f"names {quoted(text)}, which is not in the roster", fix)
    return fitting[0]
