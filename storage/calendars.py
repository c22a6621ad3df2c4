"""The tours in an iCalendar file. No error holds its address or its contents, since either may be a secret."""

from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from policies.board import Tour
from policies.clock import local_time
from storage.folder.decoding import decode
from storage.folder.files import LARGEST_FILE, contents
from storage.folder.problems import BadFile

READ_AHEAD = timedelta(days=60)  # how long a last good copy can stand in
MOST_EVENTS = 20_000  # repeats included, from the first on


class BadCalendar(Exception):
    """Its text says why, to follow "cannot be read:"."""


def file_bytes(path: Path) -> bytes:
    try:
        return contents(path, LARGEST_FILE)
    except BadFile:
        raise BadCalendar("its file is missing, too large or cannot be opened") from None


def tours_in(data: bytes, zone: ZoneInfo, first: datetime, last: datetime) -> tuple[Tour, ...]:
    """Those that matter from one moment until well after another. A time with no zone is the department's."""
    from ical.calendar_stream import IcsCalendarStream
    from ical.compat import enable_compat_mode
    from ical.event import EventStatus

    # Whole days, so that a calendar that has not changed reads the same all day.
    since = _moment(first.astimezone(zone).date() - timedelta(days=1), zone)
    until = _moment(last.astimezone(zone).date() + READ_AHEAD, zone)
    tours = set()
    try:
        text = decode(data, "calendar")[0].strip()
        if not text.upper().endswith("END:VCALENDAR"):
            raise BadCalendar("it is not a whole iCalendar file")
        with enable_compat_mode(text) as mended:
            calendar = IcsCalendarStream.calendar_from_ics(mended)
        for number, event in enumerate(calendar.timeline_tz(zone)):
            if number >= MOST_EVENTS:
                raise BadCalendar(f"it has more than {MOST_EVENTS:,} events")
            start, end = _moment(event.start, zone), _moment(event.end, zone)
            if start >= until:
                break
            if end > max(start, since) and event.status is not EventStatus.CANCELLED:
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


def _moment(at: date | datetime, zone: ZoneInfo) -> datetime:
    if not isinstance(at, datetime):
        return local_time(zone, at, time())
    return (at if at.tzinfo else at.replace(tzinfo=zone)).astimezone(UTC)
