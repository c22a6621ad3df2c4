"""The ways to name a unit. The roster decides where a name ends.

name    PREFIX number                Engine 91; E-91; eng ninety one; medic five one; 7152; Rehab
list    name (and (name | number))*  E21, M25; Engines 21 and 22
type                                 engine; ambulances
"""

import itertools
from collections.abc import Sequence

from commands.grammar.senses import Sense
from commands.grammar.spans import Span
from commands.grammar.time_phrases.cursor import is_unit_of_time
from commands.grammar.time_phrases.whole import time_at
from commands.grammar.vocabulary import Phrases, table
from commands.grammar.words import Word, text_at
from commands.view import View
from policies.roster import TYPE_WORDS
from policies.unit_names import spelling

LONGEST_NAME = 8  # words, counting each hyphen
_WITHIN_A_NAME = ("-", "#", ".", "&", "/")
_JOINS = (Sense.AND, Sense.COMMA)
_TYPES = Phrases((word + ending, kind) for word, kind in TYPE_WORDS.items() for ending in ("", "s"))


def type_at(words: Sequence[Word], at: int) -> int | None:
    """Where a type of unit ends, if one starts here."""
    found = _TYPES.at(words, at)
    return found[1] if found else None


def unit_at(
    view: View, text: str, words: Sequence[Word], at: int, before: Sequence[Span]
) -> tuple[tuple[str, ...], int] | None:
    """The units that a name starting here could mean, and where it ends. What only looks like a name means none."""
    word = words[at]
    if word.joined and (text_at(words, at - 1).isalnum() or (word.is_number and _follows_number(words, at))):
        return None
    if not (word.is_number or view.department.names.may_start(word.text)) or _is_little_word(text, words, at, before):
        return _stranger_in_list(words, at, before)
    ends = _possible_ends(view, words, at)
    fits = [(end, units) for end in ends if (units := view.department.names.fitting(_written(words[at:end])))]
    if (verbatim := _as_the_roster_has_it(view, text, words, at)) and (not fits or verbatim[1] >= fits[-1][0]):
        return verbatim
    if fits:
        end, units = fits[-1]
        # "Medic 1 2 flat tires" could be either Medic 1 or Medic 1-2. Dictated, it is the longer.
        if not words[end - 1].spelt:
            units = [name for _, names in reversed(fits) for name in names]
        return tuple(dict.fromkeys(units)), end
    if word.is_number:
        return _numbered_like_the_last(view, words, at, before)
    is_a_word = table("common", "to", "at", "we").at(words, at) is not None
    return _in_figures_apart(view, words, at, ends) or (None if is_a_word else _stranger(view, words, at, ends))


def _as_the_roster_has_it(view: View, text: str, words: Sequence[Word], at: int) -> tuple[tuple[str, ...], int] | None:
    """Buttons hold names so, whatever is in them: "Engine 5 (old)"."""
    found, start = None, words[at].start
    for end in range(at + 1, len(words) + 1):
        if words[end - 1].end - start > view.department.names.longest:
            break
        runs_on = (
            end < len(words) and words[end].joined and (words[end].text.isalnum() or _follows_number(words, end + 1))
        )
        if (name := view.department.names.as_written(text[start : words[end - 1].end])) and not runs_on:
            counts_else = words[end - 1].is_number and _counts_else(view, words, end - 1, numbered=False)
            found = found if counts_else else ((name,), end)
    return found


def _follows_number(words: Sequence[Word], at: int) -> bool:
    return text_at(words, at - 1) == "-" and text_at(words, at - 2).isalnum() and words[at - 1].joined


def _is_little_word(text: str, words: Sequence[Word], at: int, before: Sequence[Span]) -> bool:
    """The "to 3" of "Engine 22 to 3" is no tower, though "TO3" is, and so is the first of "TO 3 to 5"."""
    if not table("common", "filler", "we", "be", "to", "at").at(words, at) or len(words[at].text) > 2:
        return False
    if at + 1 < len(words) and words[at + 1].joined:
        return False
    in_capitals = text[words[at].start : words[at].end].isupper()
    return bool(before) and not (in_capitals and (words[at].text == "a" or before[-1].sense in (*_JOINS, Sense.WITH)))


