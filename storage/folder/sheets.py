"""One reader for every sheet, CSV or XLSX, as people save it."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from policies.checks.findings import nearest, quoted, some
from storage.folder import delimited
from storage.folder.decoding import decode
from storage.folder.files import LARGEST_FILE, MEGABYTE, contents
from storage.folder.headers import Cell, Header, Record, key, likeliest
from storage.folder.problems import BadFile, Problem

__all__ = ["MEGABYTE", "BadSheet", "Cell", "Columns", "Row", "Sheet", "read_sheet"]

BadSheet = BadFile
Columns = Mapping[str, Iterable[str]]

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAMPLE = 100_000


@dataclass(frozen=True, slots=True)
class Row:
    line: int  # as a spreadsheet or an editor numbers it
    cells: Mapping[str, Cell]  # by the caller's column names
    overlong: bool = False  # it runs past the header, so a stray separator may have shifted its cells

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
    warnings: tuple[Problem, ...] = ()


def read_sheet(
    path: Path,
    columns: Columns,
    required: Collection[str],
    *,
    max_bytes: int = LARGEST_FILE,
    max_rows: int | None = None,
    newer: Collection[str] = (),
) -> Sheet:
    """`columns` gives each column's headers, best first; after them its own name fits. Case and spacing never count.

    An earlier release ignored the `newer` columns, so a sheet may use their headers for something else. Where two
    columns have such a header both are ignored, and a row with nothing in any other column is no row.
    """
    data = contents(path, max_bytes)
    warnings: list[Problem] = []
    if is_workbook := data.startswith(_WORKBOOK_MARKS):
        header, records = _workbook(data, path, columns, required, max_bytes)
    else:
        text, warnings = decode(data, path.name)
        header, records = _delimited(text, path.name, columns, required)
    clear = {column: at for column, at in header.positions.items() if column not in newer or not header.is_doubled(at)}
    header = replace(header, positions=clear)
    _refuse_unless_clear(header, path.name)
    rows: list[Row] = []
    positions, width = header.positions.items(), len(header.written)
    for line, cells in records:
        if line <= header.line or cells == header.written:  # a printed report repeats its header on each page
            continue
        if len(rows) == max_rows:
            fault = f"The file has too many rows: the limit is {max_rows:,} {path.stem.lower()}."
            raise BadFile(path.name, fault, "Check that it is the right file, or split the department.", line)
        found = {column: cells[at] for column, at in positions if at < len(cells)}
        if any(cell for column, cell in found.items() if column not in newer):
            rows.append(Row(line, found, not is_workbook and any(cells[width:])))
    headers = {column: header.written[at] for column, at in positions}
    ignored = tuple(name for name in header.written if name and name not in headers.values())
    return Sheet(path.name, header.line, headers, ignored, rows, tuple(warnings))


def _delimited(text: str, file: str, columns: Columns, required: Collection[str]) -> tuple[Header, Iterator[Record]]:
    """The separator is whichever one makes a header appear."""
    headers = {
        delimiter: likeliest(delimited.records(text[:_SAMPLE], delimiter, file, careful=False), columns, required)
        for delimiter in delimited.DELIMITERS
    }
    best = max(headers, key=lambda delimiter: headers[delimiter].fit)
    return headers[best], delimited.records(text, best, file)


def _workbook(
    data: bytes, path: Path, columns: Columns, required: Collection[str], max_bytes: int
) -> tuple[Header, Iterator[Record]]:
    """The tab is the one named like the file, else the only one that has the columns."""
    from storage.folder import workbooks

    tabs = workbooks.tabs(data, path.name, max_bytes)
    if not tabs:
        raise BadFile(path.name, "The workbook has no visible sheet.", "Unhide the one with the table.")
    headers = {tab.name: likeliest(workbooks.records(tab), columns, required) for tab in tabs}
    fitting = [tab for tab in tabs if not headers[tab.name].missing]
    fitting = [tab for tab in fitting if key(tab.name) == key(path.stem)] or fitting
    if len(fitting) > 1:
        fault = f"More than one sheet could be the table: {some(quoted(tab.name) for tab in fitting)}."
        raise BadFile(path.name, fault, f"Name the right one {quoted(path.stem)}, or delete the others.")
    best = max(fitting or tabs, key=lambda tab: headers[tab.name].fit)
    return headers[best.name], workbooks.records(best)


def _refuse_unless_clear(header: Header, file: str) -> None:
    if not header.written:
        raise BadFile(file, "The file is empty.", f"Give it a header with {some(header.missing)}, and its rows.")
    if header.missing:
        spare = [name for at, name in enumerate(header.written) if name and at not in header.positions.values()]
        guesses = [(nearest(column, spare), column) for column in header.missing]
        renames = " ".join(f'Rename {quoted(name)} to "{column}".' for name, column in guesses if name)
        fault = f"There is no column {' or '.join(map(quoted, header.missing))}."
        seen = f"The header has {some((quoted(name) for name in header.written if name), 20)}."
        raise BadFile(file, f"{fault} {seen}", renames or "Add it, or rename the column that holds it.", header.line)
    for at in header.positions.values():
        if header.is_doubled(at):
            fault = f"Two columns are headed {quoted(header.written[at])}."
            raise BadFile(file, fault, "Rename or delete one.", header.line)
