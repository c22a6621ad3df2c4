"""When a station needs an engine or an aerial, and who gives it."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("howard")


def movers(house):
    return {move["unit"]: move["to"] for request in house.pending("transfer") for move in request["moves"]}


@pytest.mark.parametrize(
    ("report", "needed"),
    [
        ("/oos Engine 71 lights 44m", False),
        ("/oos Engine 71 lights 45m", True),
        ("/oos Engine 71 lights", True),
        ("/oos Engine 71 training 2h", True),
        ("/unit Engine 71 committed", False),
        ("/unit Engine 71 committed 44m", False),
        ("/unit Engine 71 committed 45m", True),
        ("/unit Engine 71 unstaffed", True),
        ("/unit Engine 71 out-of-district 30m", False),
        ("/incident working fire box 7-1 at 2 Elm St with E71", True),
        ("/incident second alarm box 7-1 at 2 Elm St with E71", True),
        ("/incident open car fire box 7-1 at 2 Elm St with E71", False),
    ],
)
def test_a_station_needs_an_engine_from_forty_five_expected_minutes(house, report, needed):
    house.play(f"09:00 @officer7 {report}")
    assert house.moves() == ({("5", "7")} if needed else set())


@pytest.mark.parametrize("report", ["/unit Engine 71 committed", "/oos Engine 71 lights 20m"])
def test_an_absence_counts_once_it_has_lasted_forty_five_minutes(house, report):
    house.play(f"09:00 @officer7 {report}", "09:44:59")
    assert not house.pending()
    house.at("09:45")
    assert house.moves() == {("5", "7")}


def test_time_already_away_counts_towards_a_new_estimate(house):
    house.play("09:00 @officer7 /oos Engine 71 lights 30m", "09:25 @officer7 /oos Engine 71 lights 20m")
    assert house.moves() == {("5", "7")}


def test_a_call_followed_by_an_outage_is_one_absence(house):
    house.play("09:00 @officer7 /unit Engine 71 committed", "09:30 @officer7 /oos Engine 71 hose 20m")
    assert house.moves() == {("5", "7")}


def test_the_clock_starts_when_the_last_engine_leaves(house):
    house.play("09:00 @dispatch /unit Engine 61 committed", "09:30 @dispatch /unit Engine 62 committed", "10:14")
    assert not house.pending()
    house.at("10:15")
    assert {to for _, to in house.moves()} == {"6"}


def test_a_station_whose_other_engine_is_soon_back_needs_nothing(house):
    house.play("09:00 @dispatch /oos Engine 61 gearbox 3 days", "09:01 @dispatch /oos Engine 62 fuel 15m")
    assert house.uncovered() == {"6"}
    assert not house.pending()


def test_a_shortened_estimate_withdraws_the_recommendation(house):
    house.play("09:00 @officer7 /oos Engine 71 lights", "09:02 @officer7 /oos Engine 71 lights 10m")
    assert house.request(1)["status"] == "withdrawn"


def test_a_window_brings_its_recommendation_when_it_starts(house):
    house.play("09:00 @officer7 /oos Engine 71 training 1300-1500", "12:59")
    assert not house.pending()
    house.at("13:00")
    assert house.moves() == {("5", "7")}


def test_a_spare_running_as_the_broken_engine_needs_no_transfer(house):
    house.play("09:00 @officer7 /oos Engine 12 running as Engine 71 gearbox 2 days")
    assert not house.uncovered()
    assert not house.pending()


def test_a_reserve_is_alerted_loudly_and_once_before_any_chief_is_asked(house):
    step = house.play("09:00 @officer8 /oos Engine 81 pump 4h")
    assert len(step.sent("#station-8", "Engine 82", loud=True, topic="transfer")) == 1
    assert not house.at("09:04:59").messages
    assert not house.pending()
    house.at("09:05")
    assert house.moves() == {("2", "8")}


def test_a_short_absence_alerts_no_reserve(house):
    assert not house.play("09:00 @officer8 /oos Engine 81 pump 20m").sent("#station-8", "Engine 82")


def test_a_broken_reserve_is_not_waited_for(house):
    house.play("08:00 @officer8 /oos Engine 82 rust 3 days", "09:00 @officer8 /oos Engine 81 pump 4h")
    assert house.moves() == {("2", "8")}


def test_a_reserve_staffed_late_withdraws_the_recommendation(house):
    house.play("09:00 @officer8 /oos Engine 81 pump 4h", "09:07 @officer8 /ins Engine 82")
    assert house.request(1)["status"] == "withdrawn"


def test_the_reserve_is_alerted_afresh_for_a_later_outage(house):
    house.play("09:00 @officer8 /oos Engine 81 pump 4h", "09:10 @officer8 /ins Engine 81")
    assert house.play("11:00 @officer8 /oos Engine 81 pump 4h").sent("#station-8", "Engine 82", loud=True)
    assert not house.pending()


def test_a_station_is_told_when_its_reserve_is_no_longer_wanted(house):
    house.play("09:00 @dispatch /oos Engine 81 pump 4h")
    assert house.play("09:02 @dispatch /ins Engine 81").sent("#station-8", "Engine 82")


def test_the_reserve_crew_is_asked_once_to_stand_down(house):
    house.play("09:00 @officer8 /oos Engine 81 pump 4h", "09:03 @officer8 /ins Engine 82")
    assert house.play("10:00 @dispatch /ins Engine 81").sent("#station-8", "Engine 82", "unstaffed")
    assert house.status("Engine 82") == "available"
    house.play("10:10 @dispatch /unit Engine 81 committed")
    assert not house.play("10:20 @dispatch /ins Engine 81").sent("#station-8", "Engine 82")


def test_a_reserve_staffed_unasked_for_a_short_outage_is_stood_down_too(house):
    house.play("09:00 @officer8 /oos Engine 81 pump 30m", "09:03 @officer8 /ins Engine 82")
    assert house.play("09:25 @dispatch /ins Engine 81").sent("#station-8", "Engine 82")


def test_a_reserve_staffed_for_nobody_is_left_alone(house):
    house.play("08:00 @officer8 /ins Engine 82", "09:00 @dispatch /unit Engine 81 committed")
    assert not house.play("09:20 @dispatch /ins Engine 81").sent("#station-8", "Engine 82")


def test_a_staffed_reserve_gives_its_station_an_engine_to_spare(house):
    house.play("08:00 @officer8 /ins Engine 82", "09:00 @dispatch /oos Engine 21, Engine 22 recall 2 days")
    assert house.moves() == {("8", "2")}


def test_a_single_spare_goes_to_a_minimum_station_however_near_another_is(house):
    house.play("09:00 @dispatch /oos E52, E62, E12 recall 2 days")
    step = house.play("09:01 @dispatch /oos E91, E111 recall 2 days")
    assert house.moves() == {("2", "11")}
    assert step.sent("#chiefs", "Station 9")


def test_the_other_stations_are_filled_in_the_policys_order(house):
    house.play("09:00 @dispatch /oos E82, E42, E51, E52, E62, E81, E91, E101 recall 2 days")
    assert {to for _, to in house.moves()} == {"8", "10"}


def test_a_last_engine_never_moves_for_a_station_outside_the_minimum(house):
    step = house.play("09:00 @dispatch /oos E12, E22, E52, E62, E101 recall 2 days")
    assert not house.pending()
    assert len(step.sent("#chiefs", "10")) == 1
    assert not house.at("11:00").messages
    assert not house.play("11:01 @dispatch /oos Brush 47 winch 1h").sent("#chiefs")


def test_last_engines_are_taken_from_the_bottom_of_the_order(house):
    house.play("09:00 @dispatch /oos E12, E22, E52, E62, E111 recall 2 days")
    assert house.moves() == {("9", "11")}
    house.play("09:01 @dispatch /oos E71, E61 recall 2 days")
    assert {origin for origin, _ in house.moves()} == {"9", "5", "10"}


def test_a_station_stripped_for_the_minimum_is_refilled_when_a_spare_comes_back(house):
    house.play(
        "09:00 @dispatch /oos E12, E22, E52, E62, E111 recall 2 days",
        "09:01 @bc1 /bc approve",
        "09:02 @officer9 /transfer ack",
        "09:15 @officer9 /transfer arrived",
    )
    assert not house.pending()
    house.play("09:20 @dispatch /ins E22")
    assert house.moves() == {("2", "9")}


def test_one_minimum_station_is_never_stripped_for_another(house):
    house.play("09:00 @dispatch /oos E12, E22, E51, E52, E62, E41, E42, E81, E82, E91, E101, E111 recall 2 days")
    assert not house.pending()


def test_the_west_gets_the_engine_tanker_even_if_the_driving_is_longer(house):
    house.play("09:00 @dispatch /oos E41, E42, E111 recall 2 days")
    assert movers(house) == {"Engine 52": "4", "Engine 62": "11"}


def test_with_no_engine_tanker_to_spare_the_recommendation_says_so(house):
    step = house.play("09:00 @dispatch /oos E31, E32, E52 recall 2 days")
    assert house.moves() == {("2", "3")}
    assert step.sent("#chiefs", "engine-tanker")


def test_the_only_engine_tanker_goes_to_the_minimum_station_first(house):
    house.play("09:00 @dispatch /oos E31, E32, E41, E42 recall 2 days")
    assert movers(house)["Engine 52"] == "3"
    assert set(movers(house).values()) == {"3", "4"}


def test_an_engine_out_of_district_is_never_the_one_that_moves(house):
    house.play("08:59 @officer2 /unit Engine 22 out-of-district 30m", "09:00 @officer9 /oos E91 radiator 3h")
    assert movers(house) == {"Engine 21": "9"}


def test_a_travel_table_wins_over_the_coordinates():
    house = Firehouse("howard", travel="from,to,minutes\n2,9,25\n6,9,3")
    assert house.play("09:00 @officer9 /oos E91 radiator 3h").sent("#chiefs", "3 min")
    assert house.moves() == {("6", "9")}


def test_an_aerial_is_wanted_only_while_both_stations_lack_one(house):
    house.play("09:00 @dispatch /oos Tower 7, Tower 10, Ladder 6 ladder test 5h")
    assert house.moves("aerial") == {("2", "7")}
    house.play("09:01 @bc1 /bc approve", "09:02 @officer2 /transfer ack", "09:12 @officer2 /transfer arrived")
    assert not house.pending()
    house.play("10:00 @dispatch /ins Tower 10")
    assert house.transfers("released") == {("2", "7")}


def test_two_aerials_on_short_calls_move_nothing(house):
    house.play("09:00 @dispatch /unit Tower 7, Tower 10 committed", "09:44")
    assert not house.pending()
    house.at("09:45")
    assert house.moves("aerial") == {("6", "10")}


def test_a_what_if_answers_and_changes_nothing(house):
    house.play("09:00")
    before = house.state
    step = house.play("09:01 @bc1 /transfer if Engine 91 and Engine 111 out")
    assert step.says("Engine 22", "Engine 62")
    assert house.state == before
    assert not step.messages


def test_a_what_if_looks_past_the_wait_for_a_reserve(house):
    assert house.play("09:01 @bc1 /transfer if Engine 81 out").says("Engine 82", "Engine 22")


def test_why_names_the_nearer_units_passed_over(house):
    house.play("09:00 @officer11 /oos Engine 111 tyres 3h")
    assert house.play("09:01 @bc1 /transfer why").says("Engine 101", "Engine 62")


def test_a_crew_that_answers_a_reserve_alert_as_a_transfer_is_shown_the_way(house):
    house.play("09:00 @officer8 /oos Engine 81 pump 4h")
    assert house.at("09:01 @officer8 /transfer ack").says("/ins Engine 82")


def test_with_no_spares_the_shortest_move_breaks_up_a_pair_whichever_is_out_longer():
    house = Firehouse(
        "general",
        stations="station,lat,lon\n" + "\n".join(f"{n},{39 + 0.03 * n},-95" for n in range(1, 7)),
        units="unit,type,station\n" + "\n".join(f"Engine {n},engine,{n}" for n in range(1, 7)),
        people="handle,roles\ndispatch,dispatcher\nbc1,battalion-chief",
    )
    house.play("14:02 @dispatch /oos E1 pump 3h", "14:03 @dispatch /oos E2 pump 40m")
    assert house.moves() == {("3", "2")}
