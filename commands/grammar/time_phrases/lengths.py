"""How long: 45m, 2-3 hours, an hour and a half, another 30."""

from math import nan

from commands.grammar.time_phrases.cursor import Cursor, is_unit_of_time
from commands.grammar.time_phrases.parts import Role, TimePhrase
from commands.grammar.vocabulary import table

LONGEST_INTERVAL = 24 * 60  # minutes: a "2 hour inspection" takes that long, but a "90 day inspection" does not


def length(cursor: Cursor, role: Role) -> TimePhrase | None:
    negative = cursor.next == "-" and not cursor.is_joined(cursor.at) and cursor.is_joined(cursor.at + 1)
    cursor.at += negative
    amount = _amount(cursor)
    is_one_hour = cursor.next == "hour" and (role is not Role.BARE or cursor.after_next in ("and", "or"))
    if amount is None and not is_one_hour:
        return None
    amount = _top_of_range(cursor) or (1 if amount is None else amount)
    figures = cursor.last
    if len(figures) == 4 and figures.isdecimal() and cursor.next in ("h", "hrs", "hours"):
        return None  # 1600 hrs is a time of day
    more = cursor.take_phrase(table("time", "more_after"))
    if (unit := _unit(cursor)) is None:
        return None
    minutes = (_top_of_range(cursor, of=unit) or amount) * unit + _remainder(cursor, unit)
    if cursor.is_next("rated") or (minutes > LONGEST_INTERVAL and cursor.is_next("interval") and cursor.is_singular):
        return None
    return TimePhrase(Role.MORE if more else role, -minutes if negative else minutes)


def _amount(cursor: Cursor) -> float | None:
    """2, 1.5, 1 1/2, two and a half, a couple of."""
    if named := cursor.take_phrase(table("amounts")):
        return float(named)
    if (fraction := _fraction(cursor)) is not None:
        cursor.at += 2 * (cursor.next == "of" and cursor.after_next in ("a", "an"))
        return fraction
    figures = cursor.next.replace(",", ".")
    if not figures.replace(".", "", 1).isdecimal():
        return None
    cursor.at += 1
    return float(figures) + (_fraction(cursor) or _and_a_half(cursor))


def _fraction(cursor: Cursor) -> float | None:
    top, bar, bottom = (cursor.ahead(ahead) for ahead in range(3))
    if bar == "/" and top.isdecimal() and bottom in ("2", "3", "4") and len(top) == 1:
        cursor.at += 3
        return int(top) / int(bottom)
    return 0.5 if cursor.take("½") else None


def _and_a_half(cursor: Cursor) -> float:
    if [cursor.ahead(ahead) for ahead in range(3)] != ["and", "a", "half"]:
        return 0
    cursor.at += 3
    return 0.5


def _top_of_range(cursor: Cursor, of: int | None = None) -> float | None:
    """The 3 of "2-3 hours". After a unit, the two of "an hour or two"."""
    start = cursor.at
    top = _amount(cursor) if cursor.take_phrase(table("time", "range")) else None
    if top and (of is None or (cursor.words[start].text == "or" and cursor.stands_alone)):
        return top
    cursor.at = start
    return None


def _unit(cursor: Cursor) -> int | None:
    if cursor.next == "-" and cursor.is_joined(cursor.at):
        cursor.at += 1
    return int(cursor.take_phrase(table("minutes")) or 0) if is_unit_of_time(cursor.words, cursor.at) else None


def _remainder(cursor: Cursor, unit: int) -> float:
    """What follows the first unit of "an hour and a half", "2 hrs 15 mins" or "1h30"."""
    if half := _and_a_half(cursor):
        return half * unit
    start = cursor.at
    comma = cursor.take("and", ",") == ","
    odd = cursor.next
    if (amount := _amount(cursor)) is not None:
        smaller = _unit(cursor)
        if smaller and smaller < unit and not cursor.is_next("rated", "ago") and not (comma and cursor.next.isalpha()):
            return amount * smaller + _remainder(cursor, smaller)
        if unit == 60 and cursor.at == start + 1 and odd.isdecimal():
            if cursor.words[start].joined:
                return amount if amount < 60 else nan
            if 10 <= amount < 60 and cursor.stands_alone:
                return amount
    cursor.at = start
    return 0


def bare_minutes(cursor: Cursor, role: Role) -> TimePhrase | None:
    """In "back in 20", "another 30" and "ETA 15", but not "back at 3"."""
    lead, count = cursor.last, cursor.next
    if not count.isdecimal() or len(count) > 3:
        return None
    cursor.at += 1
    # "ETA 4" may as well be four o'clock.
    estimate = lead in ("eta", "etr", "about") and len(count) < 3 and (int(count) % 5 == 0 or int(count) > 6)
    counts_minutes = (
        role in (Role.MORE, Role.WITHIN, Role.LASTS)
        or lead == "in"
        or (cursor.is_next("more_after") and int(count) > 4)
    )
    if role is Role.LASTS and int(count) % 5:
        return None  # "covering for 22"
    fits = counts_minutes or (estimate and role is not Role.UNTIL)
    return TimePhrase(role, int(count)) if fits and cursor.stands_alone else None
