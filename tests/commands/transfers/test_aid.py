"""Requests from outside the county."""

import pytest

from tests.firehouse import Firehouse

SEVEN_ENGINES = "08:00 @dispatch /unit E12, E22, E51, E52, E62, E91, E101, E81 committed 30m"
FOUR_AMBULANCES = "08:00 @dispatch /unit M15, M45, M55, M65, M75, M85, M95 committed 30m"


@pytest.fixture
def house():
    return Firehouse("howard")


def alerted(house):
    (transfer,) = [each for each in house.state["transfers"] if each["status"] == "alerted"]
    return transfer


def test_a_spare_engine_goes_as_asked_and_is_committed_from_its_answer(house):
    step = house.play("08:00 @dispatch /transfer aid engine to Prince George's County")
    sent = alerted(house)
    assert sent["from"] in {"1", "2", "5", "6"}
    assert step.sent(f"#station-{sent['from']}", "Prince George's County", loud=True)
    assert house.status(sent["unit"]) == "available"
    house.play(f"08:01 @officer{sent['from']} /transfer ack")
    assert house.status(sent["unit"]) == "committed"
    assert not house.pending()
    assert not house.at("12:00").sent(loud=True)
    house.play(f"12:01 @officer{sent['from']} /transfer return")
    assert house.status(sent["unit"]) == "available"


def test_a_unit_put_back_in_service_is_home_from_its_aid(house):
    house.play("08:00 @dispatch /transfer aid engine to Laurel")
    unit = alerted(house)["unit"]
    house.play(f"08:01 @dispatch /transfer ack {unit}", f"09:00 @dispatch /ins {unit}")
    assert [each["status"] for each in house.state["transfers"]] == ["returned"]


def test_an_unanswered_alert_goes_to_another_station(house):
    house.play("08:00 @dispatch /transfer aid engine to Laurel")
    first = alerted(house)["from"]
    house.at("08:05")
    assert alerted(house)["from"] != first


def test_the_seventh_engine_goes_from_outside_the_minimum_and_the_sixth_needs_a_chief(house):
    house.play(SEVEN_ENGINES, "08:01 @dispatch /transfer aid engine to Laurel")
    assert alerted(house)["from"] == "4"
    house.play("08:02 @dispatch /transfer aid engine to Laurel")
    assert house.pending("aid")
    assert house.asking() == {"bc1", "bc2"}
    assert not house.at("08:03 @dispatch /transfer approve").ok


def test_the_fourth_ambulance_goes_and_the_third_needs_a_chief_not_the_medical_officer(house):
    step = house.play(FOUR_AMBULANCES, "08:01 @dispatch /transfer aid ambulance to Laurel")
    assert alerted(house)["from"] == "11"
    assert step.sent("@mdo", "Medic 115")
    house.play("08:02 @officer11 /transfer ack", "08:03 @dispatch /transfer aid medic to Laurel")
    assert house.asking() == {"bc1", "bc2"}
    assert not house.at("08:04 @mdo /mdo approve").ok


def test_an_ambulance_whose_leaving_makes_no_group_is_chosen(house):
    house.play("08:00 @dispatch /oos Medic 55, Medic 115 decon 5h", "08:01 @dispatch /transfer aid ambulance to Laurel")
    assert alerted(house)["from"] in {"1", "4", "8", "9"}


@pytest.mark.parametrize("kind", ["aerial", "tanker", "squad", "brush"])
def test_a_special_service_always_needs_a_chief(house, kind):
    house.play(f"08:00 @dispatch /transfer aid {kind} to Laurel")
    assert not house.state["transfers"]
    house.play("08:01 @bc2 /bc approve")
    assert alerted(house)


def test_a_chief_who_asks_has_approved(house):
    house.play("08:00 @bc1 /transfer aid squad to Laurel")
    assert alerted(house)["unit"] == "Squad 1"


def test_the_last_aerial_at_the_two_stations_is_kept(house):
    house.play("07:00 @dispatch /oos Tower 7 ladder test 5h", "08:00 @bc1 /transfer aid aerial to Laurel")
    assert alerted(house)["unit"] != "Tower 10"


def test_a_type_that_the_county_lacks_is_refused(house):
    assert house.at("08:00 @dispatch /transfer aid hazmat to Laurel").refused("hazmat")


def test_the_hole_is_filled_like_any_other(house):
    house.play("08:00 @dispatch /unit E12, E22, E52, E62 committed", "08:01 @dispatch /transfer aid engine to Laurel")
    assert alerted(house)["from"] == "9"
    house.play("08:02 @officer9 /transfer ack", "08:10 @dispatch /ins E22", "08:47")
    assert house.moves() == {("2", "9")}


def test_the_next_due_is_not_sent_below_the_minimum_without_a_chief(house):
    house.play(SEVEN_ENGINES, "08:01 @dispatch /transfer aid engine to Laurel", "08:02 @dispatch /unit E41 committed")
    assert not house.transfers("alerted")
    assert house.pending("aid")


def test_a_request_for_aid_outlives_the_unit_first_chosen(house):
    house.play("08:00 @dispatch /transfer aid aerial to Laurel")
    first = house.pending("aid")[0]["moves"][0]["unit"]
    house.play(f"08:01 @dispatch /unit {first} committed", "08:02 @bc1 /bc approve")
    assert alerted(house)["unit"] != first


def test_an_aerial_is_lent_from_outside_the_two_stations_that_need_one(house):
    house.play("08:00 @bc1 /transfer aid aerial to Laurel")
    assert alerted(house)["from"] in {"2", "6"}


def test_the_medical_officer_may_change_which_ambulance_goes(house):
    house.play("08:00 @dispatch /transfer aid ambulance to Laurel", "08:01 @mdo /mdo modify Medic 45 to Laurel")
    assert alerted(house)["unit"] == "Medic 45"
