"""Groups of stations with no ambulance: the poll, the reserves, the moves and the minimum."""

import pytest

from tests.firehouse import Firehouse

NO_RESERVES = "09:00 @dispatch /oos Medic 55, Medic 75 and Medic 115 decon 5h"
RESERVES_BROKEN = "08:00 @dispatch /oos A16, A26, A36, A66, A86, A96, A106 recall 3 days"
DOWN_TO_THREE = "09:00 @dispatch /unit M15, M45, M55, M65, M75, M85, M95, M115 committed 20m"


@pytest.fixture
def house():
    return Firehouse("howard")


@pytest.fixture
def covered(house):
    """Stations 5, 7 and 11 are empty, and Medic 95 has gone to Station 7."""
    house.play(NO_RESERVES, "09:01 @mdo /mdo approve", "09:02 @officer9 /transfer ack")
    return house


def test_three_empty_stations_that_do_not_touch_need_nothing(house):
    step = house.play("09:00 @dispatch /oos Medic 45, Medic 75 and Medic 115 decon 5h")
    assert not step.sent(topic="approval") + step.sent(topic="transfer")


def test_a_chain_of_three_is_a_group_and_the_shortest_move_breaks_it(house):
    house.play(NO_RESERVES)
    assert house.moves("ambulance") == {("9", "7")}
    assert house.asking() == {"mdo"}


@pytest.mark.parametrize(("estimate", "needed"), [("45m", False), ("46m", True)])
def test_the_group_must_be_expected_to_last_more_than_forty_five_minutes(house, estimate, needed):
    house.play("08:00 @dispatch /oos Medic 55, Medic 75 decon 5h", f"09:00 @dispatch /oos Medic 115 decon {estimate}")
    assert bool(house.pending()) == needed


def test_the_time_is_counted_from_when_the_third_emptied(house):
    house.play("08:00 @dispatch /oos Medic 55, Medic 75 decon 90m", "09:00 @dispatch /oos Medic 115 decon 5h")
    assert not house.pending()


def test_calls_with_no_estimate_count_once_the_group_has_lasted(house):
    house.play("09:00 @dispatch /unit Medic 55, Medic 75, Medic 115 committed", "09:44")
    assert not house.pending()
    house.at("09:45:01")
    assert house.moves("ambulance")


def test_a_short_absence_next_door_does_not_hide_a_long_group(house):
    house.play("08:59 @dispatch /unit Medic 95 committed 10m", NO_RESERVES)
    assert house.moves("ambulance")


def test_a_unit_at_hospital_is_not_asked_until_the_group_is_complete(house):
    step = house.play("08:50 @crew7 /unit Medic 75 hospital")
    assert not step.sent("#station-7")
    assert not house.play("08:55 @dispatch /oos Medic 55 decon 5h").sent("#station-7")
    assert len(house.play("09:00 @dispatch /oos Medic 115 decon 5h").sent("#station-7", "Medic 75")) == 1
    assert not house.at("09:01:59").messages
    house.at("09:02")
    assert house.moves("ambulance")


def test_a_long_answer_from_the_hospital_brings_the_recommendation_at_once(house):
    house.play("08:50 @crew7 /unit Medic 75 hospital", "09:00 @dispatch /oos Medic 55, Medic 115 decon 5h")
    house.play("09:01 @crew7 /unit Medic 75 hospital 1h")
    assert house.moves("ambulance")


def test_a_late_short_answer_from_the_hospital_withdraws_it(house):
    house.play("08:50 @crew7 /unit Medic 75 hospital", "09:00 @dispatch /oos Medic 55, Medic 115 decon 5h")
    house.play("09:03 @crew7 /unit Medic 75 hospital 5m")
    assert house.request(1)["status"] == "withdrawn"


def test_a_hospital_time_that_is_overrun_counts_after_forty_five_minutes(house):
    house.play("08:58 @crew7 /unit Medic 75 hospital 10m")
    assert not house.play("09:00 @dispatch /oos Medic 55, Medic 115 decon 5h").sent("#station-7")
    house.at("09:42")
    assert not house.pending()
    house.at("09:46")
    assert house.moves("ambulance")


def test_only_the_groups_own_reserves_are_alerted(house):
    step = house.play("09:00 @dispatch /oos Medic 35, Medic 45, Medic 55 decon 5h")
    assert [message.to for message in step.sent(loud=True)] == ["#station-3"]
    assert not house.pending()
    house.at("09:05")
    assert house.moves("ambulance") == {("8", "3")}


