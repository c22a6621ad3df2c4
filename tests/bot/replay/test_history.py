import json
from datetime import datetime
from types import SimpleNamespace

import pytest
from openpyxl import Workbook

from bot.cli import replay as cli

CALL = "1,E2,2026-03-02 10:00,2026-03-02 10:30,1"
EITHER_WAY = "1,E2,03/04/2026 10:00,03/04/2026 10:30,1"


def test_each_skipped_row_is_counted_under_its_reason_with_its_line(replay):
    played = replay(
        CALL,
        CALL.replace("E2", "Medic 9"),
        CALL.replace("E2", "B1"),
        CALL.replace("E2", "E14"),
        CALL.replace("E2", ""),
        CALL + ",stray",
        "2,E3,2026-03-02 10:00,,1",
        "2,E3,2026-03-02,2026-03-02 10:30,1",
        "2,E3,2026-03-02 10:00,2026-03-02 09:00,1",
        "2,E3,2026-03-02 10:00,2062-03-02 10:30,1",
    )
    assert (played.rows, played.skipped, played.engines["without"]) == (10, 9, 30)
    assert {each["first_lines"][0]: each["why"] for each in played.skipped_because} == {
        3: "the unit is not in the roster",
        4: "the unit's name fits more than one",
        5: "the unit is a reserve",
        6: "there is no unit",
        7: "the row has more cells than the header",
        8: "a time is missing",
        9: "a time cannot be read",
        10: "the unit is available before it is dispatched",
        11: "the call lasts more than 31 days",
    }


def test_a_log_with_no_usable_row_says_why_and_writes_no_report(replay, tmp_path):
    played = replay(CALL.replace("E2", "Pumper 99"))
    assert played.code == 1 and '"Pumper 99"' in played.said and "units.csv" in played.said
    assert not (tmp_path / "replay.html").exists()


def test_it_stops_when_day_and_month_are_ambiguous_and_takes_a_flag(replay):
    asked = replay(EITHER_WAY)
    assert asked.code == 1 and '"03/04/2026 10:00"' in asked.said and "--day-first" in asked.said
    assert replay(EITHER_WAY, options=["--day-first"]).to.startswith("2026-04-03")
    assert replay(EITHER_WAY, options=["--month-first"]).to.startswith("2026-03-04")


def test_at_a_terminal_it_asks(command, folder, tmp_path, monkeypatch):
    (tmp_path / "log.csv").write_text(f"incident,unit,dispatched,available,alarm\n{EITHER_WAY}\n")
    terminal = SimpleNamespace(isatty=lambda: True)
    monkeypatch.setattr(cli, "sys", SimpleNamespace(stdin=terminal, stderr=terminal))
    result = command(folder, "log.csv", input="y\n")
    assert "Is the day first?" in result.stderr and "from 03 Apr 2026 1000" in result.stdout


def test_one_date_that_reads_only_one_way_settles_the_rest(replay):
    assert replay(EITHER_WAY, "2,E2,13/03/2026 10:00,13/03/2026 10:30,1").to.startswith("2026-04-03")


def test_dates_in_both_orders_or_with_a_short_year_first_are_refused(replay):
    both = replay("1,E2,13/03/2026 10:00,13/03/2026 10:30,1", "2,E2,03/14/2026 10:00,03/14/2026 10:30,1")
    assert both.code == 1 and "line 2" in both.said and "line 3" in both.said
    short = replay("1,E2,26-03-02 10:00,26-03-02 10:30,1", "2,E2,26-03-03 10:00,26-03-03 10:30,1")
    assert short.code == 1 and "four-digit years" in short.said


@pytest.mark.parametrize(
    ("dispatched", "available", "minutes"),
    [("2026-03-08 01:50", "2026-03-08 03:10", 20), ("2026-11-01 01:50", "2026-11-01 01:10", 20)],
)
def test_a_change_of_the_clocks_stretches_no_call(replay, dispatched, available, minutes):
    assert replay(f"1,E2,{dispatched},{available},1").engines["without"] == minutes


def test_times_take_their_day_from_a_date_column_and_run_past_midnight(replay):
    played = replay("1,E2,2026-03-02,23:50,00:15", header="Incident #,Apparatus,Date,Dispatch Time,In Service")
    assert (played.engines["without"], played.to) == (25, "2026-03-03T00:15:00-05:00")


def test_other_headers_are_mapped_with_an_option_that_the_refusal_spells_out(replay):
    header = "incident,Rig,dispatched,Done,unit"
    refused = replay(CALL, header=header)
    assert refused.code == 1 and '--column available="HEADER"' in refused.said and '"Done"' in refused.said
    options = ["--column", "unit=Rig", "--column", "available=done"]
    assert replay(CALL, header=header, options=options).engines["without"] == 30


@pytest.mark.parametrize(
    ("option", "said"), [("unit=Rigg", '"Rigg"'), ("units=Rig", 'Did you mean "unit"?'), ("unit", "needs a column")]
)
def test_a_mistaken_column_option_is_never_passed_over(replay, option, said):
    played = replay(CALL, options=["--column", option])
    assert played.code != 0 and said in played.said


def test_a_workbook_gives_the_same_as_its_csv(command, folder, tmp_path):
    book = Workbook()
    book.active.append(["Calls for March"])
    book.active.append(["call_number", "unit_id", "dispatch_timestamp", "available_timestamp", "number_of_alarms"])
    book.active.append([1, "E2", datetime(2026, 3, 2), datetime(2026, 3, 2, 3), 2])
    book.save(tmp_path / "log.xlsx")
    figures = json.loads(command(folder, "log.xlsx", "--json").stdout)
    assert figures["uncovered_minutes"] == {"engine": {"without": 180, "with": 10}}
