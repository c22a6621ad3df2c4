"""The records of a CSV file."""

import csv
import io
from collections.abc import Iterator

from storage.folder.headers import Record
from storage.folder.problems import BadFile

DELIMITERS = ",;\t|"


def records(text: str, delimiter: str, file: str, *, careful: bool = True) -> Iterator[Record]:
    """Each record that is not blank. With `careful`, a quote that swallows the lines below it is refused."""
    source = io.StringIO(text)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    line, start = 1, 0
    try:
        for cells in reader:
            if careful and reader.line_num > line:
                list(csv.reader(io.StringIO(text[start : source.tell()]), reader.dialect, strict=True))
            if any(trimmed := [cell.strip() for cell in cells]):
                yield line, trimmed
            line, start = reader.line_num + 1, source.tell()
    except csv.Error:
        if careful:
            fault = 'A quotation mark (") opens here and is not closed, or a cell is endless.'
            raise BadFile(file, fault, "Close it or take it out.", line) from None
