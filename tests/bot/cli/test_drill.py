import json

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from storage.folder import write_template

SHIFT = """# An engine breaks down, and nobody answers at first.
date 2026-03-02
23:50 @officer9 /oos Engine 91 won’t start 3h
23:54
23:55 @oncall reply approve
date 2026-03-03
00:01 @visitor /board
00:02:30 @officer1 /transfer ack
00:03 cad {"id": "1", "unit": "M15", "status": "dispatched"}
00:04 cad {"id": "2", "unit": "M15"}
08:00
"""


@pytest.fixture
def drill(tmp_path):
    write_template(tmp_path / "county", "howard")

    def run(script, *flags, encoding="utf-8"):
        (tmp_path / "shift.drill").write_bytes(script.encode(encoding))
        arguments = ["drill", str(tmp_path / "county"), str(tmp_path / "shift.drill"), *map(str, flags)]
        return CliRunner().invoke(application("drill"), arguments, catch_exceptions=False)

    return run


def results(done):
    assert done.exit_code == 0, done.output
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_json_has_one_object_per_timed_line(drill, tmp_path):
    played = results(drill(SHIFT, "--json"))
    assert [(each["line"], each["ok"]) for each in played] == [
        (n, n not in (7, 10)) for n in (3, 4, 5, 7, 8, 9, 10, 11)
    ]
    assert played[0]["state"]["units"]["Engine 91"]["until"] == "2026-03-03T02:50:00-05:00"
    assert played[1]["reply"] == ""
    assert [(m["at"], m["to"]) for m in played[1]["messages"] if not m["edit"]] == [
        ("2026-03-02T23:53:00-05:00", "@oncall")
    ]
    assert [each["status"] for each in played[4]["state"]["transfers"]] == ["no-response", "responding"]
    assert not list((tmp_path / "county").glob("*.db"))


@pytest.mark.parametrize("cut", range(3, 11))
def test_a_drill_cut_in_two_gives_the_same_result_as_the_whole(drill, tmp_path, cut):
    lines, kept = SHIFT.splitlines(), tmp_path / "kept.db"
    date = [line for line in lines[:cut] if line.startswith("date")][-1:]
    halves = [
        each
        for part in (lines[:cut], date + lines[cut:])
        for each in results(drill("\n".join(part), "--json", "--db", kept))
    ]
    assert [each | {"line": 0} for each in halves] == [each | {"line": 0} for each in results(drill(SHIFT, "--json"))]


def test_a_kept_clock_cannot_go_back(drill, tmp_path):
    drill(SHIFT, "--db", tmp_path / "kept.db")
    done = drill(SHIFT, "--db", tmp_path / "kept.db")
    assert done.exit_code == 2 and "2026-03-03 08:00" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_script_saved_on_windows_plays_the_same(drill, encoding):
    assert results(drill(SHIFT.replace("\n", "\r\n"), "--json", encoding=encoding)) == results(drill(SHIFT, "--json"))


@pytest.mark.parametrize(
    "line",
    ["/oos Engine 91", "25:00", "13:59", "date 3/2/26", "14:01 officer9 /oos E91", "14:01 @officer9", "14:01 cad {"],
)
def test_a_malformed_script_names_its_line_and_plays_nothing(drill, line):
    done = drill(f"date 2026-03-02\n14:00 @officer9 /oos Engine 91\n{line}\n", "--json")
    assert done.exit_code == 2 and "line 3" in done.stderr and done.stdout == ""


def test_the_transcript_shows_who_was_told_what(drill):
    shown = drill(SHIFT).stdout
    assert "23:50 to @bc1, LOUD\n      Station 9 has no engine. Move Engine 22 from 2 to 9 (7 min)?" in shown
    assert "[Approve] [Modify] [Deny]" in shown and "refused\n      You are not on the roster" in shown
