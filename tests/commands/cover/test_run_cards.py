"""Automatic transfers by run card, from the second alarm."""

import pytest

from tests.firehouse import Firehouse

SECOND_ALARM = "21:00 @dispatch /incident second alarm staging the mill box 5-2 at 8 York St with E51, E52"


@pytest.fixture
def house():
    return Firehouse("carroll")


def test_an_outage_alone_moves_nothing(house):
    house.play("09:00 @dispatch /oos Engine 61 pump 2 days")
    assert not house.at("12:00").messages
    assert house.uncovered() == {"6"}


def test_the_first_company_on_the_card_with_two_engines_is_alerted_in_the_manuals_words(house):
    step = house.play(SECOND_ALARM)
    assert house.transfers("alerted") == {("8", "5")}
    assert step.sent("#station-8", "Routine Service Alarm 5-1 transfer, Station 8 to 5 2100", loud=True)
    assert not step.sent(topic="approval")


def test_a_station_empty_for_another_reason_is_filled_too(house):
    house.play("20:55 @dispatch /unit Engine 61 committed", SECOND_ALARM)
    assert house.transfers("alerted") == {("8", "5"), ("3", "6")}


def test_dispatch_is_prompted_once_when_the_alarm_has_no_units(house):
    house.play("21:00 @dispatch /incident working fire box 5-2 at 8 York St with E51, E52")
    house.play("21:05 @dispatch /incident second alarm staging the mill")
    assert not house.at("21:06:59").messages
    assert len(house.at("21:07").sent("#dispatch")) == 1
    assert not house.at("21:15").messages
    assert not house.state["transfers"]


def test_any_added_unit_starts_the_transfers_and_stops_the_prompt(house):
    house.play("21:00 @dispatch /incident working fire box 5-2 at 8 York St with E51, E52")
    house.play("21:05 @dispatch /incident second alarm staging the mill", "21:06 @dispatch /incident add Tower 3")
    assert house.transfers("alerted") == {("8", "5")}
    assert not house.at("21:08").messages


def test_a_third_alarm_without_units_does_not_stop_the_transfers(house):
    house.play(SECOND_ALARM, "21:02 @dispatch /incident third alarm", "21:03 @dispatch /unit Engine 61 committed")
    assert house.transfers("alerted") == {("8", "5"), ("3", "6")}


def test_nothing_more_is_filled_once_under_control_but_cover_stays(house):
    house.play(SECOND_ALARM, "21:01 @officer8 /transfer ack", "21:15 @officer8 /transfer arrived")
    house.play("21:30 @dispatch /incident under control", "21:31 @dispatch /unit Engine 61 committed")
    assert house.transfers("arrived") == {("8", "5")}
    assert not house.transfers("alerted")
    house.play("22:00 @dispatch /incident close")
    assert house.transfers("released") == {("8", "5")}


def test_a_company_with_a_short_crew_on_one_engine_is_passed_over(house):
    house.play("20:00 @officer8 /unit Engine 81 crew 3", SECOND_ALARM)
    assert house.transfers("alerted") == {("10", "5")}


def test_a_company_with_one_engine_out_of_district_has_not_two_available(house):
    house.play("20:50 @officer8 /unit Engine 81 out-of-district 40m", SECOND_ALARM)
    assert house.transfers("alerted") == {("10", "5")}


def test_a_response_check_comes_a_minute_before_the_replacement(house):
    house.play(SECOND_ALARM)
    assert not house.at("21:06:59").messages
    assert len(house.at("21:07").sent("#station-8")) == 1
    assert house.at("21:08").sent("#station-10", "Station 10 to 5 2108", loud=True)
    assert house.transfers("no-response") == {("8", "5")}
    assert "no response" in house.play("21:09 @dispatch /log station 8").answer.text.casefold().replace("-", " ")


