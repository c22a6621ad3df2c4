"""Coverage by pieces, crews and a directional stand-by list."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("baltimore")


@pytest.fixture
def standing_by(house):
    house.play("09:00 @dispatch /oos Engine 331 pump 5h", "09:01 @ado /transfer approve")
    return house


def small(*engines):
    """The county with only these engines, each at the station of its number, and the city's."""
    rows = (f"{name},engine,{name.split()[1].partition('-')[0]}" for name in engines)
    return Firehouse("baltimore", units="\n".join(["unit,type,station", *rows, "City Engine 47,engine,C47"]))


def stand_bys(house):
    return house.moves(kind="standby")


def test_a_career_station_needs_four_aboard_and_a_volunteer_one_does_not(house):
    house.play("09:00 @dispatch /unit Engine 3, Engine 461 crew 3")
    assert house.uncovered() == {"3"}
    assert stand_bys(house) == {("33", "3")}


def test_a_truck_covers_a_hydrant_district_but_cannot_stand_by(house):
    house.play("09:00 @dispatch /oos Engine 18, Engine 461 pump 5h")
    assert house.uncovered() == {"46"}
    assert not stand_bys(house)
    assert house.moves() == {("41", "46")}


def test_a_stand_by_takes_effect_on_approval_with_no_transfer(standing_by):
    assert standing_by.state["standby"] == {"33": "3"}
    assert not standing_by.uncovered()
    assert not standing_by.state["transfers"]
    assert not standing_by.at("12:00").messages


def test_a_stand_by_ends_when_the_stations_own_engine_is_back(standing_by):
    assert standing_by.play("10:00 @dispatch /ins Engine 331").sent("#station-3", "33")
    assert standing_by.state["standby"] == {}


def test_a_stand_by_ended_by_a_call_is_offered_again_when_the_engine_is_back(standing_by):
    assert standing_by.play("10:00 @dispatch /unit Engine 3 committed").sent("#dispatch", "33")
    assert standing_by.uncovered() == {"3", "33"}
    standing_by.play("10:10 @dispatch /ins Engine 3")
    assert stand_bys(standing_by) == {("3", "33")}


def test_the_list_is_directional(house):
    house.play("09:00 @dispatch /oos Engine 371, Engine 361 pump 5h")
    assert ("5", "37") not in stand_bys(house)
    assert {to for _, to in house.moves()} == {"36"}
    assert stand_bys(house) == {("36", "37")}


def test_and_means_all_at_once(house):
    house.play("09:00 @dispatch /oos Engine 411, Engine 412, Engine 56 pump 5h")
    assert stand_bys(house) == {("40", "41"), ("40", "56")}
    assert not house.moves()


def test_or_means_one_even_when_the_first_is_already_in_effect(house):
    house.play("09:00 @dispatch /oos Engine 261 pump 5h", "09:01 @ado /transfer approve")
    house.play("09:10 @dispatch /oos Engine 57 pump 5h")
    assert ("9", "57") not in stand_bys(house)
    assert house.moves() == {("6", "57")}


def test_an_entry_that_is_too_far_apart_is_not_used(house):
    house.play("09:00 @dispatch /oos Engine 401, Engine 411, Engine 412, Engine 56 pump 5h")
    assert ("26", "56") not in stand_bys(house)
    assert len(house.moves()) == 1


def test_the_excepted_company_gives_its_only_engine_and_is_stood_by_for():
    house = small("Engine 56", "Engine 19", "Engine 31")
    house.play("09:00 @dispatch /oos Engine 56 pump 5h")
    assert house.moves() == {("31", "56")}
    assert stand_bys(house) == {("19", "31")}


def test_another_volunteer_company_keeps_its_only_engine_though_it_could_be_stood_by_for():
    house = small("Engine 19", "Engine 2", "Engine 32")
    house.play("09:00 @dispatch /oos Engine 19 pump 5h")
    assert house.moves() == {("2", "19")}
    assert stand_bys(house) == {("32", "2")}


def test_a_stand_by_that_rests_on_a_transfer_waits_for_its_answer(house):
    house.play("09:00 @dispatch /oos Engine 3, Engine 331 pump 5h", "09:01 @ado /transfer approve")
    assert house.transfers("alerted") == {("13", "3")}
    assert house.state["standby"] == {}
    assert not house.pending()
    house.play("09:02 @officer13 /transfer ack")
    assert house.state["standby"] == {"33": "3"}


