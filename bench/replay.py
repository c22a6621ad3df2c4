"""How long a replay takes, and whether that grows in line with the rows.

It makes up a city and twelve days of its calls. To time a real log: `python -m bench.replay DIR LOG`.
"""

import csv
import sys
import time
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from bench.city import city
from bot.replay.columns import read_table
from bot.replay.day_order import order_of
from bot.replay.history import History, Response, history_of
from bot.replay.html_report import page
from bot.replay.study import study_of
from policies.clock import minutes
from policies.department import Department
from storage.folder import DEFAULT_TEMPLATE, load_department, load_template

START = datetime(2026, 1, 5, tzinfo=UTC)
STATIONS, DAYS, CALLS = 44, 12, 3_600
LARGER = 10


def run() -> None:
    dice = Random(1)
    department = city(load_template(DEFAULT_TEMPLATE).policy, STATIONS, dice, aerials=0.45)
    with TemporaryDirectory() as folder:
        _compare(department, _written(Path(folder, "made-up.csv"), _calls(department, dice), [timedelta()]))


def _compare(department: Department, log: Path) -> None:
    history, baseline = _timed(department, log)
    span = timedelta((history.end - history.start).days + 1)
    with TemporaryDirectory() as folder:
        larger = _written(
            Path(folder, f"{LARGER} times over.csv"), history.responses, [span * n for n in range(LARGER)]
        )
        _, seconds = _timed(department, larger)
    print(f"{LARGER} times the rows take {seconds / baseline:.1f} times as long")


def _timed(department: Department, log: Path) -> tuple[History, float]:
    began = time.perf_counter()
    sheet = read_table(log, {})
    history = history_of(sheet, department, order_of(sheet))
    study = study_of("", department, history, lambda _: None)
    page(study)
    figures = study.figures
    seconds = time.perf_counter() - began
    empty = ", ".join(f"{each.service} {each.empty.total.without:,.0f}" for each in figures.services)
    print(f"{log.name}: {len(history.responses):,} of {history.rows:,} rows played in {seconds:.1f} s", flush=True)
    print(f"  {figures.moves:,} moves; empty station-minutes without them: {empty}")
    return history, seconds


def _calls(department: Department, dice: Random) -> Iterator[Response]:
    """Mostly one unit for a quarter of an hour, some alarms for three, and a few fires for ten."""
    housed = {s: [unit.name for unit in department.units.values() if unit.station == s] for s in department.stations}
    for number in range(CALLS):
        at, station = START + timedelta(seconds=dice.randrange(DAYS * 86_400)), dice.choice(department.own_stations)
        units, usual, alarm = dice.choices(((1, 16, 1), (3, 12, 1), (10, 150, 2)), (870, 129, 1))[0]
        due = [unit for each in (station, *department.run_card(station)) for unit in housed[each]]
        for unit in due[:units]:
            yield Response(str(number), unit, at, at + minutes(usual * dice.lognormvariate(0, 0.5)), alarm=alarm)


def _written(path: Path, responses: Iterable[Response], shifts: list[timedelta]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        sheet = csv.writer(file)
        sheet.writerow(("incident", "unit", "dispatched", "hospital", "available", "type", "box", "alarm"))
        for r in responses:
            for shift in shifts:
                times = [at and at + shift for at in (r.dispatched, r.hospital, r.available)]
                sheet.writerow((r.incident, r.unit, *times, r.type, r.box, r.alarm))
    return path


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("Usage: python -m bench.replay DIR LOG")
    _compare(load_department(Path(sys.argv[1])), Path(sys.argv[2]))
