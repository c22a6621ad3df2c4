from collections import Counter
from datetime import time
from itertools import count
from random import Random

from policies.board import Move, Status
from policies.cover.objections import NEEDED_AT_HOME, Against, objections
from policies.planner import search
from policies.planner.problem import Least
from policies.planner.solver import solve, solve_with_highs
from policies.roster import Service
from policies.settings.coverage import LastUnit
from tests.policies.planner.brute_force import best_score, judged
from tests.policies.planner.problems import recommendation_problem, worth_problem
from tests.policies.planner.random_departments import NOW, random_board, random_department
from tests.policies.planner.random_problems import random_problem, tangled_problem


def proven_best(problem):
    """By HiGHS, and by the direct search where that takes the problem."""
    plan, by_highs = solve(problem), solve_with_highs(problem)
    assert plan.proven and by_highs.proven
    assert judged(problem, by_highs.moves, by_highs.standbys) == by_highs.score == plan.score
    assert judged(problem, plan.moves, plan.standbys) == plan.score == best_score(problem), problem
    return plan


def test_it_scores_as_well_as_brute_force_in_500_departments_that_mix_the_mechanisms():
    seen = Counter()
    for seed in count():
        dice = Random(seed)
        department = random_department(dice)
        board = random_board(dice, department)
        problems = [recommendation_problem(department, board, service, NOW) for service in Service]
        problems += [worth_problem(department, board, service, NOW) for service in Service]
        problems = [problem for problem in problems if problem and (problem.movers or problem.hosts)]
        for problem in problems:
            plan = proven_best(problem)
            assert all(board.units[unit].status is Status.AVAILABLE for unit, _ in plan.moves)
            assert all(board.units[unit].crew != 3 for unit, _ in plan.moves)
            assert not any(department.stations[to].agency for _, to in plan.moves)
            seen.update(goal for goal, figure in zip(problem.goals, plan.score, strict=True) if figure)
        seen["departments"] += bool(problems)
        if seen["departments"] == 500:
            break
    # Few of these departments have a spare beside last units that may go. The random problems below have many.
    assert all(seen[goal] >= 10 for goal in Least if goal is not Least.IDLE_SPARES), "every goal must decide something"


def test_a_move_for_its_worth_breaks_no_rule_that_a_chief_would_be_warned_of():
    moved = 0
    for seed in range(400):
        dice = Random(seed)
        department = random_department(dice)
        board = random_board(dice, department)
        for service in Service:
            for unit, to in solve(worth_problem(department, board, service, NOW)).moves:
                allowed = {Against.TYPE}  # only a preference
                if department.coverage(service).givers.last_unit is not LastUnit.NEVER:
                    allowed.add(Against.LAST_UNIT)
                if department.units[unit].type.service is service:
                    found = objections(department, board, Move(unit, board.units[unit].station, to))
                    assert {each.against for each in found} <= allowed, seed
                    moved += 1
    assert moved > 50


def test_it_scores_as_well_as_brute_force_on_any_small_problem():
    plans = [proven_best(random_problem(Random(seed))) for seed in range(500)]
    assert sum(len(plan.moves) > 1 for plan in plans) > 40
    assert sum(bool(plan.standbys) for plan in plans) > 40


def test_it_is_still_exact_where_it_has_to_branch_and_the_short_list_misses_the_best_plan(monkeypatch):
    monkeypatch.setattr(search, "SHORT_LIST", 1)
    plans = [proven_best(tangled_problem(Random(seed))) for seed in range(60)]
    assert sum(len(plan.moves) > 1 for plan in plans) > 40


def test_a_plan_moves_crews_within_their_hours_and_the_rules_of_every_service_that_they_take_away():
    seen = Counter()
    for seed in range(900):
        dice = Random(seed)
        department = random_department(dice)
        board = random_board(dice, department)
        problems = {service: recommendation_problem(department, board, service, NOW) for service in Service}
        for service, problem in problems.items() if department.part_staffed else ():
            moves = [Move(unit, board.units[unit].station, to) for unit, to in solve(problem).moves] if problem else []
            crews = [department.shared_crews.get(move.unit, move.unit) for move in moves]
            assert len(crews) == len(set(crews)), "one crew is never in two places"
            for move in moves:
                unit, others = department.units[move.unit], [other for other in moves if other is not move]
                assert all(hours.end == time(23) for hours in unit.hours), "nothing here is known to end sooner"
                broken = [each for each in objections(department, board, move, others) if each.service is not service]
                assert not [each for each in broken if each.against in NEEDED_AT_HOME], (seed, broken)
                seen.update(
                    shared=unit.name in department.shared_crews, hours=bool(unit.hours), quint=bool(unit.covers)
                )
    assert min(seen.values()) >= 10, seen
