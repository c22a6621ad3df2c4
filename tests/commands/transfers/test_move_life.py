"""A move from its alert to the unit's return, and all that can go wrong between."""

import pytest

from tests.firehouse import Firehouse

ACK = "09:02 @officer2 /transfer ack"
ARRIVED = "09:10 @officer2 /transfer arrived"
MOVE = {("2", "9")}


@pytest.fixture
def house():
    """Engine 22 has been alerted for Station 9."""
    house = Firehouse("howard")
    house.play("09:00 @officer9 /oos Engine 91 radiator 2 days", "09:01 @bc1 /bc approve")
    return house


def offered(house):
    return house.moves() | house.transfers("alerted")


def test_the_alert_is_loud_in_the_giving_station_only():
    house = Firehouse("howard")
    step = house.play("09:00 @officer9 /oos Engine 91 radiator 2 days", "09:01 @bc1 /bc approve")
    (alert,) = step.sent(loud=True)
    assert alert.to == "#station-2"
    assert step.sent("#station-2", "Engine 22", "9", "non-emergency")
    assert step.sent("#dispatch", "Engine 22")


def test_a_move_covers_from_its_answer_and_is_rehoused_on_arrival(house):
    assert house.uncovered() == {"9"}
    house.play(ACK)
    assert (house.uncovered(), house.unit("Engine 22")["station"]) == (set(), "2")
    house.play(ARRIVED)
    assert house.unit("Engine 22")["station"] == "9"
    assert not house.at("18:00").messages


def test_a_responding_unit_no_longer_covers_its_own_station(house):
    house.play(ACK, "09:03 @dispatch /unit Engine 21 committed")
    assert house.uncovered() == {"2"}


def test_the_whole_round_trip_ends_at_home(house):
    house.play(ACK, ARRIVED)
    step = house.play("10:00 @officer9 /ins Engine 91")
    assert house.transfers("released") == MOVE
    assert step.sent("#station-9", "Engine 22") or step.sent("#station-2", "Engine 22")
    assert house.unit("Engine 22")["station"] == "9"
    house.play("10:15 @officer2 /transfer return")
    assert house.transfers("returned") == MOVE
    assert house.unit("Engine 22")["station"] == "2"


def test_an_unanswered_alert_is_cancelled_when_the_engine_is_back(house):
    assert house.play("09:02 @officer9 /ins Engine 91").sent("#station-2", "Engine 22")
    assert house.transfers("cancelled") == MOVE
    assert house.at("09:03 @officer2 /transfer ack").refused("stay put")
    assert not house.at("10:00").messages


def test_a_unit_on_the_road_is_released_and_never_overdue(house):
    house.play(ACK, "09:04 @officer9 /ins Engine 91")
    assert house.transfers("released") == MOVE
    assert not house.at("09:30").sent(loud=True)


def test_a_late_answer_is_told_to_stay_put(house):
    house.at("09:06")
    assert house.at("09:06:10 @officer2 /transfer ack").refused("stay put")
    assert house.at("09:06:20 @officer2 /transfer ack Engine 22").refused("stay put")
    assert house.transfers("alerted") == {("1", "9")}


def test_when_every_station_has_declined_dispatch_is_told_loudly_once(house):
    for minute, station in enumerate("216", start=2):
        assert not house.play(f"09:0{minute} @officer{station} /transfer decline").sent("#dispatch", loud=True)
    assert len(house.play("09:05 @officer5 /transfer decline").sent("#dispatch", "9", loud=True)) == 1
    assert not house.pending()
    assert not house.at("09:30").messages


def test_a_new_spare_is_offered_after_everyone_has_declined(house):
    house.play(*(f"09:02 @officer{station} /transfer decline" for station in "2165"), "09:30 @officer8 /ins Engine 82")
    assert offered(house) == {("8", "9")}


def test_a_station_that_declined_is_asked_again_for_another_days_hole(house):
    house.play("09:02 @officer2 /transfer decline", "09:03 @officer9 /ins Engine 91")
    house.play("15:00 @officer9 /oos Engine 91 again 3h")
    assert house.moves() == MOVE


def test_a_crew_may_decline_with_a_reason(house):
    assert house.play("09:02 @officer2 /transfer decline no driver").sent("#dispatch", "no driver")


