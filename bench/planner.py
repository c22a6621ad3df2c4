"""How long a plan takes, from the board to the moves: for each template, and for 40 empty stations out of 220."""

import time
from collections.abc import Collection, Iterable, Iterator
from datetime import UTC, datetime
from random import Random
from statistics import median

from bench.city import city
from policies.board import Board, Incident, IncidentStatus, Status, UnitState
from policies.department import Department
from policies.geography import distance_km
from policies.planner.solver import solve
from policies.roster import Service
from policies.settings import Policy
from storage.folder import DEFAULT_TEMPLATE, TEMPLATES, load_template
from tests.policies.planner.problems import recommendation_problem

NOW = datetime(2026, 3, 2, 19, tzinfo=UTC)
STATIONS, EMPTY = 220, 40
TEMPLATE_BOARDS, CITY_BOARDS = 40, 10
Case = tuple[Department, Board]


def run() -> None:
    baseline = median(_seconds_to_sort() for _ in range(5))
    print(f"Baseline: sorting 100,000 numbers takes {baseline * 1000:.1f} ms")
    print(f"{'':46}{'plans':>6}{'median':>10}{'worst':>10}{'× baseline':>12}{'proven':>8}{'goal':>10}")
    for name in TEMPLATES:
        _report(name, _small_fires(load_template(name)), baseline, "50 ms")
    general = load_template(DEFAULT_TEMPLATE).policy
    fill = Policy.model_validate({"timezone": "UTC", "coverage": {"engine": {"every_station": {}}}})
    for label, policy, spares in (("pairs, no spares", general, 0.0), ("every station, spares", fill, 0.5)):
        for spread in ("scattered", "clustered"):
            cases = (_large_fire(policy, spares, seed, clustered=spread == "clustered") for seed in range(CITY_BOARDS))
            _report(f"{EMPTY} of {STATIONS}, {label}, {spread}", cases, baseline, "1000 ms")


def _report(label: str, cases: Iterable[Case], baseline: float, goal: str) -> None:
    seconds, proven = [], 0
    for department, board in cases:
        for service in Service:
            began = time.perf_counter()
            if problem := recommendation_problem(department, board, service, NOW):
                proven += solve(problem).proven
                seconds.append(time.perf_counter() - began)
    if not seconds:
        print(f"{label:46}its policy recommends no moves")
        return
    times = f"{median(seconds) * 1000:7.1f} ms{max(seconds) * 1000:7.1f} ms"
    print(f"{label:46}{len(seconds):6}{times}{median(seconds) / baseline:12.1f}{proven:8}{goal:>10}")


def _small_fires(department: Department) -> Iterator[Case]:
    dice = Random(1)
    for _ in range(TEMPLATE_BOARDS):
        size = dice.randint(1, max(2, len(department.own_stations) // 3))
        yield department, _fire(department, _nearest(department, dice, size))


def _large_fire(policy: Policy, spares: float, seed: int, *, clustered: bool) -> Case:
    dice = Random(seed)
    department = city(policy, STATIONS, dice, spares=spares)
    department.neighbours(Service.ENGINE)  # worked out once, when the roster is loaded
    emptied = _nearest(department, dice, EMPTY) if clustered else dice.sample(department.own_stations, EMPTY)
    return department, _fire(department, emptied)


def _nearest(department: Department, dice: Random, count: int) -> list[str]:
    scene = department.stations[dice.choice(department.own_stations)]
    return sorted(department.own_stations, key=lambda s: distance_km(scene, department.stations[s]) or 0)[:count]


def _fire(department: Department, emptied: Collection[str]) -> Board:
    """Every staffed unit of these stations at one third alarm."""
    fire = Incident(
        1, "fire", "", "", NOW, IncidentStatus.WORKING, declared="working fire", alarm=3, alarm_with_units=3
    )
    board = Board(incidents={fire.id: fire})
    for unit in department.units.values():
        if unit.station in emptied and not unit.reserve:
            state = UnitState(unit.name, Status.COMMITTED, unit.station, unit.station, NOW, NOW, incidents=(fire.id,))
        else:
            status = Status.UNSTAFFED if unit.reserve else Status.AVAILABLE
            state = UnitState(unit.name, status, unit.station, unit.station, NOW)
        board.units[unit.name] = state
    return board


def _seconds_to_sort() -> float:
    dice = Random(0)
    numbers = [dice.random() for _ in range(100_000)]
    began = time.perf_counter()
    numbers.sort()
    return time.perf_counter() - began
