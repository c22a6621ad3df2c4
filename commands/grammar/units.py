"""What a unit's name means on today's board."""

from collections.abc import Iterable

from commands.change import Change
from commands.view import View
from policies.board import Status, UnitState


def vehicle(view: View, name: str) -> UnitState:
    """While a stand-in runs under a name, the name means the stand-in."""
    return view.board.stand_in_for(name) or view.board.units[name]


def vehicles(view: View, names: Iterable[str]) -> list[UnitState]:
    return list({(state := vehicle(view, name)).name: state for name in names}.values())


def is_resting(view: View, state: UnitState) -> bool:
    """A reserve that nobody is riding."""
    return view.department.units[state.name].reserve and state.status is Status.UNSTAFFED and not state.runs_as


def own_unit(change: Change) -> str:
    """A unit for examples: the sender's station's first."""
    person = change.department.people.get(change.who)
    units = [change.unit(unit.name) for unit in change.department.units.values() if not unit.reserve]
    own = [state for state in units if person and state.home == person.station]
    return (own or units or list(change.board.units.values()))[0].called
