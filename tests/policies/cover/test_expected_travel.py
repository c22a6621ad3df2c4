from random import Random

import numpy as np
import pytest

from policies.cover.expected_travel import districts_of
from policies.roster import Service
from tests.policies.planner.random_departments import random_department


@pytest.mark.parametrize("seed", range(10))
def test_a_slope_is_what_emptying_the_station_adds_with_districts_weighed_half_by_calls_and_half_equally(seed):
    dice = Random(seed)
    districts = districts_of(random_department(dice), Service.ENGINE)
    calls = districts.calls
    weights = {station: count / sum(calls.values()) / 2 + 1 / len(calls) / 2 for station, count in calls.items()}
    empty = np.array([dice.random() for _ in districts.stations])

    def travel(column, chance):
        case = np.where(np.arange(len(empty)) == column, chance, empty)
        return sum(weight * districts.minutes_in(station, case) for station, weight in weights.items())

    expected = [travel(column, 1) - travel(column, 0) for column in range(len(empty))]
    assert districts.slopes(np.array([empty, 1 - empty]))[0] == pytest.approx(expected) and min(expected) > 0
