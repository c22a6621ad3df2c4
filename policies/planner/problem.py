"""A coverage problem as the solver sees it, and its answer. No rule of any department is left in it.

A plan sends each mover along at most one of its routes, sends at most one mover to any station, and sets stand-bys.
Afterwards a station is *covered* when its `pieces`, less the movers that leave it and `count` there, plus a mover that
arrives, come to one or more; or when another station stands by for it. A host stands by only while an engine is in it:
its `engines`, less the `engine` movers that leave, plus an `engine` mover that arrives. At most one host stands by for
a station, and only for one that would otherwise not be covered.

The best plan keeps every hard rule (`holds`, `limits`) and has the least score, comparing goal by goal.
The plan that does nothing always keeps the hard rules.
"""

from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True, slots=True)
class Post:
    """A station. One that the problem names but gives no post has no pieces and no engines."""

    station: str
    pieces: int
    engines: int = 0


@dataclass(frozen=True, slots=True)
class Route:
    to: str
    cost: int  # seconds of driving, or run-card position
    unwanted: int = 0  # how much the station minds not getting the type that it prefers
    saves: int = 0  # seconds of travel to calls that the move is expected to save
    spare_fills: bool = False  # a spare unit goes to a station that is due one


@dataclass(frozen=True, slots=True)
class Mover:
    unit: str
    origin: str
    routes: tuple[Route, ...]
    counts: bool = True  # it is one of its station's `pieces`
    engine: bool = True  # it is one of its station's `engines`, and a stand-by can rest on it
    last_resort: bool = False
    rank: int = 0  # between otherwise equal plans, the lower goes
    also: tuple[str, ...] = ()  # other posts of which it is one of the `pieces`, such as its station's ambulances

    @property
    def piece_of(self) -> tuple[str, ...]:
        return (self.origin, *self.also) if self.counts else self.also


@dataclass(frozen=True, slots=True)
class Limit:
    """At most so many of these units move."""

    units: tuple[str, ...]
    most: int


@dataclass(frozen=True, slots=True)
class Host:
    """A station that may stand by for others."""

    station: str
    routes: tuple[Route, ...]  # for whom; a cost here only breaks ties
    capacity: int
    already: bool = False  # it is standing by now, so it is no further station involved


@dataclass(frozen=True, slots=True)
class Cover:
    """A goal: as few of these sets as possible are left with no station covered."""

    name: str
    sets: tuple[tuple[str, ...], ...]


class Least(Enum):
    """A goal: as little as possible of something."""

    IDLE_SPARES = "idle spares"  # it falls by one for each route so marked
    LAST_RESORTS = "last resorts"  # movers so marked
    TRAVEL = "travel to calls"  # it falls by what the movers' routes save
    MOVES = "moves"
    HOSTS = "stations standing by"  # not counting those that are `already`
    UNWANTED = "unwanted types"
    DRIVING = "driving"  # the costs of the movers' routes
    RANK = "rank"  # the movers' ranks and the stand-bys' costs


@dataclass(frozen=True, slots=True)
class Problem:
    posts: tuple[Post, ...]
    movers: tuple[Mover, ...]
    goals: tuple[Cover | Least, ...]
    holds: tuple[tuple[str, ...], ...] = ()  # in each set, at least one station stays covered
    limits: tuple[Limit, ...] = ()
    hosts: tuple[Host, ...] = ()
    seconds: float = 2.0


@dataclass(frozen=True, slots=True)
class Plan:
    moves: tuple[tuple[str, str], ...] = ()  # unit, to
    standbys: tuple[tuple[str, str], ...] = ()  # host, for
    score: tuple[int, ...] = ()  # one figure per goal
    proven: bool = True
    failed: bool = False
