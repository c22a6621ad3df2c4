"""The tours in an iCalendar file. No error holds its address or its contents, since either may be a secret."""

import logging
import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from policies.board import Tour
from storage.folder.decoding import decode
from storage.folder.files import LARGEST_FILE, contents
from storage.folder.problems import BadFile

if TYPE_CHECKING:
    from ical.calendar import Calendar

READ_AHEAD = timedelta(days=60)  # how long a last good copy can stand in
MOST_EVENTS = 20_000  # repeats included, from the first on

_WHEN_LINE = re.compile(r"^(?:UID|DTSTART|DTEND|DURATION|RRULE|RDATE|EXDATE|RECURRENCE-ID)[;:].*", re.I | re.M)
# Outlook keeps a cancelled meeting as confirmed, and changes its title.
_CANCELLED_LINE = re.compile(r"^(?:STATUS[^:\n]*: *CANCELL?ED|SUMMARY[^:\n]*:CANCELL?ED:)", re.I | re.M)


class BadCalendar(Exception):
    """Its text says why, to follow "cannot be read:"."""


def file_bytes(path: Path) -> bytes:
    try:
        return contents(path, LARGEST_FILE)
    except BadFile:
        raise BadCalendar("its file is missing, too large or cannot be opened") from None


def tours_in(data: bytes, zone: ZoneInfo, first: datetime, last: datetime) -> tuple[Tour, ...]:
    """Those that matter from one moment until well after another. A time with no zone is the department's."""
    # Whole days, so that a calendar that has not changed reads the same all day.
    since = _moment(first.astimezone(zone).date() - timedelta(days=1), zone)
    until = _moment(last.astimezone(zone).date() + READ_AHEAD, zone)
    tours = set()
    try:
        for start, end in _occurrences(_parsed(data), zone):
            if start >= until:
                break
            if end > max(start, since):
                tours.add(Tour(start, end))
    except BadCalendar:
        raise
    except Exception:  # the library lets through errors of many kinds, and quotes the file in them
        raise BadCalendar("it is not valid iCalendar") from None
    return tuple(sorted(tours, key=lambda tour: (tour.start, tour.end)))


def tours_or_fault(
    fetched: bytes | BadCalendar, zone: ZoneInfo, first: datetime, last: datetime
) -> tuple[Tour, ...] | BadCalendar:
    try:
        return fetched if isinstance(fetched, BadCalendar) else tours_in(fetched, zone, first, last)
    except BadCalendar as bad:
        return bad


def _parsed(data: bytes) -> "Calendar":
    """With all the library's allowances for what real programs write, such as Windows' names for time zones."""
    from ical.calendar_stream import IcsCalendarStream
    from ical.compat import enable_compat_mode
    from ical.compat.dtstart_until_compat import enable_dtstart_until_compat
    from ical.compat.timezone_compat import enable_extended_timezones

    logging.getLogger("ical").setLevel(logging.ERROR)  # it warns of each allowance, at every reading
    text = _only_times(decode(data, "calendar")[0].strip())
    with enable_compat_mode(text), enable_extended_timezones(), enable_dtstart_until_compat():
        return IcsCalendarStream.calendar_from_ics(text)


def _only_times(text: str) -> str:
    """The library refuses a whole calendar for one odd alarm, place or description, so it is shown none of them."""
    if not text.upper().endswith("END:VCALENDAR"):
        raise BadCalendar("it is not a whole iCalendar file")
    text = re.sub(r"\n[ \t]", "", re.sub(r"\r+\n?", "\n", text))  # a long line is folded with a space
    kept = ["BEGIN:VCALENDAR", *re.findall(r"(?im)^PRODID:.*", text)[:1], *_components("VTIMEZONE", text)]
    for event in _components("VEVENT", text):
        own = re.sub(r"(?ims)^BEGIN:VALARM.*^END:VALARM", "", event)
        times = [line.rstrip("; ") for line in _WHEN_LINE.findall(own)]
        if not _CANCELLED_LINE.search(own):
            kept += ["BEGIN:VEVENT", *times, "END:VEVENT"]
        elif re.search(r"(?im)^RECURRENCE-ID", own):  # it takes one repeat out of a series
            kept += ["BEGIN:VEVENT", *times, "STATUS:CANCELLED", "END:VEVENT"]
    return "\n".join([*kept, "END:VCALENDAR"])


def _components(name: str, text: str) -> list[str]:
    pieces = re.split(rf"(?im)^BEGIN:{name}\b", text)[1:]
    return [f"BEGIN:{name}{re.split(rf'(?im)^END:{name}', piece)[0]}END:{name}" for piece in pieces]


def _occurrences(calendar: "Calendar", zone: ZoneInfo) -> Iterator[tuple[datetime, datetime]]:
    """The start and end of each event and each of its repeats, in order, but for those that are cancelled."""
    for event in calendar.events:
        if event.rdate and not event.rrule:  # the library would leave out its first date
            event.rdate.append(event.start)
    # The library replaces a repeat only if its RECURRENCE-ID is spelt in the same time zone as the series.
    changed = ((event.uid, event.recurrence_id) for event in calendar.events if not event.rrule)
    replaced = {(uid, _moment(was.to_value(was), was.tzinfo or zone)) for uid, was in changed if was}
    for number, event in enumerate(calendar.timeline_tz(zone)):
        if number >= MOST_EVENTS:
            raise BadCalendar(f"it has more than {MOST_EVENTS:,} events")
        start = _moment(event.start, zone)
        if event.status != "CANCELLED" and not (event.rrule and (event.uid, start) in replaced):
            yield start, _moment(event.end, zone)


def _moment(at: date | datetime, zone: tzinfo) -> datetime:
    moment = at if isinstance(at, datetime) else datetime.combine(at, time())
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)
