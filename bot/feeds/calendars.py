"""Reads people's calendars, from addresses and files, and keeps the desk's copies fresh."""

import asyncio
import logging
import re
from collections.abc import Mapping
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from bot.async_desk import AsyncDesk
from bot.environment import secret_in
from bot.http_client import HttpClient, NoAnswer
from bot.loops import Pace, Tasks
from commands.duty.calendars import calendar_failed, calendar_read
from policies.department import Department
from policies.roster import Person
from storage.calendars import BadCalendar, file_bytes, tours_in
from storage.folder.files import LARGEST_FILE

log = logging.getLogger(__name__)

REFRESH = timedelta(minutes=5)
RETRY = timedelta(minutes=1)
AT_ONCE = 4


async def fetch(person: Person, http: HttpClient, variables: Mapping[str, str]) -> bytes:
    """Raises `BadCalendar`."""
    source = secret_in(person.calendar, variables)
    if not source:
        raise BadCalendar(f"the variable {person.calendar} is not set")
    if "://" not in source:
        return await asyncio.to_thread(file_bytes, Path(source))
    try:
        response = await http.request("GET", re.sub("(?i)^webcals?:", "https:", source), follow_redirects=True)
    except NoAnswer as failure:
        raise BadCalendar(f"its server does not answer ({failure})") from None
    except Exception:  # httpx quotes an address that it cannot use
        raise BadCalendar("its address is malformed") from None
    if not response.is_success:
        raise BadCalendar(f"its server answers HTTP {response.status_code}")
    if len(response.content) > LARGEST_FILE:
        raise BadCalendar("it is too large")
    return response.content


async def fetch_all(department: Department, variables: Mapping[str, str]) -> dict[str, bytes | BadCalendar]:
    """By handle, for a command that runs once."""
    http, turns = HttpClient(Pace().answer), asyncio.Semaphore(AT_ONCE)

    async def one(person: Person) -> tuple[str, bytes | BadCalendar]:
        try:
            async with turns:
                return person.handle, await fetch(person, http, variables)
        except BadCalendar as bad:
            return person.handle, bad

    try:
        return dict(await asyncio.gather(*map(one, department.with_calendars)))
    finally:
        await http.close()


class CalendarPoller:
    """Each calendar is read again every few minutes, when its file is saved, and when the rosters are reloaded."""

    def __init__(self, async_desk: AsyncDesk, http: HttpClient, variables: Mapping[str, str], pace: Pace) -> None:
        self._async_desk, self._http, self._variables, self._pace = async_desk, http, variables, pace
        self._parsing = asyncio.Lock()  # it is work for the processor, which senders need too

    async def run(self) -> None:
        while True:
            department, watchers = self._async_desk.department, Tasks()
            try:
                for person in department.with_calendars:
                    watchers.keep_running(partial(self._watch, person), self._pace)
                while self._async_desk.department is department:
                    await asyncio.sleep(self._pace.tick)
            finally:
                await watchers.cancel()

    async def _watch(self, person: Person) -> None:
        while True:
            saved, read_at = await self._saved_at(person), self._async_desk.now()
            wait = REFRESH if await self._refresh(person, read_at) else RETRY
            while read_at <= self._async_desk.now() < read_at + wait and await self._saved_at(person) == saved:
                await asyncio.sleep(self._pace.tick)
            if await self._saved_at(person) != saved:
                await asyncio.sleep(self._pace.saved)

    async def _refresh(self, person: Person, now: datetime) -> bool:
        async_desk, handle = self._async_desk, person.handle
        try:
            data = await fetch(person, self._http, self._variables)
            async with self._parsing:
                tours = await async_desk.call(tours_in, data, async_desk.department.zone, now, now)
        except BadCalendar as bad:
            log.warning("a calendar cannot be read", extra={"of": handle, "error": str(bad)})
            await async_desk.perform(partial(calendar_failed, handle=handle, why=str(bad)))
            return False
        await async_desk.perform(partial(calendar_read, handle=handle, tours=tours))
        return True

    async def _saved_at(self, person: Person) -> int | None:
        """None for an address, and for a file that is not there."""
        source = secret_in(person.calendar, self._variables)
        if not source or "://" in source:
            return None
        try:
            return (await self._async_desk.call(Path(source).stat)).st_mtime_ns
        except OSError:
            return None
