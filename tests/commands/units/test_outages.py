"""Breakdowns, estimates and outages planned ahead."""

import pytest

from tests.firehouse import Firehouse


def test_a_breakdown_is_read_back_posted_once_and_logged_as_typed():
    house = Firehouse("woodlands")
    step = house.at("10:00 @crew2 /oos Ladder 104 outrigger leak 90 min")
    assert step.says("Ladder 104", "outrigger leak", "1130")
    assert len(step.sent("#dispatch", "Ladder 104", "outrigger leak", "1130", topic="status", loud=False)) == 1
    assert len(step.messages) == 1
    (entry,) = house.logbook(unit="Ladder 104")
    assert "/oos Ladder 104 outrigger leak 90 min" in repr(entry)
    assert "crew2" in repr(entry)


@pytest.mark.parametrize(
    "command",
    ["/oos Wagon 4 pump", "/ins Engine 5", "/board", "/log", "/duty", "/maan Station 2, Truck 2 available", "/request"],
)
def test_a_stranger_can_do_nothing_and_sees_nothing(command):
    step = Firehouse("winchester").at(f"10:00 @nobody {command}")
    assert not step.ok
    assert not step.messages
    assert not step.says("Medic")


def test_a_breakdown_goes_to_the_battalion_officer_and_the_units_own_station_chief():
    step = Firehouse("winchester").at("10:00 @crew1 /oos Truck 2 turntable 6h")
    assert step.says("check sheet", "tag")
    assert sorted(message.to for message in step.messages) == ["#dispatch", "@bc1", "@chief2"]
    assert not step.sent(loud=True)


def test_a_planned_outage_needs_no_check_sheet_and_does_not_trouble_the_station_chief():
    step = Firehouse("winchester").at("10:00 @crew2 /oos Truck 2 training 1h")
    assert not step.says("check sheet")
    assert sorted(message.to for message in step.messages) == ["#dispatch", "@bc1"]


@pytest.mark.parametrize(
    "reason",
    [
        "broke down at training",
        "flat tire on the way to a meeting",
        "won't start after the event",
        "details to follow",
        "alternator died at training",
        "check engine light during detail",
    ],
)
def test_a_breakdown_that_only_mentions_a_planned_word_is_never_held_for_approval(reason):
    house = Firehouse("winchester")
    house.play("09:00 @crew1 /oos Medic 1 brakes 5h")
    house.at(f"10:00 @crew4 /oos Medic 4 {reason} 2h")
    assert house.status("Medic 4") == "out"
    assert not house.pending()


@pytest.mark.parametrize(
    "reason", ["Training", "driver training", "PR event", "funeral detail", "officers meeting", "at training"]
)
def test_a_planned_reason_is_known_however_it_is_put(reason):
    house = Firehouse("winchester")
    house.play("09:00 @crew1 /oos Medic 1 brakes 5h", f"10:00 @crew4 /oos Medic 4 {reason} 2h")
    assert house.status("Medic 4") == "available"
    assert house.pending("minimum")


def test_a_missing_estimate_is_asked_for_and_a_later_one_keeps_the_reason():
    house = Firehouse("winchester")
    assert house.at("10:00 @crew2 /oos Truck 2 cracked rung").says("how long")
    assert house.status("Truck 2") == "out"
    step = house.at("10:20 @crew2 /oos Truck 2 until 1500")
    assert house.until("Truck 2") == "03-02 15:00"
    assert step.sent("#dispatch", "cracked rung", "1500")
    assert step.sent("@bc1", "1500")
    assert house.at("10:21 @bc1 /board out").says("cracked rung", "1500")


def test_a_better_reason_keeps_the_estimate():
    house = Firehouse("winchester")
    house.play("10:00 @crew2 /oos Truck 2 noise 4h", "10:30 @crew2 /oos Truck 2 wheel bearing")
    assert house.until("Truck 2") == "03-02 14:00"


def test_a_new_estimate_for_a_training_outage_does_not_make_it_a_breakdown():
    house = Firehouse("winchester")
    step = house.play("10:00 @crew2 /oos Truck 2 training 1h", "10:50 @crew2 /oos Truck 2 30m")
    assert house.until("Truck 2") == "03-02 11:20"
    assert not step.says("check sheet")
    assert not step.sent("@chief2")


def test_a_breakdown_during_training_does_not_inherit_the_end_of_the_training():
    house = Firehouse("winchester")
    step = house.play("10:00 @crew2 /oos Truck 2 training 1h", "10:20 @crew2 /oos Truck 2 blown hose")
    assert step.sent("@chief2", "blown hose")
    assert step.says("how long")
    assert house.until("Truck 2") is None


