"""A whole time: the words that lead into it, one of its forms, and the words that trail it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from commands.grammar.time_phrases.clocks import moment, stretch, window
from commands.grammar.time_phrases.cursor import Cursor
from commands.grammar.time_phrases.days import weekday
from commands.grammar.time_phrases.lengths import bare_minutes, length
from commands.grammar.time_phrases.parts import Role, TimePhrase
from commands.grammar.vocabulary import table
from commands.grammar.words import ORDINALS, Word

MOST_LEADS = 6
_LEADS = table("time", *(role for role in Role if role is not Role.BARE))
_TABLES = ("amounts", "days_ahead", "parts_of_day", "weekdays", "months", "hours", "stretches")
_OPENINGS = {"-", "to", "on", "next", "the", "hour", *ORDINALS, *_LEADS.openings}.union(
    *(table(name).openings for name in _TABLES)
)


def may_start_a_time(word: Word) -> bool:
    """A quick test, which most words fail."""
    return word.text in _OPENINGS or word.text[-1].isdecimal()


def time_at(words: Sequence[Word], at: int, today: date) -> tuple[TimePhrase, int] | None:
    """The time that starts at this word, and where it ends."""
    cursor = Cursor(words, at, today)
    phrase = _time(cursor)
    return (phrase, cursor.at) if phrase else None


def _time(cursor: Cursor) -> TimePhrase | None:
    if whole_stretch := stretch(cursor, Role.BARE):  # the "for" of "for the night" is no lead
        return whole_stretch
    first, leads = cursor.next, _leads(cursor)
    role = next(role for role in Role if role in leads or role is Role.BARE)
    start = cursor.at
    for form in (length, window, bare_minutes, moment, stretch):
        if phrase := form(cursor, role):
            if first == "after" and phrase.clock:  # unlike "after 10 minutes"
                phrase = replace(phrase, role=Role.STARTS)
            elif role is Role.MORE and phrase.minutes is None:  # "extended through 2000"
                phrase = replace(phrase, role=Role.UNTIL)
            return _with_trail(cursor, phrase) if _leads_fit(cursor, leads, phrase, start) else None
        cursor.at = start
    return None


def _leads(cursor: Cursor) -> list[Role]:
    if cursor.next in ("to", "-") and cursor.last[-1:].isdecimal():
        ahead = Cursor(cursor.words, cursor.at + 1, cursor.today)
        if weekday(ahead) or ahead.take_phrase(table("days_ahead")):  # "Tuesday 0700 to Wednesday 0700"
            cursor.at += 1
            return [Role.UNTIL]
    found: list[Role] = []
    while len(found) < MOST_LEADS and (lead := cursor.take_phrase(_LEADS)):
        found.append(Role(lead))
        if cursor.words[cursor.at - 1].text in ("approx", "est"):
            cursor.take(".")
    return found


def _leads_fit(cursor: Cursor, leads: list[Role], phrase: TimePhrase, start: int) -> bool:
    """Some are ordinary words too: "not starting 2h", "available until 4", "getting fixed 2h"."""
    if leads[:1] in ([Role.STARTS], [Role.BACK]) and (Role.UNTIL in leads or Role.LASTS in leads):
        return False
    is_a_state = table("time", "state").at(cursor.words, start - 1) if leads == [Role.BACK] else None
    return phrase.minutes is None or not (phrase.role is Role.STARTS or is_a_state)


def _with_trail(cursor: Cursor, phrase: TimePhrase) -> TimePhrase:
    cursor.take_phrase(table("time", "roughly_after"))
    is_back_then = phrase.minutes is not None and not cursor.after_next and cursor.take("back")  # "2 days back"
    if is_back_then or cursor.take_phrase(table("time", "ago")) or (phrase.role is Role.LASTS and cursor.take("now")):
        return replace(phrase, role=Role.PAST)
    if phrase.minutes is not None and cursor.take_phrase(table("time", "more_after")):
        return replace(phrase, role=Role.MORE)
    return phrase
