"""A roster being read. A bad cell is noted and the reading goes on, so that every problem is found in one pass."""

import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from policies.checks.findings import Severity, nearest, quoted, some
from storage.folder.cells import BadCell, looks_like_a_date, means_nothing, tidy, words
from storage.folder.files import find
from storage.folder.problems import BadFile, Problem
from storage.folder.sheets import Row, Sheet, read_sheet

T = TypeVar("T")

_LONGEST_NAME = 80
_FORMULA_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#+)")


@dataclass(frozen=True, slots=True)
class Layout:
    file: str
    columns: Mapping[str, str]  # each column's other headers, with commas between
    required: tuple[str, ...]
    max_rows: int
    optional: bool = False
    newer: tuple[str, ...] = ()  # columns that the first release ignored


class Roster:
    def __init__(self, folder: Path, layout: Layout, problems: list[Problem]) -> None:
        self.file = layout.file
        self.readable = False
        self.entries: list[Entry] = []
        self.lines: dict[str, int] = {}  # where each station, unit or person is
        self._problems = problems
        self._claims: dict[Hashable, tuple[int, str]] = {}
        try:
            self._read(folder, layout)
        except BadFile as bad:
            problems.append(bad.problem)

    def report(self, line: int | None, fault: str, fix: str, severity: Severity = Severity.FATAL) -> None:
        self._problems.append(Problem(self.file, line, fault, fix, severity))

    def earlier(self, key: Hashable, line: int, name: str) -> str | None:
        """Claims something that only one row may have. If another row has it, says which."""
        first_line, first_name = self._claims.setdefault(key, (line, name))
        return None if first_line == line else f"{first_name} on line {first_line}"

    def _read(self, folder: Path, layout: Layout) -> None:
        columns = {column: [column, *filter(None, others.split(", "))] for column, others in layout.columns.items()}
        path = find(folder, layout.file)
        sheet = read_sheet(path, columns, layout.required, max_rows=layout.max_rows, newer=layout.newer)
        self.file = sheet.name
        self._problems.extend(sheet.warnings)
        self._note_ignored(sheet, layout)
        for row in sheet.rows:
            if any(words(row.text(column)) in ("total", "totals", "grand total") for column in layout.required):
                self.report(row.line, "This row of totals is ignored.", "Nothing needs doing.", Severity.NOTE)
                continue
            if row.overlong:
                fault = "The row has more cells than the header, so its values may be in the wrong columns."
                self.report(row.line, fault, "Put quotation marks around any value that holds a comma.")
            self.entries.append(Entry(self, row))
        if not self.entries and not layout.optional:
            raise BadFile(self.file, "There are no rows below the header.", "Add at least one.", sheet.header_line)
        self.readable = True

    def _note_ignored(self, sheet: Sheet, layout: Layout) -> None:
        absent = [column for column in layout.columns if column not in sheet.headers]
        meant = {header: column for header in sheet.ignored[:100] if (column := nearest(header, absent, 0.75))}
        for header, column in meant.items():
            fix = f'If it is meant for "{column}", rename it.'
            self.report(sheet.header_line, f"The column {quoted(header)} is ignored.", fix, Severity.WARNING)
        if others := [quoted(header) for header in sheet.ignored if header not in meant]:
            fix = f"The columns that are read: {', '.join(layout.columns)}."
            self.report(sheet.header_line, f"Unknown columns are ignored: {some(others)}.", fix, Severity.NOTE)


@dataclass(frozen=True, slots=True)
class Entry:
    """One row of a roster."""

    roster: Roster
    row: Row

    @property
    def line(self) -> int:
        return self.row.line

    def report(self, fault: str, fix: str, severity: Severity = Severity.FATAL) -> None:
        self.roster.report(self.line, fault, fix, severity)

    def is_blank(self, column: str) -> bool:
        return means_nothing(tidy(self.row.text(column)))

    def get(self, column: str, parse: Callable[[str], T], severity: Severity = Severity.FATAL) -> T | None:
        """None for a blank cell, and for a bad one, which is reported."""
        text = tidy(self.row.text(column))
        if means_nothing(text):
            return None
        try:
            if _FORMULA_ERROR.fullmatch(text):
                raise BadCell("is a spreadsheet's error, not a value", "Mend the formula, or type the value.")
            if not isinstance(self.row[column], str) or looks_like_a_date(text):
                fix = "A spreadsheet does that to the likes of 5-1. Format the column as text, and type it again."
                raise BadCell("has been turned into a date or a time", fix)
            return parse(text)
        except BadCell as bad:
            self.report(f"{column} {quoted(text)} {bad.fault}.", bad.fix, severity)
            return None

    def need(self, column: str, parse: Callable[[str], T], severity: Severity = Severity.FATAL) -> T | None:
        if self.is_blank(column):
            self.report(f"{column} is blank.", "Fill it in, or delete the row.", severity)
        return self.get(column, parse, severity)

    def secret(self, column: str, parse: Callable[[str], str]) -> str:
        """A bad one is left out, and reported without its value."""
        try:
            return "" if self.is_blank(column) else parse(tidy(self.row.text(column)))
        except BadCell as bad:
            self.report(f"{column} {bad.fault}.", bad.fix, Severity.LEFT_OUT)
            return ""

    def text(self, column: str) -> str:
        return self.get(column, str) or ""


def nameable(text: str) -> str:
    """A name that people will have to type."""
    if not words(text):
        raise BadCell("has no letter or digit", "Write a name that can be typed.")
    if len(text) > _LONGEST_NAME:
        raise BadCell(f"is longer than {_LONGEST_NAME} characters", "Write the name as it is said on the radio.")
    return text
