"""The ways to say a time. What one means on the calendar is for times.py.

time    lead* (length | window | moment | stretch) trail?      back in about 2 hours; 10 minutes ago
length  (amount to)? amount UNIT (and? amount UNIT)*           45m; 2-3 hours; an hour and a half; another 30
window  day? clock to clock day?                               tonight 7-9; 1400-1600 Friday
moment  day? clock day? | day                                  til 4; tomorrow at 3pm; March 16
stretch                                                        overnight; the rest of the day
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum, auto
from math import nan

from commands.grammar.vocabulary import Phrases, table
from commands.grammar.words import ORDINALS, Word, text_at

MOST_LEADS = 6
LONGEST_INTERVAL = 24 * 60  # minutes: a "2 hour inspection" takes that long, but a "90 day inspection" does not


class Role(StrEnum):
    """What the words that lead into a time make of it. Where there are several, the first here wins."""

    PAST = auto()
    MORE = auto()
    UNTIL = auto()
    BACK = auto()
    WITHIN = auto()
    STARTS = auto()
    LASTS = auto()
    ROUGHLY = auto()
    BARE = auto()


_LEADS = table("time", *(role for role in Role if role is not Role.BARE))


@dataclass(frozen=True, slots=True)
class Clock:
    """As typed, so it may be no time at all, such as 2500."""

    hour: int
    minute: int = 0
    exact: bool = True  # if not, it may be either am or pm


@dataclass(frozen=True, slots=True)
class Day:
    date: date | None  # None: there is no such day
    hour: int | None = None  # the usual hour of "morning" or "tonight"
    weekly: bool = False  # a weekday's name, which means next week's once today's hour has gone


@dataclass(frozen=True, slots=True)
class TimePhrase:
    role: Role = Role.BARE
    minutes: float | None = None
    day: Day | None = None
    clock: Clock | None = None
    end: Clock | None = None  # with `clock`, a window


def time_at(words: Sequence[Word], at: int, today: date) -> tuple[TimePhrase, int] | None:
    """The time that starts at this word, and where it ends."""
    reader = _Reader(words, at, today)
    phrase = reader.time()
    return (phrase, reader.at) if phrase else None


def is_unit_of_time(words: Sequence[Word], at: int) -> bool:
    """The M of "Engine 31 M39" is not."""
    word = text_at(words, at)
    starts_a_name = len(word) == 1 and not words[at].joined and text_at(words, at + 1).isdecimal()
    return table("minutes").at(words, at) is not None and not starts_a_name


@dataclass(slots=True)
class _Reader:
    """Each method reads one line of the grammar. One that finds nothing leaves `at` where it was."""

    words: Sequence[Word]
    at: int
    today: date

    def time(self) -> TimePhrase | None:
        leads = self._leads()
        role = next(role for role in Role if role in leads or role is Role.BARE)
        start = self.at
        for form in (self._length, self._window, self._bare_minutes, self._moment, self._stretch):
            if phrase := form(role):
                return self._with_trail(phrase) if self._leads_fit(leads, phrase, start) else None
            self.at = start
        return None

    def _leads(self) -> list[Role]:
        if self._next in ("to", "-") and text_at(self.words, self.at - 1)[-1:].isdecimal():
            ahead = _Reader(self.words, self.at + 1, self.today)
            if ahead._weekday() or ahead._phrase(table("days_ahead")):  # "Tuesday 0700 to Wednesday 0700"
                self.at += 1
                return [Role.UNTIL]
        found: list[Role] = []
        while len(found) < MOST_LEADS and (lead := self._phrase(_LEADS)):
            found.append(Role(lead))
            if self.words[self.at - 1].text in ("approx", "est"):
                self._take(".")
        return found

    def _leads_fit(self, leads: list[Role], phrase: TimePhrase, start: int) -> bool:
        """Some are ordinary words too: "not starting 2h", "available until 4", "light on 2h", "getting fixed 2h"."""
        last = text_at(self.words, start - 1) if leads else ""
        if leads[:1] in ([Role.STARTS], [Role.BACK]) and (Role.UNTIL in leads or Role.LASTS in leads):
            return False
        if last == "on":
            return phrase.day is not None
        is_a_state = table("time", "state").at(self.words, start - 1) if leads == [Role.BACK] else None
        return phrase.minutes is None or not (phrase.role is Role.STARTS or is_a_state)

    def _with_trail(self, phrase: TimePhrase) -> TimePhrase:
        self._phrase(table("time", "roughly_after"))
        if self._phrase(table("time", "ago")):
            return replace(phrase, role=Role.PAST)
        if phrase.minutes is not None and self._phrase(table("time", "more_after")):
            return replace(phrase, role=Role.MORE)
        return phrase

    # Lengths

    def _length(self, role: Role) -> TimePhrase | None:
        if len(self._next) == 4 and self._next.isdecimal() and self._after_next in ("h", "hrs", "hours"):
            return None  # 1600 hrs
        negative = self._next == "-" and not self._is_joined(self.at) and self._is_joined(self.at + 1)
        self.at += negative
        amount = self._amount()
        if amount is None and not (self._next == "hour" and (role is not Role.BARE or self._after_next == "and")):
            return None
        amount = self._top_of_range() or (1 if amount is None else amount)
        more = self._phrase(table("time", "more_after"))
        if (unit := self._unit()) is None:
            return None
        minutes = (self._top_of_range(of=unit) or amount) * unit + self._remainder(unit)
        if self._is_next("rated") or (minutes > LONGEST_INTERVAL and self._is_next("interval") and self._is_singular):
            return None
        return TimePhrase(Role.MORE if more else role, -minutes if negative else minutes)

    def _amount(self) -> float | None:
        """2, 1.5, 1 1/2, two and a half, a couple of."""
        if named := self._phrase(table("amounts")):
            return float(named)
        if (fraction := self._fraction()) is not None:
            return fraction
        figures = self._next.replace(",", ".")
        if not figures.replace(".", "", 1).isdecimal():
            return None
        self.at += 1
        return float(figures) + (self._fraction() or self._and_a_half())

    def _fraction(self) -> float | None:
        top, bar, bottom = (text_at(self.words, self.at + ahead) for ahead in range(3))
        if bar == "/" and top.isdecimal() and bottom in ("2", "3", "4") and len(top) == 1:
            self.at += 3
            return int(top) / int(bottom)
        return 0.5 if self._take("½") else None

    def _and_a_half(self) -> float:
        if [text_at(self.words, self.at + ahead) for ahead in range(3)] != ["and", "a", "half"]:
            return 0
        self.at += 3
        return 0.5

    def _top_of_range(self, of: int | None = None) -> float | None:
        """The 3 of "2-3 hours". After a unit, the two of "an hour or two"."""
        start = self.at
        top = self._amount() if self._phrase(table("time", "range")) else None
        if top and (of is None or (self.words[start].text == "or" and self._stands_alone)):
            return top
        self.at = start
        return None

    def _unit(self) -> int | None:
        if self._next == "-" and self._is_joined(self.at):
            self.at += 1
        return int(self._phrase(table("minutes")) or 0) if is_unit_of_time(self.words, self.at) else None

    def _remainder(self, unit: int) -> float:
        """What follows the first unit of "an hour and a half", "2 hrs 15 mins" or "1h30"."""
        if half := self._and_a_half():
            return half * unit
        start = self.at
        comma = self._take("and", ",") == ","
        odd = self._next
        if (amount := self._amount()) is not None:
            smaller = self._unit()
            if (
                smaller
                and smaller < unit
                and not self._is_next("rated", "ago")
                and not (comma and self._next.isalpha())
            ):
                return amount * smaller + self._remainder(smaller)
            if unit == 60 and self.at == start + 1 and odd.isdecimal():
                if self.words[start].joined:
                    return amount if amount < 60 else nan
                if 10 <= amount < 60 and self._stands_alone:
                    return amount
        self.at = start
        return 0

    def _bare_minutes(self, role: Role) -> TimePhrase | None:
        """In "back in 20", "another 30" and "ETA 15", but not "back at 3"."""
        lead, count = text_at(self.words, self.at - 1), self._next
        if not count.isdecimal() or len(count) > 3:
            return None
        self.at += 1
        estimate = lead in ("eta", "etr", "about") and int(count) % 5 == 0 and len(count) < 3
        counts_minutes = role in (Role.MORE, Role.WITHIN, Role.LASTS) or lead == "in" or self._is_next("more_after")
        if role is Role.LASTS and int(count) % 5:
            return None  # "covering for 22"
        fits = counts_minutes or (estimate and role is not Role.UNTIL)
        return TimePhrase(role, int(count)) if fits and self._stands_alone else None

    # Times of day

    def _window(self, role: Role) -> TimePhrase | None:
        between = text_at(self.words, self.at - 1) == "between"
        day = self._day_before_clock()
        first = self.at
        start = self._clock()
        if not start or not (self._phrase(table("time", "window")) or (between and self._take("and"))):
            return None
        last = self.at
        if not (end := self._clock()) or self._is_next("measure") or self._runs_on:
            return None
        # Neither a phone number, 555-1212, nor a radio code, 10-50.
        for text in (self.words[first].text, self.words[last].text):
            if text.isdecimal() and ((len(text) == 3 and int(text) % 100 % 15) or (len(text) < 3 and int(text) > 24)):
                return None
        return TimePhrase(role, day=day or self._day_after_clock(), clock=start, end=end)

    def _moment(self, role: Role) -> TimePhrase | None:
        start, led = self.at, role not in (Role.BARE, Role.ROUGHLY, Role.LASTS, Role.MORE)
        day = self._day_before_clock()
        first = self.at
        if clock := self._clock():
            figures = "".join(word.text for word in self.words[first : self.at])
            hours = text_at(self.words, self.at - 1) in ("h", "hrs", "hours")
            day = day or self._day_after_clock()
            named = led or (day is not None and day != Day(self.today))
            if not figures.isdecimal() or self._figures_are_a_time(role, figures, clock, named=named):
                return TimePhrase(Role.UNTIL if hours and not led and not day else role, day=day, clock=clock)
        self.at = start
        if (day := self._day()) is None and role in (Role.UNTIL, Role.BACK):
            hour = self._phrase(table("parts_of_day"))
            return TimePhrase(role, clock=Clock(int(hour))) if hour else None
        if day is None or (day.date == self.today and not day.weekly and day.hour in (None, 8)):
            return None  # "today" and "this morning" add nothing
        # "Sat all night" and "3/4 inch" name no day.
        might_be_other = self.words[start].is_number or self.words[start].text in ("sat", "sun")
        return None if might_be_other and not led and not self._stands_alone else TimePhrase(role, day=day)

    def _figures_are_a_time(self, role: Role, figures: str, clock: Clock, *, named: bool) -> bool:
        """Not those of "at 1200 Main St", "by 2 inches" or "mile 41"."""
        street_follows = any(table("places", "street").at(self.words, self.at + ahead) for ahead in (1, 2))
        if self._runs_on or self._is_next("measure") or (street_follows and not self._stands_alone):
            return False
        if role is Role.UNTIL:
            return True
        possible = clock.hour <= 24 and clock.minute < 60
        return possible and (len(figures) == 4 or (named and self._stands_alone))

    def _clock(self) -> Clock | None:
        """1430, 14:30, 2:30 pm, 4, four thirty, half past two, oh eight hundred, noon."""
        start = self.at
        if named := self._phrase(table("hours")):
            return Clock(int(named))
        past = {"half": 30, "quarter": 15}.get(self._next, 0) if self._after_next == "past" else 0
        self.at += 2 * bool(past)
        zero = self._next == "0" and self._after_next.isdecimal() and bool(self._take("0"))
        hour, _, minute = self._next.partition(":")
        if not (hour + minute).isdecimal() or not hour or len(hour + minute) > 4:
            self.at = start
            return None
        self.at += 1
        in_figures, written_out = len(hour) > 2, self.words[self.at - 1].spelt
        if in_figures:
            hour, minute = hour[:-2], hour[-2:]
        elif written_out and self._next in ("15", "30", "45") and not is_unit_of_time(self.words, self.at + 1):
            minute = self._take(self._next)
        clock = Clock(int(hour), int(minute or past))
        if 1 <= clock.hour <= 12 and (half := self._half_of_day()):
            return replace(clock, hour=clock.hour % 12 + 12 * (half == "p"))
        self._take("oclock", *(("h", "hrs", "hours") if minute and (in_figures or len(hour) == 2) else ()))
        # To a firefighter 0430, 10:30 and 700 are on the 24-hour clock, while 4, 4:30 and 430 may be afternoon.
        full = zero or hour.startswith("0") or (len(hour) == 2 and bool(minute)) or (in_figures and clock.hour > 6)
        return replace(clock, exact=full or not 1 <= clock.hour <= 12)

    def _half_of_day(self) -> str:
        return self._take("am", "pm", *(("a", "p") if self._is_joined(self.at) else ()))[:1]

    def _stretch(self, _: Role) -> TimePhrase | None:
        hour = self._phrase(table("stretches"))
        return TimePhrase(Role.UNTIL, clock=Clock(int(hour))) if hour else None

    # Days

    def _day_before_clock(self) -> Day | None:
        if day := self._day():
            self._take(",")
            self._take("at", "@", "from", "around", "by")
        return day

    def _day_after_clock(self) -> Day | None:
        start = self.at
        self._take("on")
        if day := self._day():
            return day
        self.at = start
        return None

    def _day(self) -> Day | None:
        """Tomorrow, Friday, March 16 or 3/16, perhaps with a part of the day."""
        start = self.at
        if self._take("tonight", "tonite"):
            return Day(self.today, 20)
        day = self._weekday() or self._date()
        if day is None and (ahead := self._phrase(table("days_ahead"))):
            day = Day(self.today + timedelta(days=int(ahead)))
        hour = self._phrase(table("parts_of_day")) if day else None
        if day is None or (self.words[self.at - 1].text == "this"):
            self.at = start
            return None
        return replace(day, hour=int(hour)) if hour else day

    def _weekday(self) -> Day | None:
        start = self.at
        following = self._take("this", "next") == "next" or text_at(self.words, start - 1) == "next"
        if not (weekday := self._phrase(table("weekdays"))):
            self.at = start
            return None
        ahead = (int(weekday) - self.today.weekday()) % 7
        return self._date() or Day(self.today + timedelta(days=ahead or 7 * following), weekly=True)

    def _date(self) -> Day | None:
        start = self.at
        first, bar, second, other_bar, third = (text_at(self.words, start + ahead) for ahead in range(5))
        if first.isdecimal() and second.isdecimal():
            in_full = bar == other_bar and third.isdecimal()
            if bar == "-" and in_full and len(first) == 4:
                self.at += 5
                return self._on(int(second), int(third), int(first))
            if bar == "/" and len(first) <= 2 >= len(second):
                self.at += 5 if in_full else 3
                return self._on(int(first), int(second), 2000 + int(third) % 100 if in_full else None)
        if month := self._phrase(table("months")):
            self._take(".")
            if day := self._day_of_month():
                return self._on(int(month), day)
        self.at = start
        if day := self._day_of_month():
            self._take("of")
            if month := self._phrase(table("months")):
                return self._on(int(month), day)
            if first == "the" and self.at == start + 3 and self._stands_alone:  # the 16th
                return self._on((self.today.month - (day >= self.today.day)) % 12 + 1, day)
        self.at = start
        return None

    def _day_of_month(self) -> int | None:
        self._take("the")
        day = int(self._next) if self._next.isdecimal() and len(self._next) <= 2 else ORDINALS.get(self._next)
        if day:
            self.at += 1
            if self._is_joined(self.at):
                self._take("st", "nd", "rd", "th")
        return day

    def _on(self, month: int, day: int, year: int | None = None) -> Day:
        gone = (month, day) < (self.today.month, self.today.day)
        try:
            return Day(date(year or self.today.year + gone, month, day))
        except (ValueError, OverflowError):
            return Day(None)

    # Looking at the words

    @property
    def _next(self) -> str:
        return text_at(self.words, self.at)

    @property
    def _after_next(self) -> str:
        return text_at(self.words, self.at + 1)

    @property
    def _is_singular(self) -> bool:
        return not self.words[self.at - 1].text.endswith("s")

    @property
    def _runs_on(self) -> bool:
        """The figures go on, as in 12V or 1015-1130-22."""
        more_figures = self._next in ("-", "/") and self._after_next.isdecimal()
        return self._is_joined(self.at) and (more_figures or (self._next.isalpha() and self._next != "ish"))

    @property
    def _stands_alone(self) -> bool:
        """The number counts nothing that follows it, as the 2 of "for 2 flat tires" does."""
        if self._runs_on or self._next.isdecimal():
            return False
        joining = table("common", "filler", "we", "and", "but", "for", "to", "condition", "hedge", "future")
        ends_time = self._is_next("roughly_after", "more_after", "ago", "back")
        return not self._next.isalpha() or ends_time or joining.at(self.words, self.at) is not None

    def _is_joined(self, at: int) -> bool:
        return at < len(self.words) and self.words[at].joined

    def _is_next(self, *keys: str) -> bool:
        return table("time", *keys).at(self.words, self.at) is not None

    def _take(self, *texts: str) -> str:
        if self._next not in texts:
            return ""
        self.at += 1
        return self.words[self.at - 1].text

    def _phrase(self, phrases: Phrases[str]) -> str | None:
        if not (found := phrases.at(self.words, self.at)):
            return None
        meaning, self.at = found
        return meaning
