"""Which units a piece of text could name, as crews type them: Medic 5-1, medic 51, M51, M-5-1, eng 31, TO3."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from policies.roster import TYPE_WORDS, Service, Unit, unit_type

_WORD_FOR_ABBREVIATION = {
    "trk": "truck", "tk": "truck", "twr": "tower", "tw": "tower", "ldr": "ladder", "tkr": "tanker", "tnk": "tanker",
    "sqd": "squad", "bc": "battalion", "bn": "battalion", "ambo": "ambulance", "wgn": "wagon", "rsq": "rescue",
}  # fmt: skip
_ANY_AMBULANCE = ("a", "amb", "ambulance", "m", "med", "medic")
_APPARATUS_WORDS = frozenset(
    {*(word.replace(" ", "") for word in TYPE_WORDS), "rescue", "boat", "unit", "ems", *_WORD_FOR_ABBREVIATION}
) - {"pump"}


@dataclass(frozen=True, slots=True)
class Spelling:
    """A name without its case, spacing and punctuation: the words before its first number, and all from there on."""

    words: tuple[str, ...]
    number: tuple[str, ...]

    @property
    def head(self) -> str:
        return "".join(self.words)

    @property
    def tail(self) -> str:
        return "".join(self.number)


@lru_cache(maxsize=512)
def spelling(text: str) -> Spelling:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    parts = re.findall(r"\d+|[^\W\d_]+", plain)
    first = next((at for at, part in enumerate(parts) if part.isdigit()), len(parts))
    words = [part for at, part in enumerate(parts[:first]) if part != "and" or at in (0, first - 1)]
    number = parts[first:]
    if number:
        number[0] = number[0].lstrip("0") or "0"
    return Spelling(tuple(words), tuple(number))


class UnitNames:
    def __init__(self, units: Iterable[Unit], prefixes: Mapping[str, str]) -> None:
        self._units = {unit.name: unit for unit in units}
        self._prefixes = {spelling(short).head: spelling(word).head for short, word in prefixes.items()}
        self._by_tail: dict[str, list[tuple[Spelling, str]]] = defaultdict(list)
        for unit in self._units.values():
            for name in (unit.name, *unit.aliases):
                written = spelling(name)
                self._by_tail[written.tail].append((written, unit.name))
        self._heads = {written.words for entries in self._by_tail.values() for written, _ in entries}
        self._as_written = {unit.name.casefold(): unit.name for unit in self._units.values()}
        self.longest = max(map(len, self._units), default=0)
        self._openings = {
            opening
            for words in self._heads
            for whole in ("".join(words), "".join(words) + "s", "".join(word[0] for word in words))
            for opening in (whole[:length] for length in range(1, len(whole) + 1))
        } | {*self._prefixes, *_APPARATUS_WORDS, *(word + "s" for word in _APPARATUS_WORDS)}

    def may_start(self, word: str) -> bool:
        """A quick test of whether a name could start with this word, here or in any department."""
        return word in self._openings or (not word.isascii() and spelling(word).head in self._openings)

    def as_written(self, text: str) -> str | None:
        """The unit whose name this is, letter for letter."""
        return self._as_written.get(text.casefold())

    def exactly(self, text: str) -> list[str]:
        """The units whose name or alias this is, but for case, spacing and punctuation."""
        typed = spelling(text)
        entries = self._by_tail.get(typed.tail, ())
        return _without_repeats(
            unit for name, unit in entries if (name.head, name.number) == (typed.head, typed.number)
        )

    def fitting(self, text: str) -> list[str]:
        """Every unit that the text fits. Only exactly one is an answer."""
        if exact := self.exactly(text):
            return exact
        typed = spelling(text)
        if not typed.number:
            return []
        entries = [(name, unit) for name, unit in self._by_tail.get(typed.tail, ()) if self._fits(typed.head, name)]
        if len(typed.number) > 1:
            same = [(name, unit) for name, unit in entries if name.number == typed.number]
            # "Engine 3-1" may be Engine 31, but in "Engine 3 1 flat tire" the 1 is no part of a name.
            entries = same if same or re.search(r"\d\s+\w", text) else entries
        whole = [(name, unit) for name, unit in entries if name.head == typed.head]
        return _without_repeats(unit for _, unit in whole or entries)

    def fitting_code(self, code: str) -> list[str]:
        """The same for a dispatch system, which has codes of its own: A for every ambulance, TK for a tanker."""
        return self.fitting(code) or [unit.name for unit in self._units.values() if _abbreviates(code, unit)]

    def near(self, text: str) -> list[str]:
        """Units to offer for a text that fits none, likeliest first."""
        typed = spelling(text)
        everyone = [entry for entries in self._by_tail.values() for entry in entries]
        kind = unit_type(" ".join(typed.words))
        same_word = [(name, unit) for name, unit in everyone if typed.head and self._fits(typed.head, name)]
        longer = [unit for name, unit in same_word if name.tail.startswith(typed.tail)]
        same_number = [unit for _, unit in self._by_tail.get(typed.tail, ()) if typed.tail]
        same_kind = [unit for unit in same_number if kind and self._units[unit].type.service is kind.service]
        spelt = {name.head + name.tail: unit for name, unit in everyone}
        close = [spelt[key] for key in difflib.get_close_matches(typed.head + typed.tail, spelt, n=4, cutoff=0.7)]
        unknown_word = [] if same_word else same_number
        return _without_repeats(longer + same_kind or unknown_word or close or [unit for _, unit in same_word])[:6]

    def is_prefix(self, word: str) -> bool:
        """Whether a word is one that starts a unit's name, here or in any department."""
        head = spelling(word).head
        known = head in _APPARATUS_WORDS or head.removesuffix("s") in _APPARATUS_WORDS
        return bool(head) and (known or any(self._fits(head, Spelling(words, ())) for words in self._heads))

    def _fits(self, typed: str, name: Spelling) -> bool:
        if not typed or not name.words:
            return typed == name.head
        if typed in self._prefixes:
            return name.head.startswith(self._prefixes[typed])
        initials = "".join(word[0] for word in name.words)
        return name.head.startswith(_WORD_FOR_ABBREVIATION.get(typed, typed)) or typed in (initials, name.head + "s")


def _abbreviates(code: str, unit: Unit) -> bool:
    """The number must be exact."""
    sent, ours = spelling(code), spelling(unit.name)
    if not (sent.head and sent.number and sent.tail == ours.tail and len(sent.number) == 1):
        return False
    if sent.head in _ANY_AMBULANCE and unit.type.service is Service.AMBULANCE:
        return True
    return bool(re.match(".*".join(map(re.escape, sent.head)), ours.head))


def radio_name(name: str) -> str:
    """The short form that a dispatcher voices: A58 for Ambulance 58."""
    written = spelling(name)
    if not written.number:
        return name
    return "".join(word[0] for word in written.words).upper() + "-".join(written.number).upper()


def _without_repeats(units: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(units))
