"""Stations as people type them: 9, station 9, sta. 09, #station-9, or by name."""

from collections.abc import Sequence

from commands.change import Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import Sentence
from commands.grammar.vocabulary import table
from commands.grammar.words import Word, text_at, words_of
from commands.view import View
from policies.wording import listed

LONGEST_NAME = 5  # words


def station_at(view: View, text: str, words: Sequence[Word], at: int) -> tuple[str | None, int] | None:
    """The word "station" and a name, and where they end. A number that no station has gives None for its id."""
    if not table("places", "station").at(words, at):
        return None
    first = at + 1 + (text_at(words, at + 1) in (".", "-", "#"))
    for end in range(min(first + LONGEST_NAME, len(words)), first, -1):
        if words[end - 1].text.isalnum() and (station := _named(view, text, words[first:end])):
            return station, end
    return (None, first + 1) if text_at(words, first).isdecimal() else None


def find_station(view: View, text: str) -> str | None:
    """The station that the whole text names."""
    text = text.strip(" .,;:!")
    words = words_of(text.removeprefix("#") if text[1:2].isdecimal() else text)
    if not words or len(words) > 2 * LONGEST_NAME:
        return None
    if channel := [s.id for s in view.department.stations.values() if s.channel == text.casefold()]:
        return channel[0] if len(channel) == 1 else None
    prefixed = station_at(view, text, words, int(words[0].text == "#"))
    return _named(view, text, words) or (prefixed[0] if prefixed and prefixed[1] == len(words) else None)


def _named(view: View, text: str, words: Sequence[Word]) -> str | None:
    if len(words) == 1 and (station := view.department.station_numbered(words[0].text)):
        return station
    name = text[words[0].start : words[-1].end].casefold()
    fits = [station.id for station in view.department.stations.values() if station.name.casefold() == name]
    return view.department.station_numbered(name) or (fits[0] if len(fits) == 1 else None)


def read_station(view: View, text: str) -> str:
    if (station := find_station(view, text)) is not None:
        return station
    known = view.department.own_stations
    some = listed(known) if len(known) <= 20 else ", ".join(known[:20]) + " …"
    raise Refusal("units.no_station", text=text.strip(" ."), stations=some)


def opening_station(view: View, sentence: Sentence) -> tuple[str, int] | None:
    """The station that these spans start with, where one is expected, and how many spans name it."""
    name = sentence[:LONGEST_NAME].until(Sense.COMMA, Sense.COLON, Sense.AND)
    for length in range(len(name), 0, -1):
        if name[length - 1].sense is not Sense.STOP and (station := find_station(view, name[:length].typed)):
            return station, length
    return None
