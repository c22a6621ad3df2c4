"""Polls the US National Weather Service for the policy's zones. The desk decides what is posted and lifted."""

import asyncio
import logging
from collections.abc import Mapping
from datetime import datetime, timedelta
from importlib.metadata import version
from typing import Protocol

from bot.async_desk import AsyncDesk
from bot.feeds.weather_alerts import read_report
from bot.http_client import HttpClient, NoAnswer
from bot.loops import Pace
from commands.inputs import WeatherReport
from policies.settings import Policy
from policies.settings.paging import Weather

log = logging.getLogger(__name__)

SUBJECT = "weather"
FAILURES_FORGIVEN = 2  # the service often fails for a poll or two, which dispatch need not hear of
_PASSING = ("HTTP 429", "HTTP 500", "HTTP 502", "HTTP 503", "HTTP 504")


class Reporter(Protocol):
    """Tells dispatch of a fault once, and keeps it in /healthz until it is mended."""

    def report(self, subject: str, text: str) -> None: ...

    def mended(self, subject: str) -> None: ...


class WeatherService:
    """Its methods raise `NoAnswer`, or ValueError for an answer that cannot be read."""

    def __init__(self, http: HttpClient, url: str) -> None:
        self._http, self._url = http, url

    async def active(self, policy: Policy) -> tuple[WeatherReport, int]:
        """The alerts for the policy's zones, and how many more could not be read."""
        zones = policy.weather.zones
        body = await self.ask(policy, "alerts/active", {"zone": ",".join(zones), "status": "actual"})
        return await asyncio.to_thread(read_report, body, zones)

    async def ask(self, policy: Policy, path: str, query: Mapping[str, str]) -> bytes:
        contact = " ".join((policy.weather.contact or policy.name).split())
        caller = f"watchdesk/{version('watchdesk')} ({contact})".encode("ascii", "replace").decode()
        headers = {"User-Agent": caller, "Accept": "application/geo+json"}
        response = await self._http.request(
            "GET", f"{self._url}/{path}", params=query, headers=headers, follow_redirects=True
        )
        if not response.is_success:
            raise NoAnswer(f"HTTP {response.status_code}", sent=True)
        return response.content


class WeatherPoller:
    def __init__(self, async_desk: AsyncDesk, http: HttpClient, url: str, pace: Pace) -> None:
        self._async_desk, self._service, self._pace = async_desk, WeatherService(http, url), pace
        self._failures, self._reported = 0, False
        self._ends: list[datetime] = []  # of the alerts last listed; the service is asked again at each
        self.trouble: str | None = None  # a failure that is too recent to have been reported

    async def run(self, reporter: Reporter) -> None:
        asked_for: Weather | None = None
        asked_at: datetime | None = None
        while True:
            policy, now = self._async_desk.department.policy, self._async_desk.now()
            rule = policy.weather
            fresh = asked_at and asked_at <= now < asked_at + timedelta(minutes=rule.poll_minutes)
            one_ended = any(asked_at and asked_at < end <= now for end in self._ends)
            if not rule.zones:
                self._note(reporter, None)
            elif rule != asked_for or not fresh or one_ended:
                self._note(reporter, await self._poll(policy))
                asked_for, asked_at = rule, now
            await asyncio.sleep(self._pace.tick)

    async def _poll(self, policy: Policy) -> str | None:
        """Gives what went wrong. A poll that fails tells the desk nothing: silence must not lift a warning."""
        try:
            report, unreadable = await self._service.active(policy)
        except NoAnswer as error:
            return str(error)
        except ValueError:
            return "its answer could not be read"
        self._ends = [alert.ends for alert in report.alerts if alert.ends]
        await self._async_desk.submit(report)
        return "an alert could not be read" if unreadable else None

    def _note(self, reporter: Reporter, why: str | None) -> None:
        if not why:
            self._failures, self._reported, self.trouble = 0, False, None
            reporter.mended(SUBJECT)
            return
        self._failures += 1
        if self._reported:
            return
        if self._failures > FAILURES_FORGIVEN or (why.startswith("HTTP") and why not in _PASSING):
            self._reported, self.trouble = True, None
            reporter.report(SUBJECT, self._async_desk.say("weather.unavailable", why=why))
        else:
            log.warning("the weather service cannot be asked: %s", why)
            self.trouble = why