def test_the_stand_by_follows_the_next_due_when_the_first_declines(house):
    house.play("09:00 @dispatch /oos Engine 3, Engine 331 pump 5h", "09:01 @ado /transfer approve")
    house.play("09:02 @officer13 /transfer decline")
    ((origin, _),) = house.transfers("alerted")
    house.play(f"09:03 @officer{origin} /transfer ack")
    assert not house.uncovered()
    assert not house.pending()


def test_a_transferred_engine_is_released_when_the_other_of_the_pair_is_back(house):
    house.play("09:00 @dispatch /oos Engine 3, Engine 331 pump 5h", "09:01 @ado /transfer approve")
    house.play("09:02 @officer13 /transfer ack", "09:10 @officer13 /transfer arrived", "10:00 @dispatch /ins Engine 3")
    assert house.transfers("released") == {("13", "3")}
    assert house.state["standby"] == {"33": "3"}


def test_a_volunteer_company_with_one_engine_does_not_give(house):
    house.play("09:00 @dispatch /oos Engine 231, Engine 241, Engine 251 pump 5h")
    assert len(house.moves()) == 2
    assert not {origin for origin, _ in house.moves()} & {"26", "27", "7"}


def test_a_short_crew_covers_a_volunteer_station_but_does_not_transfer(house):
    house.play("08:00 @dispatch /unit Engine 281, Engine 282 crew 3", "09:00 @dispatch /oos Engine 7 pump 5h")
    assert "28" not in {origin for origin, _ in house.moves()}


def test_a_district_without_hydrants_is_sent_water(house):
    house.play("09:00 @dispatch /oos Engine 441, Engine 60 pump 5h")
    (move,) = [move for move in house.pending()[0]["moves"] if move["kind"] == "transfer"]
    assert move["unit"] == "Engine 431"


def test_a_truck_sent_to_a_district_without_hydrants_does_not_cover_it(house):
    house.play("09:00 @dispatch /oos Engine 441, Engine 60 pump 5h", "09:01 @ado /transfer Truck 17 to 44")
    house.play("09:02 @officer17 /transfer ack")
    assert house.uncovered() == {"44", "60"}
    assert house.moves()


def test_the_city_is_not_offered_while_the_county_can_cover(house):
    house.play("09:00 @dispatch /oos Engine 371, Engine 361 pump 5h")
    assert "C47" not in {origin for origin, _ in house.moves()}


def test_the_city_is_offered_last_and_flagged():
    house = small("Engine 7")
    step = house.play("09:00 @dispatch /oos Engine 7 pump 5h")
    assert house.moves() == {("C47", "7")}
    assert step.sent("@ado", "Baltimore City", "discretion")


def test_a_partners_station_is_never_filled(house):
    step = house.play("09:00 @dispatch /oos City Engine 47 pump 5h")
    assert not house.uncovered()
    assert not step.sent("#chiefs")


def test_any_outage_that_cover_can_still_help_starts_a_recommendation(house):
    assert not house.play("08:30 @dispatch /oos Engine 331 fuel 10m").sent(loud=True)
    house.play("08:40 @dispatch /ins Engine 331", "09:00 @dispatch /oos Engine 331 fuel 11m")
    assert stand_bys(house) == {("3", "33")}


def test_on_another_incident_the_commander_is_asked_after_twenty_minutes(house):
    house.play("09:00 @officer7 /incident open car fire box 7-1 at 2 Elm St with Engine 7")
    assert not house.at("09:19:59").messages
    step = house.at("09:20")
    assert step.sent("@officer7", "7")
    assert step.sent("@ado", "7")
    assert not house.at("11:00").messages
    assert not house.pending()


def test_an_incident_that_uncovers_nothing_asks_nothing(house):
    house.play("09:00 @officer8 /incident open car fire box 8-1 at 2 Elm St with Engine 8")
    assert not house.at("10:00").messages


def test_an_incident_that_uncovers_a_station_late_is_still_asked_about(house):
    house.play("09:00 @officer8 /incident open car fire box 8-1 at 2 Elm St with Engine 8")
    steps = [house.play("09:25 @dispatch /incident add Truck 8"), house.at("09:45")]
    assert any(step.sent("@ado") for step in steps)


