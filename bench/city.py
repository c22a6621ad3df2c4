"""A made-up city for the benchmarks."""

from random import Random

from policies.department import Department
from policies.roster import Person, Station, Unit, UnitType
from policies.settings import Policy

DEGREES_A_STATION = 0.019  # about 2 km, as in a large city


def city(policy: Policy, size: int, dice: Random, *, spares: float = 0, aerials: float = 0) -> Department:
    """Stations at random, with an engine each. The given shares of them have a second engine, and an aerial."""
    side = DEGREES_A_STATION * size**0.5
    stations = [
        Station(str(n), f"#station-{n}", lat=40 + side * dice.random(), lon=-75 + 1.3 * side * dice.random())
        for n in range(1, size + 1)
    ]
    units = [Unit(f"Engine {s.id}", UnitType.ENGINE, s.id) for s in stations]
    units += [Unit(f"Engine {1000 + int(s.id)}", UnitType.ENGINE, s.id) for s in stations if dice.random() < spares]
    units += [Unit(f"Ladder {s.id}", UnitType.AERIAL, s.id) for s in stations if dice.random() < aerials]
    chief = Person("chief", frozenset({"battalion-chief"}), "Chief")
    return Department(policy, {s.id: s for s in stations}, {u.name: u for u in units}, {chief.handle: chief})
