import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from storage.folder.sheets import BadSheet, read_sheet
from tests.folders import workbook

COLUMNS = {"unit": ["Unit ID"], "dispatched": []}


@pytest.fixture
def read(tmp_path):
    def reading(content, name="log.csv", **limits):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sheet(tmp_path / name, COLUMNS, ["unit"], **limits)

    return reading


def test_rows_keep_the_line_numbers_that_an_editor_shows(read):
    sheet = read('Calls\n\nunit_id,notes\nE1,"two\nlines"\n\nE2,\n')
    assert [(row.line, row["unit"]) for row in sheet.rows] == [(4, "E1"), (7, "E2")]
    assert (sheet.header_line, sheet.headers, sheet.ignored) == (3, {"unit": "unit_id"}, ("notes",))


def test_a_workbook_keeps_its_row_numbers_and_dates(read):
    at = datetime(2026, 3, 2, 14, 5)
    [row] = read(workbook(Log=[[], [], ["Unit", "Dispatched"], [7152.0, at]]), "log.xlsx").rows
    assert (row.line, row["unit"], row["dispatched"]) == (4, "7152", at)


def test_the_callers_header_wins_over_the_columns_own_name(read):
    assert read("unit,Unit ID\nEngine,E1\n").rows[0]["unit"] == "E1"


def test_a_cell_merged_downwards_stands_in_each_row(read):
    sheet = read(workbook(merge="A2:A3", Log=[["unit", "dispatched"], ["E1", "a"], [None, "b"]]), "log.xlsx")
    assert [row["unit"] for row in sheet.rows] == ["E1", "E1"]


def test_of_two_fitting_tabs_the_one_named_like_the_file_is_read(read):
    assert read(workbook(Old=[["unit"], ["E1"]], Log=[["unit"], ["E2"]]), "log.xlsx").rows[0]["unit"] == "E2"


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "The file is empty"),
        ("unti,type\nE1,x\n", 'line 1: There is no column "unit". The header has "unti", "type". Rename "unti"'),
        ("unit,Unit\nE1,E2\n", "Two columns are headed"),
        ('unit,x\nE1,a\n"E2,b\nE3,c\n', "line 3: A quotation mark"),
        ('unit,x\n"E1,a\n"E2,b\n', "line 2: A quotation mark"),
        (b"%PDF-1.7", "not a plain text file"),
        ("unit\nE1".encode("utf-16")[:-1], "cut short"),
        (workbook(A=[["unit"], ["E1"]])[:900], "cannot be opened"),
        (workbook(A=[["unit"], ["E1"]], B=[["unit"], ["E2"]]), 'More than one sheet could be the table: "A", "B"'),
        (workbook(A=[]), "The file is empty"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_an_unreadable_or_ambiguous_file_is_refused_with_its_cause(read, content, says):
    with pytest.raises(BadSheet) as refused:
        read(content)
    assert says in str(refused.value)


def test_a_small_workbook_that_unpacks_to_a_vast_one_is_refused(read):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("xl/sharedStrings.xml", " " * 6 * 2**20)
    with pytest.raises(BadSheet, match="unpacks to 6 MB"):
        read(archive.getvalue(), max_bytes=2**20)


def test_a_stray_cell_in_the_far_corner_is_named(read):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "unit", "oops"
    book.save(saved)
    with pytest.raises(BadSheet, match="column XFD and row 1,048,576"):
        read(saved.getvalue())


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from([b"", b"unit,x\n", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe"]), st.binary(max_size=60))
def test_any_bytes_give_rows_or_a_refusal_that_names_the_file(tmp_path_factory, start, rest):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(start + rest)
    try:
        assert all(row.line > 1 for row in read_sheet(path, COLUMNS, ["unit"]).rows)
    except BadSheet as refusal:
        assert str(refusal).startswith("any.csv")
