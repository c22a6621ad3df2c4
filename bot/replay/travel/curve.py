"""How long a trip to a call takes: so many minutes, and so many more for each kilometre in a straight line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist, StatisticsError, linear_regression, mean, quantiles

from policies.department import Department

FEWEST_TRIPS = 30
# A unit that ran further than this many times the stations' spacing was seldom in its station when it was sent.
FURTHEST_SPACINGS = 2
NEVER_TOO_FAR_KM = 2.5
# Real trips of one length scatter, so each estimate stands for this many. With no log to go by, they are log-normal.
STEPS, SIGMA = 40, 0.35
USUAL_SCATTER = tuple(math.exp(NormalDist(-(SIGMA**2) / 2, SIGMA).inv_cdf((n + 0.5) / STEPS)) for n in range(STEPS))


@dataclass(frozen=True, slots=True)
class Curve:
    minutes: float
    minutes_per_km: float
    trips: int = 0  # to how many it was fitted. 0: it is the policy's
    scatter: tuple[float, ...] = USUAL_SCATTER  # equally likely ratios of a real trip to its estimate

    def minutes_for(self, km: float) -> float:
        return self.minutes + self.minutes_per_km * km


def curve_of(department: Department, trips: Sequence[tuple[float, float]]) -> Curve:
    """The least-squares line through trips of (km, minutes); or the policy's, if they are too few or show no slope."""
    furthest = max(NEVER_TOO_FAR_KM, FURTHEST_SPACINGS * department.plane.spacing_km())
    near = [(km, minutes) for km, minutes in trips if km <= furthest]
    if len(near) >= FEWEST_TRIPS and (fitted := _fitted(near)):
        return replace(fitted, scatter=_scatter(fitted, near))
    return Curve(department.policy.travel.response_minutes, department.policy.travel.response_minutes_per_km)


def _scatter(curve: Curve, trips: Sequence[tuple[float, float]]) -> tuple[float, ...]:
    ratios = (minutes / max(0.1, curve.minutes_for(km)) for km, minutes in trips)
    middles = quantiles(ratios, n=2 * STEPS, method="inclusive")[::2]
    return tuple(ratio / mean(middles) for ratio in middles)


def _fitted(trips: Sequence[tuple[float, float]]) -> Curve | None:
    distances, times = [km for km, _ in trips], [minutes for _, minutes in trips]
    try:
        slope, start = linear_regression(distances, times)
        if start < 0:
            slope, start = linear_regression(distances, times, proportional=True)
    except StatisticsError:  # every trip was of one length
        return None
    return Curve(start, slope, len(trips)) if slope > 0.01 else None
