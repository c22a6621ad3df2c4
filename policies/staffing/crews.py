"""Vehicles that share one crew."""

from collections.abc import Iterable

from policies.board import Board, UnitState
from policies.department import Department


def vehicle_running_as(board: Board, name: str) -> UnitState | None:
    """None while the unit's own vehicle is lent under another name."""
    state = board.units[name]
    return board.stand_in_for(name) or (None if state.runs_as else state)


def sharing_with(department: Department, board: Board, state: UnitState) -> list[UnitState]:
    """The other vehicles that the roster gives this one's crew. A stand-in takes over the crew along with the name."""
    names = department.shared_crews.get(state.called)
    if not names or board.stand_in_for(state.name):
        return []
    return [other for name in names if name != state.called and (other := vehicle_running_as(board, name))]


def crewmates(department: Department, board: Board, name: str) -> list[UnitState]:
    """The other vehicles that depend on this one's crew now: not one that has been given a crew of its own."""
    if not department.shared_crews or (state := board.units[name]).own_crew:
        return []
    return [other for other in sharing_with(department, board, state) if not other.own_crew]


def with_crewmates(department: Department, board: Board, names: Iterable[str]) -> set[str]:
    """All that leaves when these do."""
    leaving = set(names)
    if not department.shared_crews:
        return leaving
    return leaving.union(mate.name for name in leaving for mate in crewmates(department, board, name))


def one_for_each_crew(department: Department, board: Board, states: Iterable[UnitState]) -> list[UnitState]:
    """Two engines with one crew are one engine. The first of them stands for both."""
    kept: list[UnitState] = []
    counted: set[str] = set()
    for state in states:
        if state.name not in counted:
            kept.append(state)
            counted.update(mate.name for mate in crewmates(department, board, state.name))
    return kept
