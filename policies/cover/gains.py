"""How much travel to calls each possible move is expected to save. docs/worth.md has the method."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

import numpy as np

from policies.board import Board
from policies.clock import minutes
from policies.cover.coverage import Picture
from policies.cover.expected_travel import Districts
from policies.cover.returns import Returns
from policies.department import Department
from policies.roster import Service
from policies.settings.coverage import Worth

START_MINUTES = 3  # to approve a move and pull out
MINUTES_A_YEAR = 365 * 24 * 60
BUSIEST_HOUR, DAILY_SWING = 14.5, 0.45  # calls run this far above their average then, and as far below at night
LEAST_BUSY, MOST_BUSY = 0.02, 0.8  # the share of its time that a unit is on calls
OWN_CALLS = 0.5  # this much of a unit's work follows its own district's calls, and the rest is shared by all
USUAL_SHARE = {Service.ENGINE: 0.6, Service.AMBULANCE: 0.75, Service.AERIAL: 0.15, Service.SPECIAL: 0.05}
USUAL_CALL_MINUTES = {Service.ENGINE: 20, Service.AMBULANCE: 70, Service.AERIAL: 20, Service.SPECIAL: 20}


@dataclass(frozen=True, slots=True)
class Why:
    """What a chief is told of a move. The calls are the district's real ones, not weighted."""

    first_back: str
    calls: float  # expected in the district while the cover is there
    minutes_sooner: float  # each


class Gains:
    def __init__(
        self, department: Department, board: Board, seen: Picture, now: datetime, rule: Worth, districts: Districts
    ) -> None:
        self._department, self._seen, self._now, self._districts = department, seen, now, districts
        self._share = rule.share_of_calls or USUAL_SHARE[seen.service]
        call_minutes = rule.call_minutes or USUAL_CALL_MINUTES[seen.service]
        self._calls_a_minute = self._share * sum(districts.calls.values()) / MINUTES_A_YEAR
        self._busy = _busy_shares(department, seen.service, districts, self._share * call_minutes)
        self._returns = Returns(department, board, seen, now, call_minutes, rule.fire_minutes)
        self._away = {station: self._returns.to(station) for station in seen.away if station in districts.stations}

    def over(self, least: float, holes: Collection[str]) -> Iterator[tuple[str, str, float]]:
        """Each origin, empty station and gain in minutes, where the gain is at least `least`."""
        department, columns = self._department, self._districts.stations
        useful = department.policy.transfers.useful_minutes
        holes = [hole for hole in holes if hole in columns and self._gap(hole) > useful + START_MINUTES]
        origins = [station for station, present in self._seen.present.items() if present]
        if not holes or not origins:
            return
        as_it_is = np.array([self._chances_empty(self._gap(hole)) for hole in holes])
        filled = as_it_is.copy()
        filled[range(len(holes)), [columns[hole] for hole in holes]] *= [self._busy[hole] for hole in holes]
        cases = np.vstack((as_it_is, filled))
        # Minutes a call, for one unit fewer. Its station is then empty whenever the others there are busy.
        losses = (self._districts.slopes(cases) * cases * [1 / busy - 1 for busy in self._busy.values()]).tolist()
        for hole, before, after in zip(holes, losses, losses[len(holes) :], strict=False):
            gap, benefit, rings = self._gap(hole), after[columns[hole]], self._returns.waits_on(hole)
            rate = self._calls_a_minute * self._time_of_day(gap)
            for origin in origins if rate * benefit * (gap - START_MINUTES) >= least else ():
                drive = department.drive_minutes(origin, hole)
                if drive is None or gap <= drive + useful or origin in rings:
                    continue
                alone, loss = (before[columns[origin]], after[columns[origin]]) if origin in columns else (0, 0)
                # On the road, out and back, the unit is half lost to its own district.
                gain = rate * ((benefit - loss) * (gap - START_MINUTES - drive) - (alone + loss) * drive / 2)
                if gain >= least and benefit > loss:
                    yield origin, hole, gain

    def why(self, origin: str, hole: str) -> Why:
        columns, gap, away = self._districts.stations, self._gap(hole), self._away[hole]
        stay = gap - START_MINUTES - (self._department.drive_minutes(origin, hole) or 0)
        calls = self._share * self._districts.calls[hole] / MINUTES_A_YEAR * self._time_of_day(gap) * stay
        before = np.array(self._chances_empty(gap))
        after = before.copy()
        after[columns[hole]] *= self._busy[hole]
        if origin in columns:
            after[columns[origin]] /= self._busy[origin]
        sooner = self._districts.minutes_in(hole, before) - self._districts.minutes_in(hole, after)
        return Why(min(away, key=away.__getitem__), calls, sooner)

    def _gap(self, station: str) -> float:
        """Minutes until a station has a unit again."""
        return min(self._away.get(station, {}).values(), default=0)

    def _chances_empty(self, gap: float) -> list[float]:
        """For each station, the chance that a call finds it empty, at some time in the next `gap` minutes."""
        chances = []
        for station, busy in self._busy.items():
            chance = busy ** len(self._seen.at(station))
            for left in self._away.get(station, {}).values():
                chance *= 1 - (1 - busy) * max(0, 1 - left / gap)
            chances.append(chance)
        return chances

    def _time_of_day(self, gap: float) -> float:
        """How busy the middle of a gap is, against the average hour."""
        middle = (self._now + minutes(gap / 2)).astimezone(self._department.zone)
        return 1 + DAILY_SWING * math.cos(2 * math.pi * (middle.hour + middle.minute / 60 - BUSIEST_HOUR) / 24)


@lru_cache(maxsize=8)
def _busy_shares(
    department: Department, service: Service, districts: Districts, minutes_a_call: float
) -> dict[str, float]:
    """The share of its time that a unit in each station is on calls."""
    fleet = Counter(u.station for u in department.units.values() if not u.reserve and u.gives(service))
    average = sum(districts.calls.values()) / fleet.total()
    calls = {s: OWN_CALLS * districts.calls[s] / fleet[s] + (1 - OWN_CALLS) * average for s in districts.stations}
    return {s: min(MOST_BUSY, max(LEAST_BUSY, each * minutes_a_call / MINUTES_A_YEAR)) for s, each in calls.items()}
