"""The second step of reading: words become spans. At each word, the longest thing that can start there is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from commands.grammar.senses import Sense
from commands.grammar.spans import Sentence, Span
from commands.grammar.stations import station_at
from commands.grammar.time_phrases.parts import Role, TimePhrase
from commands.grammar.time_phrases.whole import time_at
from commands.grammar.times import has_just_passed
from commands.grammar.unit_phrases import type_at, unit_at
from commands.grammar.vocabulary import Phrases, senses, table
from commands.grammar.words import Word, words_of
from commands.view import View

_OPEN_WITH_A_WORD = frozenset({"page", "duty"})
_NUMBERED = frozenset({"move", "request", "req", "plan", "page", "#"})
_MARKS = {
    **dict.fromkeys(",-()", Sense.COMMA),
    **dict.fromkeys(".;!|•", Sense.STOP),
    **dict.fromkeys("*_~'", Sense.SYMBOL),
    ":": Sense.COLON,
    "?": Sense.QUESTION,
}


def mark(view: View, text: str, *topics: str) -> Sentence:
    """The text as spans, with the vocabulary of these topics."""
    words, phrases = words_of(text), senses(view.policy, topics)
    spans: list[Span] = []
    at = 0
    while at < len(words):
        span, at = max(_candidates(view, text, words, at, spans, phrases, topics), key=lambda found: found[1])
        spans.append(span)
    return Sentence(text, tuple(spans))


def _candidates(
    view: View,
    text: str,
    words: Sequence[Word],
    at: int,
    before: Sequence[Span],
    phrases: Phrases[Sense],
    topics: tuple[str, ...],
) -> Iterator[tuple[Span, int]]:
    """Each span that could start here, and where it ends. Of two as long, the first is taken."""

    def span(
        sense: Sense, end: int, units: tuple[str, ...] = (), station: str | None = None, time: TimePhrase | None = None
    ) -> tuple[Span, int]:
        folded = " ".join(word.text for word in words[at:end])
        return Span(sense, words[at].start, words[end - 1].end, folded, units, station, time), end

    phrase, unit = phrases.at(words, at), unit_at(view, text, words, at, before)
    # A radio code, 10-7, is no time and no number. Nor is O2 a unit, unless the roster says so.
    is_code = phrase is not None and any(word.is_number for word in words[at : phrase[1]])
    if unit and (unit[0] or not is_code):
        yield span(Sense.UNIT, unit[1], units=unit[0])
    if phrase:
        yield span(*phrase)
    if not is_code and (time := _time(view, words, at, before, topics)):
        yield span(Sense.TIME, time[1], time=time[0])
    if station := station_at(view, text, words, at):
        yield span(Sense.STATION, station[1], station=station[0])
    if end := type_at(words, at):
        yield span(Sense.UNIT_TYPE, end)
    if "incident" in topics and table("places", "street").at(words, at):
        yield span(Sense.STREET, at + 1)
    is_hyphen = words[at].text == "-" and words[at].joined and at + 1 < len(words) and words[at + 1].joined
    yield span(Sense.HYPHEN if is_hyphen else _shape(words[at]), at + 1)


def _takes_a_number(span: Span) -> bool:
    return span.sense in (Sense.APPROVE, Sense.DENY, Sense.MODIFY) or span.words in _NUMBERED


def _time(
    view: View, words: Sequence[Word], at: int, before: Sequence[Span], topics: tuple[str, ...]
) -> tuple[TimePhrase, int] | None:
    """A time, unless its words are something else where they stand."""
    if "incident" in topics or (not before and not _OPEN_WITH_A_WORD.isdisjoint(topics)):
        return None  # "at 1200" is an address, and "clear 1" a command
    if not (found := time_at(words, at, view.now.astimezone(view.department.zone).date())):
        return None
    (phrase, end), last = found, before[-1].sense if before else None
    if words[at].is_number and phrase.minutes is None and before and _takes_a_number(before[-1]):
        return None  # "approve 1005", "ack move 1405"
    if last is Sense.CREW and words[at].is_number and phrase.minutes is None:
        return None  # "crew of 3 until 1800"
    if "move" in topics and words[at].text not in ("in", "eta"):
        number = words[at if last is Sense.TO and phrase.minutes is None else end - 1]
        if view.department.station_numbered(number.text):
            return None  # "from 2 to 9", "to 9 tomorrow"
    if phrase.role is Role.LASTS and before and table("time", "going_on").at(words_of(before[-1].words), 0):
        return replace(phrase, role=Role.PAST), end
    # "Back in service at 1355" and "fixed an hour ago" are news: a status, and then a time.
    is_news = phrase.role is Role.PAST or has_just_passed(view, phrase)
    return None if is_news and table("time", "back").at(words, at) else found


def _shape(word: Word) -> Sense:
    if word.is_number:
        return Sense.NUMBER
    if len(word.text) > 1 and word.text[0] in '"@':
        return Sense.QUOTATION if word.text[0] == '"' else Sense.PERSON
    is_emoji = len(word.text) > 2 and word.text[0] == word.text[-1] == ":"
    if is_emoji or not (word.text.isascii() or any(letter.isalnum() for letter in word.text)):
        return _MARKS.get(word.text, Sense.SYMBOL)
    return _MARKS.get(word.text, Sense.TEXT)