@pytest.mark.parametrize("answered", [False, True])
def test_a_short_crew_is_replaced(house, answered):
    house.play(SECOND_ALARM, *(["21:01 @officer8 /transfer ack"] if answered else []))
    house.play(f"21:02 @officer8 /unit {house.state['transfers'][0]['unit']} crew 2")
    assert house.transfers("alerted") == {("10", "5")}
    assert not house.transfers("responding")


def test_an_alerted_company_that_loses_its_other_engine_stays_and_the_next_is_alerted(house):
    house.play(SECOND_ALARM)
    (other,) = {"Engine 81", "Engine-Tanker 82"} - {house.state["transfers"][0]["unit"]}
    assert house.play(f"21:01 @dispatch /incident add {other}").sent("#station-8", "stay put", loud=True)
    assert house.at("21:02 @officer8 /transfer ack").refused("stay put")
    assert house.transfers("alerted") == {("10", "5")}


def test_a_transferred_engine_sent_to_the_fire_is_replaced(house):
    house.play(SECOND_ALARM, "21:01 @officer8 /transfer ack", "21:15 @officer8 /transfer arrived")
    house.play(f"21:20 @dispatch /incident add {house.state['transfers'][0]['unit']}")
    assert house.transfers("alerted") == {("10", "5")}


def test_moves_are_never_emergency(house):
    step = house.at("09:00 @supervisor /transfer Engine 32 to 6 emergency")
    assert not step.ok or step.sent("#station-3", "non-emergency")


def test_any_provider_gets_an_ambulance_from_the_closest_company_with_two(house):
    step = house.play("09:00 @crew6 /unit Medic 69 committed 2h", "09:01 @crew6 /transfer ambulance to 6")
    assert house.transfers("alerted") == {("3", "6")}
    assert step.sent("#station-3", "Routine Service Alarm 6-1 transfer, A38 to Station 6 0901", loud=True)
    assert not house.pending()


def test_an_unanswered_ambulance_goes_to_the_next_closest_with_two(house):
    house.play("09:00 @crew6 /unit Medic 69 committed 2h", "09:01 @ems3 /transfer ambulance to 6", "09:09")
    assert house.transfers("alerted") == {("5", "6")}


def test_asking_twice_sends_one_ambulance(house):
    house.play("09:00 @crew6 /unit Medic 69 committed 2h", "09:01 @crew6 /transfer ambulance to 6")
    house.at("09:02 @ems3 /transfer ambulance to 6")
    assert len(house.state["transfers"]) == 1


def test_a_covering_ambulance_is_released_when_the_medic_is_back(house):
    house.play("09:00 @crew6 /unit Medic 69 committed 2h", "09:01 @crew6 /transfer ambulance to 6")
    house.play("09:02 @crew3 /transfer ack", "10:00 @crew6 /ins Medic 69")
    assert house.transfers("released") == {("3", "6")}


def test_with_no_company_holding_two_the_asker_is_told(house):
    house.play("09:00 @dispatch /unit A18, A38, A58, A128, Medic 69 committed")
    assert not house.at("09:01 @crew6 /transfer ambulance to 6").ok


def test_a_crew_member_may_not_ask_for_an_engine(house):
    assert not house.at("09:00 @crew6 /transfer engine to 6").ok


def test_an_engine_asked_for_early_goes_to_the_supervisor(house):
    house.play("09:00 @officer6 /oos Engine 61 pump 3h", "09:01 @officer6 /transfer engine to 6")
    assert house.asking() == {"supervisor"}
    assert house.moves() == {("3", "6")}


def test_a_task_force_leaves_out_an_engine_that_the_same_alarm_transfers():
    house = Firehouse("carroll")
    house.play("14:00 @officer5 /incident second alarm box 5-2 at 9 Elm St with E51, E52")
    [offer] = house.play("14:07 @officer5 /incident fourth alarm with E31, E32").sent("@supervisor", "task force")
    assert ("9", "3") in house.transfers("alerted") and "Engine 92" not in offer.text
