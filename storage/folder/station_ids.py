"""Which station another file means by 01, 1.0, Station 1 or its name."""

import re
from collections import Counter
from collections.abc import Collection

from policies.checks.findings import some
from policies.roster import Station
from storage.folder.cells import BadCell, folded, plain_number, words

_TITLE = re.compile(
    r"(?<![^\W_])(?:(?:fire )?station|sta|stn)\.?[ #-]*(?:no\.? ?)?(?=\d|(?<=[ #-])\w{1,3}\b)|#(?=\d)", re.I
)


def station_id(text: str) -> str:
    """The id as a clean roster has it."""
    title = _TITLE.match(text := text.removeprefix("'"))
    bare = plain_number(text[title.end() :] if title else text)
    return (bare.lstrip("0") or "0") if bare.isdecimal() else bare


def station_key(text: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)| ", "", folded(station_id(text)))


class StationIds:
    """With no stations, because their file could not be read, every reference is taken on trust."""

    def __init__(self, stations: Collection[Station], file: str) -> None:
        self._ids = {station_key(station.id): station.id for station in stations}
        namesakes = Counter(words(station.name) for station in stations)
        self._named = {name: s.id for s in stations if (name := words(s.name)) and namesakes[name] == 1}
        self._file = file
        self.fix = f"Add it there, or write one of: {some(self._ids.values(), 20)}."

    def find(self, text: str) -> str | None:
        if not self._ids:
            return station_id(text)
        return self._ids.get(station_key(text)) or self._named.get(words(text))

    def one(self, text: str) -> str:
        if (station := self.find(text)) is None:
            raise BadCell(self.absent, self.fix)
        return station

    @property
    def absent(self) -> str:
        return f"is not in {self._file}"

    def split(self, text: str) -> list[str]:
        """The references in a list, with spaces, commas or semicolons between them."""
        pieces = [piece.strip() for piece in re.split(r"[,;/|>&]| and ", plain_number(text))]
        whole = {piece for piece in pieces if " " in piece and not re.search(r"\d \d", piece) and self.find(piece)}
        return [each for piece in pieces for each in ([piece] if piece in whole else _TITLE.sub("", piece).split())]
