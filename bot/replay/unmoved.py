"""The board of a department that makes no moves. Its units only run calls, and keep their hours and shared crews."""

from collections.abc import Iterator
from datetime import datetime

from commands.change import Change
from commands.units.staffing import HOURS, follow_staffing
from policies.board import Board, Status, UnitState
from policies.department import Department
from policies.records import replace


class Unmoved:
    def __init__(self, department: Department, board: Board, start: datetime) -> None:
        self.board = board.copy()
        self._at_home = board.units
        self._change = Change(department, self.board, start)

    def turns_until(self, end: datetime) -> Iterator[tuple[datetime, list[UnitState]]]:
        """Each moment at which some unit's hours begin or end, and the units that this changes."""
        while (due := HOURS.due(self._change, "")) and due <= end:
            yield due, self._follow(due)

    def wait_until(self, now: datetime) -> None:
        self._follow(now)

    def put(self, unit: str, at: datetime, *, on_a_call: bool) -> list[UnitState]:
        """Gives the units that this changes."""
        state = self._at_home[unit]
        if on_a_call:
            state = replace(state, status=Status.COMMITTED, since=at, awaits_crew=False, crew_on=None)
        self.board.units[unit] = state
        others = self._follow(at)
        return [self.board.units[unit], *others]

    def _follow(self, now: datetime) -> list[UnitState]:
        self._change.now = now
        self._change.entries.clear()
        return follow_staffing(self._change)