def _possible_ends(view: View, words: Sequence[Word], at: int) -> list[int]:
    """A name takes in no punctuation, and no number that belongs to a time, a measure or a radio code."""
    ends, numbered = [], False
    for place in range(at, min(at + LONGEST_NAME, len(words))):
        word = words[place]
        if word.text in _WITHIN_A_NAME:
            if word.text in ("-", ".") and numbered and not (text_at(words, place + 1).isdecimal() and _is_dash(word)):
                break
            continue
        if not word.text[0].isalnum() or (word.text[0].isdecimal() and _counts_else(view, words, place, numbered)):
            break
        if numbered and len(word.text) > 1 and word.text.isalpha() and not word.joined:
            ends.append(place + 1)  # "Engine 1 Reserve"
            break
        numbered = numbered or word.text[0].isdecimal()
        following = words[place + 1] if place + 1 < len(words) else None
        if not (following and following.joined and following.text.isalnum()) and not _follows_number(words, place + 2):
            ends.append(place + 1)
    return ends


def _is_dash(word: Word) -> bool:
    return word.joined or word.end - word.start > 1  # typed against the number, or dictated


def _counts_else(view: View, words: Sequence[Word], at: int, numbered: bool) -> bool:
    if words[at].joined:
        return False
    if is_unit_of_time(words, at + 1) or table("time", "measure").at(words, at + 1):
        return True
    return numbered and bool(time_at(words, at, view.now.date()) or table("report").at(words, at))


def _written(words: Sequence[Word]) -> str:
    """As the roster might have it. Dictated numbers run together: "five one" is 5-1."""
    parts = [words[0].text]
    for last, word in itertools.pairwise(words):
        tight = word.joined or "-" in (last.text, word.text)
        parts += ["-" if last.spelt and word.spelt else "" if tight else " ", word.text]
    return "".join(parts)


def _in_figures_apart(
    view: View, words: Sequence[Word], at: int, ends: list[int]
) -> tuple[tuple[str, ...], int] | None:
    """Dictation also writes Engine 91 as "engine 9 1"."""
    for end in reversed(ends):
        figures = [word.text for word in words[at + 1 : end]]
        apart = len(figures) > 1 and all(len(figure) == 1 and figure.isdecimal() for figure in figures)
        if apart and (units := view.department.names.fitting(f"{words[at].text} {'-'.join(figures)}")):
            return tuple(units), end
    return None


def _stranger(view: View, words: Sequence[Word], at: int, ends: list[int]) -> tuple[tuple[str, ...], int] | None:
    """A word for apparatus and a number, which the roster does not have: a slip, or a neighbour's unit."""
    for end in ends:
        if words[end - 1].is_number:
            prefix = " ".join(spelling(_written(words[at:end])).words)
            return ((), end) if view.department.names.is_prefix(prefix) else None
    return None


def _stranger_in_list(words: Sequence[Word], at: int, before: Sequence[Span]) -> tuple[tuple[str, ...], int] | None:
    """After a unit and "and", letters with a number against them are meant as a name: "E91 and PG814"."""
    listed = [span.sense for span in before[-2:]] == [Sense.UNIT, Sense.AND]
    shaped = words[at].text.isalpha() and text_at(words, at + 1).isdecimal() and words[at + 1].joined
    return ((), at + 2) if listed and shaped else None


def _numbered_like_the_last(
    view: View, words: Sequence[Word], at: int, before: Sequence[Span]
) -> tuple[tuple[str, ...], int] | None:
    """The 22 of "Engines 21 and 22". But in "Engine 91, 2 flat tires" the number starts the reason."""
    recent = [span for span in before[-3:] if span.sense is Sense.UNIT and span.units]
    joins = [span.sense for span in before[-3:] if recent and span.start > recent[-1].start]
    ends = _possible_ends(view, words, at)
    if not recent or not ends or any(sense not in _JOINS for sense in joins) or before[-1].words in "(-":
        return None
    last, end = spelling(recent[-1].units[0]), ends[0]
    number = _written(words[at:end])
    if table("report").at(words, at) or table("report", "people").at(words, end) or (end - at > 1 and len(number) > 5):
        return None
    units = view.department.names.exactly(f"{' '.join(last.words)} {number}")
    ends_there = end == len(words) or text_at(words, end) in (",", "and", "&", ".")
    if not joins:  # "Engine 31 32" is asked about
        return ((), end) if units and len(number) > 1 and last.words else None
    if units:
        return (tuple(units) if ends_there or len(number) > 1 or Sense.AND in joins else ()), end
    return ((), end) if Sense.AND in joins or ends_there or len(number) == len(last.tail) > 1 else None
