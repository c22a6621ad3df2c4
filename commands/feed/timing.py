"""When a piece of news happened."""

from datetime import UTC, datetime, timedelta

from commands.view import View
from policies.clock import minutes
from policies.news import LONG_AGO, News

CLOCK_SKEW = timedelta(minutes=2)  # a time further ahead than this is not believed
PROMPT = timedelta(minutes=15)


def believed_time(view: View, news: News, not_before: datetime) -> datetime | None:
    """In UTC; None if it gives no time that can be believed. `not_before`: the latest news of its units.

    When the clocks go back, a local time happens twice. News that is prompt or urgent means the later one that has
    passed. In a backlog it means the first that keeps the units' news in order.
    """
    if news.at is None:
        return None
    readings = [news.at] if news.at.tzinfo else [news.at.replace(tzinfo=view.department.zone, fold=n) for n in (0, 1)]
    past = sorted(max(each, LONG_AGO).astimezone(UTC) for each in readings if each - view.now <= CLOCK_SKEW)
    if not past:
        return None
    if news.major or view.now - past[-1] <= PROMPT:
        return past[-1]
    return next((each for each in past if each >= not_before), past[-1])


def is_old(view: View, at: datetime) -> bool:
    """Too old for a fire to be paged."""
    limit = view.policy.cad.old_minutes
    return bool(limit) and view.now - at > minutes(limit)
