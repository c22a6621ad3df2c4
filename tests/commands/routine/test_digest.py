"""The daily digest."""

import pytest

from tests.firehouse import Firehouse


def digest(house, day="2026-03-03"):
    (message,) = house.on(day).at("08:00").sent("#bulletin", topic="digest", loud=False)
    return message.text


def test_it_is_short_when_all_is_well():
    house = Firehouse("howard")
    house.at("09:00")
    assert len(digest(house).splitlines()) <= 3


def test_it_holds_all_that_a_chief_needs_with_open_requests_first():
    house = Firehouse("howard")
    house.play(
        "09:00 @crew1 /oos Squad 1 winch 4 days",
        "09:10 @crew8 /oos Engine 82 running as Engine 81 pump 4 days",
        "09:20 @dispatch /page road Rt 29 closed",
        "10:00 @dispatch /incident working fire box 2-1 at 4 High St",
        "10:10 @dispatch /incident close",
        "11:00 @bc1 /transfer Engine 62 to 7",
        "11:01 @crew6 /transfer ack",
        "11:15 @crew6 /transfer arrived",
        "12:00 @crew9 /oos Engine 91 gearbox 3 days",
    )
    text = digest(house)
    for words in ("Squad 1", "winch", "0900", "Engine 82", "running as Engine 81", "Rt 29", "4 High St", "Engine 62"):
        assert words in text
    assert text.casefold().index("request") < text.index("Squad 1")


def test_yesterdays_incidents_are_those_since_the_day_began_and_no_older():
    house = Firehouse("carroll")
    house.play(
        "02:00 @dispatch /incident working fire box 2-1 at 4 High St", "03:00 @dispatch /incident close", "09:00"
    )
    assert "4 High St" in digest(house)
    assert "4 High St" not in digest(house, "2026-03-04")


def test_a_new_estimate_does_not_change_since_when():
    house = Firehouse("woodlands")
    house.play("09:12 @crew1 /oos Tower 101 winch 2h", "11:30 @crew1 /oos Tower 101 3 days")
    assert "0912" in digest(house)


def test_it_goes_to_every_station_where_the_policy_says_so():
    house = Firehouse("carroll")
    house.play("07:00 @crew2 /oos Truck 2 winch 4 days")
    step = house.at("08:00")
    assert len(step.messages) == len({message.to for message in step.sent(None, "Truck 2", loud=False)}) == 15


@pytest.mark.parametrize(("start", "end"), [("2026-03-07", "2026-03-09"), ("2026-10-31", "2026-11-02")])
def test_times_in_the_hour_that_the_clocks_change_come_once_a_day(start, end):
    house = Firehouse("woodlands", swap=(('times = ["0800"]', 'times = ["0130", "0230"]'),))
    house.on(start).at("00:00")
    assert len(house.on(end).at("12:00").sent(topic="digest")) == 6


def test_it_keeps_to_the_listed_weekdays():
    house = Firehouse("woodlands", swap=(('times = ["0800"]', 'times = ["0800", "2000"]\ndays = ["tue", "sat"]'),))
    house.at("00:00")
    assert len(house.on("2026-03-08").at("23:00").sent(topic="digest")) == 4


def test_digests_missed_while_stopped_are_not_sent_days_later():
    house = Firehouse("woodlands")
    house.at("09:00")
    assert not house.on("2026-03-05").down_until("07:00").sent(topic="digest")
    assert len(house.at("09:00").sent(topic="digest")) == 1
