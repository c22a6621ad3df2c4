"""The best plan for a problem: exact, goal by goal, and the same on every run."""

import logging
import time
from dataclasses import replace

from policies.planner.goals import lots, sum_for
from policies.planner.model import Model
from policies.planner.outcome import plan_of
from policies.planner.problem import Plan, Problem
from policies.planner.shrink import shrunk

log = logging.getLogger(__name__)


def solve(problem: Problem) -> Plan:
    """Past the problem's time limit, the best plan so far, not `proven`. If the solver breaks, an empty `failed` one."""
    model = Model(shrunk(problem))
    if not model.moves and not model.standbys:
        return plan_of(problem, (), ())
    # HiGHS takes a while to load, and most runs never need it.
    from policies.planner.highs import OutOfTime, Search, SolverFailed

    deadline = time.monotonic() + problem.seconds
    sums = [*(sum_for(goal, model) for goal in model.problem.goals), lots(model)]
    search = Search(model.program, deadline)
    proven = True
    try:
        for total in sums:
            search.settle(total)
    except OutOfTime:
        proven = False
    except SolverFailed:
        log.exception("The planner failed")
        return replace(plan_of(problem, (), ()), proven=False, failed=True)
    moves = [move for choice, move in model.moves.items() if search.best[choice]]
    standbys = [standby for choice, standby in model.standbys.items() if search.best[choice]]
    return replace(plan_of(problem, moves, standbys), proven=proven)
