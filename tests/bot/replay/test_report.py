import re
from datetime import date, timedelta
from pathlib import Path

import pytest

from bot.replay.charts import MOST_BARS, over_time
from storage.folder import write_template

NO_SPARE = [f"1,{unit},2026-03-02 23:00,2026-03-03 01:00,2" for unit in ("E11", "E2", "E3")]


def words(path):
    page = re.sub(r"(?s)<style>.*</style>", "", Path(path).read_text(encoding="utf-8"))
    return " ".join(re.sub(r"<[^>]+>", " ", page).replace("&nbsp;", " ").split())


def test_the_example_plays_on_a_new_folder_and_shows_progress_apart_from_its_findings(command, tmp_path):
    write_template(tmp_path / "new", "general")
    result = command("new", "--example")
    assert result.exit_code == 0 and ", 0 skipped" in result.stdout and "Transfers helped" in result.stdout
    assert "100%" in result.stderr and "Playing" not in result.stdout
    page = Path("replay.html").read_text(encoding="utf-8")
    assert "<svg" in page and not re.search(r'<script|<link|src=|url\(|href="[^#]', page)


def test_the_report_gives_each_day_station_and_hour_and_owns_up_to_the_cost(replay):
    replay(*NO_SPARE)
    report = words("replay.html")
    assert "Transfers helped, at a cost: stations were empty 4.2% longer, and neighbours together 83.3% less" in report
    assert "02 Mar: 120 without transfers, 130 with" in report and "03 Mar: 120 without transfers, 120 with" in report
    assert "Mon 02 Mar 2026, 2300 120 → 130 60 → 20 1" in report
    assert len(re.findall(r"[1-4]: \d+ without transfers", report)) == 4
    assert "asked 1 time (1.0 a day), 1 of them between 2200 and 0700" in report
    assert "Calls are not reassigned" in report


def test_it_says_so_when_transfers_did_not_help(replay):
    replay("1,E2,2026-03-02 10:00,2026-03-02 10:46,1")
    assert "Transfers did not help" in words("replay.html")


def test_the_log_s_text_stays_text(replay):
    replay(*NO_SPARE, "2,<script>alert(1)</script>,2026-03-02 10:00,2026-03-02 10:30,1")
    page = Path("replay.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page and "<script" not in page


@pytest.mark.parametrize("output", ["log.csv", "nowhere/report.html"])
def test_a_place_that_cannot_take_the_report_is_refused_before_the_work(replay, output):
    played = replay(*NO_SPARE, options=["--output", output])
    assert played.code == 2 and "--output" in played.said and "Playing" not in played.said
    assert NO_SPARE[0] in Path("log.csv").read_text()


@pytest.mark.parametrize("days", [1, 62, 63, 366, 3000])
def test_a_long_log_is_drawn_in_fewer_bars_and_loses_nothing(days):
    drawn = over_time({date(2020, 1, 1) + timedelta(day): [3] for day in range(days)})
    assert len(drawn.groups) <= MOST_BARS
    assert sum(group.values[0] for group in drawn.groups) == 3 * days
    assert all(group.shares[0] <= 1 for group in drawn.groups)
