"""Units in a message: where a list of them stands, and which of ours each one is."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from policies.department import Department
from policies.mail.looks import TIME
from policies.mail.vocabulary import LABELS, ROOMS, ROUTES, words_in

MOST_UNITS = 200
_WORD = re.compile(r"(?<![^\W_])(?<!\d[:.])[^\W_]{1,20}+(?:-[^\W_]{1,12}+){0,3}+(?![^\W_]|:\d|[./]\d\d?[./])")
_NUMBER = re.compile(r"\d{1,4}(?:-\d{1,2})?[A-Z]?")
_CALL_SIGN = re.compile(r"(?:\w{1,6}-)?\d{0,4}[A-Za-z]{1,10}-?\d{1,5}(?:-\d{1,3})?[A-Za-z]{0,2}")
_BETWEEN = re.compile(r"(?: ?\([^()\n]{0,30}\))?[ ,;/+&|*\"'\[\]()]{1,12}(?:(?i:and) )?")
_UNNUMBERED = re.compile(r"[A-Z][A-Z-]{1,11}")
_AGENCY = re.compile(r"(?:[,;] ?(?:and )?| and )((?:[A-Z][A-Za-z.]{1,15} ){1,2})")  # as in ", Montgomery Engine 71"


@dataclass(frozen=True, slots=True)
class Run:
    """Units that stand one after another."""

    units: tuple[str, ...]
    start: int
    end: int


def roster_unit(department: Department, written: str) -> str | None:
    """None for a neighbour's unit."""
    fitting = department.names.fitting_code(written)
    return fitting[0] if len(fitting) == 1 else None


@dataclass(frozen=True, slots=True)
class UnitFinder:
    department: Department
    like: str  # one unit of the example, which shows whether names are bare numbers or hold a space

    def runs(self, text: str) -> Iterator[Run]:
        units: list[str] = []
        start = end = 0
        for first, last in self._spans(text):
            if units and " " in self.like and (agency := _AGENCY.fullmatch(text, end, first)):
                first = first if _BETWEEN.fullmatch(text, end, first) else agency.start(1)
            if units and (not _BETWEEN.fullmatch(text, end, first) or len(units) >= MOST_UNITS):
                yield Run(tuple(units), start, end)
                units = []
            start, end = start if units else first, last
            units.append(text[first:last])
        if units:
            yield Run(tuple(units), start, end)

    def in_free_text(self, text: str) -> Run | None:
        """The first list with one of ours in it; failing that, the first."""
        runs = list(self.runs(text))
        ours = (run for run in runs[:MOST_UNITS] if any(roster_unit(self.department, unit) for unit in run.units))
        return next(ours, runs[0] if runs else None)

    def in_field(self, text: str) -> tuple[str, ...]:
        """Where the field holds only a list, an item with no number, such as HAZMAT, is a unit too."""
        units: list[str] = []
        items = [item.strip(" \"'[]") for item in re.split("[,;]", text)[:MOST_UNITS]]
        for item in filter(None, items):
            run = next(self.runs(item), None)
            if run and run.end == len(item) and re.fullmatch(r"[A-Za-z]{2,15} ", item[: run.start]):
                units.append(item)  # with its agency, as "PG E11"
            elif run and (not units or run.start == 0):
                units += run.units
                if re.search(r"\w", re.sub(r"\([^()]*\)", "", item[run.end :])):
                    break
            elif len(items) > 1 and re.fullmatch(r"[A-Z][A-Z\d-]{1,11}|\d{1,5}\w{0,3}|[A-Za-z ]{2,20} \d{1,4}", item):
                units.append(item)
            else:
                break
        return tuple(units)

    def in_rows(self, rows: Iterable[tuple[str, str]], *, begun: bool = False) -> Iterator[str]:
        """The unit that starts each row's cell, until one has none. A heading or a blank line may come first."""
        doubtful: list[str] = []  # names with no number, which count only if a time or another unit follows
        lead_of_note = r"[^\W\d_]{3}"  # what shows that a row is a note
        for count, (row, cell) in enumerate(islice(rows, MOST_UNITS)):
            head = re.split(r"\t|  ", cell.strip())[0]
            run = next(self.runs(head), None) or next(self.runs(cell.strip()), None)
            if run and not re.search(lead_of_note, cell.strip()[: run.start]):
                if run.start == 0 and not begun:
                    lead_of_note = r"\w"  # the units stand first in this list, so "09:15 E31 DELAYED" is none of it
                yield from (*doubtful, *run.units)
                begun, doubtful = True, []
            elif _UNNUMBERED.fullmatch(head) and (begun or head != row.strip()) and re.search(TIME, row):
                yield head
            elif _UNNUMBERED.fullmatch(head) and begun and not doubtful and head.casefold() not in LABELS:
                doubtful.append(head)
            elif begun or count > 1 or cell.rstrip().endswith(":"):
                return

    def likeness(self, text: str) -> int:
        """2 for a field that is a list with one of ours in it, 1 for any other list."""
        run = next(self.runs(text), None)
        if not run or run.start > 1 or re.match(r" \w", text[run.end :]):
            return 0
        return 1 + any(roster_unit(self.department, unit) for unit in run.units)

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        before: re.Match[str] | None = None
        for word in _WORD.finditer(text):
            previous, before = before, word
            gap = text[previous.end() : word.start()] if previous else ""
            if previous and previous[0].casefold() in ROOMS and len(gap) < 4 and not gap.strip(" .#:"):
                continue
            if _NUMBER.fullmatch(word[0]):
                if previous and gap == " " and self._starts_name(previous[0], word[0]):
                    yield previous.start(), word.end()
                elif self.like[0].isdigit() and _NUMBER.fullmatch(self.like):
                    yield word.span()
            elif self._is_unit(word[0]):
                yield word.span()

    def _starts_name(self, word: str, number: str) -> bool:
        if not word.isalpha():
            return False
        if " " in self.like:
            return self.department.names.is_prefix(word) or bool(self.department.names.fitting(f"{word} {number}"))
        return len(word) > 2 and bool(self.department.names.exactly(f"{word} {number}"))

    def _is_unit(self, word: str) -> bool:
        if _CALL_SIGN.fullmatch(word):
            return words_in(re.sub(r"\d", " ", word))[0] not in ROUTES or bool(self.department.names.exactly(word))
        if self.like[0].isdigit() and re.fullmatch(r"\d{1,4}-?[A-Z]{1,4}", word):
            return True
        return word.isupper() and bool(self.department.names.exactly(word))
