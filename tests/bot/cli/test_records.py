"""`status`, `log`, `report`, `backup` and `restore`, on the database that one shift left."""

import csv
import io
import json
import shutil

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from tests.serving import department_folder

SHIFT = """
date 2026-03-02
09:00 @officer3 /oos Tanker 3 =HYPERLINK("x");=1+1 bomba averiada ñ
09:30 @officer1 /oos Squad 1 wrong unit
09:31 @officer1 /watchdesk undo
11:00 @officer3 /ins Tanker 3
14:00 @officer9 /oos Engine 91 [bold]pump failure 3h
14:02 @bc1 reply approve
14:03 @officer2 /transfer ack
17:00 @officer9 /ins Engine 91
date 2026-03-03
23:30 @officer4 /oos Brush 47 winch
"""


def run(command, *arguments, code=0):
    result = CliRunner().invoke(application(command), [command, *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def rows(result):
    return list(csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig"), newline="")))


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    folder = department_folder(tmp_path_factory.mktemp("shift"))
    (script := folder.parent / "shift.drill").write_text(SHIFT, encoding="utf-8")
    run("drill", folder, script, "--db", folder / "watchdesk.db")
    return folder


@pytest.fixture
def folder(worked, tmp_path, monkeypatch):
    monkeypatch.delenv("WATCHDESK_DATABASE_URL", raising=False)
    return shutil.copytree(worked, tmp_path / "worked")


def test_status_shows_the_board_in_words_and_as_state(folder):
    assert "Brush 47 out of service: winch" in run("status", folder).stdout
    assert json.loads(run("status", folder, "--json").stdout)["units"]["Brush 47"]["status"] == "out"


@pytest.mark.parametrize("command", ["status", "log", "report"])
def test_looking_creates_no_database_and_a_damaged_one_gets_a_plain_message(folder, command):
    (folder / "watchdesk.db").unlink()
    assert "Nothing is recorded yet" in run(command, folder).stderr
    assert not list(folder.glob("*.db*"))
    (folder / "watchdesk.db").write_text("junk" * 500)
    assert "watchdesk restore" in run(command, folder, code=1).stderr


def test_the_log_gives_who_when_what_and_what_was_typed(folder):
    [line] = run("log", folder, "--last", 1).stdout.splitlines()
    assert line.startswith("2026-03-03 2330  officer4")
    assert line.endswith("[/oos Brush 47 winch]")


def test_the_log_filters_by_unit_station_and_local_days(folder):
    def units(*options):
        return {row["unit"] for row in rows(run("log", folder, "--csv", *options))} - {""}

    assert units("--unit", "e91") == {"Engine 91"}
    assert units("--station", "Station 3") == {"Tanker 3"}
    assert units("--since", "2026-03-03", "--until", "2026-03-03") == {"Brush 47"}
    assert "Brush 47" not in units("--until", "2026-03-02")


def test_a_unit_that_left_the_roster_keeps_its_log(folder):
    (folder / "units.csv").write_text((folder / "units.csv").read_text().replace("Brush 47", "Brush 48"))
    assert "winch" in run("log", folder, "--unit", "Brush 47").stdout


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (("--unit", "Engine 9"), "Did you mean Engine 91"),
        (("--station", "99"), "The stations are 1, 2"),
        (("--since", "3/2/26"), "is not a day"),
        (("--until", "9999-12-31"), "is not a day"),
        (("--since", "today", "--until", "7d"), "Swap them"),
    ],
)
def test_a_bad_filter_is_refused_with_its_fix(folder, options, says):
    assert says in run("log", folder, *options, code=2).stderr


@pytest.mark.parametrize("command", ["log", "report"])
def test_in_a_spreadsheet_a_reason_stays_text(folder, command):
    table = rows(run(command, folder, "--csv"))
    reason = next(row["reason"] for row in table if row["unit"] == "Tanker 3")
    assert reason.lower() == """'=hyperlink("x");'=1+1 bomba averiada ñ"""
    assert not [
        cell for row in table for name, cell in row.items() if cell[:1] in tuple("=+-@") and name != "utc offset"
    ]


def test_the_report_gives_hours_without_the_slip_and_the_wait_for_approval(folder):
    figures = json.loads(run("report", folder, "--json", "--until", "2026-03-03").stdout)
    hours = [(line["unit"], line["hours"], line["still_out"]) for line in figures["downtime"]]
    assert hours == [("Engine 91", 3, False), ("Tanker 3", 2, False), ("Brush 47", 0.5, True)]
    assert [(a["kind"], a["approved"], a["median_minutes"]) for a in figures["approvals"]] == [("transfer", 1, 2)]
    text = run("report", folder, "--until", "2026-03-03").stdout
    assert all(words in text for words in ("[bold]pump failure", "winch (still out)", "2.0 min"))


def test_neither_backup_nor_restore_overwrites_without_the_flag(folder, tmp_path):
    before, file = run("log", folder).stdout, tmp_path / "nightly.db"
    run("backup", folder, file)
    assert "--force" in run("backup", folder, file, code=1).stderr
    run("backup", folder, file, "--force")
    assert "--force" in run("restore", folder, file, code=1).stderr
    assert "is kept as" in run("restore", folder, file, "--force").stdout
    assert run("log", folder).stdout == before


def test_a_backup_into_a_folder_gets_a_dated_name(folder, tmp_path):
    run("backup", folder, tmp_path)
    run("backup", folder, tmp_path)
    assert len(list(tmp_path.glob("watchdesk-backup-*Z*.db"))) == 2
    assert "Create it first" in run("backup", folder, tmp_path / "no" / "such.db", code=1).stderr
