"""Polls the US National Weather Service for the policy's zones. The desk decides what is posted and lifted."""

import asyncio
import logging
from datetime import datetime, timedelta
from importlib.metadata import version

from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from bot.async_desk import AsyncDesk
from bot.http_client import HttpClient, NoAnswer
from bot.loops import Pace
from commands.inputs import WeatherAlert, WeatherReport
from policies.settings.paging import Weather

log = logging.getLogger(__name__)


class _Reference(BaseModel):
    identifier: str


class _Alert(BaseModel):
    id: str
    event: str
    severity: str | None = None
    headline: str | None = None
    kind: str | None = Field(default=None, alias="messageType")
    references: list[_Reference] | None = None
    expires: AwareDatetime | None = None
    ends: AwareDatetime | None = None


class _Feature(BaseModel):
    properties: _Alert


class _Active(BaseModel):
    features: list[object]


class WeatherPoller:
    def __init__(self, async_desk: AsyncDesk, http: HttpClient, url: str, pace: Pace) -> None:
        self._async_desk, self._http, self._url, self._pace = async_desk, http, url, pace
        self.trouble: str | None = None

    async def run(self) -> None:
        asked_for: Weather | None = None
        asked_at: datetime | None = None
        while True:
            rule, now = self._async_desk.department.policy.weather, self._async_desk.now()
            fresh = asked_at and asked_at <= now < asked_at + timedelta(minutes=rule.poll_minutes)
            if not rule.zones:
                self.trouble = None
            elif rule != asked_for or not fresh:
                await self._poll(rule)
                asked_for, asked_at = rule, now
            await asyncio.sleep(self._pace.tick)

    async def _poll(self, rule: Weather) -> None:
        """A poll that fails reports nothing: silence must not lift a warning."""
        try:
            response = await self._http.request(
                "GET",
                f"{self._url}/alerts/active",
                params={"zone": ",".join(rule.zones), "status": "actual"},
                headers={"User-Agent": self._caller(rule), "Accept": "application/geo+json"},
                follow_redirects=True,
            )
            if not response.is_success:
                raise NoAnswer(f"HTTP {response.status_code}", sent=True)
            report = await self._async_desk.call(read_report, response.content)
        except NoAnswer as error:
            self._failed(str(error))
        except ValueError:
            self._failed("its answer could not be read")
        else:
            self.trouble = None
            await self._async_desk.submit(report)

    def _caller(self, rule: Weather) -> str:
        contact = " ".join((rule.contact or self._async_desk.department.policy.name).split())
        return f"watchdesk/{version('watchdesk')} ({contact})".encode("ascii", "replace").decode()

    def _failed(self, why: str) -> None:
        if why != self.trouble:
            log.warning("the weather service cannot be asked: %s", why)
        self.trouble = why


def read_report(body: bytes) -> WeatherReport:
    """An alert that cannot be read hides no other. When none can, it raises ValueError."""
    features, alerts = _Active.model_validate_json(body).features, []
    for feature in features:
        try:
            alerts.append(_alert(_Feature.model_validate(feature).properties))
        except ValidationError:
            log.warning("skipped a weather alert that could not be read")
    if features and not alerts:
        raise ValueError("no alert could be read")
    return WeatherReport(tuple(alerts))


def _alert(given: _Alert) -> WeatherAlert:
    return WeatherAlert(
        id=given.id,
        event=given.event,
        severity=(given.severity or "unknown").lower(),
        headline=given.headline or "",
        cancel=(given.kind or "").lower() == "cancel",
        replaces=tuple(reference.identifier for reference in given.references or ()),
        ends=given.ends or given.expires,
    )
