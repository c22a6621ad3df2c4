"""Trips out of the district, and who goes in the unit's place."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("woodlands")


@pytest.mark.parametrize("time", ["1h", "until 1100", "1000-1100", "20m"])
def test_an_hour_or_less_stays_in_service(house, time):
    step = house.play(f"10:00 @crew6 /unit Engine 106 out-of-district school visit {time}")
    assert (house.status("Engine 106"), house.uncovered()) == ("out-of-district", set())
    assert step.says("County 1")
    assert sorted(message.to for message in step.messages) == ["#dispatch", "#station-2", "#station-8", "@bc1"]
    assert not step.sent(loud=True)


@pytest.mark.parametrize("time", ["1h01", "until 1101", "1.5 hours"])
def test_longer_is_out_of_service_until_the_crew_says_it_is_back(house, time):
    step = house.play(f"10:00 @crew6 /unit Engine 106 out of district hose testing {time}")
    assert (house.status("Engine 106"), house.uncovered()) == ("out", {"6"})
    assert step.says("/ins")
    assert not step.says("County 1")
    assert len(step.sent("@bc1", "Engine 106")) == 1
    assert step.sent("#station-2", "Engine 106", loud=False)
    house.at("15:00")
    assert house.status("Engine 106") == "out"


@pytest.mark.parametrize("time", ["", "30m", "60m"])
def test_a_short_trip_that_passes_the_hour_is_reminded_to_go_out_of_service(house, time):
    house.play(f"10:00 @crew6 /unit Engine 106 out-of-district fuel {time}", "10:59")
    assert len(house.at("11:01").sent("#station-6", "Engine 106", "out of service", topic="reminder")) == 1
    assert not house.at("18:00").messages
    assert house.status("Engine 106") == "out-of-district"


def test_a_trip_that_is_over_brings_no_reminder(house):
    house.play("10:00 @crew6 /unit Engine 106 out-of-district fuel 30m", "10:25 @crew6 /ins Engine 106")
    assert not house.at("12:00").messages


def test_the_hour_counts_from_leaving_when_a_trip_is_extended(house):
    house.play("10:00 @crew6 /unit Engine 106 out-of-district fuel 45m")
    house.play("10:40 @crew6 /unit Engine 106 out-of-district 40m")
    assert house.status("Engine 106") == "out"


def test_a_trip_planned_for_later_starts_when_it_says(house):
    house.play("10:00 @crew6 /unit Engine 106 out-of-district training 1400-1700")
    assert house.status("Engine 106") == "available"
    assert house.at("14:00").sent("@bc1", "Engine 106")
    assert house.status("Engine 106") == "out"


def test_a_short_trip_does_not_put_a_broken_unit_back_in_service(house):
    house.play("09:00 @crew6 /oos Engine 106 pump 2 days")
    house.at("10:00 @crew6 /unit Engine 106 out-of-district to the shop 30m")
    assert house.status("Engine 106") == "out"


def test_a_long_trip_is_no_breakdown():
    step = Firehouse("winchester", policy="[out_of_district]\nlimit_minutes = 60").at(
        "10:00 @crew2 /unit Truck 2 out-of-district parade 3h"
    )
    assert not step.says("check sheet")
    assert not step.sent("@chief2")


def test_a_substitute_is_the_next_due_of_the_type_and_nothing_moves(house):
    before = house.play("10:00 @crew6 /unit Engine 106 out-of-district fuel 30m") and house.state
    step = house.play("10:05 @crew6 /unit Engine 106 substitute")
    assert step.says("Engine 108")
    assert [message.to for message in step.sent(None, "Engine 106", "Engine 108")] == ["#dispatch"]
    assert house.state == before
    assert house.play("10:06 @crew1 /unit Tower 101 substitute").sent("#dispatch", "Ladder 104")


def test_a_substitute_passes_over_units_that_are_away_broken_or_busy(house):
    house.play("10:00 @crew8 /unit Engine 108 out-of-district fuel 30m", "10:01 @crew2 /oos Engine 102 pump")
    house.play("10:02 @crew1 /unit Engine 101 committed")
    assert house.play("10:05 @crew6 /unit Engine 106 substitute").sent("#dispatch", "Engine 103")


def test_with_no_substitute_to_be_had_dispatch_still_hears(house):
    house.play("10:00 @crew4 /oos Ladder 104 pump")
    step = house.at("10:05 @crew1 /unit Tower 101 substitute")
    assert step.sent("#dispatch", "Tower 101")
    assert not step.sent(None, "Engine")


def test_a_named_substitute_that_cannot_go_is_not_asked_for_as_if_it_could(house):
    house.play("10:00 @crew2 /oos Engine 102 pump")
    assert house.at("10:05 @crew6 /unit Engine 106 substitute Engine 102").says("Engine 102", "out")


@pytest.mark.parametrize("named", ["Engine 109", "Engine 106", "Engine"])
def test_a_substitute_is_never_guessed(house, named):
    step = house.at(f"10:05 @crew6 /unit Engine 106 substitute {named}")
    assert not step.ok
    assert not step.messages


def test_a_department_with_no_such_rule_only_tells_dispatch():
    house = Firehouse("howard")
    step = house.play("10:00 @crew9 /unit Engine 91 out-of-district fuel 30m")
    assert [message.to for message in step.messages] == ["#dispatch"]
    assert not house.uncovered()


@pytest.mark.parametrize(
    "lines",
    [
        ["10:00 @crew6 /oos Engine 106 out of district 2h"],
        ["10:00 @crew6 /unit Engine 106 out-of-district fuel", "11:01 @crew6 /oos Engine 106"],
    ],
)
def test_going_out_of_service_for_a_trip_tells_the_battalion_chief_however_it_is_typed(house, lines):
    assert house.play(*lines).sent("@bc1", "Engine 106", "out of district")
    assert house.status("Engine 106") == "out"
