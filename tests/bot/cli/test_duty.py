"""Who is on, in `check` and `drill`; and the records while the files are broken."""

import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from tests.doubles.web import WebDouble
from tests.shift_work import ABC, BREAKDOWN, PEOPLE, calendar, shift_folder, with_calendar


def run(command, *arguments):
    return CliRunner().invoke(application(command), [command, *map(str, arguments)], catch_exceptions=False)


def without(*handles):
    return "".join(row for row in PEOPLE.splitlines(keepends=True) if not row.startswith(handles))


def test_check_prints_the_week_and_warns_only_of_hours_with_nobody(tmp_path):
    whole = run("check", shift_folder(tmp_path / "whole", people=without("deputy"))).output
    assert whole.count("0700: A shift; on duty, Chief Ames") >= 2 and "nobody on duty" not in whole
    short = run("check", shift_folder(tmp_path / "short", people=without("deputy", "cruz")))
    assert short.exit_code == 0 and 'the chain "chiefs" has nobody on duty' in short.output


@pytest.mark.parametrize(
    ("policy", "people", "code", "said"),
    [
        (ABC, PEOPLE.replace("B Shift", "D"), 1, 'line 4: shift "D" is not a letter'),
        (ABC.replace("ABC", "24/48"), PEOPLE, 1, "one letter for each tour"),
        (ABC.replace("2026-03-02", "March"), PEOPLE, 1, "year, month and day"),
        (ABC.replace('"2026-03-02"', "2026-03-02"), PEOPLE, 0, "ABC from 2026-03-02"),
        ("", PEOPLE, 0, "shift column is ignored"),
        (ABC, with_calendar("ftp://127.0.0.1/s3cret"), 1, "calendar is not a calendar's address"),
        (ABC, with_calendar("s3cret.ics"), 0, "calendar of @ames cannot be read"),
        (ABC, with_calendar("www.s3cret").replace("calendar", "alert"), 1, "alert is not an Apprise URL"),
        (ABC, with_calendar("s3cret"), 0, "calendar is not an address, and is ignored on line 3"),
    ],
)
def test_check_names_what_is_wrong_and_shows_no_secret(tmp_path_factory, policy, people, code, said):
    result = run("check", shift_folder(tmp_path_factory.mktemp("check"), policy, people))
    assert (result.exit_code, said in result.output, "s3cret" in result.output) == (code, True, False), result.output


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("calendar,alert,ICS", "Outlook,pager,400"),
        ("shift,calendar,alert", "#N/A,2-Mar,#REF!"),
        ("Shift (Mon),Shift (Tue),Alerts", "day,night,yes"),
    ],
)
def test_an_older_roster_may_keep_other_things_under_these_headers(tmp_path, headers, cells):
    people = f"handle,roles,{headers}\n,,A Shift,,\names,battalion-chief,{cells}\ncrew9,crew,,,\n"
    folder, script = shift_folder(tmp_path, "", people), tmp_path / "older.drill"
    script.write_text(f"date 2026-03-02\n10:00 {BREAKDOWN}\n")
    step = json.loads(run("drill", folder, script, "--json").stdout)
    assert run("check", folder).exit_code == 0 and step["state"]["requests"][0]["asking"] == ["ames"]
    assert "calendar" not in str(step["messages"])


def test_serve_loads_no_calendars_calls_or_alerts_until_they_are_set_up():
    code = "import sys, bot.serve.server; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"ical", "apprise", "bot.feeds.calendars", "bot.phones"}.intersection(loaded)


def test_a_drill_goes_by_the_calendars(tmp_path):
    script = tmp_path / "calendar.drill"
    script.write_text(f"date 2026-03-02\n08:58 {BREAKDOWN}\n09:00\n09:30 @ames /duty off\n")
    with WebDouble() as host:
        host.pages["ames"] = calendar("DTSTART:20260302T090000 DTEND:20260302T170000")
        folder = shift_folder(tmp_path, people=with_calendar(f"{host.address}/ames"))
        steps = [json.loads(line) for line in run("drill", folder, script, "--json").stdout.splitlines()]
    assert [step["state"]["requests"][0]["asking"] for step in steps[:2]] == [["deputy"], ["ames"]]
    assert any("Hand-over. Chief Ames: on duty until 1700" in message["text"] for message in steps[1]["messages"])


@pytest.mark.parametrize("file", ["units.csv", "stations.csv", "people.csv", "policy.toml"])
@pytest.mark.parametrize("damage", ["missing", "empty", "half", "a bad row"])
def test_status_and_log_work_while_a_file_is_broken(tmp_path, file, damage):
    folder, script = shift_folder(tmp_path), tmp_path / "shift.drill"
    script.write_text(f"date 2026-03-02\n10:00 {BREAKDOWN}\n10:01 @ames /bc approve\n")
    run("drill", folder, script, "--db", folder / "watchdesk.db")
    sound, text = json.loads(run("status", folder, "--json").stdout), (folder / file).read_text()
    (folder / file).write_text({"half": text[:12], "a bad row": f"{text}?,?,?\n"}.get(damage, ""))
    if damage == "missing":
        (folder / file).unlink()
    status, log = run("status", folder), run("log", folder, "--unit", "E91")
    assert status.exit_code == log.exit_code == 0 and file in status.stderr
    assert "Engine 91 out of service: pump" in status.stdout and "pump" in log.stdout
    assert json.loads(run("status", folder, "--json").stdout)["units"].keys() == sound["units"].keys()