def test_a_reserve_that_needs_a_chief_is_alerted_on_approval_and_keeps_the_one_clock(house):
    step = house.play("09:00 @dispatch /oos Medic 55, Medic 105, Medic 115 decon 5h")
    assert not step.sent("#station-10", "Ambulance 106")
    assert not house.at("09:01 @mdo /mdo approve").ok
    assert house.play("09:03 @bc1 /bc approve").sent("#station-10", "Ambulance 106", loud=True)
    assert house.status("Ambulance 106") == "unstaffed"
    house.at("09:05")
    assert {to for _, to in house.moves("ambulance")} == {"10"}


def test_a_denied_reserve_is_never_alerted_or_asked_for_again(house):
    house.play("09:00 @dispatch /oos Medic 55, Medic 105, Medic 115 decon 5h")
    steps = [house.play("09:01 @bc1 /bc deny"), house.at("09:05")]
    assert not any(step.sent("#station-10", "Ambulance 106") for step in steps)
    assert not house.pending("reserve")
    assert house.moves("ambulance")


def test_a_fourth_station_does_not_restart_the_reserve_clock(house):
    house.play("09:00 @dispatch /oos Medic 35, Medic 45, Medic 55 decon 5h")
    assert house.play("09:03 @dispatch /oos Medic 85 decon 5h").sent("#station-8", "Ambulance 86")
    house.at("09:05")
    assert house.moves("ambulance")


def test_a_second_group_does_not_withdraw_the_recommendation_for_the_first(house):
    house.play("09:00 @dispatch /oos Medic 35, Medic 45, Medic 55 decon 5h", "09:05")
    step = house.play("09:06 @dispatch /oos Medic 15, Medic 25, Medic 65 decon 5h")
    assert step.sent("#station-1", "Ambulance 16")
    assert "3" in {to for _, to in house.moves("ambulance")}


def test_a_reserve_ambulance_is_stood_down_when_its_medic_is_back(house):
    house.play("09:00 @dispatch /oos Medic 35, Medic 45, Medic 55 decon 5h", "09:02 @officer3 /ins Ambulance 36")
    assert not house.play("10:00 @dispatch /ins Medic 45").sent("#station-3")
    assert house.play("11:00 @dispatch /ins Medic 35").sent("#station-3", "Ambulance 36", "unstaffed")


def test_every_minimum_station_in_the_group_is_filled(house):
    house.play(RESERVES_BROKEN, "09:00 @dispatch /oos Medic 25, Medic 85, Medic 35 decon 5h")
    assert {to for _, to in house.moves("ambulance")} == {"2", "3"}
    assert "10" not in {origin for origin, _ in house.moves("ambulance")}


def test_a_minimum_station_outside_the_group_is_filled_with_it_and_released_with_it(house):
    house.play(RESERVES_BROKEN, "09:00 @dispatch /oos Medic 35, Medic 45, Medic 55, Medic 25 decon 5h")
    assert {to for _, to in house.moves("ambulance")} == {"2", "3"}
    house.play("09:01 @mdo /mdo approve")
    assert {to for _, to in house.transfers("alerted")} == {"2", "3"}
    house.play("09:02 @dispatch /ins Medic 35, Medic 45, Medic 55")
    assert not house.transfers("alerted")


def test_a_minimum_station_that_is_only_briefly_empty_is_not_filled(house):
    house.play(RESERVES_BROKEN, "09:00 @dispatch /unit Medic 25 committed 30m")
    house.play("09:00 @dispatch /oos Medic 35, Medic 45, Medic 55 decon 5h")
    assert {to for _, to in house.moves("ambulance")} == {"3"}


def test_a_neighbours_short_call_does_not_leave_a_minimum_station_empty(house):
    house.play(
        RESERVES_BROKEN,
        "14:00 @dispatch /incident working fire box 9-1 at 1 Alder St with M15, M25, M65, M95, M105, E11, E61",
        "14:01 @dispatch /unit Medic 75 committed 20m",
    )
    assert {"2", "10"} <= {to for _, to in house.moves("ambulance")}


def test_a_basic_ambulance_is_not_moved_but_frees_the_medic_beside_it(house):
    house.play("08:00 @officer10 /ins Ambulance 106", NO_RESERVES)
    assert [move["unit"] for move in house.pending()[0]["moves"]] == ["Medic 105"]


