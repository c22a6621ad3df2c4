"""Policy: when a station needs cover, who may give it, and how a move is made."""

from enum import StrEnum
from typing import Literal

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt

from policies.roster import Level, UnitType
from policies.settings.fields import Minutes, MinutesOrNone, Rule, Section, StationId, Word


class Travel(Section):
    speed_kmh: PositiveFloat = 55
    """Average road speed of a move."""
    detour: float = Field(default=1.3, ge=1, le=10)
    """Road distance over straight-line distance."""


class Transfers(Rule):
    answer_minutes: Minutes = 5
    """How long an alerted station has to answer."""
    check_minutes: MinutesOrNone = 0
    """A response check goes out this long before the time is up. 0: none."""
    overdue_minutes: Minutes = 10
    """Dispatch is told when a unit is this much later than its drive time."""
    emergency: bool = True
    """A chief or an incident's commander may order an emergency move."""
    place_minutes: MinutesOrNone = 60
    """The longest move to a named place. 0: only to stations."""
    street_words: tuple[Word, ...] = (
        *("street side", "streetside", "side of", "roadside", "road side", "curb", "curbside", "shoulder"),
        *("on the street", "in the street", "corner of", "intersection", "median"),
    )
    """A place whose name holds one of these is refused as street side."""
    planner_seconds: PositiveFloat = 2
    """After this the planner gives its best plan so far, and says that it is not proven."""


class EveryStation(Rule):
    """Fill each station that has no unit of this service."""

    minutes: MinutesOrNone = 45
    """How long its last unit must be expected away. A working fire, or an outage with no estimate, always counts."""
    routine_calls: Literal["count", "ask"] = "count"
    """`ask`: a routine call never starts a recommendation, and its commander is asked instead."""
    ask_minutes: Minutes = 20
    """When that commander is asked."""
    from_alarm: PositiveInt | None = None
    """Fill every empty station, however briefly empty, with no approval, but only from when this alarm has units
    until the incident is under control."""


class Groups(Rule):
    """Break up each connected group of stations that has no unit of this service."""

    size: int = Field(default=3, ge=2, le=4)
    """How many connected empty stations make a group."""
    minutes: MinutesOrNone = 45
    """How long the group must be expected to last, from when its last station emptied."""
    more_than: bool = False
    """Exactly that long is not enough."""
    poll_minutes: MinutesOrNone = 0
    """Ask a unit at hospital for an estimate, and count it long gone after this much silence. 0: do not ask."""
    among_those_with_one: bool = False
    """Where neighbours come from coordinates, work them out among the stations that have this service."""


class OneOf(Rule):
    """Keep a unit of this service at one of some stations."""

    stations: tuple[StationId, ...] = Field(min_length=1)
    """One of these must have one."""
    minutes: MinutesOrNone = 45
    """How long they must all be expected empty."""


class Priority(Rule):
    minimum: tuple[StationId, ...] = ()
    """Filled first, and never stripped of their last unit."""
    order: tuple[StationId, ...] = ()
    """Filled next, in this order. Last units are taken from its end."""


class LastUnit(StrEnum):
    NEVER = "never"
    IF_COVERED = "if-covered"
    FOR_MINIMUM = "for-minimum"
    AFTER_SPARES = "after-spares"
    FREELY = "freely"


class Givers(Rule):
    last_unit: LastUnit = LastUnit.AFTER_SPARES
    """When a station's last unit may move: `never`; `if-covered`, by another piece or a stand-by; `for-minimum`, only
    to hold a minimum station that the spares cannot; `after-spares`, for a group, a one-of rule or a request that the
    spares cannot meet; `freely`, on equal terms with a spare. No move ever makes a new group."""
    level: Level | None = None
    """Move only units of this level."""
    volunteers_need_two: bool = False
    """A volunteer company gives only while it has two."""
    excepted: tuple[StationId, ...] = ()
    """Volunteer companies that may give their only one."""
    mutual_aid: bool = False
    """Offer a partner's unit when the department's own cannot cover."""
    engine_stands_in: bool = False
    """When no unit can be spared, send a spare engine of the same level in its place."""
    longest_drive_minutes: Minutes | None = None
    """No planned move is longer."""
    choose_by: Literal["drive", "card"] = "drive"
    """Among equal plans, the least driving or the least total run-card position."""


class Pieces(Rule):
    """Other types of unit that cover a station."""

    with_hydrants: tuple[UnitType, ...] = Field(min_length=1)
    """Any one of these covers a district with hydrants."""
    without_hydrants: tuple[UnitType, ...] = Field(min_length=1)
    """Any one of these covers a district without."""
    volunteers_any_crew: bool = False
    """A volunteer company covers its own station whatever its crew count."""


class Prefer(Rule):
    types: tuple[UnitType, ...] = Field(min_length=1)
    """Sent when one can be spared, whatever the drive."""
    stations: tuple[StationId, ...] = ()
    """The stations that want them."""
    without_hydrants: bool = False
    """So does every station without hydrants."""


class Reserves(Rule):
    minutes: Minutes = 5
    """How long a station has to staff its reserve before a move is recommended."""
    need_approval: tuple[StationId, ...] = ()
    """Stations whose reserve needs a chief's approval first."""


class StandBy(Rule):
    one_of: dict[StationId, tuple[StationId, ...]] = Field(default_factory=dict)
    """A station, and those that it may stand by for one at a time."""
    all_of: dict[StationId, tuple[StationId, ...]] = Field(default_factory=dict)
    """A station, and those that it may stand by for all at once."""
    longest_km: PositiveFloat = 15
    """An entry further apart is taken for a misprint: `check` warns, and the planner does not use it."""


class AbsoluteMinimum(Rule):
    units: NonNegativeInt
    """Down to this many covering units, the service's chain is told."""
    minutes: Minutes = 30
    """After this long it is told again, loudly."""


class Coverage(Rule):
    """One service's rules. With none of every_station, groups and one_of, units move only when someone asks."""

    chain: str | None = None
    """Who decides this service's moves."""
    approval: bool = True
    """A move that someone asks for waits for a decision."""
    also_approve: tuple[Word, ...] = ()
    """Roles outside the chain that may decide too; with a one-of rule, only moves to its stations."""
    anyone_may_ask: bool = False
    """Any member may ask for a unit by type."""
    tell_chain: bool = False
    """The chain is told of every move, and may modify it once under way."""
    tell_roles: tuple[Word, ...] = ()
    """Roles that are told when someone asks for a move."""
    every_station: EveryStation | None = None
    groups: Groups | None = None
    one_of: OneOf | None = None
    priority: Priority = Priority()
    givers: Givers = Givers()
    pieces: Pieces | None = None
    prefer: Prefer | None = None
    reserves: Reserves | None = None
    stand_by: StandBy | None = None
    absolute_minimum: AbsoluteMinimum | None = None
    aid_keeps: NonNegativeInt | None = None
    """Out-of-county requests go as asked while this many units would be left. Unset: a chief always decides."""


class Aid(Rule):
    chain: str | None = None
    """Who decides an out-of-county request that does not go as asked."""
