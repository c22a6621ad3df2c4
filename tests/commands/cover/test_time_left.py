"""Only what can still help is asked for."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("howard")


def test_a_recommendation_is_withdrawn_when_its_unit_could_no_longer_arrive_in_time(house):
    house.play("14:00 @crew9 /oos Engine 91 pump test 50m")
    house.at("14:32")
    assert house.moves() == {("2", "9")}
    step = house.at("14:34")
    assert not house.pending()
    assert step.sent("#chiefs", "withdrawn", "expected to end", edit=True)
    assert not step.sent("#chiefs", "No move is possible")


def test_it_is_asked_again_once_the_estimate_is_overrun(house):
    house.play("14:00 @crew9 /oos Engine 91 pump test 50m", "14:50")
    assert not house.pending()
    assert house.at("14:51").sent("@bc1", "Engine 22", loud=True)


def test_a_chief_may_still_order_a_move_for_a_short_gap(house):
    house.play("14:00 @crew9 /oos Engine 91 fuel 10m", "14:01 @bc1 /transfer engine to 9")
    assert house.transfers("alerted") == {("2", "9")}


@pytest.mark.parametrize(("left", "called"), [(15, False), (16, True)])
def test_a_reserve_is_called_only_if_it_could_be_staffed_in_time(house, left, called):
    house.play("14:00 @crew8 /oos Engine 81 pump 44m")
    assert bool(house.play(f"14:35 @crew8 /oos Engine 81 {left}m").sent("#station-8", "Engine 82")) == called


def test_a_hospital_is_polled_only_when_the_answer_decides_a_move(house):
    house.play("14:00 @dispatch /oos Medic 35 decon 3h", "14:00 @dispatch /unit Medic 45 committed")
    assert not house.play("14:05 @crew5 /unit Medic 55 hospital").sent(None, "transfer hangs")
    step = house.at("14:45")
    assert step.sent("#station-5", "Medic 55", "how long", loud=True)
    assert step.sent("#dispatch", "Medic 55", "transfer hangs", loud=False)


def test_a_poll_of_several_units_sounds_only_for_dispatch(house):
    house.play("14:00 @dispatch /oos Medic 35 decon 3h")
    step = house.play("14:01 @dispatch /unit Medic 45, Medic 55 hospital")
    assert [message.to for message in step.sent(loud=True)] == ["#dispatch"]
    assert step.sent("#station-4", "how long") and step.sent("#station-5", "how long")


def test_a_reserve_that_had_its_turn_is_not_called_again_when_the_estimate_is_overrun(house):
    house.play("14:00 @crew8 /oos Engine 81 pump 50m", "14:50")
    assert not house.at("14:51").sent("#station-8", "Engine 82") and house.moves() == {("2", "8")}


def test_nobody_is_polled_for_a_group_that_is_about_to_end(house):
    house.play("14:00 @dispatch /oos Medic 35, Medic 45 decon 1h", "14:00 @dispatch /unit Medic 55 committed 30m")
    house.play("14:29 @dispatch /unit Medic 55 committed 15m", "14:44 @dispatch /ins Medic 55")
    assert not house.play("14:50 @crew5 /unit Medic 55 hospital").sent(None, "transfer hangs")


def test_the_plan_gives_the_times_that_units_on_calls_gave(house):
    for unit in ("M55", "M75", "M115"):
        house.play(
            f'14:00 cad {{"id": "{unit}", "unit": "{unit}", "status": "hospital", "incident": {{"number": "{unit}"}}}}'
        )
    assert house.play("14:01 @dispatch /unit M55, M75, M115 hospital 70m").sent("@mdo", "Medic 75 at hospital", "1511")


@pytest.mark.parametrize(("left", "asked"), [(15, False), (16, True)])
def test_a_drive_counts_in_the_whole_minutes_that_a_plan_shows(left, asked):
    house = Firehouse("baltimore")
    house.play(f"03:00 @officer7 /oos Engine 7 restock {left}m")
    assert house.moves() == ({("28", "7")} if asked else set())


def test_a_reserve_that_a_chief_approved_is_told_when_it_is_no_longer_wanted(house):
    house.play("14:00 @dispatch /oos M75, M95, M105 decon 4h", "14:04 @bc1 /bc approve")
    assert house.play("14:07 @crew7 /ins M75").sent("#station-9", "Ambulance 96", loud=False)


def test_the_reserve_of_a_new_group_gets_its_time_though_an_older_group_is_about_to_end(house):
    house.play("14:00 @dispatch /oos M55, M75 decon 4h", "14:00 @dispatch /oos M115 decon 50m")
    assert house.play("14:42 @crew8 /oos M85 decon 3h").sent("#station-8", "Ambulance 86", "Answer by 1447")
    assert not house.pending()
