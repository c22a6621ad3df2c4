"""Travel times, on three stations 10 km apart from south to north. Only the first has an engine to spare."""

import json
import re
import shutil
import tomllib
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

import pytest

from bot.replay import cores
from bot.replay.history import History, Response
from bot.replay.suggestion import threshold_for
from bot.replay.travel.dispatcher import Dispatcher
from commands.cover import recommendations
from policies.geography import KM_PER_DEGREE
from tests.firehouse import department

HEADER = "incident,unit,dispatched,available,alarm,lat,lon"
START = datetime(2026, 1, 5, 10)


def north(km):
    return round(40 + km / KM_PER_DEGREE, 6)


def seconds(km):
    return pytest.approx(60 * (0.65 + 1.37 * km), abs=0.2)


def row(incident, km, at=0, lasts=20, alarm=1, day=0, unit="E2"):
    sent = START + timedelta(days=day, minutes=at)
    return f"{day}-{incident},{unit},{sent},{sent + timedelta(minutes=lasts)},{alarm},{north(km)},-75"


def fire_days(count):
    """Each day a fire takes Station 2's engine. An hour in, its district has a call, and then Station 1's has."""
    calls = [("fire", 10, 0, 180, 2), ("near", 11, 60), ("south", -1, 100)]
    return [row(*call, day=day) for day in range(count) for call in calls]


@pytest.fixture(autouse=True)
def on_the_map(folder):
    rows = (f"{n},{north(10 * (n - 1))},-75" for n in (1, 2, 3))
    (folder / "stations.csv").write_text("\n".join(("station,lat,lon", *rows)))
    (folder / "units.csv").write_text("unit,type,station\nE1,engine,1\nE11,engine,1\nE2,engine,2\nE3,engine,3\n")
    (folder / "travel.csv").unlink()


@pytest.fixture
def engines(replay):
    return lambda *rows, header=HEADER: replay(*rows, header=header).travel_seconds["engine"]


def test_each_row_goes_to_the_nearest_free_unit_whoever_ran_it(engines):
    everyday = engines(row(1, 11, unit="E1"), row(2, 12, at=5, unit="E1"))["all"]
    assert (everyday["calls"], everyday["logged"], everyday["change_between"]) == (2, None, None)
    assert everyday["without"] == everyday["with"] == seconds((1 + 8) / 2)


def test_only_a_call_s_first_unit_is_timed_and_one_that_finds_nobody_free_counts_as_fifteen_minutes(engines):
    rows = [row(1, 10, unit=unit) for unit in ("E1", "E11", "E2", "E3")]
    assert engines(*rows, row(2, 10, at=5))["all"]["without"] == pytest.approx((39 + 900) / 2, abs=0.1)


def test_cover_takes_the_calls_of_the_district_that_it_moved_to(engines):
    travel = engines(*fire_days(10))
    fires = travel["during_fires"]
    assert (fires["calls"], travel["fires"]) == (20, 10)
    assert (fires["without"], fires["with"]) == (seconds((9 + 1) / 2), seconds(1))
    assert fires["change_between"] == [pytest.approx(-4 * 1.37 * 60, abs=0.2)] * 2
    assert travel["worst_station"] == {"station": "1", "change": 0}
    assert fires["percentile_90"]["with"] > 1.4 * fires["with"]  # trips of one length scatter


def test_a_unit_on_a_move_is_sent_from_where_it_is_on_the_road(engines):
    halfway = 3 + 1.25 * (0.65 + 1.37 * 10) / 2
    everyday = engines(row("fire", 10, 0, 180, 2), row(2, 5, at=round(halfway * 60) / 60))["all"]
    assert (everyday["without"], everyday["with"]) == (seconds(5 / 2), seconds(0))


def test_few_days_or_few_fires_are_too_few_to_tell(engines, command, folder):
    travel = engines(*fire_days(8))
    assert travel["all"]["change_between"] and travel["during_fires"]["change_between"] is None
    assert "During 8 fires: too few to tell" in command(folder, "log.csv").stdout
    assert engines(*fire_days(6))["all"]["change_between"] is None


def test_no_time_is_given_for_one_call(engines, command, folder):
    travel = engines(row(1, 11))
    assert (travel["all"]["without"], travel["all"]["with"], travel["worst_station"]) == (None, None, None)
    assert not re.search(r"\d s\b", command(folder, "log.csv").stdout + Path("replay.html").read_text("utf-8"))


def test_coordinates_change_none_of_the_released_figures(replay):
    placed = vars(replay(*fire_days(3), header=HEADER))
    plain = vars(replay(*fire_days(3), header=HEADER.replace("lat,lon", "a,b")))
    assert placed.pop("travel_seconds") and placed | {"said": ""} == plain | {"said": ""} and plain["moves"]


