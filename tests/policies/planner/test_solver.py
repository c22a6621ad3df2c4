import itertools
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from policies.planner import highs, search, solver
from policies.planner.problem import Cover, Host, Least, Mover, Post, Problem, Route
from policies.planner.solver import solve, solve_with_highs
from tests.policies.planner.brute_force import judged
from tests.policies.planner.random_problems import random_problem, tangled_problem

FILL_9 = (Cover("every station", (("9",),)), *Least)


def spare(station, cost):
    return Mover(f"Engine {station}", station, (Route("9", cost),))


def choice_between(*movers):
    return Problem(tuple(Post(mover.origin, 2, 2) for mover in movers), movers, FILL_9)


def test_the_nearest_spare_goes():
    plan = solve(choice_between(spare("1", 420), spare("2", 419)))
    assert (plan.moves, plan.score, plan.proven) == ((("Engine 2", "9"),), (0, 0, 0, 0, 1, 0, 0, 419, 0), True)


def test_with_nobody_to_send_the_plan_is_empty_and_says_what_is_left():
    plan = solve(choice_between())
    assert (plan.moves, plan.score[0], plan.proven, plan.failed) == ((), 1, True, False)


def test_one_move_to_a_host_covers_it_and_the_station_that_it_stands_by_for():
    mover = Mover("Engine 1", "1", (Route("8", 600), Route("9", 60)))
    goals = (Cover("every station", (("8",), ("9",))), *Least)
    plan = solve(Problem((Post("1", 2, 2),), (mover,), goals, hosts=(Host("8", (Route("9", 1),), 1),)))
    assert (plan.moves, plan.standbys) == ((("Engine 1", "8"),), (("8", "9"),))


def test_a_tie_falls_the_same_way_whatever_else_changes():
    tied = [spare(station, 300) for station in "1234"]
    winner = solve(choice_between(*tied)).moves
    for far in ("0", "5", "25"):
        assert solve(choice_between(spare(far, 900), *tied[::-1])).moves == winner


def test_the_order_in_which_a_problem_is_put_does_not_change_its_plan():
    for seed in range(40):
        problem = random_problem(Random(seed))
        movers = tuple(replace(mover, routes=mover.routes[::-1]) for mover in problem.movers[::-1])
        backwards = replace(problem, movers=movers, hosts=problem.hosts[::-1], holds=problem.holds[::-1])
        assert solve(backwards) == solve(problem)


def test_every_process_makes_the_same_plan():
    script = (
        "from random import Random; from policies.planner.solver import solve;"
        "from tests.policies.planner.random_problems import tangled_problem;"
        "print([solve(tangled_problem(Random(seed), 12, 20)) for seed in range(3)])"
    )
    here = str([solve(tangled_problem(Random(seed), 12, 20)) for seed in range(3)])
    for hash_seed in ("1", "2"):
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        there = subprocess.check_output([sys.executable, "-c", script], env=environment, cwd=Path(__file__).parents[3])
        assert there.decode().strip() == here


@pytest.mark.parametrize("readings", range(1, 8))
def test_whenever_the_time_runs_out_the_plan_so_far_keeps_the_rules_and_is_not_proven(monkeypatch, readings):
    class Clock:
        monotonic = itertools.chain([0.0] * readings, itertools.repeat(100.0)).__next__

    monkeypatch.setattr(solver, "time", Clock)
    monkeypatch.setattr(search, "time", Clock)
    problem = tangled_problem(Random(1), 12, 20)
    plan = solve(problem)
    assert not plan.proven and not plan.failed
    assert judged(problem, plan.moves, plan.standbys) == plan.score
    assert bool(plan.moves) or readings < 4


def test_when_highs_gives_up_the_plan_is_marked_as_failed(monkeypatch):
    monkeypatch.setitem(highs.OPTIONS, "simplex_iteration_limit", 0)
    plan = solve_with_highs(tangled_problem(Random(1)))
    assert (plan.failed, plan.proven, plan.moves) == (True, False, ())
