"""The calls that can be timed: when and where each was, and how long its first unit really took."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.replay.feed import Call, calls
from bot.replay.history import History, Response
from bot.replay.travel.curve import Curve, curve_of
from policies.department import Department
from policies.geography import Point
from policies.roster import COVERED_SERVICES, Service

SHORTEST_TRIP, LONGEST_TRIP = 15, 20 * 60  # seconds. Outside these, someone pressed a button late
LONGEST_FIRE = timedelta(hours=4)  # after that it is overhaul, and a few units
NO_FIRE = -1


@dataclass(frozen=True, slots=True)
class Demand:
    """One service's calls. Each array has an entry for each."""

    curve: Curve
    numbers: NDArray[np.int64]  # `Call.number`
    times: NDArray[np.float64]  # Unix times
    days: NDArray[np.int64]  # local, as ordinals
    districts: NDArray[np.str_]
    fires: NDArray[np.int64]  # the number of another call that was then known as a fire, or NO_FIRE
    logged: NDArray[np.float64]  # seconds; NaN where the log does not say


class _Timed(NamedTuple):
    number: int
    at: datetime
    district: str
    logged: float
    km: float  # from the station of the unit that ran it


def point_of_call(call: Call) -> Point | None:
    return next((response.point for response in call.responses if response.point is not None), None)


def district_of(department: Department, point: Point) -> str:
    """A district is all that is nearer to one station than to any other."""
    stations = department.plane.stations
    return min(department.own_stations, key=lambda station: abs(stations[station] - point))


def demand_of(department: Department, history: History) -> dict[Service, Demand]:
    timed: dict[Service, list[_Timed]] = defaultdict(list)
    fires: list[tuple[int, datetime, datetime]] = []
    for call in calls(history.responses):
        if known := call.fire_from:
            fires.append((call.number, known, min(known + LONGEST_FIRE, max(r.available for r in call.responses))))
        if (point := point_of_call(call)) is not None:
            district = district_of(department, point)
            for service, first in first_units(department, call):
                km = abs(point - department.plane.stations[department.units[first.unit].station])
                timed[service].append(_Timed(call.number, first.dispatched, district, _logged(first), km))
    return {s: _demand(department, timed[s], fires) for s in COVERED_SERVICES if timed[s] and department.served[s]}


def first_units(department: Department, call: Call) -> Iterator[tuple[Service, Response]]:
    """For each service, the unit that was sent first; of several sent at once, the one with the shortest trip."""
    sent: dict[Service, list[Response]] = defaultdict(list)
    for response in call.responses:
        sent[department.units[response.unit].type.service].append(response)
    for service, responses in sent.items():
        yield service, min(responses, key=lambda r: (r.dispatched, math.isnan(_logged(r)), r.trip_seconds or 0))


def _logged(response: Response) -> float:
    seconds = response.trip_seconds
    return seconds if seconds is not None and SHORTEST_TRIP <= seconds <= LONGEST_TRIP else math.nan


def _demand(department: Department, timed: list[_Timed], fires: Sequence[tuple[int, datetime, datetime]]) -> Demand:
    numbers, times = np.array([call.number for call in timed]), np.array([call.at.timestamp() for call in timed])
    during = np.full(len(timed), NO_FIRE)
    for number, start, end in fires:
        during[(start.timestamp() <= times) & (times < end.timestamp()) & (numbers != number)] = number
    return Demand(
        curve_of(department, [(call.km, call.logged / 60) for call in timed if not math.isnan(call.logged)]),
        numbers,
        times,
        days=np.array([call.at.astimezone(department.zone).toordinal() for call in timed]),
        districts=np.array([call.district for call in timed]),
        fires=during,
        logged=np.array([call.logged for call in timed]),
    )
