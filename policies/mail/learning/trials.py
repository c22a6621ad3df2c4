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
from policies.mail.vocabulary import LABELS, words_in
from policies.settings.mail import Format, Place


def same_units(some: Iterable[str], others: Iterable[str]) -> bool:
    return {unit.casefold() for unit in some} == {unit.casefold() for unit in others}


@dataclass(frozen=True)
class Trial:
    """The example, under the format as far as it has been learnt."""

    department: Department
    format: Format
    letter: Letter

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
        together = re.compile(rf"(?<!\w)(?:{one})(?:(?: ?\([^()\n]*\))?[^\w\n]+(?:and )?(?:{one}))*(?!\w)", re.I)
        for text, in_subject in ((self.sheet().body, False), (self.letter.subject, True)):
            for match in together.finditer(text):
                if {unit.casefold() for unit in re.findall(one, match[0], re.I)} == wanted:
                    found.append(Spot(text, *match.span(), in_subject))
        return found[:12]

    def place_of(self, name: str, value: str) -> Place | None:
        known = self.sheet().values | {"sample": value}
        like = (
            re.sub(r"\d", "9", value)[:40]
            if name == "incident" or (name == "box" and re.search(r"\d", value))
            else None
        )
        options = [option for spot in self.spots(value) for option in candidates(name, spot, self.format, known)]
        for place in _by_risk(option.plus(0, {"like": like}) for option in options):
            if self.having(**{name: place}).sheet().values[name].casefold() == value.casefold():
                return place
        return None

    def place_of_units(self, units: Sequence[str]) -> Place | None:
        sheet = self.sheet()
        options = [o for spot in self.list_spots(units) for o in candidates("units", spot, self.format, sheet.values)]
        options += self._rows(units)
        like = _sample(UnitFinder(self.department, "E1"), units)
        for place in _by_risk(option.plus(0, {"like": like}) for option in options):
            if same_units(self.having(units=place).sheet().units, units):
                return place
        return None

    def _rows(self, units: Sequence[str]) -> Iterator[Candidate]:
        """Units that stand one to a line. It also reads a list on one line, so it wins under a heading."""
        for spot in (spot for unit in units[:30] for spot in self.spots(unit) if not spot.subject):
            for label, _, _ in labels_in(spot.lead)[-1:]:
                yield Candidate(
                    0.9 if LABELS.intersection(words_in(label)) else 2.5, Place(label=label, one_per_line=True)
                )
            for heading, distance in headings_above(spot):
                usual = bool(LABELS.intersection(words_in(heading)))
                risk = (0.1 if usual else 1.8 if heading.endswith(":") or distance == 1 else 3) + distance / 50
                yield Candidate(risk, Place(under=heading, one_per_line=True))
                yield Candidate(risk + 0.05, Place(label=heading, one_per_line=True))
        yield Candidate(2.2, Place(one_per_line=True))


def _by_risk(options: Iterable[Candidate]) -> list[Place]:
    return list(dict.fromkeys(option.place for option in sorted(options, key=lambda option: option.risk)))


def _sample(usual: UnitFinder, units: Sequence[str]) -> str:
    """A unit to go by: one that is not written in the usual way, as E91 is, if there is any."""
    odd = (unit for unit in units if re.search(r"\d", unit) and (" " in unit or not any(usual.runs(unit))))
    return next(odd, units[0])[:40]