def test_a_crew_that_turns_back_is_replaced(house):
    house.play(ACK, "09:04 @officer2 /transfer decline")
    assert house.transfers("alerted") == {("1", "9")}


def test_a_unit_is_overdue_ten_minutes_after_its_drive_and_dispatch_hears_once(house):
    house.play(ACK)
    assert not house.at("09:18").messages
    assert len(house.at("09:20").sent("#dispatch", "Engine 22", loud=True)) == 1
    assert not house.at("09:40").sent(loud=True)


@pytest.mark.parametrize("mishap", ["/oos Engine 22 flat tyre 2h", "/unit Engine 22 committed"])
@pytest.mark.parametrize("scene", [(), (ACK,)])
def test_a_mover_lost_before_it_arrives_is_replaced(house, scene, mishap):
    step = house.play(*scene, f"09:03 @dispatch {mishap}")
    assert house.uncovered() == {"9"}
    assert offered(house) == {("1", "9")}
    assert step.sent("#dispatch", "9", topic="transfer")


def test_a_covering_unit_on_a_call_leaves_the_station_empty_until_it_is_back(house):
    house.play(ACK, ARRIVED, "09:20 @dispatch /unit Engine 22 committed 10m")
    assert house.uncovered() == {"9"}
    house.play("09:30 @dispatch /ins Engine 22")
    assert not house.uncovered()
    assert house.transfers("arrived") == MOVE
    assert not offered(house)


def test_a_covering_unit_at_a_working_fire_is_replaced_and_two_do_not_stay(house):
    house.play(ACK, ARRIVED, "09:20 @dispatch /incident working fire box 9-1 at 3 Elm St with E22")
    assert house.moves() == {("1", "9")}
    house.play("09:21 @bc1 /bc approve", "09:22 @officer1 /transfer ack", "09:33 @officer1 /transfer arrived")
    house.play("11:00 @dispatch /incident close")
    assert len(house.transfers("arrived")) == 1
    assert not house.uncovered()


def test_a_unit_that_goes_home_early_leaves_a_hole_that_is_offered_again(house):
    house.play(ACK, ARRIVED, "10:00 @officer2 /transfer return")
    assert house.uncovered() == {"9"}
    assert {to for _, to in offered(house)} == {"9"}


def test_moves_under_way_are_not_reshuffled(house):
    house.play(ACK, "09:03 @officer7 /oos Engine 71 pump 3h")
    assert house.moves() == {("5", "7")}
    assert house.transfers("responding") == MOVE


def test_a_station_already_alerted_is_not_asked_for_its_other_engine(house):
    house.play("09:02 @officer8 /oos Engine 81, Engine 82 pump 3h")
    assert house.moves() == {("5", "8")}


def test_arriving_without_having_answered_is_taken(house):
    house.play("09:05 @officer2 /transfer arrived")
    assert house.unit("Engine 22")["station"] == "9"
    assert not house.at("09:30").messages


def test_another_station_must_name_the_unit_to_answer_for_it(house):
    assert not house.at("09:02 @officer4 /transfer ack").ok
    house.play("09:03 @dispatch /transfer ack Engine 22")
    assert house.transfers("responding") == MOVE


def test_a_station_may_answer_with_its_other_engine_or_is_told_which_was_asked(house):
    step = house.at("09:02 @officer2 /transfer ack Engine 21")
    assert step.ok or step.says("Engine 22")


def test_two_moves_from_one_station_need_the_unit_named(house):
    house.play("09:01:30 @bc1 /transfer Tower 2 to 1")
    assert house.at(ACK).refused("Engine 22", "Tower 2")


def test_a_second_answer_changes_nothing_and_does_not_say_stay_put(house):
    house.play(ACK)
    step = house.at("09:02:05 @crew2 /transfer ack")
    assert not step.messages
    assert not step.says("stay put")


def test_the_giving_station_is_covered_when_its_other_engine_fails(house):
    house.play(ACK, ARRIVED, "10:00 @officer2 /oos Engine 21 pump 5h")
    assert house.moves() == {("1", "2")}


def test_a_swap_at_the_empty_station_releases_the_cover(house):
    house.play(ACK, ARRIVED, "10:00 @officer9 /oos Engine 82 running as Engine 91")
    assert house.transfers("released") == MOVE


