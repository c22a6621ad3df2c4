from random import Random

from policies.planner.solver import solve
from tests.policies.planner.brute_force import best_score, judged
from tests.policies.planner.random_problems import random_problem


def proven_best(problem):
    plan = solve(problem)
    assert plan.proven
    assert judged(problem, plan.moves, plan.standbys) == plan.score == best_score(problem), problem
    return plan


def test_it_scores_as_well_as_brute_force_on_any_small_problem():
    plans = [proven_best(random_problem(Random(seed))) for seed in range(600)]
    assert sum(len(plan.moves) > 1 for plan in plans) > 50
    assert sum(bool(plan.standbys) for plan in plans) > 50
