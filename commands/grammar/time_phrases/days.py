"""Days: tomorrow morning, Friday, March 16, 3/16."""

from dataclasses import replace
from datetime import date, timedelta

from commands.grammar.time_phrases.cursor import Cursor
from commands.grammar.time_phrases.parts import Day
from commands.grammar.vocabulary import table
from commands.grammar.words import ORDINALS, text_at


def day_before_clock(cursor: Cursor) -> Day | None:
    if day := read_day(cursor):
        cursor.take(",")
        cursor.take("at", "@", "from", "around", "by")
    return day


def read_day(cursor: Cursor) -> Day | None:
    """Tomorrow, Friday, March 16 or 3/16, perhaps with a part of the day."""
    start = cursor.at
    if cursor.take("tonight", "tonite"):
        return Day(cursor.today, 20)
    cursor.take("on")
    day = weekday(cursor) or _date(cursor)
    cursor.at = cursor.at if day else start
    if day is None and (ahead := cursor.take_phrase(table("days_ahead"))):
        day = Day(cursor.today + timedelta(days=int(ahead)))
    hour = cursor.take_phrase(table("parts_of_day")) if day else None
    if day is None or (cursor.words[cursor.at - 1].text == "this"):
        cursor.at = start
        return None
    return replace(day, hour=int(hour)) if hour else day


def weekday(cursor: Cursor) -> Day | None:
    start = cursor.at
    following = cursor.take("this", "next") == "next" or text_at(cursor.words, start - 1) == "next"
    if not (weekday := cursor.take_phrase(table("weekdays"))):
        cursor.at = start
        return None
    ahead = (int(weekday) - cursor.today.weekday()) % 7
    return _date(cursor) or Day(cursor.today + timedelta(days=ahead or 7 * following), weekly=True)


def _date(cursor: Cursor) -> Day | None:
    start = cursor.at
    first, bar, second, other_bar, third = (text_at(cursor.words, start + ahead) for ahead in range(5))
    if first.isdecimal() and second.isdecimal():
        in_full = bar == other_bar and third.isdecimal()
        if bar == "-" and in_full and len(first) == 4:
            cursor.at += 5
            return _on(cursor, int(second), int(third), int(first))
        if bar == "/" and len(first) <= 2 >= len(second):
            cursor.at += 5 if in_full else 3
            return _on(cursor, int(first), int(second), 2000 + int(third) % 100 if in_full else None)
    if month := cursor.take_phrase(table("months")):
        cursor.take(".")
        if day := _day_of_month(cursor):
            return _on(cursor, int(month), day)
    cursor.at = start
    if day := _day_of_month(cursor):
        cursor.take("of")
        if month := cursor.take_phrase(table("months")):
            return _on(cursor, int(month), day)
        if first == "the" and cursor.at == start + 3 and cursor.stands_alone:  # the 16th
            return _on(cursor, (cursor.today.month - (day >= cursor.today.day)) % 12 + 1, day)
    cursor.at = start
    return None


def _day_of_month(cursor: Cursor) -> int | None:
    cursor.take("the")
    day = int(cursor.next) if cursor.next.isdecimal() and len(cursor.next) <= 2 else ORDINALS.get(cursor.next)
    if day:
        cursor.at += 1
        if cursor.is_joined(cursor.at):
            cursor.take("st", "nd", "rd", "th")
    return day


def _on(cursor: Cursor, month: int, day: int, year: int | None = None) -> Day:
    gone = (month, day) < (cursor.today.month, cursor.today.day)
    try:
        return Day(date(year or cursor.today.year + gone, month, day))
    except (ValueError, OverflowError):
        return Day(None)
