"""How far the next call will be from a unit, given the chance that each station has none."""

import cmath
from functools import lru_cache
from statistics import mean

import numpy as np
from numpy.typing import NDArray

from policies.department import Department
from policies.roster import Service

Figures = NDArray[np.float64]

PLACES = 6  # a district's calls are spread over this many, in a ring round its station
RING = 0.35  # of the way to the nearest other station
DEPTH = 6  # a call looks this many stations away for a unit
NOBODY_FREE_MINUTES = 15  # for help to come from outside
BY_CALLS = 0.5  # a district weighs this much by its calls, and the rest equally, so the outskirts do not pay for town


class Districts:
    """Arrays of chances have a column for each of `stations`, and a row for each case that is being weighed."""

    def __init__(self, department: Department, service: Service, calls: dict[str, float]) -> None:
        points, travel = department.plane.stations, department.policy.travel
        self.stations = {s: at for at, s in enumerate(s for s in department.served[service] if s in points)}
        self.calls = calls  # a year, by district
        self._districts = np.repeat(list(calls), PLACES)
        places = np.array([place for station in calls for place in _ring(department, station)])
        km = np.abs(places[:, None] - np.array([points[station] for station in self.stations]))
        self._nearest = km.argsort(axis=1, kind="stable")[:, :DEPTH].T  # by depth, then place
        self._minutes = travel.response_minutes + travel.response_minutes_per_km * np.sort(km)[:, :DEPTH].T
        self._outside = np.maximum(NOBODY_FREE_MINUTES, self._minutes[-1])
        shares = np.array([*calls.values()]) / sum(calls.values())
        self._weights = np.repeat(BY_CALLS * shares + (1 - BY_CALLS) / len(calls), PLACES) / PLACES

    def slopes(self, empty: Figures) -> Figures:
        """The minutes that the average call loses if a station is surely empty, rather than surely not."""
        chances = empty.T[self._nearest]  # by depth, place and case
        minutes, effects = self._minutes[:, :, None], np.empty_like(chances)
        beyond = self._outside[:, None]
        for depth in reversed(range(len(chances))):
            effects[depth] = beyond - minutes[depth]
            beyond = minutes[depth] + chances[depth] * effects[depth]
        effects[1:] *= chances[:-1].cumprod(axis=0)  # a station matters only when all nearer ones are empty
        effects *= self._weights[:, None]
        cells = self._nearest[:, :, None] + len(self.stations) * np.arange(len(empty))
        return np.bincount(cells.ravel(), effects.ravel(), empty.size).reshape(empty.shape).astype(float)

    def minutes_in(self, district: str, empty: Figures) -> float:
        """The expected trip to a call in one district, for one case."""
        expected = self._outside
        for nearest, minutes in zip(self._nearest[::-1], self._minutes[::-1], strict=True):
            expected = minutes + empty[nearest] * (expected - minutes)
        return float(expected[self._districts == district].mean())


@lru_cache(maxsize=8)
def districts_of(department: Department, service: Service) -> Districts | None:
    """None where the roster does not say enough. A station with no count is taken to be as busy as the average."""
    counts = {s: department.stations[s].calls_per_year for s in department.own_stations}
    counts = {station: count for station, count in counts.items() if station in department.plane.stations}
    if not any(counts.values()) or counts.keys().isdisjoint(department.served[service]):
        return None
    usual = mean(count for count in counts.values() if count is not None)
    return Districts(department, service, {s: usual if count is None else count for s, count in counts.items()})


def _ring(department: Department, station: str) -> list[complex]:
    points = department.plane.stations
    distances = (abs(points[other] - points[station]) for other in department.own_stations if other in points)
    radius = RING * min(filter(None, distances), default=0)
    return [points[station] + cmath.rect(radius, 2 * cmath.pi * place / PLACES) for place in range(PLACES)]