def test_a_spare_advanced_engine_goes_when_no_ambulance_can(house):
    house.play(RESERVES_BROKEN, "09:00 @dispatch /oos M15, M45, M55, M65, M75, M85, M95, M115 decon 5h")
    (request,) = house.pending()
    assert request["service"] == "ambulance"
    assert {move["unit"] for move in request["moves"]} == {"Engine 12", "Engine 62"}
    house.play("09:01 @mdo /mdo approve", "09:02 @officer1 /transfer ack", "09:02 @officer6 /transfer ack", "09:04")
    assert len(house.transfers("responding")) == 2
    assert len(house.uncovered("ambulance")) == 8
    assert not house.pending()


def test_cover_is_released_when_any_of_the_group_is_back(covered):
    assert not covered.pending()
    step = covered.play("09:30 @dispatch /ins Medic 55")
    assert covered.transfers("released") == {("9", "7")}
    assert step.sent(None, "Medic 95")


def test_cover_stays_while_the_group_would_form_again_without_it(covered):
    covered.play("09:05 @officer9 /transfer arrived", "09:10 @dispatch /oos Medic 45, Medic 35, A36 decon 5h")
    covered.play("09:20 @dispatch /ins Medic 115")
    assert ("9", "7") in covered.transfers("arrived")


def test_the_medical_officer_is_told_of_a_move_that_a_chief_approved(house):
    house.play(NO_RESERVES)
    assert house.play("09:01 @bc1 /bc approve").sent("@mdo", "Medic 95")


def test_the_medical_officer_is_told_of_the_next_due_too(house):
    house.play(NO_RESERVES, "09:01 @mdo /mdo approve")
    assert house.play("09:02 @officer9 /transfer decline").sent("@mdo", "Medic 85")


def test_the_medical_officer_may_send_another_unit_once_the_move_is_under_way(covered):
    step = covered.play("09:03 @mdo /mdo modify Medic 85 to 7")
    assert covered.transfers("alerted") == {("8", "7")}
    assert not covered.transfers("responding")
    assert step.sent("#station-9", "Medic 95")


def test_the_medical_officer_may_redirect_the_unit_under_way(covered):
    covered.play("09:03 @mdo /mdo modify 1 Medic 95 to 5")
    assert covered.transfers("alerted") | covered.transfers("responding") == {("9", "5")}


def test_three_ambulances_left_is_told_at_once_and_loudly_after_half_an_hour(house):
    step = house.play(DOWN_TO_THREE)
    assert step.sent("@mdo", "minimum")
    assert not step.sent(loud=True)
    assert not house.at("09:29:59").sent(None, "minimum")
    step = house.at("09:30")
    assert step.sent("@mdo", "minimum", loud=True)
    assert step.sent("#chiefs", "minimum", loud=True)


def test_falling_further_does_not_restart_the_half_hour(house):
    house.play(DOWN_TO_THREE, "09:10 @dispatch /unit M25 committed 10m")
    assert house.at("09:30").sent("#chiefs", "minimum", loud=True)


def test_a_staffed_reserve_lifts_the_county_off_its_minimum(house):
    house.play(DOWN_TO_THREE, "09:10 @officer1 /ins Ambulance 16")
    assert not house.at("09:35").sent(None, "minimum")


def test_a_move_under_way_can_be_changed_while_another_request_is_open(covered):
    covered.play("09:03 @officer1 /transfer Medic 15 to 4", "09:04 @mdo /mdo modify Medic 85 to 7")
    assert covered.transfers("alerted") == {("8", "7")}
    assert covered.moves("ambulance") == {("1", "4")}


def test_each_trip_to_hospital_is_asked_about(house):
    house.play("09:00 @dispatch /oos M55, M115 decon 9h", "09:20 @crew7 /unit M75 hospital", "09:21 @crew7 /ins M75")
    assert house.play("10:30 @crew7 /unit Medic 75 hospital").sent("#station-7", "Medic 75", loud=True)
    assert not house.pending()


def test_modifying_one_move_of_two_leaves_the_other_minimum_station_its_cover(house):
    house.play("14:00 @dispatch /oos M25, M35, M85 decon 3h", "14:06 @mdo /mdo approve")
    house.play("14:07 @crew9 /transfer ack", "14:07 @crew5 /transfer ack", "14:15 @crew9 /transfer arrived")
    house.play("14:16 @mdo /mdo modify M45 to 3")
    assert house.transfers("arrived") == {("9", "2")} and house.transfers("alerted") == {("4", "3")}
