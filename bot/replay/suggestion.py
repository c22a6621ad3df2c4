"""Settings for the `worth` rule, from a department's own log.

How many moves a threshold brings depends on everything, so it is found by playing the log through the real rules at
a few thresholds, and reading between them.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from statistics import mean

from bot.replay.cores import part_of, play_both
from bot.replay.feed import Call, calls
from bot.replay.history import History
from bot.replay.playback import Progress
from bot.replay.travel.curve import Curve, curve_of
from bot.replay.travel.demand import demand_of, district_of, point_of_call
from bot.replay.travel.dispatcher import with_moves
from policies.clock import minutes_between
from policies.cover.assignments import first_due
from policies.department import Department
from policies.roster import COVERED_SERVICES, Service
from policies.settings.coverage import Worth

BUDGETS = (2, 5, 10)  # moves a day
SAMPLE = timedelta(days=90)  # the end of a longer log is enough to count moves by
FIRST_TRIES = (1.5, 0.3)
ROUNDS = 3
LOWEST, HIGHEST = 0.01, 100.0  # minutes saved
FEWEST_FIRES = 10  # units' stays at them, to average

Tries = dict[float, float]  # each threshold that was played, and its moves a day


@dataclass(frozen=True, slots=True)
class Choice:
    minutes_saved: float
    moves_a_day: float  # the budget, or as near as any threshold comes


@dataclass(frozen=True, slots=True)
class Suggestion:
    history: History
    days_played: float
    calls_per_year: dict[str, int]
    curve: Curve
    rules: dict[Service, Worth]
    choices: dict[Service, list[Choice]]


def suggest(department: Department, history: History, progress: Progress) -> Suggestion:
    """Every station must have coordinates."""
    counts = Counter(_district(department, call) for call in calls(history.responses))
    yearly = {station: round(counts[station] * 365 / history.days) for station in department.own_stations}
    curves = {service: demand.curve for service, demand in demand_of(department, history).items()}
    curve = max(curves.values(), key=lambda each: each.trips, default=curve_of(department, ()))
    rules = {s: rule for s in COVERED_SERVICES if (rule := _habits(department, history, s, counts.total()))}
    sample = replace(history, responses=[r for r in history.responses if history.end - r.available <= SAMPLE])
    informed = _informed(department, yearly, curve)
    tries: dict[Service, Tries] = {service: {} for service in rules}
    for done in range(ROUNDS if rules else 0):
        pair = [{s: _next_try(tries[s], side, done) for s in rules} for side in (0, 1)]
        one, other = (partial(_moves_a_day, _worth_alone(informed, rules, each), sample, curves) for each in pair)
        results = play_both(one, other, len(sample.responses), part_of(progress, done, ROUNDS))
        for thresholds, moves in zip(pair, results, strict=True):
            for service, threshold in thresholds.items():
                tries[service][threshold] = moves[service]
    return Suggestion(history, sample.days, yearly, curve, rules, {s: _choices(tries[s]) for s in rules})


def _district(department: Department, call: Call) -> str:
    """With no coordinates, a call goes by its box, or else by the first unit that was sent."""
    if (point := point_of_call(call)) is not None:
        return district_of(department, point)
    first = call.responses[0]
    return first_due(department, first.box) or department.units[first.unit].station


def _habits(department: Department, history: History, service: Service, every_call: int) -> Worth | None:
    """How often the service is called, and for how long. None if it has no calls, or nowhere to move."""
    called = 0
    routine: list[float] = []
    fires: list[float] = []
    for call in calls(history.responses):
        own = [r for r in call.responses if department.units[r.unit].type.service is service]
        called += bool(own)
        (fires if call.fire_from else routine).extend(minutes_between(r.dispatched, r.available) for r in own)
    if not called or len(department.served[service]) < 2:
        return None
    usual = {"call_minutes": routine, "fire_minutes": fires if len(fires) >= FEWEST_FIRES else []}
    lengths = {key: min(24 * 60, max(1, round(mean(stays)))) for key, stays in usual.items() if stays}
    return Worth.model_validate(
        {"minutes_saved": 1, "share_of_calls": max(0.01, round(called / every_call, 2)), **lengths}
    )


def _informed(department: Department, yearly: Mapping[str, int], curve: Curve) -> Department:
    trip = {"response_minutes": curve.minutes, "response_minutes_per_km": curve.minutes_per_km}
    policy = department.policy.model_copy(update={"travel": department.policy.travel.model_copy(update=trip)})
    stations = {name: replace(s, calls_per_year=yearly.get(name)) for name, s in department.stations.items()}
    return replace(department, policy=policy, stations=stations)


def _worth_alone(
    department: Department, rules: Mapping[Service, Worth], thresholds: Mapping[Service, float]
) -> Department:
    """No other rule asks for a move. Those on who may give still hold."""
    coverage = {}
    for service in Service:
        worth = rules[service].model_copy(update={"minutes_saved": thresholds[service]}) if service in rules else None
        alone = {"every_station": None, "groups": None, "one_of": None, "worth": worth}
        coverage[service] = department.coverage(service).model_copy(update=alone)
    return replace(department, policy=department.policy.model_copy(update={"coverage": coverage}))


def _moves_a_day(
    department: Department, history: History, curves: Mapping[Service, Curve], progress: Progress
) -> dict[Service, float]:
    moves = Counter(move.service for move in with_moves(department, history, curves, progress).playback.moves)
    return {service: moves[service] / history.days for service in Service}


def _next_try(tries: Tries, side: int, done: int) -> float:
    """One side aims at the smallest budget and then at the middle one; the other keeps to the largest."""
    if not tries:
        return FIRST_TRIES[side]
    return threshold_for(tries, BUDGETS[-1] if side else BUDGETS[min(done - 1, 1)])


def threshold_for(tries: Tries, budget: float) -> float:
    """Between two tries, moves fall about as a power of the threshold. Beyond them all, about as its inverse."""
    enough = [(threshold, moves) for threshold, moves in tries.items() if moves >= budget]
    too_few = [(threshold, max(moves, budget / 10)) for threshold, moves in tries.items() if moves < budget]
    if enough and too_few:
        (low, more), (high, fewer) = max(enough), min(too_few)
        found = low * math.pow(high / low, math.log(more / budget) / math.log(more / fewer))
    else:
        threshold, moves = max(enough) if enough else min(too_few)
        found = threshold * moves / budget
    return float(f"{min(HIGHEST, max(LOWEST, found)):.2g}")


def _choices(tries: Tries) -> list[Choice]:
    """A budget that no try came near gives way to the try with the most moves."""
    busiest = max(tries, key=lambda threshold: (tries[threshold], threshold))
    most = tries[busiest]
    reached = [Choice(threshold_for(tries, budget), budget) for budget in BUDGETS if most >= 0.8 * budget]
    return reached if len(reached) == len(BUDGETS) or not most else [*reached, Choice(busiest, round(most, 1))]
