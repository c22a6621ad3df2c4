"""Travel times in figures. Distance says little about one trip, so only figures for many calls leave this module."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bot.replay.travel.curve import Curve
from bot.replay.travel.demand import NO_FIRE, Demand
from policies.roster import Service

TARGET_SECONDS = 240
FEWEST_CALLS = 2  # for any figure
FEWEST_TO_SHOW = 10  # in a table, or for a district
FEWEST_DAYS, FEWEST_FIRES = 7, 10  # for an interval
RESAMPLES = 1000

Trips = NDArray[np.float64]  # seconds, one for each call of a `Demand`
Chosen = NDArray[np.bool_]
Interval = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Level:
    mean: float
    ninetieth: float
    over_target: float  # per cent


@dataclass(frozen=True, slots=True)
class Times:
    """For one set of calls. A level is None where it has too few."""

    calls: int
    logged: Level | None
    without: Level | None
    with_moves: Level | None
    change_between: Interval | None  # of the mean, at 95%

    @property
    def change(self) -> float | None:
        return self.with_moves.mean - self.without.mean if self.with_moves and self.without else None


@dataclass(frozen=True, slots=True)
class ServiceTravel:
    service: Service
    curve: Curve
    all_calls: Times
    during_fires: Times
    fires: int  # during which some call came
    districts: dict[str, Times]  # those with calls enough
    moves_a_day: float
    asks_a_day: float
    demand: Demand
    trips: Trips  # with the moves, to set against another policy's

    @property
    def worst(self) -> tuple[str, float] | None:
        """The district that loses most, or gains least, and by how many seconds."""
        changes = ((station, times.change or 0.0) for station, times in self.districts.items())
        return max(changes, key=lambda district: district[1], default=None)


def service_travel(
    service: Service, demand: Demand, without: Trips, with_moves: Trips, moves_a_day: float, asks_a_day: float
) -> ServiceTravel:
    def times(chosen: Chosen, *, enough: bool = True) -> Times:
        logged, before, after = demand.logged[chosen], without[chosen], with_moves[chosen]
        between = paired_interval(demand.days[chosen], after - before) if enough else None
        estimates = _estimated(before, demand.curve), _estimated(after, demand.curve)
        return Times(len(before), _as_logged(logged[~np.isnan(logged)]), *estimates, between)

    during = demand.fires != NO_FIRE
    fires = len(np.unique(demand.fires[during]))
    stations, counts = np.unique(demand.districts, return_counts=True)
    return ServiceTravel(
        service,
        demand.curve,
        all_calls=times(np.full(len(without), True)),
        during_fires=times(during, enough=fires >= FEWEST_FIRES),
        fires=fires,
        districts={str(s): times(demand.districts == s) for s in stations[counts >= FEWEST_TO_SHOW]},
        moves_a_day=moves_a_day,
        asks_a_day=asks_a_day,
        demand=demand,
        trips=with_moves,
    )


def paired_interval(days: NDArray[np.int64], changes: Trips) -> Interval | None:
    """The 95% interval of the mean change. Whole days are resampled, since one fire changes many calls together."""
    _, day = np.unique(days, return_inverse=True)
    totals, calls = np.bincount(day, changes), np.bincount(day)
    if len(calls) < FEWEST_DAYS:
        return None
    samples = np.random.default_rng(0).integers(len(calls), size=(RESAMPLES, len(calls)))
    low, high = np.quantile(totals[samples].sum(axis=1) / calls[samples].sum(axis=1), (0.025, 0.975))
    return float(low), float(high)


def _as_logged(trips: Trips) -> Level | None:
    if len(trips) < FEWEST_CALLS:
        return None
    return Level(float(trips.mean()), float(np.quantile(trips, 0.9)), 100 * float((trips > TARGET_SECONDS).mean()))


def _estimated(trips: Trips, curve: Curve) -> Level | None:
    if len(trips) < FEWEST_CALLS:
        return None
    seconds, calls = np.unique(trips.round(), return_counts=True)
    scattered, weights = np.outer(seconds, curve.scatter).ravel(), np.repeat(calls, len(curve.scatter))
    order = scattered.argsort()
    ninetieth = np.interp(0.9 * weights.sum(), weights[order].cumsum(), scattered[order])
    over = weights[scattered > TARGET_SECONDS].sum() / weights.sum()
    return Level(float(trips.mean()), float(ninetieth), 100 * float(over))
