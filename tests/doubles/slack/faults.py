"""The ways in which Slack's Web API can be made to fail."""

import random
from dataclasses import dataclass
from enum import Enum, auto


class Fault(Enum):
    RATE_LIMITED = auto()  # 429, with Retry-After
    SERVER_ERROR = auto()  # 503, with no JSON
    HANG = auto()  # no answer until the faults are cleared, and nothing is done
    DROP = auto()  # the connection closes, and nothing is done
    ACCEPT_THEN_DROP = auto()  # it is done, but the connection closes before the answer
    ACCEPT_THEN_HANG = auto()  # it is done, but no answer comes


@dataclass
class Planned:
    fault: Fault | str
    method: str | None
    to: str | None
    times: int | None
    chance: float
    retry_after: int


class Faults:
    def __init__(self, seed=0):
        self._planned, self._random = [], random.Random(seed)
        self.cleared = 0

    def add(self, fault, method=None, *, to=None, times=1, chance=1.0, retry_after=1):
        """Fail the next calls. `fault` may be one of Slack's error codes; `times=None` goes on until `clear`."""
        self._planned.append(Planned(fault, method, to, times, chance, retry_after))

    def clear(self):
        """Also ends every hang, by closing its connection."""
        self._planned = []
        self.cleared += 1

    def take(self, method, to):
        for planned in self._planned:
            fits = planned.method in (None, method) and planned.to in (None, to) and planned.times != 0
            if fits and self._random.random() < planned.chance:
                planned.times = planned.times and planned.times - 1
                return planned
        return None
