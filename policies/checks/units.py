"""Units that crews could mistake for one another, or that could never count."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from policies.checks.findings import Finding, Severity, quoted, some
from policies.department import Department
from policies.unit_names import UnitNames, spelling
from policies.wording import listed

_NAME_ENDING_PUNCTUATION = re.compile(r'[,;:()"]')
_MAX_NAME_WORDS = 7


def sound_alike(department: Department) -> Iterator[Finding]:
    """Crews type Medic 5-1 as "medic 51", so a real Medic 51 would get its reports."""
    alike: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for unit in department.units.values():
        for name in (unit.name, *unit.aliases):
            written = spelling(name)
            alike[written.head, written.tail][unit.name] = name
    for names in (names for names in alike.values() if len(names) > 1):
        fault = f"{listed(map(quoted, names.values()))} differ only by punctuation, so one may be typed for the other."
        yield Finding(("units", list(names)[-1]), fault, "Rename one, or have crews always type the hyphen.")


def captured_names(department: Department) -> Iterator[Finding]:
    """An alias wins over a short form, so E2 as an alias of Engine 1 would take Engine 2's reports."""
    units = department.units.values()
    unaliased = UnitNames((replace(unit, aliases=()) for unit in units), department.policy.words.prefixes)
    for name, alias in ((unit.name, alias) for unit in units for alias in unit.aliases):
        if (others := unaliased.fitting(alias)) and name not in others:
            fault = f"The alias {quoted(alias)} means {name}, but is also how crews would type {some(others)}."
            yield Finding(("units", name), fault, "Take the alias away unless that is intended.")


def cut_short(units: Iterable[str], names: UnitNames) -> Iterator[Finding]:
    """A command reads "Engine 3 (Reserve)" as Engine 3 and a reason, which is fatal where there is an Engine 3."""
    for name in units:
        start, *rest = _NAME_ENDING_PUNCTUATION.split(name)
        if rest and (others := [other for other in names.fitting(start) if other != name]):
            fault = f"A command would take {quoted(name)} for {some(others)}, since the punctuation ends the name."
            yield Finding(("units", name), fault, "Give it a name or number of its own.", Severity.FATAL)


def hard_to_type(department: Department) -> Iterator[Finding]:
    for name in department.units:
        if _NAME_ENDING_PUNCTUATION.search(name):
            fault = f"{quoted(name)} has punctuation that ends a name in a command."
            fix = f"Write {quoted(_NAME_ENDING_PUNCTUATION.sub(' ', name))}, or give each unit its own row."
            yield Finding(("units", name), fault, fix)
        elif len(name.split()) > _MAX_NAME_WORDS:
            fault = f"{quoted(name)} is too long to be typed in a command."
            yield Finding(("units", name), fault, "Write the name as it is said on the radio.")


def short_crews(department: Department) -> Iterator[Finding]:
    for unit in department.units.values():
        full = department.policy.crews.get(unit.type, 0)
        if unit.crew is not None and unit.crew < full and not unit.reserve:
            fault = f"The crew is below the {full} that the policy sets for this type, so the unit starts short."
            yield Finding(("units", unit.name), fault, "Correct its crew, or [crews] in the policy.")


def bare_stations(department: Department) -> Iterator[Finding]:
    housed = {unit.station for unit in department.units.values()}
    for station in department.stations:
        if station not in housed:
            fault = "No unit is housed at this station, so it is never counted as uncovered."
            yield Finding(("stations", station), fault, "Add its units, if it has any.", Severity.NOTE)


CHECKS = (sound_alike, captured_names, hard_to_type, short_crews, bare_stations)
