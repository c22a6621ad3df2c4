"""Policy: outages, minimum service, the morning report and the daily schedule."""

from datetime import time
from typing import Literal, Self

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from policies.settings.fields import Clock, Day, Minutes, MinutesOrNone, Rule, Weekday, Word

_DEFAULT_TIMES = (time(8, 0),)


class Outages(Rule):
    """What happens when a unit goes out of service."""

    estimate_required: bool = False
    """Ask for an estimate when a breakdown comes without one. The breakdown is recorded either way."""
    planned_approval: bool = False
    """Every planned outage waits for the chain of command. A breakdown or a want of crew is still recorded at once."""
    checklist: str = ""
    """What the reply to a breakdown reminds the crew to do."""
    tell_chain: Literal["never", "breakdowns", "every-change"] = "never"
    """When the chain of command is told: `never`, of `breakdowns` only, or of `every-change` of status but a call."""
    tell_station_roles: tuple[Word, ...] = ()
    """Roles at the unit's own station that are told of a breakdown."""
    announce: bool | None = None
    """Post each unit that goes out of service or comes back in the bulletin channel, quietly. Unset: only where the
    digest goes to every station."""
    hospital_hours: float = Field(default=3, gt=0, le=8760)
    """The crew and dispatch are asked about a unit that has shown at hospital this long, and as often after that."""
    away_hours: float = Field(default=12, gt=0, le=8760)
    """The same for a unit that is out of district, on third run, or committed to no incident."""
    longest_days: PositiveInt = Field(default=365, le=3650)
    """An estimate longer than this is treated as a typing mistake."""


class MinimumService(Rule):
    """The fewest units to keep in service. A planned outage that would leave fewer needs approval; a breakdown that
    does is announced loudly."""

    engine: NonNegativeInt = 0
    """Engines to keep in service, counting those on a call."""
    aerial: NonNegativeInt = 0
    """Aerials to keep in service, counting those on a call."""
    ambulance: NonNegativeInt = 0
    """Ambulances to keep in service, counting those on a call."""


class ThirdRun(Rule):
    """Requests to put a unit on third-run status."""

    approval: bool = True
    """Third-run status waits for approval."""


class Staffing(Rule):
    """Requests to move staff between stations."""

    approval: bool = True
    """A staff reassignment waits for approval. A ride-along is always only a notice."""


class OutOfDistrict(Rule):
    """Trips on which a unit leaves its district but stays in service."""

    limit_minutes: Minutes | None = None
    """A trip longer than this puts the unit out of service."""
    covers_minutes: MinutesOrNone = 60
    """A unit on a longer trip than this does not cover its station, nor count towards minimum service."""
    tell_chain: bool = False
    """Tell the chain of command of every trip."""
    monitor: str = ""
    """The radio channel that the crew is reminded to monitor."""
    tell_adjacent: bool = False
    """Give the adjacent stations a quiet courtesy notice."""


class MorningReport(Rule):
    """Each station reports its units every morning, and the result is announced."""

    ask: Clock = time(7, 0)
    """When each station is asked for its report."""
    remind: Clock = time(7, 5)
    """When stations that have not reported are reminded."""
    announce: Clock = time(7, 15)
    """When the announcement goes out at the latest, and the chain is told who is missing."""
    early_minutes: MinutesOrNone = 15
    """A report sent up to this long before `ask` counts as that morning's."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.ask < self.remind < self.announce:
            raise ValueError("ask, remind and announce must be in that order, on one day")
        return self


class Schedule(Rule):
    """Something that is posted at set times. Each kind declares these keys again, to describe them in its own words."""

    times: tuple[Clock, ...] = _DEFAULT_TIMES
    days: tuple[Day, ...] = tuple(Weekday)


class Digest(Schedule):
    """The summary of the department that is posted in the bulletin channel."""

    times: tuple[Clock, ...] = _DEFAULT_TIMES
    """When the digest is posted, in local time. An empty list switches it off."""
    days: tuple[Day, ...] = tuple(Weekday)
    """The days on which the digest is posted, such as `["mon", "fri"]`."""
    every_station: bool = False
    """Post it in every station's channel as well as the bulletin channel."""


class Reminder(Schedule):
    """A recurring reminder to dispatch, such as a weekly siren test."""

    times: tuple[Clock, ...] = _DEFAULT_TIMES
    """When dispatch is reminded, in local time. An empty list switches this reminder off."""
    days: tuple[Day, ...] = tuple(Weekday)
    """The days on which dispatch is reminded, such as `["sat"]`."""
    text: str = Field(min_length=1)
    """What dispatch is reminded of."""
