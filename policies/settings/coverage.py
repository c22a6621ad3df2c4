"""Policy: when a station needs cover, who may give it, and how a move is made."""

from enum import StrEnum
from typing import Literal

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt

from policies.roster import Level, UnitType
from policies.settings.fields import Minutes, MinutesOrNone, Rule, Section, StationId, Word


class Travel(Section):
    """How drive times are estimated from coordinates, where travel.csv gives none."""

    speed_kmh: PositiveFloat = 55
    """Average road speed of a move."""
    detour: float = Field(default=1.3, ge=1, le=10)
    """How many times longer the road is than the straight line."""
    response_minutes: float = Field(default=0.65, ge=0, le=60)
    """A trip to a call takes this long, plus `response_minutes_per_km`. The `worth` rule uses it, and so does `replay`
    for a log with no times of its own."""
    response_minutes_per_km: float = Field(default=1.37, gt=0, le=60)
    """What each kilometre in a straight line adds to a trip to a call."""


class Transfers(Rule):
    """How a move is alerted and followed up."""

    answer_minutes: Minutes = 5
    """How long an alerted station has to answer."""
    check_minutes: MinutesOrNone = 0
    """A station that has not answered gets a response check this long before its time is up. 0: no check."""
    overdue_minutes: Minutes = 10
    """Dispatch is told when a unit is this much later than its drive time."""
    useful_minutes: MinutesOrNone = 10
    """No move, stand-by, reserve or poll is started unless the gap is expected to last more than this beyond the drive,
    or beyond the time to staff the reserve."""
    passed_over_minutes: Minutes = 60
    """A station that declines or does not answer is not asked to fill the same gap for this long."""
    open_ended_minutes: MinutesOrNone = 90
    """A move with no known end is taken to last this long. A unit whose hours end sooner is not chosen for it."""
    ask_after_hours: float = Field(default=12, gt=0, le=8760)
    """Dispatch and the chain are asked about a move that has lasted this long, and as often after that."""
    emergency: bool = True
    """A chief or an incident's commander may order an emergency move."""
    place_minutes: MinutesOrNone = 60
    """The longest that a unit may be posted at a place other than a station. 0: units move only to stations."""
    street_words: tuple[Word, ...] = (
        *("street side", "streetside", "side of", "roadside", "road side", "curb", "curbside", "shoulder"),
        *("on the street", "in the street", "corner of", "intersection", "median"),
    )
    """A place whose name holds one of these is refused as street side."""
    planner_seconds: PositiveFloat = 2
    """How long the planner may search. It then offers its best plan so far, and says that it is not proven best."""


class EveryStation(Rule):
    """Fill each station that has no unit of this service."""

    minutes: MinutesOrNone = 45
    """How long its last unit must be expected away. A working fire, or an outage with no estimate, always counts."""
    routine_calls: Literal["count", "ask"] = "count"
    """`count`: a routine call counts like any other absence. `ask`: it never starts a recommendation, and its commander
    is asked instead."""
    ask_minutes: Minutes = 20
    """With `routine_calls = "ask"`, how long into the call its commander is asked whether cover is needed."""
    from_alarm: PositiveInt | None = None
    """Fill stations only during an incident of this alarm or greater: from when units are added to that alarm until it
    is under control. Every empty station is then filled, however briefly empty, with no approval."""
    level: Level | None = None
    """Only a unit of this level covers, for every rule of this service, and only one is sent. A station that normally
    has none is not filled."""
    away: PositiveInt | None = None
    """Cover is due once this many of a station's units of this service are away, even if one is left. Units that are
    lent to another station, or outside their hours, are not counted."""


class Groups(Rule):
    """Send cover when several neighbouring stations all have no unit of this service."""

    size: int = Field(default=3, ge=2, le=4)
    """How many neighbouring empty stations make a group."""
    minutes: MinutesOrNone = 45
    """How long the group must be expected to last, from when its last station emptied."""
    more_than: bool = False
    """The group must be expected to last more than `minutes`: exactly that long is not enough."""
    poll_minutes: MinutesOrNone = 0
    """Ask a unit at hospital for an estimate. If it gives none in this time, assume that it will be away long enough to
    need cover. 0: do not ask."""
    among_those_with_one: bool = False
    """Where neighbours come from coordinates, work them out among the stations that have this service."""


class OneOf(Rule):
    """Keep a unit of this service in at least one of the listed stations."""

    stations: tuple[StationId, ...] = Field(min_length=1)
    """At least one of these stations must have a unit."""
    minutes: MinutesOrNone = 45
    """How long they must all be expected to stay empty before cover is recommended."""


class Worth(Rule):
    """Recommend a move when it is expected to save enough travel to calls. It needs each station's coordinates and
    `calls_per_year`. `watchdesk replay DIR LOG --suggest` works these settings out from your own calls."""

    minutes_saved: PositiveFloat
    """The least travel that a move must be expected to save, added up over all calls. Lower means more moves."""
    share_of_calls: float | None = Field(default=None, gt=0, le=1)
    """The share of `calls_per_year` that needs this service. Unset: 0.6 for engines, 0.75 for ambulances and 0.15 for
    aerials."""
    call_minutes: Minutes | None = None
    """How long a routine call keeps a unit, on average. Unset: 70 for ambulances, and 20 for others."""
    fire_minutes: Minutes = 140
    """How long a working fire or a greater alarm keeps a unit, on average."""


