"""A spare that runs under another unit's name."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    house = Firehouse("winchester")
    house.play("09:00 @crew4 /oos Medic 1-2 running as Medic 4 radiator 2 days")
    return house


def place(house, name):
    unit = house.unit(name)
    return unit["status"], unit["station"], unit["as"]


def test_the_reason_and_the_estimate_belong_to_the_broken_vehicle(house):
    assert place(house, "Medic 4") == ("out", "4", None)
    assert place(house, "Medic 1-2") == ("available", "4", "Medic 4")
    assert (house.until("Medic 4"), house.until("Medic 1-2")) == ("03-04 09:00", None)


def test_a_swap_is_a_breakdown_to_the_chiefs_and_is_not_loud_since_nothing_is_lost():
    house = Firehouse("winchester")
    house.play("08:00 @crew1 /oos Medic 1 brakes 5h")
    step = house.at("09:00 @crew4 /oos Engine 5 running as Wagon 4")
    assert step.says("check sheet", "how long")
    assert step.sent("@bc1", "Engine 5", "Wagon 4")
    assert step.sent("@chief4", "Wagon 4")
    assert not house.at("09:01 @crew4 /oos Medic 4-2 running as Medic 4 tire 1h").sent(loud=True)


def test_the_estimate_that_a_swap_asks_for_does_not_take_the_stand_in_out():
    house = Firehouse("winchester")
    asked = house.play("09:00 @crew4 /oos Engine 5 running as Wagon 4 pump")
    example = asked.answer.text[asked.answer.text.index("/oos") :].splitlines()[0].strip("`. ")
    house.play(f"09:01 @crew4 {example}")
    assert house.status("Engine 5") == "available"
    assert house.until("Wagon 4")


def test_the_name_means_the_stand_in_when_it_breaks_too(house):
    house.play("10:00 @crew4 /oos Medic 4 flat tire 1h")
    assert (house.status("Medic 1-2"), house.until("Medic 4")) == ("out", "03-04 09:00")
    house.play("10:30 @crew4 /ins Medic 4")
    assert (house.status("Medic 1-2"), house.status("Medic 4")) == ("available", "out")


def test_a_bare_ins_offers_the_repair_each_time(house):
    assert house.at("10:00 @crew4 /ins M4").says("/ins Medic 4 repaired")
    house.play("10:01 @crew4 /unit M4 hospital")
    assert house.at("10:30 @crew4 /ins M4").says("/ins Medic 4 repaired")
    assert house.status("Medic 4") == "out"


def test_a_repair_sends_a_first_line_spare_home_available():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /oos Engine 22 running as Engine 91 pump 3h")
    assert not house.pending()
    step = house.play("11:00 @crew9 /ins Engine 91 repaired")
    assert place(house, "Engine 22") == ("available", "2", None)
    assert place(house, "Engine 91") == ("available", "9", None)
    assert step.sent("#dispatch", "Engine 22", "Engine 91")


def test_a_repair_does_not_mend_a_stand_in_that_broke(house):
    house.play("10:00 @crew4 /oos Medic 1-2 axle 3 days", "11:00 @crew4 /ins Medic 4 repaired")
    assert place(house, "Medic 4") == ("available", "4", None)
    assert place(house, "Medic 1-2") == ("out", "1", None)


def test_a_repair_does_not_lose_the_call_that_the_stand_in_is_on(house):
    house.play("10:00 @dispatch /incident open fall box 4-1 at 2 Oak St with Medic 4")
    house.at("10:10 @chief4 /ins Medic 4 repaired")
    assert house.status("Medic 1-2") == "committed"
    house.play("10:40 @dispatch /incident close")
    assert not house.having("committed")
    assert place(house, "Medic 1-2") == ("unstaffed", "1", None)


def test_a_second_spare_replaces_the_first_and_only_one_answers_to_the_name(house):
    house.play("10:00 @crew4 /oos Medic 4-2 running as Medic 4")
    assert [name for name, unit in house.state["units"].items() if unit["as"]] == ["Medic 4-2"]
    assert house.until("Medic 4") == "03-04 09:00"
    house.play("11:00 @crew4 /ins Medic 4 repaired")
    assert place(house, "Medic 4-2") == ("unstaffed", "4", None)
    assert house.unit("Medic 1-2")["station"] == "1"


def test_a_spare_cannot_stand_in_for_two_units_unnoticed(house):
    assert house.at("10:00 @crew5 /oos Medic 1-2 running as Medic 5-1").refused("Medic 4")


def test_a_unit_already_out_keeps_its_reason_when_a_spare_is_found():
    house = Firehouse("winchester")
    house.play("09:00 @crew4 /oos Wagon 4 pump 6h", "09:30 @crew4 /oos Engine 1 running as Wagon 4")
    assert house.until("Wagon 4") == "03-02 15:00"
    assert house.at("09:31 @bc1 /board").says("pump")
    assert "4" not in house.uncovered()


def test_a_broken_spare_is_not_put_in_service_by_a_swap():
    house = Firehouse("winchester")
    house.play("09:00 @crew1 /oos Engine 1 no brakes 3 days")
    step = house.at("09:30 @crew4 /oos Engine 1 running as Wagon 4")
    assert house.status("Engine 1") == "out"
    assert step.says("no brakes")


def test_the_reminders_buttons_mean_the_broken_vehicle_and_not_its_stand_in(house):
    house.on("2026-03-04").at("08:59")
    (reminder,) = house.at("09:00").sent("#station-4", "Medic 4", topic="reminder")
    assert house.press("crew4", reminder, "+1 hour").ok
    assert (house.status("Medic 1-2"), house.until("Medic 4")) == ("available", "03-04 10:00")
    (reminder,) = house.at("10:00").sent("#station-4", "Medic 4", topic="reminder")
    assert house.press("crew4", reminder, "Back in service").ok
    assert (house.status("Medic 1-2"), house.status("Medic 4")) == ("unstaffed", "available")


def test_the_feed_and_the_morning_report_mean_the_stand_in_by_the_name(house):
    house.at('10:00 cad {"id": "1", "unit": "M4", "status": "dispatched"}')
    assert (house.status("Medic 1-2"), house.status("Medic 4")) == ("committed", "out")
    house.at('10:30 cad {"id": "2", "unit": "M4", "status": "available"}')
    house.on("2026-03-03").play("07:01 @crew1 /maan Wagon 1 and Medic 1 available, all others unavailable")
    assert place(house, "Medic 1-2") == ("available", "4", "Medic 4")
    house.play("07:02 @crew4 /maan Wagon 4 and Medic 4 available, all others unavailable")
    assert (house.status("Medic 1-2"), house.status("Medic 4")) == ("available", "out")


def test_undo_takes_back_both_halves_of_a_swap(house):
    house.play("09:01 @crew4 /watchdesk undo")
    assert place(house, "Medic 4") == ("available", "4", None)
    assert place(house, "Medic 1-2") == ("unstaffed", "1", None)


def test_the_log_of_the_name_shows_the_breakdown_and_the_stand_ins_calls(house):
    house.play("10:00 @crew4 /unit Medic 4 hospital")
    assert house.at("10:01 @bc1 /log Medic 4").says("radiator", "hospital")


def test_repaired_with_no_swap_is_a_plain_return():
    house = Firehouse("winchester")
    house.play("09:00 @crew4 /oos Wagon 4 pump 6h", "10:00 @crew4 /ins Wagon 4 repaired")
    assert house.status("Wagon 4") == "available"


def test_a_repair_may_come_with_a_remark(house):
    house.play("10:00 @crew4 /ins Medic 4 repaired, no leaks")
    assert house.status("Medic 4") == "available"
