"""The board, the logbook and who is on duty."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    house = Firehouse("winchester")
    house.play("09:00 @crew2 /oos Truck 2 =winch & <cable> 6h", "09:10 @crew4 /unit Medic 4 hospital")
    return house


@pytest.mark.parametrize(
    ("words", "shown", "hidden"),
    [
        ("", ["Truck 2", "=winch & <cable>", "1500", "hospital", "Wagon 5"], []),
        ("station 4", ["Medic 4", "Wagon 4"], ["Truck 2", "Wagon 1"]),
        ("engines", ["Wagon 1", "Engine 5"], ["Truck 2", "Medic"]),
        ("ambulances", ["Medic 4", "Medic 5-1"], ["Truck 2", "Wagon"]),
        ("out", ["Truck 2"], ["Wagon 1"]),
    ],
)
def test_the_board_shows_what_was_asked_for_and_posts_nothing(house, words, shown, hidden):
    step = house.play(f"09:20 @crew1 /board {words}")
    assert step.says(*shown)
    assert not [word for word in hidden if step.says(word)]
    assert not step.messages


@pytest.mark.parametrize(
    "command", ["/board station 3", "/board boats", "/log Medic 5", "/log station 3", "/duty soon"]
)
def test_what_is_not_there_is_refused(house, command):
    assert not house.at(f"09:20 @bc1 {command}").ok


def test_the_log_says_who_when_and_what(house):
    step = house.play("09:20 @bc1 /log Truck 2")
    assert step.says("0900", "Station 2 crew", "winch")
    assert not step.says("Medic 4")
    assert not house.play("09:20 @bc1 /log station 4").says("Truck 2")


def test_today_begins_at_local_midnight_and_a_week_reaches_back(house):
    house.play("23:59 @crew2 /oos Truck 2 gearbox")
    house.on("2026-03-03").play("00:00 @crew2 /ins Truck 2")
    today = house.play("00:30 @bc1 /log Truck 2 today")
    assert today.says("available")
    assert not today.says("gearbox")
    assert house.on("2026-03-09").play("23:00 @bc1 /log station 2 7d").says("gearbox")
    assert not house.play("23:00 @bc1 /log Truck 2 7d").says("winch")


def test_a_bare_unit_shows_it_and_its_history(house):
    house.play("09:30 @crew2 /ins Truck 2")
    assert house.play("09:31 @crew1 /unit Truck 2").says("available", "winch")


def test_busy_lapses_after_an_hour_to_what_it_was(house):
    house.play("10:00 @bc1 /duty busy", "10:00 @admin /duty on-call", "10:00 @admin /duty busy")
    assert house.play("10:59 @crew1 /duty").says("busy")
    step = house.play("11:00 @crew1 /duty")
    assert not step.says("busy")
    assert step.says("call")
    assert house.play("11:00 @crew1 /ins Engine 1").sent("@bc1")


def test_going_off_duty_while_busy_does_not_lapse(house):
    house.play("10:00 @bc1 /duty busy", "10:10 @bc1 /duty off")
    assert not house.play("11:30 @crew1 /ins Engine 1").sent("@bc1")
