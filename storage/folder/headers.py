"""Which row of a sheet is its header, and which column is which."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import islice

# A workbook's dates and times keep their type. Everything else is trimmed text, and a whole number has no ".0".
Cell = str | datetime | date | time | timedelta
Record = tuple[int, Sequence[Cell]]  # a line number and its cells

_TITLE_ROWS = 40


@dataclass(frozen=True, slots=True)
class Header:
    line: int
    written: Sequence[str]
    positions: Mapping[str, int]
    missing: Sequence[str]

    @property
    def fit(self) -> tuple[int, int, int]:
        """Greater for the likelier header. Where no row fits at all, the widest is the one to show."""
        return -len(self.missing), len(self.positions), 0 if self.positions else sum(map(bool, self.written))

    def is_doubled(self, at: int) -> bool:
        return [key(name) for name in self.written].count(key(self.written[at])) > 1


def key(header: str) -> str:
    """A header without its case, spacing, punctuation, or a hint in brackets: "Reserve (Y/N)" is "reserve"."""
    plain = unicodedata.normalize("NFKC", header[:200]).casefold()
    return re.sub(r"[\W_]", "", re.sub(r"(?<=.)[(\[].*[)\]]", "", plain))


def likeliest(records: Iterator[Record], columns: Mapping[str, Iterable[str]], required: Collection[str]) -> Header:
    wanted = {column: [key(header) for header in (*headers, column)] for column, headers in columns.items()}
    candidates = (_header(line, cells, wanted, required) for line, cells in islice(records, _TITLE_ROWS))
    return max(candidates, key=lambda header: header.fit, default=Header(0, (), {}, list(required)))


def _header(line: int, cells: Sequence[Cell], wanted: Mapping[str, list[str]], required: Collection[str]) -> Header:
    written = [" ".join(str(cell).split()) for cell in cells]
    keys = [key(header) for header in written]
    positions: dict[str, int] = {}
    # Every column's best header is placed before any column's second best.
    choices = sorted((rank, column, name) for column, names in wanted.items() for rank, name in enumerate(names))
    for rank, column, name in choices:
        if column not in positions and name in keys and (rank == 0 or keys.index(name) not in positions.values()):
            positions[column] = keys.index(name)
    return Header(line, written, positions, [column for column in required if column not in positions])
