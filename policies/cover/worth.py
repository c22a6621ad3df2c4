"""The `worth` rule: the one move that is expected to save most travel to calls, within every hard rule.

A move's gain depends on where every other unit is, so the gains of two do not add up. A plan therefore holds one, and
the next is weighed once that one is decided.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

from policies.board import Board, Move, UnitState
from policies.cover.absences import lately_passed
from policies.cover.coverage import Picture
from policies.cover.needs import Needs
from policies.cover.planning import Planning
from policies.department import Department
from policies.planner.problem import Cover, Least, Limit, Plan, Route
from policies.settings.coverage import LastUnit

if TYPE_CHECKING:
    from policies.cover.gains import Gains

# A move that has been asked for counts for this much of the threshold more, so that it holds still while a chief reads.
HEAD_START = 0.5


@dataclass
class WorthPlanning(Planning):
    gains: "Gains | None" = None
    saves: Mapping[tuple[str, str], float] = field(default_factory=dict)  # minutes, by origin and destination

    def moves(self, plan: Plan) -> tuple[Move, ...]:
        return tuple(replace(move, for_worth=True) for move in super().moves(plan))

    def _givers(self) -> list[UnitState]:
        origins = {origin for origin, _ in self.saves}
        covering = {state.name for origin in origins for state in self.seen.at(origin)}
        givers = super()._givers() if origins else ()
        return [state for state in givers if state.name in covering and not self._stands_in(state.name)]

    @cached_property
    def _destinations_for_last_unit(self) -> list[str]:
        if self._rule.givers.last_unit in (LastUnit.AFTER_SPARES, LastUnit.FREELY):
            return self._destinations
        return super()._destinations_for_last_unit

    def _routes(self, state: UnitState, destinations: list[str]) -> Iterator[Route]:
        if self._others.emptied_by(state.name):  # the gains are of one service, and say nothing of that loss
            return
        for route in super()._routes(state, [to for to in destinations if (state.station, to) in self.saves]):
            yield replace(route, saves=max(1, round(60 * self.saves[state.station, route.to])))

    def _limits(self) -> Iterator[Limit]:
        yield from super()._limits()
        yield Limit(tuple(mover.unit for mover in self._movers), 1)

    def _goals(self) -> Iterator[Cover | Least]:
        yield from (Least.TRAVEL, Least.UNWANTED, Least.DRIVING, Least.RANK)


def worth_planning(
    department: Department,
    board: Board,
    seen: Picture,
    now: datetime,
    holes: Collection[str],
    asked: Collection[Move] = (),
) -> WorthPlanning:
    """`holes`: the empty stations that may be filled. `asked`: the moves of a recommendation that is open."""
    rule = department.coverage(seen.service).worth
    gains = _gains(department, board, seen, now) if holes else None
    saves = {}
    if rule and gains:
        head_starts = {(move.origin, move.to): HEAD_START * rule.minutes_saved for move in asked if move.for_worth}
        for origin, to, gain in gains.over(rule.minutes_saved - max(head_starts.values(), default=0), holes):
            if (counted := gain + head_starts.get((origin, to), 0)) >= rule.minutes_saved:
                saves[origin, to] = counted
    stations = list(dict.fromkeys(to for _, to in saves))
    needs = Needs(stations, passed={to: set(lately_passed(department, board, seen, to, now)) for to in stations})
    return WorthPlanning(
        department, board, seen, needs, now, stand_bys=False, approved_after=False, gains=gains, saves=saves
    )


def _gains(department: Department, board: Board, seen: Picture, now: datetime) -> "Gains | None":
    if not (rule := department.coverage(seen.service).worth):
        return None
    from policies.cover.expected_travel import districts_of  # NumPy is loaded only by a policy that has this rule
    from policies.cover.gains import Gains

    districts = districts_of(department, seen.service)
    return Gains(department, board, seen, now, rule, districts) if districts else None
