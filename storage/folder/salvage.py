"""A department good enough to read the records by, when its files have faults."""

from dataclasses import replace

from policies.board import Board, Status, UnitState
from policies.department import Department
from policies.roster import Station, Unit, UnitType, unit_type
from policies.settings import Policy
from storage.folder.reading import Reading


def salvaged(reading: Reading, board: Board, timezone: str) -> Department:
    """Whatever could be read, with exactly the board's units. `timezone` is for a policy that cannot be read."""
    units = {name: reading.units.get(name) or _guessed(state) for name, state in board.units.items()}
    units = {name: _housed(unit, board.units[name], reading) for name, unit in units.items()}
    in_use = (station for state in board.units.values() for station in (state.home, state.station))
    stations = reading.stations | {s: Station(s, f"#station-{s}") for s in in_use if s not in reading.stations}
    return Department(reading.policy or Policy(timezone=timezone), stations, units, reading.people)


def _guessed(state: UnitState) -> Unit:
    kind = unit_type(state.name.rstrip("0123456789- ")) or UnitType.UTILITY
    return Unit(state.name, kind, state.home, reserve=state.status is Status.UNSTAFFED)


def _housed(unit: Unit, state: UnitState, reading: Reading) -> Unit:
    return unit if state.runs_as and unit.station in reading.stations else replace(unit, station=state.home)
