"""The next due is chosen afresh, and reserves are called and stood down as the board has it."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("howard")


def test_stations_that_missed_an_alert_are_offered_again_after_an_hour(house):
    house.play("02:00 @crew9 /oos Engine 91 pump 12h", "02:01 @bc1 /bc approve", "03:05")
    assert len(house.transfers("no-response")) == 4 and not house.pending()
    assert house.at("03:06").sent("@bc1", "Engine 22", loud=True)


def test_a_chief_who_asks_within_the_hour_is_not_told_that_none_can_be_spared(house):
    house.play("02:00 @crew9 /oos Engine 91 pump 12h", "02:01 @bc1 /bc approve", "02:30 @bc1 /transfer engine to 9")
    assert {to for _, to in house.transfers("alerted")} == {"9"}


def test_a_station_that_empties_again_is_a_new_gap(house):
    house.play("14:00 @crew9 /oos Engine 91 pump 3h", "14:01 @bc1 /bc approve", "14:02 @crew2 /transfer decline")
    house.play("14:03 @crew9 /ins Engine 91", "14:20 @crew9 /oos Engine 91 pump again 3h")
    assert house.moves() == {("2", "9")}


def test_a_stand_by_that_has_become_possible_comes_before_another_engine():
    house = Firehouse("baltimore")
    house.play(
        "22:00 @dispatch /incident open flooding box 9-1 at 2 Bay Rd with Engine 9",
        "22:01 @officer57 /oos Engine 57 pump 8h",
        "22:02 @ado /bc approve",
        "22:03 @dispatch /incident close",
    )
    assert house.at("22:08").sent("#station-9", "standing by", loud=True)
    assert house.state["standby"] == {"57": "9"} and not house.transfers("alerted")


def test_a_reserve_that_has_become_possible_comes_first_and_the_approval_still_holds(house):
    house.play("13:00 @crew8 /oos Engine 82 training", "14:00 @crew8 /oos Engine 81 pump 3h", "14:01 @bc1 /bc approve")
    house.play("14:02 @crew8 /unit Engine 82 unstaffed")
    assert house.play("14:03 @crew2 /transfer decline").sent("#station-8", "Staff reserve Engine 82", loud=True)
    assert not house.transfers("alerted") and not house.pending()
    house.at("14:08")
    assert {to for _, to in house.transfers("alerted")} == {"8"} and not house.pending()


def test_nobody_else_is_sent_for_a_gap_that_is_nearly_over(house):
    house.play("14:00 @crew9 /oos Engine 91 pump 50m", "14:30 @bc1 /bc approve")
    step = house.at("14:35")
    assert step.sent("#dispatch", "Nobody else is sent", loud=False) and not house.transfers("alerted")


@pytest.mark.parametrize(
    ("units", "shortened", "approver"),
    [("Engine 91", "Engine 91", "bc1"), ("M55, M75, M115", "M55", "mdo"), ("Tower 7, Tower 10", "Tower 7", "bc1")],
)
def test_nobody_else_is_sent_once_a_new_estimate_has_made_the_gap_short(house, units, shortened, approver):
    house.play(f"14:00 @dispatch /oos {units} recall 3h", f"14:01 @{approver} /bc approve")
    house.play(f"14:02 @dispatch /oos {shortened} 10m")
    assert house.at("14:06").sent("#dispatch", "Nobody else is sent") and not house.transfers("alerted")


def test_a_move_that_a_chief_asked_for_passes_on_however_short_the_gap(house):
    house.play("14:00 @crew9 /oos Engine 91 pump 50m", "14:35 @bc1 /transfer Engine 12 to 9", "14:40")
    assert house.transfers("alerted") == {("2", "9")}


def test_the_mdo_hears_when_a_move_is_off(house):
    house.play("14:00 @dispatch /oos M55, M75, M115 decon 3h", "14:01 @mdo /mdo approve")
    assert house.play("14:02 @crew7 /ins M75").sent("@mdo", "Cancelled", "Medic 95", loud=False)


def test_dispatch_hears_that_nobody_is_left_for_a_minimum_station_though_another_is_being_filled(house):
    house.play("14:00 @dispatch /oos M35, M45, M55 decon 4h", "14:06 @mdo /mdo approve", "14:20 @crew2 /oos M25 3h")
    assert house.at("14:40").sent("#dispatch", "Station 3", "no station is left", loud=True)
    assert "2" in {to for _, to in house.moves("ambulance")}


def test_one_approval_alerts_each_station_once_and_then_the_chain_is_asked_again():
    house = Firehouse("baltimore")
    house.play("22:00 @officer7 /oos Engine 7 pump 8h", "22:01 @ado /bc approve")
    step = house.at("23:50")
    alerted = [transfer["from"] for transfer in house.state["transfers"]]
    assert len(alerted) == len(set(alerted)) and not house.transfers("alerted")
    assert len(step.sent("#dispatch", "Station 7", "nobody has gone", loud=True)) == 1
    assert step.sent("@ado", "Station 7 has no engine", loud=True) and house.moves() == {(alerted[0], "7")}


def test_an_alerted_engine_that_becomes_the_last_still_goes_if_the_policy_would_send_it(house):
    house.play("14:00 @dispatch /oos E12, E22, E62, E81, E82, E91, E101, E41, E42 recall 2 days")
    house.play("14:00 @dispatch /oos E71 pump 9h", "14:01 @bc1 /bc approve")
    assert house.transfers("alerted") == {("5", "7")}
    (other,) = {"Engine 51", "Engine 52"} - {house.state["transfers"][-1]["unit"]}
    step = house.play(f"14:02 @crew5 /oos {other} flat 2h")
    assert house.transfers("alerted") == {("5", "7")}
    assert step.sent("#dispatch", "/transfer cancel") and not step.sent("#station-5", "stay put")


def test_a_decline_is_not_called_the_end_while_a_last_engine_may_go():
    house = Firehouse("general")
    house.play("14:00 @dispatch /oos E3, E13, E6 recall 5h", "14:01 @bc1 /bc approve")
    assert not house.play("14:02 @crew1 /transfer decline").sent(None, "no station is left")
    assert "3" in {to for _, to in house.transfers("alerted")}


def test_a_redirected_unit_is_in_no_station_until_it_answers(house):
    house.play("14:00 @dispatch /oos M55, M75, M115 decon 2h", "14:01 @mdo /mdo approve", "14:02 @crew9 /transfer ack")
    house.play("14:06 @mdo /mdo modify Medic 95 to 5")
    assert {"5", "7", "9"} <= house.uncovered("ambulance")
    assert house.play("14:07 @crew7 /ins M55").sent("#station-9", "Return to quarters", loud=True)


def test_nothing_waits_for_a_reserve_that_has_broken_down(house):
    house.play("14:00 @crew8 /oos Engine 81 pump 3h", "14:01 @crew8 /oos Engine 82 will not start 3h")
    assert house.moves() == {("2", "8")}


def test_a_reserve_is_asked_to_stand_down_only_once_no_plan_counts_on_it(house):
    house.play("14:00 @crew8 /oos Engine 81 pump 3h", "14:01 @crew8 /ins Engine 82")
    house.play("14:10 @dispatch /oos E12, E22, E52, E62, E91 recall 2 days")
    assert not house.play("14:20 @crew8 /ins Engine 81").sent("#station-8", "Stand Engine 82 down")
    assert house.play("14:30 @crew9 /ins Engine 91").sent("#station-8", "Stand Engine 82 down")


def test_a_reserve_on_a_call_is_asked_to_stand_down_when_it_clears(house):
    house.play("14:00 @crew8 /oos Engine 81 pump 3h", "14:01 @crew8 /ins Engine 82", "14:10 @crew8 /unit E82 committed")
    assert not house.play("14:20 @crew8 /ins Engine 81").sent("#station-8", "Stand Engine 82 down")
    assert house.play("14:30 @crew8 /ins Engine 82").sent("#station-8", "Stand Engine 82 down")


def test_a_stand_by_that_rests_on_a_move_does_not_wake_a_crew_that_is_at_the_fire():
    house = Firehouse("baltimore")
    house.play("14:00 @dispatch /incident working fire box 6-1 at 1 Main St with E6, Engine 6-2, E271")
    step = house.play("14:01 @ado /bc approve", "14:02 @officer28 /transfer ack")
    assert step.sent("#station-28", "standing by") and not step.sent(loud=True)
