"""What the times in a sentence mean on the calendar, taken together."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta

from commands.change import Refusal
from commands.grammar.spans import Sentence, Span
from commands.grammar.time_phrases.parts import Clock, Day, Role, TimePhrase
from commands.view import View
from policies.board import When
from policies.clock import local_time, minutes

START_OF_DAY = 8  # the hour of "until Friday"
JUST_PASSED = timedelta(hours=1)
LIKELY_LENGTH = timedelta(hours=2)
DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Timed:
    """A reason, and the time that came with it."""

    text: str = ""
    when: When | None = None
    unreadable_text: str = ""  # a time that cannot be, as typed


@dataclass(frozen=True, slots=True)
class Timing:
    when: When | None = None
    used: tuple[Span, ...] = ()  # the spans that it was read from
    unreadable_text: str = ""
    guess: When | None = None  # it begins later, and its hours are not all given: a likely window
    adds: bool = False  # "another 30": on top of the estimate that stands

    def with_text(self, text: str) -> Timed:
        return Timed(text, self.when, self.unreadable_text)


def end_of(when: When | None, now: datetime) -> datetime | None:
    if when is None:
        return None
    return when.end or now + minutes(when.minutes or 0)


def impossible_time(timed: Timed | Timing) -> Refusal:
    return Refusal("oos.impossible", time=timed.unreadable_text)


def has_just_passed(view: View, phrase: TimePhrase) -> bool:
    """Whether it names this minute, or one in the last hour."""
    clock = phrase.clock
    if clock is None or phrase.day or phrase.end or (clock.hour, clock.minute) > (24, 0) or clock.minute > 59:
        return False
    return _next(view, clock, view.now - JUST_PASSED) <= view.now < _next(view, clock, view.now) - JUST_PASSED


def is_coming(view: View, clock: Clock) -> bool:
    """Whether that time of day is nearer ahead than behind."""
    if clock.hour > 23 or clock.minute > 59:
        return False
    return _next(view, clock, view.now) - view.now < (DAY / 2 if clock.exact else DAY / 4)


def spelt(view: View, when: When | None) -> str:
    """A time as a button holds it, so that it reads the same whenever it is pressed."""
    if when is None or when.end is None:
        return f"{round(when.minutes or 0)}m" if when else ""
    start, end = (at and f"{at.astimezone(view.department.zone):%Y-%m-%d %H%M}" for at in (when.start, when.end))
    return f"from {start} until {end}" if start else f"until {end}"


def read_timing(view: View, sentence: Sentence, *, scheduled: bool = False) -> Timing:
    """With `scheduled`, the sentence is about something planned, so "in 30 minutes" is when it starts."""
    times = {span: span.time for span in sentence if span.time and span.time.role is not Role.PAST}
    try:
        timing = _timing(view, sentence, times, scheduled=scheduled)
        if timing.when:
            _check(view, timing.when)
    except (ValueError, OverflowError):
        return Timing(used=tuple(times), unreadable_text=sentence.of(times).typed)
    return timing


def _check(view: View, when: When) -> None:
    length = when.end - view.now if when.end else minutes(when.minutes or 0)
    too_short = length <= timedelta(0) if when.end else length < minutes(1)
    if too_short or length > timedelta(days=view.policy.outages.longest_days):
        raise ValueError(when)
    if when.start and when.end and when.end <= when.start:
        raise ValueError(when)


def _timing(view: View, sentence: Sentence, times: dict[Span, TimePhrase], *, scheduled: bool) -> Timing:
    parts = {_part(phrase, scheduled=scheduled): span for span, phrase in times.items()}  # of two alike, the last
    window, start, delay, day, end, length = map(parts.get, ("window", "start", "delay", "day", "end", "length"))
    on_day = times[day].day if day else None

    def timing(when: When, *used: Span | None) -> Timing:
        return Timing(when, tuple(filter(None, used)))

    if window:
        when = _window(view, replace(times[window], day=times[window].day or on_day))
        if length and when.start and when.end and minutes(times[length].minutes or 0) != when.end - when.start:
            return Timing(unreadable_text=sentence.typed_of(window))  # "work order 1015-1130 2h"
        return timing(when, window, day, length)
    lasts = minutes(times[length].minutes or 0) if length else None
    begins, finish = None, end or length
    if start and (scheduled or (finish and _are_neighbours(sentence, start, finish))):
        begins = _start(view, replace(times[start], day=times[start].day or on_day), lasts or JUST_PASSED)
    elif delay and (scheduled or finish):
        start, begins = delay, view.now + minutes(times[delay].minutes or 0)
    if begins and finish:
        ends = _end(view, times[end], begins) if end else begins + (lasts or DAY)
        return timing(When(start=begins, end=ends), start, day, finish)
    if begins is None and on_day and scheduled:
        begins = _end(view, TimePhrase(day=on_day), view.now)
    if begins and begins > view.now:
        return Timing(used=tuple(times), guess=When(start=begins, end=begins + (lasts or LIKELY_LENGTH)))
    if end:
        return timing(When(end=_end(view, times[end], view.now)), end)
    if estimate := length or delay:
        return Timing(When(minutes=times[estimate].minutes), (estimate,), adds=times[estimate].role is Role.MORE)
    return Timing()


def _part(phrase: TimePhrase, *, scheduled: bool) -> str:
    """What one time says of an absence."""
    if phrase.minutes is not None:
        return "delay" if phrase.role is Role.WITHIN else "length"
    if phrase.clock and phrase.end:
        # With nothing to show that it is a time, "1-2" is a name or a count.
        is_sure = phrase.clock.exact or phrase.end.exact or phrase.day or phrase.role is Role.STARTS
        return "window" if is_sure or scheduled else "none"
    if phrase.role in (Role.UNTIL, Role.BACK):
        return "end"
    return "start" if phrase.clock else "day"


def _are_neighbours(sentence: Sentence, one: Span, other: Span) -> bool:
    """As in "at 1500 for 2h", but not "died at 1330, 2h"."""
    first, second = sorted((one, other), key=lambda span: span.start)
    return (
        not sentence.text[first.end : second.start].strip()
        and second.time is not None
        and second.time.role is not Role.BARE
    )


def _start(view: View, phrase: TimePhrase, lasts: timedelta) -> datetime:
    """What began a while ago, and is still going on, does not wait for tomorrow."""
    assert phrase.clock is not None
    return (
        _on_day(view, phrase.day, phrase.clock, view.now - lasts)
        if phrase.day
        else _next(view, phrase.clock, view.now - lasts)
    )


def _end(view: View, phrase: TimePhrase, after: datetime) -> datetime:
    if phrase.day is None:
        assert phrase.clock is not None
        return _next(view, phrase.clock, after)
    return _on_day(view, phrase.day, phrase.clock or Clock(phrase.day.hour or START_OF_DAY), after)


def _window(view: View, phrase: TimePhrase) -> When:
    first, last = phrase.clock, phrase.end
    assert first is not None and last is not None
    if phrase.day:
        if last.exact and not first.exact:  # the 11 of "11-1pm"
            first = min(_either_half(first), key=lambda clock: (last.hour - clock.hour - 1) % 24)
        start = _on_day(view, replace(phrase.day, weekly=False), first, view.now)
        if phrase.day.weekly and _next(view, last, start) <= view.now:
            start = _on_day(view, phrase.day, first, view.now)
        return When(start=start, end=_next(view, last, start))
    end = _next(view, last, view.now)
    start = max(at for at in _moments(view, first, end) if at < end)
    # Of a whole shift, 0700-0700, the one that starts nearer to now.
    if first == last and end - view.now < view.now - start:
        return When(start=end, end=_next(view, last, end + JUST_PASSED))
    return When(start=start, end=end)


def _on_day(view: View, day: Day, clock: Clock, after: datetime) -> datetime:
    if day.date is None:
        raise ValueError(day)
    today = view.now.astimezone(view.department.zone).date()
    if day.hour == 20 and (clock.hour % 24 < 5 or clock.hour == 12) and (clock.exact or clock.hour in (12, 1, 2)):
        return _local(view, day.date + DAY, replace(clock, hour=clock.hour % 12))[0]  # "tonight until 0100"
    if not clock.exact:
        if day.date == today and day.hour is None and not day.weekly:
            return _next(view, clock, after)
        afternoon = day.hour > 12 if day.hour else clock.hour % 12 < 7  # else in working hours
        clock = _either_half(clock)[afternoon]
    moments = _local(view, day.date, clock)
    if day.weekly and moments[-1] <= after:
        return _local(view, day.date + 7 * DAY, clock)[0]
    return next((at for at in moments if at > after), moments[0])


def _next(view: View, clock: Clock, after: datetime) -> datetime:
    return min(at for at in _moments(view, clock, after) if at > after)


def _moments(view: View, clock: Clock, near: datetime) -> Iterable[datetime]:
    """Every moment within a day of another at which a clock on the wall shows this."""
    day = near.astimezone(view.department.zone).date()
    clocks = (clock,) if clock.exact else _either_half(clock)
    return (at for ahead in (-2, -1, 0, 1) for each in clocks for at in _local(view, day + ahead * DAY, each))


def _either_half(clock: Clock) -> tuple[Clock, Clock]:
    return Clock(clock.hour % 12, clock.minute), Clock(clock.hour % 12 + 12, clock.minute)


def _local(view: View, day: date, clock: Clock) -> list[datetime]:
    """One moment; or two, in the hour that is repeated when the clocks go back."""
    if (clock.hour, clock.minute) == (24, 0):
        day, clock = day + DAY, Clock(0)
    zone, at = view.department.zone, time(clock.hour, clock.minute)
    first, second = local_time(zone, day, at), datetime.combine(day, at.replace(fold=1), zone).astimezone(UTC)
    return [first, second] if second > first else [first]
