"""However a roster was saved, it gives the same department."""

import csv
import re
from contextlib import suppress

import pytest

from tests.folders import Folder, delimited, facts

ROSTERS = ("stations", "units", "people")


def decimal_commas(rows):
    return [[re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in rows]


def typed(cell):
    """What a spreadsheet makes of a cell."""
    with suppress(ValueError):
        return float(cell)
    return {"yes": True, "no": False, "": None}.get(cell, cell)


FORMS = {
    "a byte-order mark": lambda rows: delimited(rows).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda rows: delimited(rows, delimiter="\t").encode("utf-16"),
    "UTF-16 with no mark": lambda rows: delimited(rows).encode("utf-16-be"),
    "Windows line ends": lambda rows: delimited(rows).replace("\n", "\r\n"),
    "old Mac line ends": lambda rows: delimited(rows).replace("\n", "\r"),
    "semicolons and decimal commas": lambda rows: delimited(decimal_commas(rows), delimiter=";"),
    "a separator line": lambda rows: "sep=;\n" + delimited(rows, delimiter=";"),
    "every cell quoted": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "a title above": lambda rows: 'Station, unit and "people" list\nName\n\n' + delimited(rows, delimiter="\t"),
    "a title that is one of the headers": lambda rows: "Station\n" + delimited(rows),
    "blank rows": lambda rows: delimited([rows[0], [], *rows[1:3], [" "], *rows[3:], [""] * 9, []]),
    "the header repeated": lambda rows: delimited([*rows[:3], rows[0], *rows[3:]]),
    "shouted headers": lambda rows: delimited([[f" {h.upper().replace('_', ' ')}* " for h in rows[0]], *rows[1:]]),
    "hints in the headers": lambda rows: delimited([[f"{h} (see notes)" for h in rows[0]], *rows[1:]]),
    "columns reversed": lambda rows: delimited([row[::-1] for row in rows]),
    "an unknown column": lambda rows: delimited([[*row, "notes,\nmore"] for row in rows]),
    "short rows": lambda rows: re.sub(",+\n", "\n", delimited(rows)),
    "no-break spaces": lambda rows: delimited(rows).replace(" ", "\xa0"),
    "a code fence": lambda rows: f"```csv\n{delimited(rows)}```\n",
    "a row of totals": lambda rows: delimited([*rows, ["Total", len(rows)]]),
}


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path, "howard")


@pytest.mark.parametrize("form", FORMS)
def test_a_csv_gives_the_same_department_with(folder, form):
    clean = facts(folder.load())
    for roster in ROSTERS:
        folder.write(f"{roster}.csv", FORMS[form](folder.rows(f"{roster}.csv")))
    assert facts(folder.load()) == clean


def test_workbooks_with_a_title_and_typed_cells_give_the_same_department(folder):
    clean = facts(folder.load())
    for roster in ROSTERS:
        rows = [[None, *map(typed, row)] for row in folder.rows(f"{roster}.csv")]
        folder.workbook(roster, Notes=[["Ask before editing"]], Sheet2=[[], ["Our roster"], *rows])
    assert facts(folder.load()) == clean


@pytest.mark.parametrize("name", ["Units.CSV", "units.csv.txt", "units.txt", "units.csv.csv", "units.xlsx"])
def test_a_roster_is_found_under_the_name_that_windows_gave_it(folder, name):
    (folder.path / "units.csv").rename(folder.path / name)
    assert len(folder.load().units) == 46


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Cañon – O’Neil", "cp1252"),
        ("Conceição é", "cp1252"),
        ("Бозе Вубуна", "cp1251"),
        ("中央しょうぼう署です", "cp932"),
    ],
)
def test_a_windows_code_page_keeps_its_letters(folder, name, encoding):
    folder.write("stations.csv", folder.text("stations.csv").replace("Elkridge", name).encode(encoding))
    assert folder.load().stations["1"].name == name


def test_one_windows_letter_in_a_utf8_file_spoils_nothing(folder):
    text = folder.text("stations.csv").replace("Elkridge", "Часть").encode().replace(b"Lisbon", b"Lisb\xf3n")
    stations = folder.write("stations.csv", text).load().stations
    assert (stations["1"].name, stations["4"].name) == ("Часть", "Lisbón")