def test_the_overview_lists_every_move_under_way(house):
    house.play(ACK, "09:03 @officer7 /oos Engine 71 pump 3h")
    assert house.play("09:04 @crew4 /transfer").says("Engine 22", "Station 7")


def test_a_released_unit_does_not_hide_a_station_that_empties_again(house):
    house.play(ACK, ARRIVED, "10:00 @officer9 /ins Engine 91")
    step = house.play("10:02 @officer9 /oos Engine 91 still leaking 5h")
    assert step.sent("#station-2", "Engine 22") or step.sent("#chiefs", "Station 9")
    house.play("10:10 @officer2 /transfer return")
    assert {to for _, to in offered(house)} == {"9"}


def test_a_station_that_did_not_answer_is_passed_over_only_for_that_gap():
    house = Firehouse("howard")
    house.play("09:00 @dispatch /oos E12, E52, E91, E101 recall 2 days", "09:01 @bc1 /bc approve")
    first = house.transfers("alerted")
    house.at("09:06")
    assert len(house.transfers("alerted") - first) == 2
    assert house.at("09:11").sent("#dispatch", "no station is left", loud=True)
    assert not house.transfers("alerted")


def test_a_crew_that_is_replaced_on_its_way_is_told_loudly_not_to_go():
    house = Firehouse("howard")
    house.play("14:00 @crew9 /oos E91 pump 3h", "14:01 @bc1 /bc approve", "14:02 @crew2 /transfer ack")
    assert house.play("14:03 @dispatch /unit E22 crew 3").sent("#station-2", "Do not go to Station 9", loud=True)


@pytest.fixture
def covering():
    house = Firehouse("howard")
    house.play("14:00 @dispatch /oos E111 pump 9h", "14:01 @bc1 /bc approve")
    house.play("14:02 @officer6 /transfer ack", "14:10 @officer6 /transfer arrived")
    return house


def test_a_released_unit_that_never_comes_home_stops_holding_back_cover_for_its_station(covering):
    covering.play("14:20 @dispatch /ins E111", "14:22 @dispatch /oos E61 pump 9h")
    assert not covering.pending()
    assert covering.at("14:40").sent("#dispatch", "Engine 62", loud=True)
    assert {to for _, to in covering.moves()} == {"6"} and ("11", "6") not in covering.moves()
    covering.play("14:41 @officer6 /transfer return")
    assert not covering.pending()


@pytest.mark.parametrize("failure", ["14:21 @officer6 /transfer decline", "14:25", "14:21 @bc1 /transfer cancel E62"])
def test_a_covering_unit_that_does_not_move_on_is_still_released_and_comes_home(covering, failure):
    covering.play("14:20 @bc1 /transfer E62 to 7", failure)
    assert covering.play("14:26 @dispatch /ins E111").sent("#station-6", "Engine 62 is released")
    covering.play("14:27 @officer6 /transfer return")
    assert covering.unit("Engine 62")["station"] == "6"


def test_a_covering_unit_whose_onward_alert_is_no_longer_needed_is_released_at_once(covering):
    covering.play("14:19 @dispatch /oos E101 pump 9h", "14:20 @bc1 /transfer E62 to 10")
    assert covering.play("14:21 @dispatch /ins E111 E101").sent("#station-6", "Engine 62 is released")
    covering.play("14:27 @officer6 /transfer return")
    assert covering.unit("Engine 62")["station"] == "6"


def test_an_alerted_engine_that_becomes_a_minimum_stations_last_stays():
    house = Firehouse("howard")
    house.play("14:00 @dispatch /oos E111 pump 9h", "14:01 @bc1 /bc approve")
    assert house.play("14:02 @crew6 /oos E61 flat 2h").sent("#station-6", "stay put", "minimum station", loud=True)
    assert house.transfers("alerted") == {("5", "11")}


def test_a_unit_released_from_a_named_place_covers_its_station_only_once_it_is_back():
    house = Firehouse("howard")
    house.play('14:00 @bc1 /transfer E71 to "Mall" 30m', "14:01 @crew7 /transfer ack", "14:05 @crew7 /transfer arrived")
    house.at("14:35")
    assert house.transfers("released") == {("7", "Mall")} and house.state["uncovered"]["engine"] == ["7"]
    house.play("14:36 @crew7 /transfer return")
    assert house.state["uncovered"]["engine"] == []
