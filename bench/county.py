"""A made-up county for the benchmarks: a town, its suburbs and some farmland, and any number of days of their calls.

Every figure here is invented. It is for comparing rules and timing replays, and promises no real department anything.
"""

import csv
import re
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from policies.clock import minutes
from policies.geography import KM_PER_DEGREE
from storage.folder import write_template


class House(NamedTuple):
    km: complex  # east and north of the town square
    engines: int
    calls_a_day: float
    sprawl_km: float


HOUSES = {
    "1": House(0j, 2, 18, 1.3),
    "2": House(4 + 2j, 1, 15, 1.5),
    "3": House(-3 + 3j, 1, 13, 1.5),
    "4": House(1 - 4.5j, 2, 12, 1.6),
    "5": House(7 - 3j, 1, 9, 1.9),
    "6": House(-5 - 3j, 1, 8, 1.9),
    "7": House(2 + 7.5j, 2, 8, 2.0),
    "8": House(10 + 4j, 1, 5, 2.4),
    "9": House(-10 + 2j, 2, 4, 2.7),
    "10": House(-2 - 11j, 1, 3, 3.0),
}
BY_WATCH = (3, 2, 5, 7, 7, 7, 6, 4)  # each three hours from midnight
START = datetime(2027, 1, 4)

Job = tuple[str, float, float]  # the kind of unit, minutes after the call that it is sent, and minutes that it is kept


def write_county(folder: Path, *, rules: str | None = None, calls_per_year: Mapping[str, int] | None = None) -> Path:
    """It has the starting policy. `rules` takes the place of that policy's reasons to move."""
    write_template(folder, "general", "UTC")
    stations = (
        ",".join((name, *_degrees(h.km), str((calls_per_year or {}).get(name, "")))) for name, h in HOUSES.items()
    )
    (folder / "stations.csv").write_text("\n".join(("station,lat,lon,calls_per_year", *stations)))
    units = (f"{name},{name.split()[0]},{station}" for name, station in _units().items())
    (folder / "units.csv").write_text("\n".join(("unit,type,station", *units)))
    (folder / "people.csv").write_text("handle,roles\nchief,battalion-chief\n")
    if rules is not None:
        policy = re.sub(r"\[coverage\.\w+\.(every_station|groups)\]\n(.+\n)+", "", (folder / "policy.toml").read_text())
        (folder / "policy.toml").write_text(f"{policy}\n{rules}")
    return folder


def write_log(path: Path, days: int, seed: int) -> Path:
    """Each row has the nearest unit that was free, as it would in a county that makes no moves."""
    units, back = _units(), dict.fromkeys(_units(), START)
    with path.open("w", newline="") as file:
        sheet = csv.writer(file)
        sheet.writerow(("incident", "unit", "type", "dispatched", "available", "lat", "lon"))
        for sent, number, kind, where, wanted, kept in sorted(_rows(days, Random(seed)), key=lambda row: row[:2]):
            if free := [unit for unit in units if unit.startswith(wanted) and back[unit] < sent]:
                unit = min(free, key=lambda name: abs(HOUSES[units[name]].km - where))
                back[unit] = sent + timedelta(seconds=round(60 * kept))
                sheet.writerow((number, unit, kind, sent, back[unit], *_degrees(where)))
    return path


def _units() -> dict[str, str]:
    engines = {f"Engine {name}{n}": name for name, house in HOUSES.items() for n in range(1, house.engines + 1)}
    return engines | {f"Medic {name}5": name for name in HOUSES}


def _rows(days: int, dice: Random) -> Iterator[tuple[datetime, int, str, complex, str, float]]:
    houses, rates = list(HOUSES.values()), [house.calls_a_day for house in HOUSES.values()]
    for number in range(round(days * sum(rates))):
        watch, house = dice.choices(range(8), BY_WATCH)[0], dice.choices(houses, rates)[0]
        at = START + timedelta(days=dice.randrange(days), hours=3 * watch, seconds=dice.randrange(3 * 3600))
        where = house.km + complex(dice.gauss(0, house.sprawl_km), dice.gauss(0, house.sprawl_km))
        kind, jobs = _call(dice)
        yield from ((at + minutes(late), number, kind, where, wanted, kept) for wanted, late, kept in jobs)


def _call(dice: Random) -> tuple[str, list[Job]]:
    def lasting(usual: float) -> float:
        return dice.gammavariate(6, usual / 6)

    match dice.choices(("sick", "injured", "alarm", "smoke", "fire"), (450, 290, 245, 11, 4))[0]:
        case "sick":
            return "Sick person", [("Medic", 0, lasting(65))]
        case "injured":
            return "Injury", [("Medic", 0, lasting(75)), ("Engine", 0, lasting(24))]
        case "alarm":
            return "Alarm", [("Engine", 0, lasting(19))]
        case "smoke":
            return "Smoke in a building", [("Engine", 0, lasting(22)) for _ in range(3)]
    burns = lasting(150)
    sent = [("Engine", 0)] * 3 + [("Medic", 0)] + [("Engine", 7)] * dice.randint(2, 4)
    return "Working fire", [(wanted, late, burns * dice.uniform(0.7, 1.1)) for wanted, late in sent]


def _degrees(km: complex) -> tuple[str, str]:
    return f"{41 + km.imag / KM_PER_DEGREE:.5f}", f"{-93 + km.real / KM_PER_DEGREE / 0.7547:.5f}"
