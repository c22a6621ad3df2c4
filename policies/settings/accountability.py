"""Policy: outages, minimum service, the morning report and the daily schedule."""

from datetime import time
from typing import Literal, Self

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from policies.settings.fields import Clock, Day, Minutes, MinutesOrNone, Rule, Weekday, Word


class Outages(Rule):
    estimate_required: bool = False
    """Ask for an estimate when a breakdown comes without one. The breakdown is recorded either way."""
    checklist: str = ""
    """What the reply to a breakdown reminds the crew to do."""
    tell_chain: Literal["never", "breakdowns", "every-change"] = "never"
    """Which units placed in or out of service the chain is told of."""
    tell_station_roles: tuple[Word, ...] = ()
    """Roles at the unit's own station that are told of a breakdown."""
    longest_days: PositiveInt = Field(default=365, le=3650)
    """A longer estimate is taken for a slip."""


class MinimumService(Rule):
    """A planned outage that would leave fewer needs approval; a breakdown that does is announced loudly."""

    engine: NonNegativeInt = 0
    """Engines to keep in service, counting those on a call."""
    aerial: NonNegativeInt = 0
    """Likewise aerials."""
    ambulance: NonNegativeInt = 0
    """Likewise ambulances."""


class ThirdRun(Rule):
    approval: bool = True
    """Third-run status waits for approval."""


class Staffing(Rule):
    approval: bool = True
    """A staff reassignment waits for approval. A ride-along is always only a notice."""


class OutOfDistrict(Rule):
    limit_minutes: Minutes | None = None
    """A longer trip puts the unit out of service."""
    tell_chain: bool = False
    """Tell the chain of every trip."""
    monitor: str = ""
    """The radio channel that the crew is reminded to monitor."""
    tell_adjacent: bool = False
    """Give the adjacent stations a quiet courtesy notice."""


class MorningReport(Rule):
    ask: Clock = time(7, 0)
    """When each station is asked."""
    remind: Clock = time(7, 5)
    """When the missing are reminded."""
    announce: Clock = time(7, 15)
    """When the announcement goes out at the latest, and the chain is told who is missing."""
    early_minutes: MinutesOrNone = 15
    """A report this long before the round counts for it."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.ask < self.remind < self.announce:
            raise ValueError("ask, remind and announce must be in that order, on one day")
        return self


class Schedule(Rule):
    times: tuple[Clock, ...] = (time(8, 0),)
    """Local times. An empty list switches it off."""
    days: tuple[Day, ...] = tuple(Weekday)
    """Weekdays, such as `["mon", "fri"]`."""


class Digest(Schedule):
    every_station: bool = False
    """Post it in every station's channel as well as the bulletin channel."""


class Reminder(Schedule):
    text: str = Field(min_length=1)
    """What dispatch is reminded of."""
