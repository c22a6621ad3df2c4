"""The weather service, and the policy's zones. For a zone that does not exist, silence would look like fair weather."""

from collections.abc import AsyncIterator

from pydantic import BaseModel

from bot.doctor.findings import Finding, Setup, Verdict
from bot.feeds.weather import WeatherService
from bot.http_client import NoAnswer
from policies.checks.doubts import weather_needs_a_county

FIND_ZONES = "Correct it under [weather]. api.weather.gov/points/LAT,LON gives a place's county and forecastZone."


class _Zone(BaseModel):
    id: str
    name: str


class _Feature(BaseModel):
    properties: _Zone


class _Zones(BaseModel):
    features: list[_Feature]


async def check_weather(setup: Setup) -> AsyncIterator[Finding]:
    policy = setup.department.policy
    if not (zones := policy.weather.zones):
        return
    service = WeatherService(setup.http, setup.environment.weather_url)
    try:
        known = _Zones.model_validate_json(await service.ask(policy, "zones", {"id": ",".join(zones)}))
    except (NoAnswer, ValueError) as failure:
        yield Finding(Verdict.NOTE, f"The weather service did not say whether the zones exist ({_why(failure)}).")
    else:
        names = {feature.properties.id: feature.properties.name for feature in known.features}
        for zone in zones:
            if zone in names:
                yield Finding(Verdict.OK, f"Weather zone {zone} is {names[zone]}.")
            else:
                yield Finding(Verdict.FAULT, f"The weather service has no zone {zone}.", FIND_ZONES)
    for doubt in weather_needs_a_county(setup.department):
        yield Finding(Verdict.NOTE, doubt.fault, doubt.fix)
    try:
        report, _ = await service.active(policy)
    except (NoAnswer, ValueError) as failure:
        mend = "Check the zones and the contact under [weather], and this machine's network."
        yield Finding(Verdict.FAULT, f"The weather service did not list its alerts ({_why(failure)}).", mend)
    else:
        yield Finding(Verdict.OK, f"The weather service answers. Alerts listed now: {len(report.alerts)}.")


def _why(failure: Exception) -> str:
    return str(failure) if isinstance(failure, NoAnswer) else "its answer could not be read"
