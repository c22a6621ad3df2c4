"""The second step of reading: words become spans. At each word, the longest thing that can start there is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from commands.grammar.senses import Sense
from commands.grammar.spans import Sentence, Span
from commands.grammar.stations import station_at
from commands.grammar.time_phrases.cursor import is_unit_of_time
from commands.grammar.time_phrases.parts import Clock, Day, Role, TimePhrase
from commands.grammar.time_phrases.whole import may_start_a_time, time_at
from commands.grammar.times import has_just_passed
from commands.grammar.unit_phrases import type_at, unit_at
from commands.grammar.vocabulary import Phrases, senses, table
from commands.grammar.words import Word, text_at, words_of
from commands.view import View
from policies.duty.schedule import next_shift_change
from policies.phrasebook import vocabulary

_OPEN_WITH_A_WORD = frozenset({"page", "duty"})
_NUMBERING = vocabulary()["spelling"]["numbering"]
_MARKS = {
    **dict.fromkeys(",-()", Sense.COMMA),
    **dict.fromkeys(".;!|•", Sense.STOP),
    **dict.fromkeys("*_~'", Sense.SYMBOL),
    ":": Sense.COLON,
    "?": Sense.QUESTION,
}


class _Found(NamedTuple):
    end: int
    sense: Sense
    units: tuple[str, ...] = ()
    station: str | None = None
    time: TimePhrase | None = None


def mark(view: View, text: str, *topics: str) -> Sentence:
    """The text as spans, with the vocabulary of these topics."""
    words, phrases = words_of(text), senses(view.policy, topics)
    spans: list[Span] = []
    at = 0
    while at < len(words):
        found = max(_candidates(view, text, words, at, spans, phrases, topics), key=attrgetter("end"))
        run = words[at : found.end]
        folded = " ".join([word.text for word in run])
        spans.append(Span(found.sense, run[0].start, run[-1].end, folded, found.units, found.station, found.time))
        at = found.end
    return Sentence(text, tuple(spans))


def _candidates(
    view: View,
    text: str,
    words: Sequence[Word],
    at: int,
    before: Sequence[Span],
    phrases: Phrases[Sense],
    topics: tuple[str, ...],
) -> Iterator[_Found]:
    """Each thing that could start here. Of two as long, the first is taken."""
    if "report" not in topics and _is_a_serial_number(words, at, before, topics):
        yield _Found(at + 1, Sense.NUMBER)
        return
    phrase, unit = phrases.at(words, at), unit_at(view, text, words, at, before)
    # A radio code, 10-7, is no time and no number. Nor is O2 a unit, unless the roster says so.
    is_code = phrase is not None and any(word.is_number for word in words[at : phrase[1]])
    station = station_at(view, text, words, at)
    if unit and (unit[0] or not (is_code or station)):
        yield _Found(unit[1], Sense.UNIT, units=unit[0])
    if phrase:
        yield _Found(phrase[1], phrase[0])
    if not is_code and may_start_a_time(words[at]) and (time := _time(view, words, at, before, topics)):
        yield _Found(time[1], Sense.TIME, time=time[0])
    if relief := table("time", "until_relief").at(words, at):
        yield from _until_relief(view, relief[1], topics)
    if station:
        yield _Found(station[1], Sense.STATION, station=station[0])
    if end := type_at(words, at):
        yield _Found(end, Sense.UNIT_TYPE)
    if "incident" in topics and table("places", "street").at(words, at):
        yield _Found(at + 1, Sense.STREET)
    if not (unit and unit[0]) and not phrase:
        yield _Found(at + 1, _shape(words, at))


def _until_relief(view: View, end: int, topics: tuple[str, ...]) -> Iterator[_Found]:
    if "duty" in topics:  # a duty state or a cover lasts that long anyway
        yield _Found(end, Sense.FILLER)
    elif "report" in topics and (relief := next_shift_change(view.department, view.now)):
        local = relief.astimezone(view.department.zone)
        time = TimePhrase(Role.UNTIL, day=Day(local.date()), clock=Clock(local.hour, local.minute))
        yield _Found(end, Sense.TIME, time=time)


def _is_a_serial_number(words: Sequence[Word], at: int, before: Sequence[Span], topics: tuple[str, ...]) -> bool:
    """That of "approve 1405" or "ack move 7152" is neither a time nor a unit. That of "move 7152 to 9" is a unit."""
    if not before or not words[at].is_number or is_unit_of_time(words, at + 1) or text_at(words, at + 1) in ("-", "to"):
        return False
    if before[-1].words == "move":
        return len(before) > 1 and before[-2].sense is not Sense.FILLER
    if before[-1].sense in (Sense.CANCEL, Sense.CLEAR):
        return not _OPEN_WITH_A_WORD.isdisjoint(topics)
    return before[-1].sense in (Sense.APPROVE, Sense.DENY, Sense.MODIFY) or before[-1].words in _NUMBERING


def _time(
    view: View, words: Sequence[Word], at: int, before: Sequence[Span], topics: tuple[str, ...]
) -> tuple[TimePhrase, int] | None:
    """A time, unless its words are something else where they stand."""
    if "incident" in topics or (not before and not _OPEN_WITH_A_WORD.isdisjoint(topics)):
        return None  # "at 1200" is an address, and "clear 1" a command
    if not (found := time_at(words, at, view.now.astimezone(view.department.zone).date())):
        return None
    (phrase, end), last = found, before[-1].sense if before else None
    if last is Sense.CREW and words[at].is_number and phrase.minutes is None:
        return None  # "crew of 3 until 1800"
    if "move" in topics and words[at].text not in ("in", "eta"):
        number = words[at if last is Sense.TO and phrase.minutes is None else end - 1]
        if view.department.station_numbered(number.text):
            return None  # "from 2 to 9", "to 9 tomorrow"
    if before and _is_a_symptom(phrase, before[-1], words, end):
        return replace(phrase, role=Role.PAST), end
    # "Back in service at 1355" and "fixed an hour ago" are news: a status, and then a time.
    is_news = phrase.role is Role.PAST or has_just_passed(view, phrase)
    return None if is_news and table("time", "back").at(words, at) else found


def _is_a_symptom(phrase: TimePhrase, verb: Span, words: Sequence[Word], end: int) -> bool:
    """As in "leaking for 2 days" and "takes 5 minutes to build air"."""
    if verb.words in vocabulary()["time"]["taking"]:
        return text_at(words, end) == "to" and not table("time", "mending").at(words, end)
    return phrase.role is Role.LASTS and table("time", "going_on").at(words_of(verb.words), 0) is not None


def _shape(words: Sequence[Word], at: int) -> Sense:
    word = words[at]
    if word.text == "-" and word.joined and at + 1 < len(words) and words[at + 1].joined:
        return Sense.HYPHEN
    if word.is_number:
        return Sense.NUMBER
    if len(word.text) > 1 and word.text[0] in '"@':
        return Sense.QUOTATION if word.text[0] == '"' else Sense.PERSON
    is_emoji = len(word.text) > 2 and word.text[0] == word.text[-1] == ":"
    if is_emoji or not (word.text.isascii() or any(letter.isalnum() for letter in word.text)):
        return _MARKS.get(word.text, Sense.SYMBOL)
    return _MARKS.get(word.text, Sense.TEXT)
