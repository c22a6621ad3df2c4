"""Severe-weather bulletins from the weather service's polls."""

from datetime import timedelta

import pytest

from commands.inputs import WeatherAlert, WeatherReport
from tests.firehouse import Firehouse


@pytest.fixture
def house():
    house = Firehouse("carroll")
    house.at("10:00")
    return house


@pytest.fixture
def polled():
    house = Firehouse("carroll", policy='[weather]\nzones = ["MDC013"]')
    house.at("10:00")
    return house


def warning(house, name, hours=2, event="Tornado Warning", **more):
    return WeatherAlert(name, event, "Extreme", event, ends=house.clock.at + timedelta(hours=hours), **more)


def poll(house, *alerts):
    return house.give(WeatherReport(alerts))


def on_board(house, time):
    return house.at(f"{time} @dispatch /board").says("Tornado")


def test_a_warning_is_posted_once_and_quietly_however_often_it_is_polled_or_updated(house):
    posted = poll(house, warning(house, "a")).sent()
    assert [(message.to, message.loud) for message in posted] == [("#bulletin", False), ("#dispatch", False)]
    assert not poll(house, warning(house, "a")).messages
    assert not poll(house, warning(house, "b", replaces=("a",))).sent()
    assert not poll(house, warning(house, "c", 5, replaces=("b",))).sent()
    assert on_board(house, "14:59")


@pytest.mark.parametrize("order", [1, -1])
def test_a_warning_and_its_update_in_one_poll_are_one_bulletin(house, order):
    alerts = [warning(house, "a"), warning(house, "b", replaces=("a",))][::order]
    assert len(poll(house, *alerts).sent("#bulletin")) == 1


def test_a_cancelled_warning_is_lifted_once(house):
    poll(house, warning(house, "a"))
    cancel = warning(house, "b", cancel=True, replaces=("a",))
    assert len(poll(house, cancel).sent("#bulletin", "Tornado")) == 1
    assert not poll(house, cancel).messages
    assert not on_board(house, "10:01")
    assert not house.at("15:00").messages


def test_a_warning_that_leaves_the_feed_is_lifted_and_others_stand(house):
    flood = warning(house, "f", event="Flash Flood Warning")
    house.play("10:00 @dispatch /page weather black ice on bridges")
    poll(house, warning(house, "a"), flood)
    assert not poll(house, flood).messages and not poll(house, flood).messages
    assert ["Tornado" in message.text for message in poll(house, flood).sent("#bulletin")] == [True]
    assert house.at("10:01 @dispatch /board").says("Flash Flood", "black ice")


def test_a_warning_is_lifted_when_it_is_over_and_a_slow_feed_does_not_bring_it_back(house):
    alert = warning(house, "a")
    poll(house, alert)
    assert len(house.at("12:00").sent("#bulletin", "Tornado")) == 1
    assert not poll(house, alert).messages
    assert not on_board(house, "12:01")


def test_a_warning_cleared_by_hand_stays_cleared(house):
    poll(house, warning(house, "a"))
    house.play("10:05 @dispatch /page clear 1")
    assert not poll(house, warning(house, "a")).messages
    assert not poll(house, warning(house, "b", replaces=("a",))).messages


def test_a_warning_with_no_end_stands_as_long_as_the_feed_lists_it(house):
    alert = WeatherAlert("a", "Tornado Warning", "Severe")
    poll(house, alert)
    house.on("2026-03-03").at("09:59")
    poll(house, alert)
    assert not house.at("10:01").messages
    assert not poll(house, alert).messages
    assert on_board(house, "10:02")


def test_a_minor_advisory_and_a_cancellation_of_something_unknown_post_nothing(house):
    minor = WeatherAlert("m", "Frost Advisory", "Minor")
    assert not poll(house, minor, warning(house, "x", cancel=True, replaces=("y",))).messages


def test_a_warning_that_flickers_out_of_the_list_is_neither_lifted_nor_posted_again(house):
    alert = warning(house, "a")
    poll(house, alert)
    for _ in range(3):
        assert not poll(house).messages and not poll(house).messages and not poll(house, alert).messages


@pytest.mark.parametrize("order", [1, -1])
def test_a_warning_that_splits_stands_until_its_last_part_ends(house, order):
    poll(house, warning(house, "a"))
    parts = [warning(house, name, hours, replaces=("a",)) for name, hours in zip("bc"[::order], (5, 1), strict=True)]
    assert not poll(house, *parts).sent()
    assert not house.at("11:30").sent() and not poll(house, *parts).sent()
    assert house.at("15:00").sent("#bulletin", "Lifted")


def test_a_cleared_warning_comes_back_only_when_its_danger_rises(house):
    poll(house, warning(house, "a", series="KLWX.TO.W.0007"))
    house.play("10:05 @dispatch /page clear 1")
    assert not poll(house, warning(house, "b", series="KLWX.TO.W.0007")).messages
    emergency = warning(house, "c", series="KLWX.TO.W.0007", threat="catastrophic")
    assert poll(house, emergency).sent("#bulletin", "CATASTROPHIC")
    house.play("10:10 @dispatch /page clear 2")
    assert not poll(house, emergency).messages


@pytest.mark.parametrize("serving_again", ["12:01", "13:00"])
def test_a_warning_extended_since_the_last_poll_is_neither_lifted_nor_posted_again(polled, serving_again):
    poll(polled, warning(polled, "a"))
    assert not polled.down_until(serving_again).sent("#bulletin")
    assert not poll(polled, warning(polled, "b", replaces=("a",))).sent()
    assert on_board(polled, "13:30")


@pytest.mark.parametrize("still_listed", [0, 1])
def test_the_first_poll_after_its_end_lifts_a_warning(polled, still_listed):
    alert = warning(polled, "a")
    poll(polled, alert)
    assert not polled.at("12:00").messages
    assert len(poll(polled, *[alert] * still_listed).sent("#bulletin", "Lifted")) == 1
    assert not polled.at("13:00").messages


def test_when_the_service_is_silent_a_warning_lapses_with_no_all_clear(polled):
    poll(polled, warning(polled, "a"))
    assert not polled.at("12:15").sent()
    assert not on_board(polled, "12:16")