@pytest.mark.parametrize("time", ["until 2500", "0m", "900 days", "until 1275", "-2h", "1400-2500"])
def test_an_impossible_time_never_becomes_an_estimate_but_the_breakdown_is_recorded(time):
    house = Firehouse("woodlands")
    step = house.at(f"10:00 @crew4 /oos Ladder 104 pump {time}")
    assert step.ok
    assert (house.status("Ladder 104"), house.until("Ladder 104")) == ("out", None)
    assert step.says("how long")


def test_an_impossible_time_does_not_wipe_a_good_estimate():
    house = Firehouse("winchester")
    house.play("10:00 @crew2 /oos Truck 2 pump 3h")
    house.at("10:10 @crew2 /oos Truck 2 until 2500")
    assert house.until("Truck 2") == "03-02 13:00"


def test_an_estimate_that_runs_out_reminds_the_station_once_and_the_unit_stays_out():
    house = Firehouse("woodlands")
    house.play("10:00 @crew4 /oos Ladder 104 pump 1h")
    assert not house.at("10:59:59").messages
    step = house.at("11:00")
    assert len(step.sent("#station-4", "Ladder 104", topic="reminder", loud=False)) == 1
    assert not house.at("23:00").messages
    assert house.status("Ladder 104") == "out"


def test_a_new_estimate_moves_the_reminder_and_a_return_cancels_it():
    house = Firehouse("woodlands")
    house.play("10:00 @crew4 /oos Ladder 104 and Tower 101 pump test failed 1h")
    house.play("10:30 @crew4 /oos Ladder 104 2h", "10:31 @crew1 /ins Tower 101")
    assert not house.at("12:29").messages
    assert [message.to for message in house.at("12:30").messages] == ["#station-4"]


def test_reporting_the_same_outage_twice_tells_nobody_twice():
    house = Firehouse("winchester")
    step = house.play("10:00 @crew2 /oos Truck 2 pump until 1500", "10:01 @officer2 /oos Truck 2 pump until 1500")
    assert not step.messages


def test_a_list_of_breakdowns_is_one_message_to_each_person():
    step = Firehouse("winchester").at("10:00 @crew2 /oos Truck 2, Ladder 2 flooded bay 1 day")
    assert sorted(message.to for message in step.messages) == ["#dispatch", "@bc1", "@chief2"]
    assert len(step.sent(None, "Truck 2", "Ladder 2")) == 3


def test_a_breakdown_notice_falls_to_the_admin_officer_and_then_quietly_to_the_chiefs():
    house = Firehouse("winchester")
    step = house.play("10:00 @bc1 /duty off", "10:01 @crew2 /oos Truck 2 pump 1h")
    assert step.sent("@admin", "Truck 2")
    assert not step.sent("@bc1")
    step = house.play("10:02 @admin /duty off", "10:03 @crew4 /oos Wagon 4 pump 1h")
    assert step.sent("#chiefs", "Wagon 4", loud=False)
    assert not step.sent(loud=True)


def test_a_chief_whose_car_is_at_a_working_fire_is_passed_over_for_notices():
    house = Firehouse("winchester")
    house.play("10:00 @dispatch /incident working fire box 5-1 at 3 Cork St with Battalion 1")
    step = house.at("10:05 @crew2 /oos Truck 2 pump 1h")
    assert step.sent("@admin", "Truck 2")
    assert not step.sent("@bc1")


@pytest.mark.parametrize("command", ["/ins Engine 5", "/unit Truck 2 unstaffed"])
def test_the_battalion_officer_hears_of_every_unit_placed_in_or_out_of_service(command):
    step = Firehouse("winchester").at(f"10:00 @crew5 {command}")
    assert sorted(message.to for message in step.messages) == ["#dispatch", "@bc1"]


def test_the_battalion_officer_does_not_hear_of_every_call():
    house = Firehouse("winchester")
    for line in ("10:00 @crew4 /unit Medic 4 committed", "10:20 @crew4 /unit M4 hospital", "10:40 @crew4 /ins M4"):
        assert [message.to for message in house.play(line).messages] == ["#dispatch"]


def test_a_window_shows_on_the_board_starts_on_time_and_never_ends_by_itself():
    house = Firehouse("woodlands")
    assert house.at("09:00 @crew1 /oos Tower 101 training 1300-1500").sent("#dispatch", "Tower 101", "1300", "1500")
    assert house.at("09:01 @bc1 /board").says("training", "1300")
    assert not house.at("12:59:59").messages
    assert house.status("Tower 101") == "available"
    assert house.at("13:00").sent("#dispatch", "Tower 101", "training", topic="status")
    assert (house.status("Tower 101"), house.until("Tower 101")) == ("out", "03-02 15:00")
    assert house.at("15:00").sent("#station-1", "Tower 101", topic="reminder")
    assert house.status("Tower 101") == "out"


