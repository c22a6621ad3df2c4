"""Moves that somebody asks for."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("howard")


def test_an_officers_move_waits_for_a_chief_and_is_not_withdrawn_for_want_of_a_hole(house):
    house.play("09:00 @officer1 /transfer Engine 12 to 7", "09:02 @dispatch /oos Brush 47 winch 1h")
    assert house.moves() == {("1", "7")}
    house.play("09:02:30 @bc1 /bc approve", "09:03 @officer1 /transfer ack", "09:20 @officer1 /transfer arrived")
    house.play("10:00 @dispatch /ins Brush 47")
    assert house.transfers("arrived") == {("1", "7")}


def test_a_crew_member_may_not_ask(house):
    assert not house.at("09:00 @crew1 /transfer Engine 12 to 7").ok


@pytest.mark.parametrize(
    ("who", "move", "at_once"),
    [
        ("bc1", "Engine 12 to 7", True),
        ("oncall", "Squad 1 to 7", True),
        ("offduty", "Engine 12 to 7", False),
        ("dispatch", "Engine 12 to 7", True),
        ("dispatch", "Tower 2 to 7", True),
        ("dispatch", "Tower 2 to 4", False),
        ("dispatch", "Tanker 3 to 7", False),
        ("dispatch", "Medic 15 to 7", False),
        ("mdo", "Medic 15 to 7", True),
        ("mdo", "Engine 11 to 7", False),
    ],
)
def test_asking_for_what_one_may_approve_approves_it(house, who, move, at_once):
    house.play(f"09:00 @{who} /transfer {move}")
    assert bool(house.transfers("alerted")) == at_once
    assert bool(house.pending()) != at_once


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        ("Engine 12 to 44", "44"),
        ("Engine 12 to 1", "Station 1"),
        ("Engine 22 to 7", "out"),
        ("Engine 82 to 7", "unstaffed"),
        ("Engine 99 to 7", "Engine 99"),
        ('Engine 12 to "street side on Route 40" 30m', "street"),
        ('Engine 12 to "the shoulder of I-95" 30m', "street"),
        ('Engine 12 to "Columbia Mall lot" 61m', "60 min"),
        ('Engine 12 to "Columbia Mall lot"', "30m"),
    ],
)
def test_an_impossible_move_is_refused_with_the_reason(house, move, reason):
    house.play("08:00 @dispatch /oos Engine 22 pump 5h")
    assert house.at(f"09:00 @bc1 /transfer {move}").refused(reason)


@pytest.mark.parametrize("move", ["E12 to station 7", "engine 12 to Banneker", "E12 to Sta. 7", "Engine 12 to #7"])
def test_a_station_is_understood_as_people_write_it(house, move):
    house.play(f"09:00 @bc1 /transfer {move}")
    assert house.transfers("alerted") == {("1", "7")}


def test_a_unit_already_alerted_is_not_sent_to_two_places(house):
    house.play("09:00 @bc1 /transfer Engine 12 to 7")
    house.at("09:01 @bc2 /transfer Engine 12 to 9")
    assert len(house.transfers("alerted")) == 1


def test_a_chief_may_ask_by_type_before_the_forty_five_minutes(house):
    house.play("09:00 @dispatch /unit Engine 71 committed", "09:05 @bc1 /transfer engine to 7")
    assert house.transfers("alerted") == {("5", "7")}
    house.play("09:06 @officer5 /transfer ack", "09:20 @dispatch /ins Engine 71")
    assert house.transfers("released") == {("5", "7")}


def test_a_chiefs_own_move_takes_the_place_of_the_recommendation(house):
    house.play("09:00 @dispatch /oos Engine 71 pump 3h", "09:01 @bc1 /transfer Engine 12 to 7")
    assert not house.pending()
    assert house.transfers("alerted") == {("1", "7")}


def test_two_requests_for_one_hole_never_send_two(house):
    house.play("09:00 @dispatch /oos Engine 71 pump 3h", "09:01 @officer7 /transfer Engine 12 to 7")
    for request in house.pending():
        house.at(f"09:02 @bc1 /bc approve {request['id']}")
    assert len(house.transfers("alerted")) == 1


def test_a_service_has_one_recommendation_even_when_an_officer_asks_for_the_same(house):
    house.play("09:00 @dispatch /oos Engine 71 pump 3h")
    house.at("09:01 @officer7 /transfer engine to 7")
    assert len(house.pending()) == 1


def test_an_asked_move_is_withdrawn_when_its_hole_closes(house):
    house.play("09:00 @dispatch /unit Engine 71 committed", "09:01 @officer7 /transfer engine to 7")
    house.play("09:02 @dispatch /ins Engine 71")
    assert house.request(1)["status"] == "withdrawn"


def test_an_asked_move_whose_unit_breaks_alerts_nobody(house):
    house.play("09:00 @officer1 /transfer Squad 1 to 7", "09:01 @officer1 /oos Squad 1 brakes 3h")
    assert house.request(1)["status"] == "withdrawn"


def test_the_asker_hears_of_a_denial_and_its_reason(house):
    house.play("09:00 @officer1 /transfer Squad 1 to 7")
    assert house.play("09:01 @bc1 /bc deny keep it east").sent("@officer1", "keep it east")


def test_an_unanswered_special_service_does_not_end_in_silence(house):
    house.play("09:00 @bc1 /transfer Squad 1 to 7")
    assert house.at("09:05").sent("#dispatch", loud=True)


def test_a_chief_may_make_a_move_an_emergency(house):
    step = house.play("09:00 @bc1 /transfer Engine 12 to 7 emergency")
    assert step.sent("#station-1", "emergency")
    assert not step.sent("#station-1", "non-emergency")


@pytest.mark.parametrize("who", ["officer1", "dispatch"])
def test_others_cannot_send_a_unit_as_an_emergency(house, who):
    step = house.at(f"09:00 @{who} /transfer Engine 12 to 7 emergency")
    assert all("non-emergency" in alert.text.casefold() for alert in step.sent("#station-1", loud=True))


def test_an_incident_commander_may_ask_for_an_emergency_move(house):
    house.play("09:00 @officer7 /incident open gas leak box 7-1 at 2 Elm St with E71")
    house.play("09:01 @officer7 /transfer engine to 7 emergency")
    step = house.play("09:02 @bc1 /bc approve")
    assert step.sent("#station-5", "emergency")
    assert not step.sent("#station-5", "non-emergency")


def test_the_next_due_keeps_the_emergency(house):
    house.play("09:00 @dispatch /unit E71 committed", "09:00 @bc1 /transfer engine to 7 emergency")
    step = house.play("09:01 @officer5 /transfer decline")
    assert step.sent("#station-2", "emergency")
    assert not step.sent("#station-2", "non-emergency")


def test_a_unit_at_a_named_place_covers_no_station_and_is_called_home_on_time(house):
    house.play('09:00 @bc1 /transfer Engine 71 to "Main Street shopping center" 30m', "09:01 @officer7 /transfer ack")
    assert house.uncovered() == {"7"}
    house.play("09:06 @officer7 /transfer arrived")
    assert not house.pending()
    assert house.at("09:37").sent("#station-7", "Engine 71")
    house.play("09:40 @officer7 /transfer return")
    assert not house.uncovered()


def test_an_hour_at_a_named_place_is_allowed_and_long_enough_to_need_cover(house):
    house.play('09:00 @bc1 /transfer Engine 71 to "Mall lot" 1h', "09:01 @officer7 /transfer ack")
    assert house.moves() == {("5", "7")}


def test_a_transferred_unit_may_be_moved_on_and_still_goes_home(house):
    house.play("09:00 @bc1 /transfer E12 to 7", "09:01 @officer1 /transfer ack", "09:15 @officer1 /transfer arrived")
    house.play("10:00 @bc1 /transfer E12 to 9", "10:01 @officer1 /transfer ack", "10:10 @officer1 /transfer arrived")
    assert house.unit("Engine 12")["station"] == "9"
    house.play("11:00 @officer1 /transfer return")
    assert house.unit("Engine 12")["station"] == "1"


def test_a_last_engine_is_not_taken_for_a_station_that_has_one(house):
    house.play("09:00 @dispatch /unit E12, E22, E52, E62 committed")
    assert not house.at("09:01 @bc1 /transfer engine to 7").ok


def test_a_last_engine_is_not_next_due_for_a_station_that_has_one(house):
    house.play("09:00 @dispatch /unit E22, E52, E62 committed", "09:01 @bc1 /transfer Engine 12 to 7")
    assert house.play("09:02 @officer1 /transfer decline").sent("#dispatch", loud=True)
    assert not house.transfers("alerted")
    assert not house.pending()


def test_a_request_by_type_outlives_the_unit_first_chosen(house):
    house.play("09:00 @dispatch /unit E71 committed", "09:01 @officer7 /transfer engine to 7")
    house.play("09:02 @dispatch /unit E51 committed")
    assert house.moves() == {("2", "7")}
