"""The plans that have been solved lately, so that a board that has not changed is not solved again."""

import logging
import threading
from collections import OrderedDict

from policies.planner import solver
from policies.planner.problem import Plan, Problem

log = logging.getLogger(__name__)


class Plans:
    def __init__(self, kept: int = 32, *, at_once: bool = False) -> None:
        """`at_once`: solve in the middle of a change. That is for a simulation, where nobody waits for the lock."""
        self._kept, self._at_once = kept, at_once
        self._solved: OrderedDict[Problem, Plan] = OrderedDict()
        self._solving = threading.Lock()

    def get(self, problem: Problem) -> Plan | None:
        return self.solve(problem) if self._at_once else self._solved.get(problem)

    def solve(self, problem: Problem) -> Plan:
        with self._solving:
            if (plan := self._solved.get(problem)) is None:
                plan = self._solved[problem] = _solved(problem)
                if len(self._solved) > self._kept:
                    self._solved.popitem(last=False)
            return plan


def _solved(problem: Problem) -> Plan:
    try:
        return solver.solve(problem)
    except Exception:
        log.exception("the planner failed")
        return Plan(proven=False, failed=True)
