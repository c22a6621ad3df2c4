"""Most problems have a few holes and a few movers, and a direct search settles them before HiGHS would have started.

Each station that could be filled gets one of its movers, or none, in turn. The goals and the tie-break are folded into
one whole number. A branch is dropped once it cannot beat the best plan so far, even if every later station were filled.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from policies.planner.goals import tie_break
from policies.planner.outcome import figure_of
from policies.planner.problem import Cover, Least, Mover, Problem, Route

MOST_STEPS = 3_000  # then HiGHS is quicker
MOST_DESTINATIONS = 12
STEP = 1 << 48  # more than any goal's figure, so that one point of a goal outweighs all the later goals

Stations = int  # a set of them, with a bit for each


class _Option(NamedTuple):
    cost: int
    mover: Mover
    route: Route


class _TooLong(Exception):
    pass


def best_moves(problem: Problem) -> list[tuple[Mover, Route]] | None:
    """None for a problem that is not small, or that has stand-bys."""
    destinations = {route.to for mover in problem.movers for route in mover.routes}
    if len(destinations) > MOST_DESTINATIONS or any(host.routes for host in problem.hosts):
        return None
    try:
        return _Search(problem).run()
    except _TooLong:
        return None


class _Search:
    def __init__(self, problem: Problem) -> None:
        self._bits: dict[str, Stations] = defaultdict(lambda: 1 << len(self._bits))
        weighed = [(STEP**at, goal) for at, goal in enumerate(reversed(problem.goals), 1)]
        self._sets = [(weight, self._set(s)) for weight, goal in weighed if isinstance(goal, Cover) for s in goal.sets]
        self._holds = [self._set(stations) for stations in problem.holds]
        self._limits = problem.limits
        self._pieces = Counter({post.station: post.pieces for post in problem.posts})
        self._options = _options(problem, [(weight, goal) for weight, goal in weighed if isinstance(goal, Least)])
        self._cost_of_gaps = cache(self._gaps)
        self._going: dict[str, _Option] = {}
        self._best: tuple[int, list[_Option]] | None = None
        self._steps = 0

    def run(self) -> list[tuple[Mover, Route]]:
        savings = sum(min(0, options[0].cost) for options in self._options)
        destinations = self._set(options[0].route.to for options in self._options)
        self._fill(0, self._set(+self._pieces), destinations, savings)
        chosen = sorted(self._best[1] if self._best else (), key=lambda option: option.mover.unit)
        return [(option.mover, option.route) for option in chosen]

    def _fill(self, at: int, staffed: Stations, filled: Stations, cost: int) -> None:
        """`filled` and `cost` hope for the best of the destinations from `at` on. `staffed` still have their own."""
        self._steps += 1
        if self._steps > MOST_STEPS:
            raise _TooLong
        gaps = self._cost_of_gaps(staffed | filled)
        if gaps is None or (self._best and gaps + cost >= self._best[0]):
            return
        if at == len(self._options):
            self._best = gaps + cost, list(self._going.values())
            return
        options = self._options[at]
        cost -= min(0, options[0].cost)
        for option in options:
            mover = option.mover
            if self._best and gaps + cost + option.cost >= self._best[0]:
                break
            if mover.unit in self._going or (self._limits and self._at_a_limit(mover.unit)):
                continue
            self._going[mover.unit] = option
            left, posts = staffed, mover.piece_of
            for post in posts:
                self._pieces[post] -= 1
                if self._pieces[post] <= 0:
                    left &= ~self._bits[post]
            self._fill(at + 1, left, filled, cost + option.cost)
            for post in posts:
                self._pieces[post] += 1
            del self._going[mover.unit]
        self._fill(at + 1, staffed, filled & ~self._bits[options[0].route.to], cost)

    def _gaps(self, covered: Stations) -> int | None:
        """None if a hold is broken."""
        if not all(stations & covered for stations in self._holds):
            return None
        return sum(weight for weight, stations in self._sets if not stations & covered)

    def _at_a_limit(self, unit: str) -> bool:
        limits = (limit for limit in self._limits if unit in limit.units)
        return any(sum(other in limit.units for other in self._going) >= limit.most for limit in limits)

    def _set(self, stations: Iterable[str]) -> Stations:
        bits = 0
        for station in stations:
            bits |= self._bits[station]
        return bits


def _options(problem: Problem, weighed: list[tuple[int, Least]]) -> list[list[_Option]]:
    """For each destination, who could go there, cheapest first."""
    inbound: dict[str, list[_Option]] = defaultdict(list)
    for mover in sorted(problem.movers, key=lambda mover: mover.unit):
        for route in mover.routes:
            cost = sum(weight * figure_of(goal, mover, route) for weight, goal in weighed)
            inbound[route.to].append(_Option(cost + tie_break(mover.unit, route.to), mover, route))
    return [sorted(inbound[station], key=lambda option: option.cost) for station in sorted(inbound)]