def test_the_curve_is_fitted_to_the_log_s_own_trips_less_those_that_cannot_be(engines):
    def timed(number, km, trip):
        enroute = START + timedelta(minutes=30 * number + 1)
        return f"{row(number, 10 + km, at=30 * number, lasts=28)},{enroute},{enroute + timedelta(seconds=trip)}"

    rows = [timed(n, n / 10, 120 + 6 * n) for n in range(40)] + [timed(40, 1, 3), timed(41, 1, 1500)]
    travel = engines(*rows, header=f"{HEADER},En Route Time,On Scene")
    assert travel["curve"] == {"response_minutes": 2, "response_minutes_per_km": 1, "fitted_to": 40}
    assert travel["all"]["logged"] == 120 + 6 * 19.5


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("location", '"({lat}, -75.0)"'),
        ("case_location", "POINT (-75.0 {lat})"),
        ("Lat/Lon", "{lat} N 75.0 W"),
        ("Longitude,Latitude", "-75,{lat}"),
    ],
)
def test_coordinates_are_read_as_logs_write_them(engines, header, form):
    rows = [f"{row(n, 0, at=60 * n).rsplit(',', 2)[0]},{form.format(lat=north(12))}" for n in (1, 2)]
    assert engines(*rows, header=HEADER.replace("lat,lon", header))["all"]["without"] == seconds(2)


def test_a_row_with_no_usable_place_is_not_timed_but_keeps_its_unit_busy(engines, command, folder):
    unplaced = row(1, 10, lasts=40).rsplit(",", 2)[0] + ",0,0"
    everyday = engines(unplaced, row(2, 12, at=1, lasts=5), row(3, 12, at=10))["all"]
    assert (everyday["calls"], everyday["without"]) == (2, seconds(8))
    assert "No usable coordinates in 1 row" in command(folder, "log.csv").stdout


def test_a_station_with_no_coordinates_is_named(replay, command, folder):
    (folder / "stations.csv").write_text("station,lat,lon\n1,40,-75\n2,,\n3,40.2,-75\n")
    assert not hasattr(replay(row(1, 11), header=HEADER), "travel_seconds")
    assert "a lat and lon for Station 2" in command(folder, "log.csv").stdout
    assert "a lat and lon for Station 2" in replay(row(1, 11), header=HEADER, options=["--suggest"]).said


def test_the_report_maps_each_district(engines):
    engines(*fire_days(10))
    titles = re.findall(r"<title>(Station .*?)</title>", Path("replay.html").read_text("utf-8"))
    assert titles == ["Station 1: 0 s", "Station 2: -329 s", "Station 3: few calls"]


def test_two_policies_are_set_side_by_side(replay, command, folder):
    shutil.copytree(folder, "still")
    Path("still/policy.toml").write_text(
        (folder / "policy.toml").read_text().replace("drive_minutes = 20", "drive_minutes = 1")
    )
    compared = replay(*fire_days(10), header=HEADER, options=["--compare", "still"]).compare
    assert (compared["folder"], compared["moves"]) == ("still", 0)
    assert compared["difference_seconds"]["engine"]["change"] == pytest.approx(8 * 1.37 * 60 / 3, abs=0.2)
    text = command(folder, "log.csv", "--compare", "still").stdout
    assert re.search(r"seconds saved a call.* 219.2 \(219.2 to 219.2\) +0.0 ", text) and re.search(
        r"asks a day +1.1 +0.0\n", text
    )
    assert "Two policies" in Path("replay.html").read_text("utf-8")


def test_a_second_process_gives_the_same_figures(replay, monkeypatch):
    alone = vars(replay(*fire_days(3), header=HEADER))
    monkeypatch.setattr(cores, "FEWEST_ROWS", 0)
    assert vars(replay(*fire_days(3), header=HEADER)) | {"said": ""} == alone | {"said": ""}


def busy_rows(seed, days):
    dice = Random(seed)
    calls = ((dice.choice((0, 10, 10, 10, 20)), dice.randrange(days * 1440)) for _ in range(25 * days))
    return [row(n, km + dice.random(), at, dice.randint(20, 70)) for n, (km, at) in enumerate(calls)]


def test_reviewing_only_what_has_changed_changes_nothing(replay, monkeypatch):
    quick = vars(replay(*busy_rows(1, 3), header=HEADER))
    monkeypatch.setattr(recommendations, "still_calm", lambda *_: None)
    assert vars(replay(*busy_rows(1, 3), header=HEADER)) == quick and quick["moves"] > 5


