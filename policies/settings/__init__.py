"""The shape of policy.toml."""

from zoneinfo import ZoneInfo

from pydantic import Field, NonNegativeInt, field_validator

from policies.roster import Duty, Service, UnitType
from policies.settings.accountability import (
    Digest,
    MinimumService,
    MorningReport,
    Outages,
    OutOfDistrict,
    Reminder,
    Staffing,
    ThirdRun,
)
from policies.settings.command import Approvals, Chain, Channels, Roles, Step
from policies.settings.coverage import Aid, Coverage, Transfers, Travel
from policies.settings.fields import Section
from policies.settings.paging import Cad, Incidents, Pages, Weather
from policies.settings.rotation import Rotation
from policies.settings.words import Words

_BATTALION = Chain(steps=(Step(role="battalion-chief"), Step(role="battalion-chief", duty=Duty.ON_CALL)))


class Policy(Section):
    name: str = "Fire department"
    """The department's name."""
    timezone: str
    """Its time zone, such as `America/Chicago`."""
    contact: str = "dispatch"
    """Whom to ask for a place on the roster. Anyone who is not in people.csv is told this."""
    channels: Channels = Channels()
    roles: Roles = Roles()
    chains: dict[str, Chain] = Field(default_factory=lambda: {"chiefs": _BATTALION})
    """The chains of command that decide requests, each under a name of your choice."""
    approvals: Approvals = Approvals()
    rotation: Rotation | None = None
    crews: dict[UnitType, NonNegativeInt] = Field(default_factory=dict)
    """The smallest full crew for each type of unit. For a type that is not listed, it is the unit's `crew` in the
    roster."""
    outages: Outages = Outages()
    minimum_service: MinimumService = MinimumService()
    third_run: ThirdRun = ThirdRun()
    staffing: Staffing = Staffing()
    out_of_district: OutOfDistrict = OutOfDistrict()
    morning_report: MorningReport | None = None
    digest: Digest = Digest()
    reminders: tuple[Reminder, ...] = ()
    travel: Travel = Travel()
    transfers: Transfers = Transfers()
    coverage: dict[Service, Coverage] = Field(default_factory=dict)
    aid: Aid = Aid()
    incidents: Incidents = Incidents()
    pages: Pages = Pages()
    cad: Cad = Cad()
    weather: Weather = Weather()
    words: Words = Words()
    """Your department's own words for units, outages, statuses and commands."""
    wording: dict[str, dict[str, str]] = Field(default_factory=dict)
    """The department's own phrases, by the table and key that they have in the built-in wording."""

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f'"{name}" is not a time zone; write one such as "America/New_York"') from None
        return name
