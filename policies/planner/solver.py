"""The best plan for a problem: exact, goal by goal, and the same on every run."""

import logging
import time
from dataclasses import replace

from policies.planner.goals import rounds, tie_breaks
from policies.planner.model import Model
from policies.planner.ordering import in_order
from policies.planner.outcome import plan_of
from policies.planner.problem import Plan, Problem
from policies.planner.small import best_moves

log = logging.getLogger(__name__)


def solve(problem: Problem) -> Plan:
    """Past the problem's time limit, the best plan so far, not `proven`. If HiGHS breaks, an empty `failed` one."""
    if (moves := best_moves(problem)) is not None:
        return plan_of(problem, moves, ())
    return solve_with_highs(problem)


def solve_with_highs(problem: Problem) -> Plan:
    from policies.planner.highs import SolverFailed  # HiGHS is loaded only when it is needed
    from policies.planner.search import Search

    deadline = time.monotonic() + problem.seconds
    model = Model(in_order(problem))
    if not model.moves and not model.standbys:
        return plan_of(problem, (), ())
    tie_break = tie_breaks(model)
    search = Search(
        model.program, sorted(model.moves, key=tie_break.__getitem__), list(model.arrives.values()), deadline
    )
    try:
        for totals in rounds(model):
            search.settle(totals)
        search.settle([tie_break], prove=False)
    except SolverFailed:
        log.exception("the planner failed")
        return replace(plan_of(problem, (), ()), proven=False, failed=True)
    moves = [move for choice, move in model.moves.items() if search.best[choice]]
    standbys = [standby for choice, standby in model.standbys.items() if search.best[choice]]
    return replace(plan_of(problem, moves, standbys), proven=search.proven)