def test_suggested_settings_can_be_pasted_in_and_bring_about_the_moves_that_they_say(command, folder):
    Path("log.csv").write_text("\n".join((HEADER, *busy_rows(2, 5))))
    _, column, _, table, *_ = command(folder, "log.csv", "--suggest").stdout.split("\n\n")
    first, second, third = (int(line.split(",")[1]) for line in column.splitlines()[1:])
    assert second > 2 * third and first + second + third == pytest.approx(25 * 365, rel=0.03)
    assert tomllib.loads(table)["coverage"]["engine"]["worth"]["call_minutes"] == pytest.approx(45, abs=4)
    stations = zip((folder / "stations.csv").read_text().splitlines(), column.splitlines(), strict=True)
    (folder / "stations.csv").write_text("\n".join(f"{old},{new.split(',')[1]}" for old, new in stations))
    policy = re.sub(r"\[coverage\.engine\.(every_station|groups)\]\n(.+\n)+", "", (folder / "policy.toml").read_text())
    (folder / "policy.toml").write_text(f"{policy}\n{table}")
    travel = json.loads(command(folder, "log.csv", "--json").stdout)["travel_seconds"]["engine"]
    assert travel["moves_per_day"] == pytest.approx(2, abs=0.8) and travel["all"]["with"] < travel["all"]["without"]


def test_with_no_coordinates_a_call_counts_for_its_first_unit_s_station(replay):
    rows = [row(1, 0, unit="E3"), row(2, 0, at=5, unit="E3"), row(3, 0, unit="E1")]
    suggested = replay(*rows, header=HEADER.replace("lat,lon", "a,b"), options=["--suggest"])
    assert suggested.calls_per_year == {"1": 365, "2": 0, "3": 730} and suggested.worth["engine"]["call_minutes"] == 20


def test_a_threshold_is_read_between_the_tries_on_a_power_law():
    assert [threshold_for({1: 16, 4: 1}, budget) for budget in (4, 16, 32)] == [2, 1, 0.5]


@pytest.mark.parametrize("seed", range(3))
def test_loans_make_no_ring_so_every_unit_is_home_after_a_busy_day(seed, no_faults):
    dice = Random(seed)
    places = [(n, 40 + 0.04 * (n % 3), -75 + 0.05 * (n // 3)) for n in range(1, 9)]
    town = department(
        "general",
        stations="\n".join(("station,lat,lon,calls_per_year", *(f"{n},{y},{x},{n * n * 150}" for n, y, x in places))),
        units="\n".join(("unit,type,station", *(f"Medic {n},ambulance,{n}" for n, _, _ in places))),
        people="handle,roles\nchief,battalion-chief",
        policy="[coverage.ambulance.worth]\nminutes_saved = 0.05",
    )
    start = START.replace(tzinfo=town.zone)
    times = [start + timedelta(minutes=at) for at in (*(dice.randrange(900) for _ in range(50)), 1400)]
    responses = [
        Response(str(n), "Medic 1", at, at + timedelta(minutes=1 if n == 50 else 75), point=town.plane.stations[where])
        for n, (at, where) in enumerate(zip(times, dice.choices("12345678", range(1, 9), k=51), strict=True))
    ]
    dispatcher = Dispatcher(town, History("", len(responses), responses, {}, {}), {})
    played = dispatcher.stage.play(dispatcher.news_of, lambda _: None)
    assert len(played.moves) > 10 and not played.refusals
    assert [t for t in dispatcher.stage.board.open_transfers() if t.alerted_at < times[-1]] == []


@pytest.mark.parametrize(
    ("station_2", "rows", "km"),
    [
        ("E2,engine,2,,\nM2,ambulance,2,,", [row(1, 10, unit="M2"), row(2, 12, at=5)], 2),
        ("E2,engine,2,M2,\nM2,ambulance,2,,", [row(1, 10, unit="M2"), row(2, 12, at=5)], 8),
        ("E2,engine,2,M2,\nM2,ambulance,2,,", [row(1, 10, unit="M2"), row(2, 12)], 8),
        ("E2,engine,2,M2,\nM2,ambulance,2,,", [row(1, 10, unit="M2"), row(2, 12, at=25)], 2),
        ("E2,engine,2,,0700-1030", [row(1, 12, at=29)], 2),
        ("E2,engine,2,,0700-1030", [row(1, 12, at=31)], 8),
    ],
)
def test_a_unit_is_sent_only_while_it_has_a_crew(engines, folder, station_2, rows, km):
    (folder / "units.csv").write_text(f"unit,type,station,shares,hours\nE1,engine,1,,\n{station_2}\nE3,engine,3,,\n")
    everyday = engines(row("next door", 0, at=-60), *rows)["all"]
    assert everyday["without"] == everyday["with"] == seconds(km / 2)
