import csv
import json
from datetime import datetime, timedelta
from random import Random

import pytest

from storage.folder import TEMPLATES, load_template, write_template


def row(incident, unit, dispatched, available, alarm=1):
    return f"{incident},{unit},2026-03-02 {dispatched},2026-03-02 {available},{alarm}"


def test_a_long_call_is_covered_only_once_it_has_lasted_and_the_spare_has_driven_there(replay):
    played = replay(row(1, "E2", "10:00", "13:00"))
    assert played.engines == {"without": 180, "with": 45 + 10}
    assert (played.rows, played.skipped, played.recommendations, played.moves, played.asked) == (1, 0, 1, 1, 1)


def test_a_short_call_moves_nobody(replay):
    played = replay(row(1, "E2", "10:00", "10:44"))
    assert (played.engines, played.moves) == ({"without": 44, "with": 44}, 0)


def test_the_rules_do_not_know_that_a_call_is_about_to_end(replay):
    played = replay(row(1, "E2", "10:00", "10:46"))
    assert (played.engines, played.moves) == ({"without": 46, "with": 46}, 1)


def test_a_second_alarm_that_was_sent_all_at_once_is_covered_at_once(replay):
    assert replay(row(1, "E2", "10:00", "13:00", alarm=2)).engines == {"without": 180, "with": 10}


def test_a_final_alarm_on_every_row_counts_only_from_when_its_units_were_sent(replay):
    later = [row(1, unit, "10:20", "13:00", alarm=2) for unit in ("Brush 1", "Battalion 1")]
    assert replay(row(1, "E2", "10:00", "13:00", alarm=2), *later).engines["with"] == 20 + 10


def test_moving_a_last_engine_costs_station_minutes_and_parts_the_empty_neighbours(replay):
    played = replay(*(row(1, unit, "10:00", "12:00", alarm=2) for unit in ("E11", "E2", "E3")))
    assert played.engines == {"without": 240, "with": 240 + 10}
    assert played.neighbours_uncovered_minutes["engine"]["without"] == 120
    assert played.neighbours_uncovered_minutes["engine"]["with"] == 2 * 10  # three in a row, while it drives


def test_a_unit_that_has_moved_still_runs_the_calls_that_the_log_gives_it(replay):
    both_of_station_1 = [row(2, unit, "11:00", "11:20") for unit in ("E1", "E11")]
    played = replay(row(1, "E2", "10:00", "13:00", alarm=2), *both_of_station_1)
    assert played.engines == {"without": 180 + 20, "with": 10 + 20 + 20}


def test_a_released_unit_covers_nothing_until_it_has_driven_home(replay):
    rows = [row(1, "E2", "10:00", "12:00", alarm=2), row(2, "E1", "12:00:01", "12:30")]
    assert replay(*rows).engines == {"without": 120, "with": 10 + 10}


def test_overlapping_and_repeated_rows_are_one_absence(replay):
    rows = [row(1, "E2", "10:00", "10:30"), row(1, "E2", "10:05", "10:10"), row(2, "E2", "10:20", "10:40")]
    assert replay(*rows, rows[0]).engines == {"without": 40, "with": 40}


def test_a_number_used_again_on_a_later_day_is_another_call(replay):
    again = "1,E2,2026-03-03 10:00,2026-03-03 11:00,1"
    assert replay(row(1, "E2", "10:00", "11:00", alarm=2), again).engines == {"without": 120, "with": 10 + 55}


def busy_days(department, path, seed):
    dice, start = Random(seed), datetime(2026, 3, 7)
    units = [unit.name for unit in department.units.values()]
    rows = []
    for call in range(24):
        at, alarm = start + timedelta(minutes=dice.randrange(14 * 60)), dice.choice((1, 1, 1, 1, 2, 4))
        for unit in dice.sample(units, min(len(units), 2 * alarm + len(units) // 30)):
            sent, lasts = at + timedelta(minutes=dice.choice((0, 0, 12))), timedelta(minutes=dice.randint(5, 150))
            rows.append((call, unit, sent, sent + lasts / 2 if dice.random() < 0.2 else "", sent + lasts, alarm))
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("incident", "unit", "dispatched", "hospital", "available", "alarm"), *rows])


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_takes_every_answer_and_only_its_moves_change_the_minutes(command, tmp_path, template):
    write_template(tmp_path / template, template)
    department = load_template(template)
    busy_days(department, tmp_path / "log.csv", seed=1)
    figures = json.loads(command(template, "log.csv", "--json").stdout)
    assert figures["refused"] == 0
    plans = any(rule.every_station or rule.groups for rule in department.policy.coverage.values())
    assert bool(figures["moves"]) == plans
    assert all(both["with"] == both["without"] for both in figures["uncovered_minutes"].values()) != plans


def test_the_order_of_the_rows_changes_nothing(command, tmp_path):
    write_template(tmp_path / "town", "general")
    log = tmp_path / "log.csv"
    busy_days(load_template("general"), log, seed=2)
    as_written = json.loads(command("town", log, "--json").stdout)
    header, *rows = log.read_text().splitlines()
    log.write_text("\n".join((header, *Random(0).sample(rows, len(rows)))))
    shuffled = json.loads(command("town", log, "--json").stdout)
    assert as_written | {"skipped_because": []} == shuffled | {"skipped_because": []}


def test_it_counts_what_each_kind_of_reader_is_sent_and_no_edits(replay):
    heard = replay(row(1, "E2", "10:00", "13:00")).messages_per_day
    assert heard["deciding_chief"] == {"all": 1, "loud": 1} and heard["chiefs"] == {"all": 1, "loud": 0}
    assert heard["stations"] == heard["busiest_station"] == {"all": 2, "loud": 1}  # the alert, and the release
    parts = [heard[reader] for reader in ("deciding_chief", "chiefs", "dispatch", "bulletin", "stations")]
    assert heard["all"] == {"all": sum(part["all"] for part in parts), "loud": 2}


def test_rules_that_release_every_move_at_once_are_reported_and_do_not_hang_it(replay, monkeypatch):
    monkeypatch.setattr("commands.transfers.transfer_checks.still_needed", lambda *_: False)
    assert replay(row(1, "E2", "10:00", "10:50")).refused
