"""When a letter's news happened."""

import re
from datetime import UTC, datetime, time, timedelta
from itertools import islice
from zoneinfo import ZoneInfo

from policies.mail.letters import Letter
from policies.mail.looks import TIME

CLOCK_SKEW = timedelta(minutes=2)
PROMPT = timedelta(minutes=15)
WIDEST_ZONE = timedelta(hours=14)
MOST_TIMES = 500


def sent_at(letter: Letter, zone: ZoneInfo, now: datetime) -> datetime:
    """Its Date header. The time in the text is often the call's first, repeated in every update, so it is no guide.

    But a header in the wrong time zone would make every fire look old. A time in the text that is fresh shows that.
    """
    sent = letter.sent and (letter.sent if letter.sent.tzinfo else letter.sent.replace(tzinfo=UTC))
    if not sent or sent - now > CLOCK_SKEW:
        return now
    written = latest_written(letter, zone, now)
    if written and now - written <= PROMPT and 2 * PROMPT < now - sent <= WIDEST_ZONE + PROMPT:
        return min(written, now)
    return min(sent, now).astimezone(UTC)


def latest_written(letter: Letter, zone: ZoneInfo, now: datetime) -> datetime | None:
    """A time with no date means the last time that the clock showed it: 23:58, read at 00:02, was yesterday."""
    today = now.astimezone(zone).date()
    moments = (
        datetime.combine(today + timedelta(days=days), clock.replace(fold=fold), zone).astimezone(UTC)
        for found in islice(re.finditer(TIME, letter.text), MOST_TIMES)
        if (clock := _clock(found[0]))
        for days in (-1, 0, 1)
        for fold in (0, 1)
    )
    return max((moment for moment in moments if moment - now <= CLOCK_SKEW), default=None)


def _clock(written: str) -> time | None:
    hour, minute, second = [*map(int, re.findall(r"\d+", written)), 0][:3]
    if (half := written[-2:].lower()) in ("am", "pm") and hour <= 12:
        hour = hour % 12 + 12 * (half == "pm")
    return time(hour, minute, second) if hour < 24 and minute < 60 and second < 60 else None
