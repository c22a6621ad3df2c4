"""Trying rules on the example, least risky first."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from policies.department import Department
from policies.mail.learning.candidates import Candidate, candidates, headings_above, labels_in
from policies.mail.learning.example import Spot, spots
from policies.mail.letters import Letter
from policies.mail.places import Sheet
from policies.mail.unit_lists import UnitFinder
from policies.mail.vocabulary import LABELS, LINKS, words_in
from policies.settings.mail import Format, Place


def same_units(some: Iterable[str], others: Iterable[str]) -> bool:
    return {unit.casefold() for unit in some} == {unit.casefold() for unit in others}


@dataclass(frozen=True)
class Trial:
    """The example, under the format as far as it has been learnt."""

    department: Department
    format: Format
    letter: Letter
    value_words: frozenset[str]

    def having(self, **keys: object) -> "Trial":
        return replace(self, format=self.format.model_copy(update=keys))

    def sheet(self) -> Sheet:
        sheet = Sheet(self.department, self.format, self.letter)
        sheet.fill()
        return sheet

    def spots(self, value: str) -> list[Spot]:
        return spots(value, self.letter.subject, Sheet(self.department, self.format, self.letter).body)

    def list_spots(self, units: Sequence[str]) -> list[Spot]:
        """Where these units stand together on one line."""
        found = []
        wanted = {unit.casefold() for unit in units}
        one = "|".join(map(re.escape, sorted(wanted, key=len, reverse=True)))
        together = re.compile(rf"(?<!\d)(?:{one})(?:(?: ?\([^()\n]*\))?[^\w\n]+(?:and )?(?:{one}))*(?!\w)", re.I)
        for text, in_subject in ((self.sheet().body, False), (self.letter.subject, True)):
            for match in together.finditer(text):
                if {unit.casefold() for unit in re.findall(one, match[0], re.I)} == wanted:
                    found.append(Spot(text, *match.span(), in_subject))
        return sorted(found, key=lambda spot: spot.lead[-1:].isalpha())[:12]  # only columns touch the word before

    def place_of(self, name: str, value: str) -> Place | None:
        known = self.sheet().values | {"sample": value}
        like = (
            re.sub(r"\d", "9", value)[:40]
            if name == "incident" or (name == "box" and re.search(r"\d", value))
            else None
        )
        options = [option for spot in self.spots(value) for option in candidates(name, spot, self.format, known)]
        for place in self._by_risk(options, like):
            if self.having(**{name: place}).sheet().values[name].casefold() == value.casefold():
                return place
        return None

    def place_of_units(self, units: Sequence[str]) -> Place | None:
        sheet = self.sheet()
        options = [o for spot in self.list_spots(units) for o in candidates("units", spot, self.format, sheet.values)]
        options += self._rows(units)
        like = _sample(UnitFinder(self.department, "E1"), units)
        for place in self._by_risk(options, like):
            if same_units(self.having(units=place).sheet().units, units):
                return place
        return None

    def _rows(self, units: Sequence[str]) -> Iterator[Candidate]:
        """Units that stand one to a line. It also reads a list on one line, so it wins under a heading."""
        for spot in (spot for unit in units[:30] for spot in self.spots(unit) if not spot.subject):
            for label, _, _ in labels_in(spot.lead)[-1:]:
                usual = LABELS.intersection(words_in(label))
                yield Candidate(0.9 if usual else 3.5, Place(label=label, one_per_line=True))
            for heading, risk in headings_above(spot):
                yield Candidate(risk - 0.1, Place(under=heading, one_per_line=True))
                yield Candidate(risk - 0.09, Place(label=heading, one_per_line=True))
            if len(units) > 1 and (word := re.search(r"[^\W\d_]{2,20}(?= $)", spot.lead)):
                yield Candidate(3.4, Place(after=word[0], one_per_line=True))
        yield Candidate(2.2, Place(one_per_line=True))

    def _by_risk(self, options: Iterable[Candidate], like: str | None) -> list[Place]:
        """No rule may rest on a value, which will be another next time."""
        places = []
        for option in sorted(options, key=lambda option: option.risk):
            place = option.place
            if not any(map(self._is_a_value, filter(None, (place.label, place.under, place.after)))):
                before = tuple(phrase for phrase in place.before if not self._is_a_value(phrase))
                places.append(place.model_copy(update={"before": before, "like": like}))
        return list(dict.fromkeys(places))

    def _is_a_value(self, phrase: str) -> bool:
        words = set(words_in(re.sub(r"\{\w+\}", " ", phrase))) - LABELS - LINKS
        return not phrase.endswith((":", "=")) and bool(words & self.value_words)


def _sample(usual: UnitFinder, units: Sequence[str]) -> str:
    """A unit to go by: one that is not written in the usual way, as E91 is, if there is any."""
    odd = (unit for unit in units if re.search(r"\d", unit) and (" " in unit or not any(usual.runs(unit))))
    return next(odd, units[0])[:40]
