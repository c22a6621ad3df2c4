"""People's calendars, read once, for `check` and `drill`."""

import os

from policies.department import Department
from storage.calendars import BadCalendar


def fetched_calendars(department: Department) -> dict[str, bytes | BadCalendar]:
    if not department.with_calendars:
        return {}
    import asyncio

    from bot.feeds.calendars import fetch_all

    return asyncio.run(fetch_all(department, os.environ))
