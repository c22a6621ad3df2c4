"""HiGHS, asked for the least of one sum after another."""

import math
import time
from itertools import accumulate

import highspy
import numpy as np

from policies.planner.program import Program, Row, Sum, value_of

Status = highspy.HighsModelStatus
ROUNDING = 1e-6
OPTIONS: dict[str, bool | int | float] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
}


class OutOfTime(Exception):
    pass


class SolverFailed(Exception):
    pass


class Search:
    """`best` always keeps every rule, and no sum that has been settled ever gets worse."""

    def __init__(self, program: Program, deadline: float) -> None:
        self.best = list(program.idle)
        self._deadline = deadline
        self._all = np.arange(len(self.best), dtype=np.int32)
        self._highs = highspy.Highs()
        for name, value in OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.addVars(len(self.best), np.zeros(len(self.best)), np.ones(len(self.best)))
        self._add(program.rows)

    def settle(self, total: Sum) -> None:
        total = {choice: weight for choice, weight in total.items() if weight}
        if value_of(total, self.best) > sum(weight for weight in total.values() if weight < 0):
            costs = np.zeros(len(self.best))
            costs[list(total)] = list(total.values())
            self._highs.changeColsCost(len(costs), self._all, costs)
            self._highs.changeColsIntegrality(len(costs), self._all, np.ones(len(costs), dtype=np.uint8))
            self._highs.setOptionValue("time_limit", max(0.0, self._deadline - time.monotonic()))
            self._highs.setSolution(len(costs), self._all, np.array(self.best, dtype=float))
            self._highs.run()
            status = self._highs.getModelStatus()
            if status not in (Status.kOptimal, Status.kTimeLimit):
                raise SolverFailed(status)
            if self._highs.getSolution().value_valid:
                self.best = [round(value) for value in self._highs.getSolution().col_value]
            if status == Status.kTimeLimit:
                raise OutOfTime
        self._add([Row(total, None, value_of(total, self.best))])

    def _add(self, rows: list[Row]) -> None:
        starts = list(accumulate((len(row.total) for row in rows), initial=0))
        self._highs.addRows(
            len(rows),
            np.array([-math.inf if row.least is None else row.least for row in rows], dtype=float),
            np.array([row.most for row in rows], dtype=float),
            starts[-1],
            np.array(starts[:-1], dtype=np.int32),
            np.array([choice for row in rows for choice in row.total], dtype=np.int32),
            np.array([weight for row in rows for weight in row.total.values()], dtype=float),
        )
