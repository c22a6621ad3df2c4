"""The records of a spreadsheet's own file: XLSX, XLS or ODS."""

import io
import re
import zipfile
from collections.abc import Iterator

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from storage.folder.headers import Cell, Record
from storage.folder.problems import BadFile

_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')


def tabs(data: bytes, file: str, max_bytes: int) -> list[CalamineSheet]:
    """The worksheets that a person sees on opening the file."""
    try:
        if data.startswith(b"PK"):
            _refuse_if_vast(data, file, max_bytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        return [book.get_sheet_by_name(tab.name) for tab in book.sheets_metadata if (tab.typ, tab.visible) == shown]
    except BadFile:
        raise
    except Exception:  # a damaged archive fails in more ways than zipfile documents
        fault = "The workbook cannot be opened: it is damaged, has a password, or is not a spreadsheet."
        raise BadFile(file, fault, "Save it again as XLSX or CSV, with no password.") from None


def records(tab: CalamineSheet) -> Iterator[Record]:
    """Each row that is not blank. A cell merged down several rows stands in each of them."""
    if tab.start is None:
        return
    top, left = tab.start
    merged: dict[int, list[tuple[int, int]]] = {}
    for (first, column), (last, _) in tab.merged_cell_ranges or ():
        for row in range(first + 1, min(last + 1, top + tab.height)):
            merged.setdefault(row - top, []).append((first - top, column - left))
    rows = tab.to_python()
    for at, values in enumerate(rows):
        if any(value != "" for value in values):
            for first, column in merged.get(at, ()):
                if first >= 0 and 0 <= column < len(values):
                    values[column] = rows[first][column]
            if any(cells := [_cell(value) for value in values]):
                yield top + at + 1, cells


def _cell(value: Cell | float) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return str(value).removesuffix(".0")
    return value


def _refuse_if_vast(data: bytes, file: str, max_bytes: int) -> None:
    """A small archive can unpack to gigabytes, and one stray cell far from the table does the same."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > 5 * max_bytes:
            fault = f"The workbook is too large: it unpacks to {size // 2**20:,} MB."
            raise BadFile(file, fault, "Copy the table alone into a new workbook, or save it as CSV.")
        for part in archive.namelist():
            if part.startswith("xl/worksheets/"):
                columns, last_row = {b"A"}, b"1"
                for cell in _FILLED_CELL.finditer(archive.read(part)):
                    columns.add(cell[1])
                    last_row = cell[2]
                last_column = max(columns, key=lambda letters: (len(letters), letters)).decode()
                width = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(last_column)))
                if width * int(last_row) > max_bytes // 4:
                    fault = f"The sheet is too large: it reaches column {last_column} and row {int(last_row):,}."
                    raise BadFile(file, fault, "Delete whatever lies beyond the table.")
