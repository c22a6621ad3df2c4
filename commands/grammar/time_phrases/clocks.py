"""Times of day: til 4, tomorrow at 3pm, tonight 7-9, overnight."""

from dataclasses import replace

from commands.grammar.time_phrases.cursor import Cursor, is_unit_of_time
from commands.grammar.time_phrases.days import day_before_clock, read_day
from commands.grammar.time_phrases.parts import Clock, Day, Role, TimePhrase
from commands.grammar.vocabulary import table


def window(cursor: Cursor, role: Role) -> TimePhrase | None:
    between = cursor.last == "between"
    day = day_before_clock(cursor)
    first = cursor.at
    start = _clock(cursor)
    if not start or not (cursor.take_phrase(table("time", "window")) or (between and cursor.take("and"))):
        return None
    last = cursor.at
    if not (end := _clock(cursor)) or cursor.is_next("measure") or cursor.runs_on:
        return None
    # Neither a phone number, 555-1212, nor a radio code, 10-50.
    for text in (cursor.words[first].text, cursor.words[last].text):
        if text.isdecimal() and ((len(text) == 3 and int(text) % 100 % 15) or (len(text) < 3 and int(text) > 24)):
            return None
    return TimePhrase(role, day=day or read_day(cursor), clock=start, end=end)


def moment(cursor: Cursor, role: Role) -> TimePhrase | None:
    start, led = cursor.at, role not in (Role.BARE, Role.ROUGHLY, Role.LASTS, Role.MORE)
    day = day_before_clock(cursor)
    first = cursor.at
    if clock := _clock(cursor):
        figures = "".join(word.text for word in cursor.words[first : cursor.at])
        hours = cursor.last in ("h", "hrs", "hours")
        day = day or read_day(cursor)
        named = led or (day is not None and day != Day(cursor.today))
        if not figures.isdecimal() or _figures_are_a_time(cursor, role, figures, clock, named=named):
            return TimePhrase(Role.UNTIL if hours and not led and not day else role, day=day, clock=clock)
    cursor.at = start
    if (day := read_day(cursor)) is None and role in (Role.UNTIL, Role.BACK):
        hour = cursor.take_phrase(table("parts_of_day"))
        return TimePhrase(role, clock=Clock(int(hour))) if hour else None
    if day is None or (day.date == cursor.today and not day.weekly and day.hour in (None, 8)):
        return None  # "today" and "this morning" add nothing
    if cursor.next == "'s" and not led:
        return None  # "Friday's damage"
    # "Sat all night", "3/4 inch" and, on a Monday, "Monday checks" name no day.
    might_be_other = cursor.words[start].is_number or cursor.words[start].text in ("sat", "sun")
    might_be_other = might_be_other or (day.date == cursor.today and day.hour is None)
    return None if might_be_other and not led and not cursor.stands_alone else TimePhrase(role, day=day)


def _figures_are_a_time(cursor: Cursor, role: Role, figures: str, clock: Clock, *, named: bool) -> bool:
    """Not those of "at 1200 Main St", "by 2 inches" or "mile 41"."""
    street_follows = any(table("places", "street").at(cursor.words, cursor.at + ahead) for ahead in (1, 2))
    if cursor.runs_on or cursor.is_next("measure") or (street_follows and not cursor.stands_alone):
        return False
    if role is Role.UNTIL:
        return True
    possible = clock.hour <= 24 and clock.minute < 60
    return possible and (len(figures) == 4 or (named and cursor.stands_alone))


def _clock(cursor: Cursor) -> Clock | None:
    """1430, 14:30, 2:30 pm, 4, four thirty, half past two, oh eight hundred, noon."""
    start = cursor.at
    if named := cursor.take_phrase(table("hours")):
        return Clock(int(named))
    past = {"half": 30, "quarter": 15}.get(cursor.next, 0) if cursor.after_next == "past" else 0
    cursor.at += 2 * bool(past)
    zero = cursor.next == "0" and cursor.after_next.isdecimal() and bool(cursor.take("0"))
    hour, _, minute = cursor.next.partition(":")
    if not (hour + minute).isdecimal() or not hour or len(hour + minute) > 4:
        cursor.at = start
        return None
    cursor.at += 1
    in_figures, written_out = len(hour) > 2, cursor.words[cursor.at - 1].spelt
    if in_figures:
        hour, minute = hour[:-2], hour[-2:]
    elif written_out and cursor.next in ("15", "30", "45") and not is_unit_of_time(cursor.words, cursor.at + 1):
        minute = cursor.take(cursor.next)
    clock = Clock(int(hour), int(minute or past))
    if 1 <= clock.hour <= 12 and (half := _half_of_day(cursor)):
        return replace(clock, hour=clock.hour % 12 + 12 * (half == "p"))
    cursor.take("oclock", *(("h", "hrs", "hours") if minute and (in_figures or len(hour) == 2) else ()))
    # To a firefighter 0430, 10:30 and 700 are on the 24-hour clock, while 4, 4:30 and 430 may be afternoon.
    full = zero or hour.startswith("0") or (len(hour) == 2 and bool(minute)) or (in_figures and clock.hour > 6)
    return replace(clock, exact=full or not 1 <= clock.hour <= 12)


def _half_of_day(cursor: Cursor) -> str:
    return cursor.take("am", "pm", *(("a", "p") if cursor.is_joined(cursor.at) else ()))[:1]


def stretch(cursor: Cursor, _: Role) -> TimePhrase | None:
    hour = cursor.take_phrase(table("stretches"))
    return TimePhrase(Role.UNTIL, clock=Clock(int(hour))) if hour else None
