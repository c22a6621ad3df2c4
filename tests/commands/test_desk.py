import pytest

from commands.inputs import Typed
from policies.planner import solver
from policies.planner.problem import Plan
from tests.firehouse import Firehouse


@pytest.fixture
def solved(monkeypatch):
    problems, solve = [], solver.solve
    monkeypatch.setattr(solver, "solve", lambda problem: problems.append(problem) or solve(problem))
    return problems


def test_a_change_that_leaves_every_station_covered_never_calls_the_solver(solved):
    house = Firehouse("howard")
    house.play("09:00 @crew1 /oos Engine 12 3h", "09:01 @crew1 /ins Engine 12", "09:02 @crew9 /oos Engine 91 20m")
    assert not solved
    house.play("09:03 @crew9 /oos Engine 91 3h", "09:04 @crew1 /oos Squad 1 3h")
    assert len(solved) == 1


def test_the_fact_is_committed_and_answered_before_the_solver_runs(solved):
    house = Firehouse("howard")
    house.play("09:00")
    assert house.desk.handle(Typed("crew9", "/oos Engine 91 3h")).ok
    assert house.status("Engine 91") == "out" and not solved and not house.pending()
    house.desk.advance()
    assert house.moves() == {("2", "9")}


def test_an_approval_cannot_slip_in_before_the_plan_has_caught_up():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /oos Engine 91 3h", "09:01")
    house.desk.handle(Typed("crew2", "/oos Engine 22 3h"))
    answer = house.desk.handle(Typed("bc1", "/bc approve 1"))
    assert not answer.ok and "replaced by request 2" in answer.text and not house.transfers("alerted")


def test_when_the_planner_fails_the_fact_stands_and_the_chiefs_get_the_empty_stations(monkeypatch, caplog):
    monkeypatch.setattr(solver, "solve", lambda problem: 1 / 0)
    house = Firehouse("howard")
    step = house.play("09:00 @crew9 /oos Engine 91 and Engine 111 3h")
    assert house.having("out") == {"Engine 91", "Engine 111"}
    assert step.sent("#chiefs", "Stations 9 and 11 have no engine", "planner failed", loud=True)
    assert not house.play("09:01 @crew1 /oos Squad 1 1h").sent("#chiefs")
    assert "the planner failed" in caplog.text
    caplog.clear()


def test_a_plan_that_ran_out_of_time_says_that_it_is_not_proven(monkeypatch):
    monkeypatch.setattr(solver, "solve", lambda problem: Plan(moves=(("Engine 12", "9"),), proven=False))
    assert Firehouse("howard").play("09:00 @crew9 /oos Engine 91 3h").sent("#chiefs", "Engine 12", "not proven")


def test_a_repeated_delivery_gets_the_first_answer_and_changes_nothing():
    house = Firehouse("howard")
    house.play("09:00")
    first = house.give(Typed("crew1", "/oos Squad 1 1h", key="a"))
    house.play("09:01 @crew1 /ins Squad 1")
    again = house.give(Typed("crew1", "/oos Squad 1 1h", key="a"))
    assert again.answer == first.answer and not again.messages and house.status("Squad 1") == "available"


def test_after_days_down_only_todays_digest_goes_out_and_each_deadline_fires_once_marked_late():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /oos Engine 91 brakes 3h")
    step = house.on("2026-03-05").down_until("08:30")
    assert len(step.sent(topic="digest")) == len(step.sent("#bulletin", "Mar 5", "Late", "0800")) == 1
    assert len(step.sent("@oncall", "Late")) == len(step.sent("#station-9", "Late")) == 1
    assert not step.sent("#chiefs")
    assert not house.on("2026-03-07").down_until("07:00").sent(topic="digest")