class Priority(Rule):
    """Which stations are covered first when there are too few units for all."""

    minimum: tuple[StationId, ...] = ()
    """These stations are filled first, and their last unit is never taken."""
    order: tuple[StationId, ...] = ()
    """These are filled next, in this order. When a station must give its last unit, those at the end of the list give
    first."""


class LastUnit(StrEnum):
    NEVER = "never"
    IF_COVERED = "if-covered"
    FOR_MINIMUM = "for-minimum"
    AFTER_SPARES = "after-spares"
    FREELY = "freely"


class Givers(Rule):
    """Which stations may send a unit, and which unit goes."""

    last_unit: LastUnit = LastUnit.AFTER_SPARES
    """When a station's last unit may move. `never`. `if-covered`: only if another type of unit or a stand-by still
    covers its station. `for-minimum`: only to cover a `priority.minimum` station that no spare can. `after-spares`:
    only when no spare can cover a minimum station, a group, a `one_of` rule or a request, or when the `worth` rule
    finds that it pays. `freely`: as readily as a spare. No move ever makes a new group of empty stations."""
    level: Level | None = None
    """Move only units of this level."""
    volunteers_need_two: bool = False
    """A volunteer company sends a unit only while it has two."""
    excepted: tuple[StationId, ...] = ()
    """Volunteer companies that may send their only unit, despite `volunteers_need_two`."""
    mutual_aid: bool = False
    """Offer a mutual-aid partner's unit when the department's own cannot cover."""
    engine_stands_in: bool = False
    """When no unit can be spared, send a spare engine of the same level in its place."""
    longest_drive_minutes: Minutes | None = None
    """The planner proposes no move with a longer drive than this."""
    choose_by: Literal["drive", "card"] = "drive"
    """How to choose between equally good plans: the least driving (`drive`), or the stations that come earliest on the
    run cards (`card`)."""


class Pieces(Rule):
    """The types of unit that count as covering a station."""

    with_hydrants: tuple[UnitType, ...] = Field(min_length=1)
    """Any one of these covers a district with hydrants."""
    without_hydrants: tuple[UnitType, ...] = Field(min_length=1)
    """Any one of these covers a district without hydrants."""
    volunteers_any_crew: bool = False
    """A volunteer company covers its own station whatever its crew count."""


class Prefer(Rule):
    """Send some stations a particular type of unit, such as an engine-tanker."""

    types: tuple[UnitType, ...] = Field(min_length=1)
    """One of these types is sent when it can be spared, even if another unit is nearer."""
    stations: tuple[StationId, ...] = ()
    """The stations that prefer these types."""
    without_hydrants: bool = False
    """Every station without hydrants prefers them too."""


class Reserves(Rule):
    """Ask an empty station to staff its own reserve unit before moving another station's."""

    minutes: Minutes = 5
    """How long a station has to staff its reserve before a move is recommended."""
    need_approval: tuple[StationId, ...] = ()
    """Stations whose reserve needs a chief's approval first."""


class StandBy(Rule):
    """Which stations may cover another's district from their own quarters."""

    one_of: dict[StationId, tuple[StationId, ...]] = Field(default_factory=dict)
    """A station, and those that it may stand by for one at a time."""
    all_of: dict[StationId, tuple[StationId, ...]] = Field(default_factory=dict)
    """A station, and those that it may stand by for all at once."""
    longest_km: PositiveFloat = 15
    """A pair further apart than this is treated as a misprint: `check` warns, and the planner does not use it."""


class AbsoluteMinimum(Rule):
    """Warn when few units of this service are left. This moves no unit."""

    units: NonNegativeInt
    """When only this many units are left covering, the service's chain of command is told."""
    minutes: Minutes = 30
    """If that lasts this long, the chain is told again, loudly."""


class Coverage(Rule):
    """When stations need cover for this service, and who decides. Unless it has an `every_station`, `groups`,
    `one_of` or `worth` table, units move only when someone asks."""

    chain: str | None = None
    """The chain of command that decides this service's moves. Unset: the one in `[approvals]`."""
    approval: bool = True
    """A move that someone asks for waits for a decision."""
    also_approve: tuple[Word, ...] = ()
    """Roles outside the chain that may decide too. With a `one_of` rule, they may decide only moves to its stations.
    A move that breaks a rule is always the chain's."""
    anyone_may_ask: bool = False
    """Any member may ask for a unit by type."""
    tell_chain: bool = False
    """The chain is told of every move, and may modify it once under way."""
    tell_roles: tuple[Word, ...] = ()
    """Roles that are told when someone asks for a move, and of every change to it."""
    every_station: EveryStation | None = None
    groups: Groups | None = None
    one_of: OneOf | None = None
    worth: Worth | None = None
    priority: Priority = Priority()
    givers: Givers = Givers()
    pieces: Pieces | None = None
    prefer: Prefer | None = None
    reserves: Reserves | None = None
    stand_by: StandBy | None = None
    absolute_minimum: AbsoluteMinimum | None = None
    aid_keeps: NonNegativeInt | None = None
    """A unit goes out of county with no approval if at least this many would be left. Unset: a chief always decides."""

    @property
    def level_to_cover(self) -> Level | None:
        return self.every_station.level if self.every_station else None

    @property
    def level_to_move(self) -> Level | None:
        return self.givers.level or self.level_to_cover


class Aid(Rule):
    """Mutual aid: sending a unit out of county."""

    chain: str | None = None
    """The chain of command that decides an out-of-county request that needs approval."""