def test_a_dispatcher_does_not_approve_here(house):
    house.play("09:00 @dispatch /oos Engine 331 pump 5h")
    assert not house.at("09:01 @dispatch /transfer approve").ok


def test_an_ambulance_request_goes_to_the_duty_officer_and_the_shift_commander_is_told(house):
    house.play("09:00 @dispatch /oos Medic 7 decon 3h")
    step = house.play("09:01 @ems1 /transfer Medic 16 to 7")
    assert house.asking() == {"ado"}
    assert step.sent("@emscommander", "Medic 16")


def test_an_ambulance_may_be_asked_for_by_type_where_every_station_has_one(house):
    house.play("09:00 @dispatch /oos Medic 7 decon 3h", "09:01 @ems1 /transfer ambulance to 7")
    assert house.moves("ambulance") == {("16", "7")}


def test_the_commander_is_reminded_to_release_units_once_under_control(house):
    house.play("09:00 @officer8 /incident working fire box 8-1 at 2 Elm St with Engine 8")
    step = house.play("09:30 @dispatch /incident under control")
    assert step.sent("@officer8", "release")


def test_modifying_a_stand_by_into_a_transfer_drops_the_stand_by(house):
    house.play("09:00 @dispatch /oos Engine 331 pump 5h", "09:01 @ado /transfer modify Engine 4-2 to 33")
    assert house.transfers("alerted") == {("4", "33")}
    assert house.state["standby"] == {}


@pytest.mark.parametrize("loss", ["/oos Truck 8 ladder 3h", "/incident working fire box 8-1 at 2 Elm St with Truck 8"])
def test_a_fire_or_an_outage_that_takes_the_last_piece_starts_a_recommendation(house, loss):
    house.play("09:00 @dispatch /unit Engine 8 committed", f"09:01 @dispatch {loss}")
    assert {to for _, to in house.moves()} == {"8"}


def test_the_city_is_not_alerted_as_next_due_without_the_duty_officer():
    house = small("Engine 7", "Engine 4", "Engine 4-2")
    house.play("09:00 @dispatch /oos Engine 7 pump 3h", "09:01 @ado /transfer approve")
    house.play("09:02 @officer4 /transfer decline")
    assert not house.transfers("alerted")
    assert house.moves() == {("C47", "7")}


def test_a_modified_move_to_a_covered_station_is_obeyed(house):
    house.play("09:00 @dispatch /oos Engine 7 pump 3h", "09:01 @ado /transfer modify Engine 4-2 to 10")
    assert house.transfers("alerted") == {("4", "10")}


def test_a_truck_sent_to_cover_a_station_is_released_when_its_engine_is_back(house):
    house.play("09:00 @dispatch /oos Engine 7 pump 3h", "09:01 @ado /transfer Truck 8 to 7")
    house.play("09:02 @officer8 /transfer ack")
    assert not house.uncovered()
    house.play("09:10 @dispatch /ins Engine 7")
    assert house.transfers("released") == {("8", "7")}


def test_a_truck_for_a_district_without_hydrants_is_warned_of(house):
    house.play("09:00 @dispatch /oos Engine 441, Engine 60 pump 3h")
    step = house.play("09:01 @ado /transfer modify Truck 17 to 44")
    assert step.says("2.D")
    assert not step.sent(None, "no longer stands by")


def test_a_stand_by_ends_when_its_engine_goes_out_of_district():
    house = Firehouse("baltimore")
    house.play("14:03 @dispatch /oos E371 pump 2h", "14:04 @ado /bc approve")
    assert house.state["standby"] == {"37": "36"}
    house.play("14:05 @dispatch /unit E361 out-of-district training 45m")
    assert house.state["standby"] == {} and house.state["uncovered"]["engine"] == ["37"]
    assert [(move["to"], move["kind"]) for move in house.request(2)["moves"]] == [("37", "transfer")]


def test_modify_to_a_station_that_was_to_be_stood_by_for_replaces_the_move_that_this_rested_on():
    house = Firehouse("baltimore")
    house.play("14:00 @dispatch /oos E5, Truck 5, E341, E351, E361 recall 3h", "14:01 @ado /transfer modify E4 to 34")
    assert house.transfers("alerted") == {("4", "34")}
    assert {(move["from"], move["kind"]) for move in house.request(2)["moves"]} == {("34", "standby")}
