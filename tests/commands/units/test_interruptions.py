"""A call interrupts what a unit was doing, and what is not a breakdown is still told."""

import json

import pytest

from tests.firehouse import Firehouse


def cad(time, unit, status):
    event = {"id": f"{time} {unit}", "unit": unit, "status": status, "incident": {"number": "A1", "type": "fall"}}
    return f"{time} cad {json.dumps(event)}"


@pytest.mark.parametrize(
    ("report", "status"),
    [
        ("/unit Medic 4 out-of-district meeting 50m", "out-of-district"),
        ("/unit Medic 4 third-run 50m", "third-run"),
        ("/oos Medic 4 training 50m", "out"),
    ],
)
@pytest.mark.parametrize("cleared", ["09:30", "09:55"])
def test_a_unit_takes_its_status_again_for_the_time_that_is_left(report, status, cleared):
    house = Firehouse("winchester")
    house.play(f"09:00 @bc1 {report}", cad("09:10", "M4", "dispatched"), cad("09:20", "M4", "hospital"))
    house.play(cad(cleared, "M4", "available"))
    expected = (status, "03-02 09:50") if cleared == "09:30" else ("available", None)
    assert (house.status("Medic 4"), house.until("Medic 4")) == expected


def covering():
    house = Firehouse("howard")
    house.play("14:00 @crew9 /oos Engine 91 pump 3h", "14:01 @bc1 /bc approve", "14:05 @crew2 /transfer arrived")
    return house


def test_a_crew_released_while_on_a_call_is_sent_home_when_it_clears():
    house = covering()
    house.play(cad("15:00", "E22", "dispatched"))
    assert not house.play("15:10 @crew9 /ins Engine 91").sent("#station-2")
    assert not house.at("15:40").sent(None, "Engine 22")
    assert house.play(cad("15:41", "E22", "available")).sent("#station-2", "Return to quarters")
    assert house.at("16:00").sent("#station-2", "has not said")


def test_a_released_crew_that_takes_a_call_is_not_chased_until_it_has_had_time_to_get_home():
    house = covering()
    house.play("15:00 @crew9 /ins Engine 91", cad("15:05", "E22", "dispatched"))
    assert not house.at("15:40").sent(None, "has not said")
    house.play(cad("15:41", "E22", "available"))
    assert house.transfers("released") == {("2", "9")}
    assert not house.at("15:55").sent(None, "has not said")


def test_a_trip_covers_its_station_for_an_hour_at_most():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /unit Engine 91 out-of-district errand", "09:59")
    assert not house.uncovered()
    house.at("10:00")
    assert house.uncovered() == {"9"} and house.moves() == {("2", "9")}
    assert house.play("10:05 @crew7 /unit Engine 71 out-of-district training 61m").says("does not count as covering")
    assert house.uncovered() == {"7", "9"}


def test_a_long_trip_that_would_go_below_minimum_service_needs_approval():
    house = Firehouse("winchester")
    assert house.play("10:10 @crew1 /unit Medic 1 out-of-district training 4h").sent("@bc1", "Medic 1", loud=False)
    assert house.play("10:11 @crew4 /unit Medic 4 out-of-district training 4h").sent(
        "@bc1", "Send Medic 4 out of district"
    )
    assert house.status("Medic 4") == "available" and house.pending("minimum")


def test_a_trip_that_runs_long_and_so_goes_below_minimum_service_is_loud():
    house = Firehouse("winchester")
    house.play("10:00 @crew1 /oos Medic 1 brakes 4h", "10:00 @crew4 /unit Medic 4 out-of-district errand")
    assert house.at("11:00").sent("@bc1", "Below minimum", loud=True)


@pytest.mark.parametrize("report", ["/unit Wagon 1 crew 2", "/oos Wagon 1 driver sick 4h"])
def test_a_want_of_crew_applies_at_once_and_is_not_mechanical(report):
    house = Firehouse("winchester")
    house.play("05:00 @crew4 /oos Wagon 4 pump 8h")
    step = house.play(f"06:00 @crew1 {report}")
    assert step.sent("@bc1", "Below minimum", loud=True) and not step.says("tag the apparatus")
    (announcement,) = house.at("07:15").sent("#bulletin")
    assert "Wagon 1" in announcement.text.partition("Otherwise away")[2]
    assert "(since 0600)" in announcement.text


def test_a_sick_driver_repairs_nothing():
    house = Firehouse("winchester")
    house.play("05:00 @crew4 /oos Wagon 4 pump 8h", "06:00 @crew4 /oos Wagon 4 driver sick")
    assert house.unit("Wagon 4")["reason"] == "pump"


@pytest.mark.parametrize(("template", "unit", "announced"), [("carroll", "Engine 111", 1), ("howard", "Squad 1", 0)])
def test_equipment_out_and_back_is_announced_quietly_where_the_policy_wants_it(template, unit, announced):
    house = Firehouse(template)
    for line in (f"09:00 @dispatch /oos {unit} pump 3 days", f"10:00 @dispatch /ins {unit}"):
        assert len(house.play(line).sent("#bulletin", unit, loud=False)) == announced


def test_a_trip_that_passed_its_limit_during_a_call_brings_its_reminder_afterwards():
    house = Firehouse("woodlands")
    house.play("09:00 @officer1 /unit Engine 101 out-of-district meeting", cad("09:50", "E101", "dispatched"))
    assert not house.at("10:10").sent("#station-1")
    assert house.play(cad("10:15", "E101", "available")).sent("#station-1", "place it out of service")


@pytest.mark.parametrize("status", ["out-of-district", "third-run"])
def test_ins_ends_a_typed_call_first_and_then_what_it_interrupted(status):
    house = Firehouse("winchester")
    house.play(f"09:00 @bc1 /unit Medic 4 {status} 50m", "09:10 @crew4 /unit Medic 4 committed")
    step = house.play("09:20 @crew4 /ins Medic 4")
    assert (house.status("Medic 4"), house.until("Medic 4")) == (status, "03-02 09:50") and not step.sent("@bc1")
    assert house.press("crew4", step, "Back in service").sent("@bc1") and house.status("Medic 4") == "available"


def test_ins_during_a_call_from_the_feed_ends_the_trip_and_the_chief_hears():
    house = Firehouse("woodlands")
    house.play("09:00 @officer1 /unit Engine 101 out-of-district 50m", cad("09:10", "E101", "dispatched"))
    assert house.play("09:20 @officer1 /ins Engine 101").sent("@bc1", "no longer out of district")
    house.play(cad("09:21", "E101", "available"))
    assert house.status("Engine 101") == "available"


def test_a_trip_that_put_a_unit_out_outlasts_a_call_and_its_own_estimate():
    house = Firehouse("woodlands")
    house.play("09:00 @officer1 /unit Engine 101 out-of-district 2h", cad("10:55", "E101", "dispatched"))
    assert house.play(cad("11:05", "E101", "available")).sent("#station-1", "Is Engine 101 back?")
    assert house.status("Engine 101") == "out"


def test_a_chief_who_will_hear_that_a_crew_is_back_hears_that_it_was_wanting():
    house = Firehouse("woodlands")
    for line in ("09:00 @officer2 /oos Engine 102 driver sick", "10:00 @officer2 /ins Engine 102"):
        assert house.play(line).sent("@bc1", "Engine 102", loud=False)
