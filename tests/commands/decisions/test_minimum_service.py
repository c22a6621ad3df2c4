"""What waits for the battalion officer: going below the minimum, third-run status, and staff moves."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("winchester")


@pytest.fixture
def two_medics(house):
    house.play("09:00 @crew1 /oos Medic 1 brakes 2 days")
    return house


def told(step, *words):
    return step.sent("@crew4", *words) + step.sent("#station-4", *words)


def test_an_approved_outage_applies_and_the_requester_hears(two_medics):
    asked = two_medics.play("10:00 @crew4 /oos Medic 4 training 2h")
    assert asked.sent("#chiefs", "Medic 4", topic="approval")
    assert asked.sent("@bc1", "Medic 4", topic="approval")
    step = two_medics.play("10:02 @bc1 reply Approved.")
    assert two_medics.status("Medic 4") == "out"
    assert told(step, "approved")
    assert step.sent("#dispatch", "Medic 4")
    assert not step.sent(loud=True)


def test_a_list_is_judged_together_and_held_whole(house):
    house.play("10:00 @crew4 /oos Wagon 4, Wagon 5 and Truck 2 training 2h")
    assert len(house.pending("minimum")) == 1
    assert not house.having("out")
    house.play("10:01 @bc1 /bc approve")
    assert house.having("out") == {"Wagon 4", "Wagon 5", "Truck 2"}


def test_units_on_a_call_and_staffed_reserves_count(two_medics):
    two_medics.play("09:10 @crew1 /ins Medic 1-2", "09:20 @crew5 /unit Medic 5-1 hospital")
    two_medics.play("09:30 @crew1 /unit Medic 1-2 committed", "10:00 @crew4 /oos Medic 4 meeting 1h")
    assert two_medics.status("Medic 4") == "out"


def test_a_third_run_unit_does_not_count(house):
    house.play("09:00 @bc1 /unit Medic 1 third-run 2h", "10:00 @crew4 /oos Medic 4 meeting 1h")
    assert house.pending("minimum")


def test_a_shortage_of_ambulances_holds_up_no_engine_and_no_unstaffed_reserve(two_medics):
    two_medics.play("09:30 @crew5 /oos Medic 5-1 tire 5h")
    step = two_medics.play("10:00 @crew4 /oos Wagon 4 and Medic 4-2 training 1h")
    assert not two_medics.pending()
    assert not step.sent(loud=True)


def test_only_the_breakdown_that_goes_below_the_minimum_is_loud(house):
    assert not house.play("09:00 @crew1 /oos Wagon 1 pump 3h").sent(loud=True)
    assert house.play("09:10 @crew4 /oos Wagon 4 pump 3h").sent(None, "engine", loud=True)
    assert not house.play("09:20 @crew4 /oos Wagon 4 5h").sent(loud=True)
    assert house.play("09:30 @crew5 /oos Wagon 5 pump 3h").sent(loud=True)


def test_the_battalion_officers_own_request_is_approved_by_asking(two_medics):
    step = two_medics.play("10:00 @bc1 /oos Medic 4 training 1h")
    assert two_medics.status("Medic 4") == "out"
    assert not two_medics.pending()
    assert not step.sent("@bc1")


def test_asking_twice_opens_one_request(two_medics):
    two_medics.play("10:00 @crew4 /oos Medic 4 training 1h")
    two_medics.at("10:01 @officer4 /oos Medic 4 training 1h")
    assert len(two_medics.pending()) == 1


def test_an_approval_that_a_breakdown_has_overtaken_changes_nothing(two_medics):
    two_medics.play("10:00 @crew4 /oos Medic 4 training 1h", "10:01 @crew4 /oos Medic 4 alternator 6h")
    assert two_medics.at("10:02 @bc1 /bc approve 1").says("Medic 4")
    assert two_medics.until("Medic 4") == "03-02 16:01"
    assert two_medics.request(1)["status"] == "withdrawn"


def test_a_request_whose_ground_has_gone_is_not_left_hanging(two_medics):
    two_medics.play("10:00 @crew4 /oos Medic 4 training 2h")
    step = two_medics.play("10:01 @crew1 /ins Medic 1")
    assert not two_medics.pending()
    assert told(step, "Medic 4")


def test_a_window_is_tested_when_typed_and_an_approved_one_waits_for_its_start(two_medics):
    two_medics.play("10:00 @crew4 /oos Medic 4 training 1400-1600")
    assert two_medics.pending("minimum")
    two_medics.play("10:01 @bc1 /bc approve", "13:59")
    assert two_medics.status("Medic 4") == "available"
    two_medics.at("14:00")
    assert two_medics.until("Medic 4") == "03-02 16:00"


def test_a_window_that_fails_at_its_start_goes_ahead_and_the_chief_is_warned(house):
    house.play("10:00 @crew4 /oos Medic 4 training 1400-1600", "12:00 @crew1 /oos Medic 1 brakes 6h")
    assert house.at("14:00").sent("@bc1", "Medic 4", "minimum")
    assert house.status("Medic 4") == "out"


def test_two_windows_that_overlap_are_judged_together_and_two_that_do_not_are_not(house):
    house.play("09:00 @crew1 /oos Medic 1 training 1400-1600", "09:01 @crew5 /oos Medic 5-1 training 1000-1200")
    assert not house.pending()
    house.play("09:02 @crew4 /oos Medic 4 training 1500-1700")
    assert house.pending("minimum")


def test_cancel_withdraws_a_request_that_is_still_waiting(two_medics):
    two_medics.play("10:00 @crew4 /oos Medic 4 training 1400-1600", "10:01 @crew4 /unit Medic 4 cancel")
    assert two_medics.request(1)["status"] == "withdrawn"


def test_a_window_approved_after_its_end_takes_nothing_out(two_medics):
    two_medics.play("10:00 @crew4 /oos Medic 4 training 1100-1200")
    two_medics.at("12:30 @bc1 /bc approve 1")
    assert two_medics.status("Medic 4") == "available"


def test_third_run_counts_from_its_approval_and_its_end_brings_only_a_reminder(house):
    house.play("10:00 @crew4 /unit Medic 4 third run 1h")
    assert told(house.play("10:02 @bc1 /bc approve"), "approved")
    assert house.until("Medic 4") == "03-02 11:02"
    assert house.at("11:02").sent("#station-4", "Medic 4", topic="reminder")
    assert house.status("Medic 4") == "third-run"


@pytest.mark.parametrize("time", ["", "0m", "until 2500", "900 days", "for a while"])
def test_third_run_is_refused_without_a_usable_estimate(house, time):
    step = house.at(f"10:00 @crew4 /unit Medic 4 third-run {time}")
    assert not step.ok
    assert not step.messages


def test_a_denial_reaches_the_requester_with_its_reason(house):
    house.play("10:00 @crew4 /unit Medic 4 third-run 1h")
    assert told(house.play("10:01 @admin reply deny too busy today"), "too busy today")
    assert house.status("Medic 4") == "available"


@pytest.mark.parametrize("who", ["crew4", "officer4", "chief4", "dispatch"])
def test_nobody_outside_the_chain_approves_third_run(house, who):
    house.play("10:00 @crew4 /unit Medic 4 third-run 1h")
    assert not house.at(f"10:01 @{who} /bc approve").ok


def test_third_run_is_not_granted_to_a_unit_that_has_since_broken(house):
    house.play("10:00 @crew4 /unit Medic 4 third-run 1h", "10:01 @crew4 /oos Medic 4 alternator 6h")
    assert house.at("10:02 @bc1 reply approve").says("Medic 4")
    assert (house.status("Medic 4"), house.request(1)["status"]) == ("out", "withdrawn")


def test_third_run_does_not_wipe_a_call_that_came_meanwhile(house):
    house.play("10:00 @crew4 /unit Medic 4 third-run 1h", "10:01 @crew4 /unit Medic 4 committed")
    house.at("10:02 @bc1 reply approve")
    assert house.status("Medic 4") == "committed"


def test_a_longer_third_run_needs_approval_again(house):
    house.play("10:00 @bc1 /unit Medic 4 third-run 1h", "10:50 @crew4 /unit Medic 4 third-run 2h")
    assert house.pending("third-run")
    assert house.until("Medic 4") == "03-02 11:00"


def test_the_end_of_third_run_is_told_even_when_a_call_came_between(house):
    house.play("10:00 @admin /unit Medic 4 third-run 1h")
    steps = [house.play("10:10 @crew4 /unit Medic 4 committed"), house.play("11:10 @crew4 /ins Medic 4")]
    assert sum(len(step.sent("@bc1", "Medic 4")) for step in steps) == 1


def test_a_staff_move_climbs_the_chain_waits_quietly_and_lapses(house):
    house.play("10:00 @crew4 /request reassign Jones to Station 1 for the night")
    assert not house.at("10:02:59").messages
    assert house.at("10:03").sent("@admin", "Jones")
    assert house.at("10:06").sent("#dispatch", "Jones", loud=False)
    assert not house.at("21:58").messages
    assert house.at("21:59 @bc1 /request").says("Jones")
    assert house.at("22:00").sent("@crew4", "Jones", "withdrawn", "nobody decided", loud=False)
    assert not house.pending()
    assert house.at("22:01 @bc1 /bc approve").refused("withdrawn")


def test_a_ride_along_is_a_notice_with_its_hours(house):
    step = house.play("07:30 @crew4 /request ride along Sam Lee, nursing student 0800-1600")
    assert step.sent("@bc1", "Sam Lee", "0800", "1600", "Station 4")
    assert not house.state["requests"]


def test_a_ride_along_with_no_hours_is_asked_for_them(house):
    assert house.at("07:30 @crew4 /request ride-along Sam Lee").says("0800-1600")


def test_a_planned_swap_that_goes_below_the_minimum_waits(two_medics):
    two_medics.at("10:00 @crew4 /oos Medic 5-1 running as Medic 4 training 2h")
    assert two_medics.status("Medic 4") == "available"


def test_a_new_third_run_estimate_replaces_the_one_that_is_waiting(house):
    house.play("10:00 @crew4 /unit Medic 4 third-run 1h", "10:01 @officer4 /unit Medic 4 third-run 2h")
    assert len(house.pending()) == 1
    house.play("10:02 @bc1 /bc approve")
    assert house.until("Medic 4") == "03-02 12:02"


def test_a_booking_needs_approval_whatever_its_reason_and_its_cancellation_is_told():
    house = Firehouse("winchester")
    house.play("09:00 @crew1 /oos Medic 1 training 1300-1700", "09:08 @crew4 /oos Medic 5-1 oil change 1400-1600")
    assert house.request(1)["kind"] == "minimum" and house.pending()
    assert house.play("09:09 @crew1 /unit Medic 1 cancel").sent("@bc1", "Cancelled", "Medic 1")
