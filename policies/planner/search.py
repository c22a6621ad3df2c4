"""Lexicographic search: minimise one goal, constrain it to that value, and go on to the next.

Each goal asks HiGHS the cheapest question that can prove it. The linear relaxation is quick, usually has an integer
solution, and gives a lower bound (`floor`) and each choice's reduced cost (`prices`). A choice whose reduced cost
exceeds the gap between the best plan so far and that bound cannot change in any plan as good, so it is fixed for all
later goals. Only the choices still open go to branch and bound.
"""

import time
from collections.abc import Sequence

import numpy as np

from policies.planner.highs import Figures, Highs, Marks, Relaxed
from policies.planner.program import Program, Row, Sum, as_one

INTEGER_TOLERANCE = 1e-7
MARGIN = 1e-3  # sums are whole numbers, so this is far from deciding anything, and far above HiGHS's rounding
SHORT_LIST = 300
PROVING_SHARE = 0.75  # of the time limit. The rest is for later goals, so an unproven plan is still a good one.


class Search:
    """`best` always keeps every rule, and a sum that has been settled never gets worse."""

    def __init__(self, program: Program, routes: Sequence[int], arrivals: Sequence[int], deadline: float) -> None:
        """`routes` come shuffled, so that any few are a fair sample. `arrivals` say which stations are filled."""
        self.best: Figures = np.array(program.idle, dtype=float)
        self.proven = True
        self._routes = np.array(routes, dtype=int)
        self._arrivals = np.isin(np.arange(len(program.idle)), arrivals)
        self._deadline = deadline
        self._stop_proving = deadline - (1 - PROVING_SHARE) * (deadline - time.monotonic())
        self._highs = Highs(len(program.idle), program.rows)

    def settle(self, totals: Sequence[Sum], *, prove: bool = True) -> None:
        highs, costs = self._highs, np.zeros(len(self.best))
        weights = as_one(totals)
        costs[list(weights)] = list(weights.values())
        if costs @ self.best == np.minimum(costs * highs.lower, costs * highs.upper).sum():
            highs.fix(costs != 0, self.best)
            return
        relaxed = highs.relaxed(costs, self._deadline - time.monotonic())
        if relaxed is None:
            self.proven = False
            return
        if np.abs(relaxed.values - relaxed.values.round()).max() < INTEGER_TOLERANCE:
            self.best = relaxed.values.round()
        elif self._could_be_beaten(costs, relaxed.floor):
            self._branch(costs, relaxed, prove=prove)
            if not self.proven:  # choosing who goes is quick once it is settled where
                self._improve(self._priced_out(costs, relaxed) | self._arrivals)
        highs.fix(self._priced_out(costs, relaxed), self.best)
        best = self.best.tolist()
        highs.add([Row(total, None, round(sum(w * best[c] for c, w in total.items()))) for total in totals if total])

    def _branch(self, costs: Figures, relaxed: Relaxed, *, prove: bool) -> None:
        """A short list of routes first: it mostly holds the best plan, which then prices out the rest."""
        undecided = (self._highs.upper > 0) & (relaxed.values < INTEGER_TOLERANCE) & (self.best == 0)
        unused = self._routes[undecided[self._routes]]
        set_aside = unused[np.argsort(relaxed.prices[unused].round(3), kind="stable")][SHORT_LIST:]
        kept = self._priced_out(costs, relaxed)
        if len(set_aside) > SHORT_LIST:
            kept[set_aside] = True
            self._improve(kept)
            floor_with_them = relaxed.floor + relaxed.prices[set_aside].min()
            if not (prove and self.proven and self._could_be_beaten(costs, floor_with_them)):
                return
            kept = self._priced_out(costs, relaxed)
        self._improve(kept)

    def _improve(self, kept: Marks) -> None:
        now = time.monotonic()
        seconds = max(self._stop_proving - now, (self._deadline - now) / 2)
        self.best, finished = self._highs.whole(self.best, kept, seconds)
        self.proven &= finished

    def _could_be_beaten(self, costs: Figures, floor: float) -> bool:
        return bool(costs @ self.best - 1 > floor - MARGIN)

    def _priced_out(self, costs: Figures, relaxed: Relaxed) -> Marks:
        return relaxed.prices > float(costs @ self.best) - relaxed.floor + MARGIN