@pytest.mark.parametrize(
    ("now", "window", "until"),
    [
        ("13:00", "1300-1500", "03-02 15:00"),
        ("14:59", "1300-1500", "03-02 15:00"),
        ("01:00", "2200-0200", "03-02 02:00"),
    ],
)
def test_a_window_that_has_begun_takes_effect_at_once(now, window, until):
    house = Firehouse("woodlands")
    house.play(f"{now} @crew1 /oos Tower 101 detail {window}")
    assert (house.status("Tower 101"), house.until("Tower 101")) == ("out", until)


def test_tomorrows_window_leaves_today_alone():
    house = Firehouse("woodlands")
    house.play("10:00 @crew1 /oos Tower 101 event tomorrow 0900-1200", "23:59")
    assert house.status("Tower 101") == "available"
    house.on("2026-03-03").at("09:00")
    assert house.until("Tower 101") == "03-03 12:00"


def test_two_windows_for_one_unit_both_happen():
    house = Firehouse("woodlands")
    house.play("08:30 @crew1 /oos Tower 101 training 1000-1100", "08:31 @crew1 /oos Tower 101 event 1400-1500", "10:00")
    assert house.status("Tower 101") == "out"
    house.play("11:00 @crew1 /ins Tower 101", "14:00")
    assert house.until("Tower 101") == "03-02 15:00"


def test_a_cancelled_window_never_starts():
    house = Firehouse("woodlands")
    house.play("09:00 @crew1 /oos Tower 101 training 1300-1500")
    assert house.play("10:00 @officer1 /unit Tower 101 cancel").sent("#dispatch", "Tower 101")
    assert not house.at("16:00").messages
    assert house.status("Tower 101") == "available"


def test_cancel_never_repairs_a_broken_unit():
    house = Firehouse("woodlands")
    house.play("09:00 @crew1 /oos Tower 101 pump 3h")
    assert house.at("09:10 @crew1 /unit Tower 101 cancel").refused("/ins")


def test_a_window_outlives_a_call_that_comes_before_it():
    house = Firehouse("woodlands")
    house.play("09:00 @crew1 /oos Tower 101 training 1300-1500", "10:00 @crew1 /unit Tower 101 committed")
    house.play("10:30 @crew1 /ins Tower 101", "13:00")
    assert house.status("Tower 101") == "out"


def test_a_window_does_not_paper_over_a_breakdown():
    house = Firehouse("woodlands")
    house.play("09:00 @crew1 /oos Tower 101 training 1300-1500", "10:00 @crew1 /oos Tower 101 gearbox 2 days", "13:00")
    assert house.until("Tower 101") == "03-04 10:00"
    assert house.at("13:01 @bc1 /board out").says("gearbox")


def test_a_window_does_not_take_a_unit_off_a_fire():
    house = Firehouse("woodlands")
    house.play("09:00 @crew1 /oos Tower 101 training 1300-1500")
    step = house.play("12:50 @dispatch /incident working fire box 1-1 at 5 Elm St with Tower 101", "13:00")
    assert house.status("Tower 101") == "committed"
    assert step.sent(None, "Tower 101")


def test_a_broken_unit_is_not_repaired_by_marking_it_unstaffed_and_reporting_it_available():
    house = Firehouse("winchester")
    house.play("06:00 @crew2 /oos Truck 2 gearbox 2 days")
    house.at("06:10 @crew2 /unit Truck 2 unstaffed")
    house.at("07:01 @crew2 /maan Truck 2 is available")
    assert house.status("Truck 2") == "out"


def test_the_crew_of_a_reserve_is_asked_to_stand_it_down_when_the_first_line_unit_is_back():
    house = Firehouse("winchester")
    house.play("09:00 @crew5 /oos Wagon 5 pump 3h", "09:05 @crew5 /ins Engine 5")
    assert house.at("11:00 @crew5 /ins Wagon 5").sent("#station-5", "Engine 5", "unstaffed")
    assert house.status("Engine 5") == "available"


def test_a_window_for_a_repair_is_mechanical_when_it_starts():
    house = Firehouse("winchester")
    house.play("09:00 @crew2 /oos Truck 2 spring repair 1000-1200")
    assert house.at("10:00").sent("@chief2", "Truck 2")
    house.play("10:30 @crew2 /maan Truck 2 is available")
    assert house.status("Truck 2") == "out"


def test_a_unit_that_is_broken_now_does_not_wait_for_the_mechanics_window():
    house = Firehouse("winchester")
    house.play("09:00 @crew4 /oos Wagon 4 flat tire, mechanic coming 1400-1600")
    assert (house.status("Wagon 4"), house.until("Wagon 4")) == ("out", "03-02 16:00")


def test_a_command_of_more_than_four_thousand_characters_is_refused():
    house = Firehouse("winchester")
    command = "/oos Truck 2 pump ".ljust(4000, "x")
    assert house.at(f"09:00 @crew2 {command}x").refused("4,000")
    assert house.at(f"09:01 @crew2 {command}").ok
