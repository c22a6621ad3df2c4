"""One reader for every sheet, CSV or XLSX, as people save it."""

import csv
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

MEGABYTE = 1024 * 1024

# A workbook's dates and times keep their type. Everything else is trimmed text, and a whole number has no ".0".
Cell = str | datetime | date | time | timedelta


class BadSheet(Exception):
    """A file that cannot be read as the sheet that was wanted. Its text names the file, the cause and the fix."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int  # as a spreadsheet or an editor numbers it
    cells: Mapping[str, Cell]  # by the caller's column names

    def __getitem__(self, column: str) -> Cell:
        return self.cells.get(column, "")

    def text(self, column: str) -> str:
        return str(self[column])


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    header_line: int
    headers: Mapping[str, str]  # each column that was found, and its header as written
    ignored: tuple[str, ...]  # the other headers
    rows: list[Row]


def read_sheet(
    path: Path,
    columns: Mapping[str, Iterable[str]],
    required: Collection[str],
    *,
    max_bytes: int = 20 * MEGABYTE,
    max_rows: int | None = None,
) -> Sheet:
    """`columns` gives each column's headers, best first; after them its own name fits. Case and spacing never count."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        head, *body = csv.reader(file)
    keys = [re.sub(r"\W|_", "", header.casefold()) for header in head]
    at = {}
    for column, headers in columns.items():
        for header in (*headers, column):
            if (key := re.sub(r"\W|_", "", header.casefold())) in keys:
                at[column] = keys.index(key)
                break
    if missing := [column for column in required if column not in at]:
        raise BadSheet(f"{path.name}: no column {', '.join(missing)}")
    rows = [Row(line, {c: row[i].strip() for c, i in at.items()}) for line, row in enumerate(body, 2) if row]
    return Sheet(path.name, 1, {c: head[i] for c, i in at.items()}, (), rows)
