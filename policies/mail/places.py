"""Following a format's rules to the values in one message."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from policies.department import Department
from policies.mail import layout, looks
from policies.mail.letters import Letter
from policies.mail.unit_lists import MOST_UNITS, UnitFinder
from policies.settings.mail import FIELDS, Format, Place

LONGEST_VALUE = 200
FURTHEST_MOVE = 4  # fields by which a value may have moved
_ANY_NUMBER = re.compile(r"[#\[(]?((?=[\w/.-]{0,30}\d)\w(?:[\w/.-]{0,38}\w)?)")
_LINE_START = re.compile(rf"(?:[\s*•-]|{looks.DATE}|{looks.TIME}){{0,40}}")
_ANY_LABEL = re.compile(r" [^\W\d_]{2,30}: ")
_NEXT_LABEL = re.compile(rf"[A-Za-z][A-Za-z #/]{{0,30}}:$|{looks.LABEL}")


@dataclass
class Sheet:
    """One letter under one format. `values` fills as its fields are read."""

    department: Department
    format: Format
    letter: Letter
    values: dict[str, str] = field(default_factory=dict)
    units: tuple[str, ...] = ()

    @cached_property
    def body(self) -> str:
        return layout.unwrapped(self.letter.text) if self.format.unwrap else self.letter.text

    def fill(self) -> None:
        places = self.format.places
        for name in (name for name in FIELDS if name in places):
            if name == "units":
                self.units, self.values[name] = self.units_at(places[name])
            else:
                self.values[name] = self.value_at(name, places[name])

    def finder(self, place: Place | None) -> UnitFinder:
        return UnitFinder(self.department, (place and place.like) or "E1")

    def text_for(self, place: Place) -> str:
        text = self.letter.subject if place.subject else self.body
        return "".join(layout.lines_of(text)[place.line - 1 : place.line]) if place.line else text

    def value_at(self, name: str, place: Place) -> str:
        text, opened, ended = self._narrowed(name, place)
        if name == "incident" or (name == "box" and place.like):
            found = looks.number_like(place.like).search(text) if place.like else None
            if not found and (place.label or place.under or not place.like) and (loose := _ANY_NUMBER.match(text)):
                return loose[1]
            return found[0] if found and (found.start() < 2 or not place.after) else ""
        if place.before and not ended:
            text = _ANY_LABEL.split(text, maxsplit=1)[0]  # a field that the example did not have
        # Free text runs on into the notes, which must not be kept as part of a value whose end was not found.
        in_free_text = name in ("address", "type") and place.before and not place.enclosed
        if (place.by_look or in_free_text) and not (opened and ended):
            if name == "address":
                text = looks.address_in(text, at_start=opened) or (text if opened else "")
            else:
                text = looks.call_in(text, at_start=opened, at_end=ended) or (text if opened else "")
        return " ".join(text.partition("\n")[0].split()).strip(",;|")[:LONGEST_VALUE].strip()

    def units_at(self, place: Place) -> tuple[tuple[str, ...], str]:
        """The units, and the text that lists them."""
        finder = self.finder(place)
        if place.one_per_line:
            return tuple(dict.fromkeys(islice(self._units_in_rows(place, finder), MOST_UNITS))), ""
        text = self._narrowed("units", place)[0]
        if place.enclosed:
            return tuple(dict.fromkeys((*finder.in_field(text), *self._run_on(place, finder)))), text
        for taken in filter(None, (self.values.get("incident"),)):
            text = text.replace(taken, "\n")
        run = finder.in_free_text(text)
        return (tuple(dict.fromkeys(run.units)), text[run.start : run.end]) if run else ((), "")

    def says(self, place: Place) -> bool:
        """In a body, with no place given, the words must begin a line: notes may hold any word."""
        text, opened, _ = self._narrowed("says", place)
        words = looks.pattern(place.says or " ", self.values)
        if place.subject or place.enclosed or place.line:
            for value in filter(None, (self.values.get("address"),)):
                text = text.replace(value, " ")
            return bool(words.search(text))
        lines = [text] if place.after and opened else layout.lines_of(text)
        return any(words.match(line.lstrip(" \t*-=[(<")) for line in lines)

    def _narrowed(self, name: str, place: Place) -> tuple[str, bool, bool]:
        """The text at a place, and whether its start and its end are marked."""
        text = self._enclosed(name, place)
        opened = place.enclosed or not (place.after or place.by_look)
        if place.after and (found := looks.find(place.after, text, self.values)):
            text, opened = text[found.end() :].lstrip(" \t"), True
        elif place.after and not (place.enclosed or place.by_look):
            return "", False, False
        ends = [self._start_of(phrase, text) for phrase in place.before]
        end = min((at for at in ends if at is not None), default=None)
        return text[:end].strip(), opened, end is not None and end == ends[0]

    def _start_of(self, phrase: str, text: str) -> int | None:
        """A value that fills its column touches the next label."""
        if found := looks.find(phrase, text, self.values):
            return found.start()
        return text.index(phrase) if phrase.endswith(":") and len(phrase) > 3 and phrase in text else None

    def _enclosed(self, name: str, place: Place) -> str:
        text = self.text_for(place)
        if place.label:
            found = layout.labelled(place.label, text)
            text = layout.value_after(text, found[0].end()) if found else ""
        if place.under:
            found = layout.labelled(place.under, text)
            cell = next((cell for row, cell in layout.column_under(found[0]) if row.strip()), "") if found else ""
            text = "" if _NEXT_LABEL.match(cell) else cell
        if place.field:
            fields = layout.fields_of(text, self.format.separator or "\n")
            at = self._field_now(name, place, fields)
            text = fields[at] if 0 <= at < len(fields) else ""
        if place.from_column:
            shift = self._columns_moved(place, text)
            text = text[max(0, place.from_column - 1 + shift) : place.to_column and place.to_column + shift]
            text = text.strip().partition("   ")[0] if name in ("address", "type") else text  # the rest is another's
        return text

    def _columns_moved(self, place: Place, line: str) -> int:
        """A longer station's name at the head of a line moves every column as far as the incident's number."""
        number = self.format.incident
        if not (number and number.like and number.from_column and number.line == place.line):
            return 0
        found = looks.number_like(number.like).search(line)
        return found.start() + 1 - number.from_column if found else 0

    def _field_now(self, name: str, place: Place, fields: list[str]) -> int:
        """Some systems leave out an empty field, which moves the rest. Then a value is known by its look."""
        taught = (place.field or 1) - 1
        likeness = self._likeness(name, place)
        if self.format.fields is None or name == "says":
            return taught
        if name in ("incident", "units", "address"):
            return _likeliest(
                fields, taught, likeness, least=1 + (name == "address" and len(fields) == self.format.fields)
            )
        moves = {
            (other.field or 1) - 1: self._field_now(each, other, fields)
            for each, other in self.format.places.items()
            if each in ("incident", "units", "address") and other.field and other.subject == place.subject
        }
        # It has moved as far as one of its neighbours, most likely the nearest.
        moves = {-1: -1, self.format.fields: len(fields)} | moves
        nearest = sorted(moves, key=lambda was: (abs(was - taught), was == self.format.fields))
        options = [taught + moves[was] - was for was in nearest]
        free = [at for at in options if 0 <= at < len(fields) and (at not in moves.values() or taught in moves)]
        return max(free, key=lambda at: likeness(fields[at]), default=-1)

    def _likeness(self, name: str, place: Place) -> Callable[[str], int]:
        def trimmed(text: str) -> str:
            found = looks.find(place.after, text, self.values) if place.after else None
            return text[found.end() :].strip() if found else text

        if name == "units":
            return lambda text: self.finder(place).likeness(trimmed(text))
        if sample := place.like:
            number = looks.number_like(sample)
            return lambda text: (
                2 if number.fullmatch(trimmed(text)) else int(len(sample) > 5 and bool(number.search(text)))
            )
        return lambda text: (looks.address_likeness if name == "address" else looks.call_likeness)(trimmed(text))

    def _run_on(self, place: Place, finder: UnitFinder) -> Iterator[str]:
        """A long list goes on over the lines below its label."""
        found = layout.labelled(place.label, self.text_for(place)) if place.label and not place.before else []
        for line in islice(layout.lines_below(found[0].string, found[0].end()), MOST_UNITS) if found else ():
            run = next(finder.runs(line), None)
            if not run or (line[: run.start] + line[run.end :]).strip(" \t,;"):
                break
            yield from run.units

    def _units_in_rows(self, place: Place, finder: UnitFinder) -> Iterator[str]:
        text = self.text_for(place)
        if place.under:
            for heading in layout.labelled(place.under, text)[:1]:
                yield from finder.in_rows(layout.column_under(heading))
        elif place.label:
            for label in layout.labelled(place.label, text):
                beside = tuple(finder.in_rows([("", layout.value_after(text, label.end()))]))
                yield from beside
                below = ((row, row) for row in layout.lines_below(text, label.end()))
                yield from finder.in_rows(below, begun=bool(beside))
        else:
            for line in layout.lines_of(text):
                found = looks.find(place.after, line, {}) if place.after else _LINE_START.match(line)
                run = next(finder.runs(line[found.end() :].lstrip()), None) if found else None
                if run and run.start == 0 and run.units[0] != self.values.get("incident"):
                    yield from run.units


def _likeliest(fields: list[str], taught: int, likeness: Callable[[str], int], least: int) -> int:
    near = range(max(0, taught - FURTHEST_MOVE), min(len(fields), taught + FURTHEST_MOVE + 1))
    best = max(near, key=lambda at: (likeness(fields[at]), -abs(at - taught)), default=taught)
    return best if best < len(fields) and likeness(fields[best]) >= least else taught
