"""The only module that calls the HiGHS solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import highspy
import numpy as np
from numpy.typing import NDArray

from policies.planner.program import Row

Figures = NDArray[np.float64]
Marks = NDArray[np.bool_]
Status = highspy.HighsModelStatus

PRIMAL_SIMPLEX = 4
OPTIONS: dict[str, bool | int | float] = {
    "output_flag": False,
    "threads": 1,  # so that every run takes the same path
    "mip_rel_gap": 0.0,
    # A plan to start from is always at hand, and on models this small these cost more than they save.
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class SolverFailed(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Relaxed:
    """The linear relaxation: the best plan if units could be sent in fractions."""

    values: Figures
    floor: float  # its cost, which no real plan can beat
    prices: Figures  # reduced costs: the least that it adds to the floor to make each choice the other way


class Highs:
    """One program, kept between questions so that each answer starts from the last."""

    def __init__(self, size: int, rows: Sequence[Row]) -> None:
        self.lower, self.upper = np.zeros(size), np.ones(size)
        self._all = np.arange(size, dtype=np.int32)
        self._highs = _new_solver()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)  # a new goal leaves the last answer feasible
        self._highs.addVars(size, self.lower, self.upper)
        self.add(rows)

    def add(self, rows: Sequence[Row]) -> None:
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

    def fix(self, choices: Marks, plan: Figures) -> None:
        self.lower[choices] = self.upper[choices] = plan[choices]
        self._highs.changeColsBounds(len(self._all), self._all, self.lower, self.upper)

    def relaxed(self, costs: Figures, seconds: float) -> Relaxed | None:
        """None if the time runs out."""
        self._highs.changeColsCost(len(self._all), self._all, costs)
        if not _run_to_optimum(self._highs, seconds):
            return None
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        return Relaxed(values, float(costs @ values), np.abs(solution.col_dual))

    def whole(self, start: Figures, kept: Marks, seconds: float) -> tuple[Figures, bool]:
        """The best real plan, at the last costs, that keeps some choices as in `start`; and whether it is proven."""
        program = self._highs.getLp()
        program.col_lower_, program.col_upper_ = np.where(kept, start, self.lower), np.where(kept, start, self.upper)
        highs = _new_solver()
        highs.passModel(program)
        highs.changeColsIntegrality(len(self._all), self._all, np.ones(len(self._all), dtype=np.uint8))
        highs.setSolution(len(self._all), self._all, start)
        finished = _run_to_optimum(highs, seconds)
        found = highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        return np.round(highs.getSolution().col_value) if found else start, finished


def _new_solver() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in OPTIONS.items():
        highs.setOptionValue(name, value)
    return highs


def _run_to_optimum(highs: highspy.Highs, seconds: float) -> bool:
    if seconds <= 0:
        return False
    highs.setOptionValue("time_limit", highs.getRunTime() + seconds)  # its clock runs on from one question to the next
    highs.run()
    if (status := highs.getModelStatus()) not in (Status.kOptimal, Status.kTimeLimit):
        raise SolverFailed(highs.modelStatusToString(status))
    return bool(status == Status.kOptimal)
