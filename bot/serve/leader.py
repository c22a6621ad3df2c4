"""The work that only one instance may do at a time: delivery, calls, the pinned board, the mailbox and the polls."""

import asyncio
import logging
from dataclasses import replace
from typing import TYPE_CHECKING

from bot.async_desk import AsyncDesk
from bot.delivery.courier import Courier
from bot.delivery.pinboard import Pinboard
from bot.delivery.slack_line import SlackLine
from bot.delivery.twilio import TwilioLine
from bot.environment import Environment
from bot.feeds.weather import WeatherPoller
from bot.http_client import HttpClient
from bot.loops import Pace, Tasks

if TYPE_CHECKING:
    from bot.feeds.mailbox import MailboxWatcher

log = logging.getLogger(__name__)


class Leader:
    def __init__(
        self, async_desk: AsyncDesk, slack_line: SlackLine, http: HttpClient, environment: Environment, pace: Pace
    ) -> None:
        self._async_desk, self._slack_line, self._pace = async_desk, slack_line, pace
        self._twilio = TwilioLine(environment.twilio, http, pace) if environment.twilio else None
        self.weather = WeatherPoller(async_desk, http, environment.weather_url, pace)
        self._http, self._variables = http, environment.variables
        self.mailbox: MailboxWatcher | None = None
        if environment.mailbox:
            from bot.feeds import mailbox  # loaded only where there is one

            self.mailbox = mailbox.MailboxWatcher(async_desk, http, environment.mailbox, pace)
        self.courier: Courier | None = None  # while this instance leads
        self._pinboard: Pinboard | None = None

    def stir(self) -> None:
        if self.courier and self._pinboard:
            self.courier.stir()
            self._pinboard.stir()

    async def run(self) -> None:
        while True:
            if stood_by := not await self._async_desk.leads():
                log.info("standing by: this instance takes commands, and another delivers")
            await self._until(leading=True)
            # A fresh start has taken long enough for the last leader's posts to settle.
            await self._lead(self._pace if stood_by else replace(self._pace, settle=0))

    async def _lead(self, pace: Pace) -> None:
        courier, duties = Courier(self._async_desk, self._slack_line, self._twilio, self._variables, pace), Tasks()
        try:
            await courier.start()
            self.courier = courier
            self._pinboard = Pinboard(
                self._async_desk, self._slack_line, courier.journal, courier.unreachable, self._pace
            )
            duties.keep_running(self._pinboard.run, self._pace)
            duties.keep_running(lambda: self.weather.run(courier.unreachable), self._pace)
            duties.keep_running(courier.unreachable.survey, self._pace)
            duties.keep_running(self._read_calendars, pace)
            duties.keep_running(lambda: self._place_calls(courier), pace)
            if self._twilio:
                from bot.phones.inbox import Inbox

                inbox = Inbox(self._async_desk, self._twilio, courier.texting, courier.unreachable, pace)
                duties.keep_running(inbox.run, pace)
            if self.mailbox:
                duties.keep_running(self.mailbox.run, pace)
            log.info("this instance delivers")
            await self._until(leading=False)
        finally:
            self.courier = self._pinboard = self.weather.trouble = None
            await duties.cancel()
            await courier.stop()

    async def _read_calendars(self) -> None:
        """Like calls, they are loaded only once the department has some, which may be after a reload."""
        while not self._async_desk.department.with_calendars:
            await asyncio.sleep(self._pace.tick)
        from bot.feeds.calendars import CalendarPoller

        await CalendarPoller(self._async_desk, self._http, self._variables, self._pace).run()

    async def _place_calls(self, courier: Courier) -> None:
        while not (self._twilio or self._async_desk.department.rung_roles):
            await asyncio.sleep(self._pace.tick)
        from bot.phones.calling import Calling

        await Calling(self._async_desk, self._twilio, courier.unreachable, self._pace).run()

    async def _until(self, *, leading: bool) -> None:
        while await self._async_desk.leads() != leading:
            await asyncio.sleep(self._pace.lead)
