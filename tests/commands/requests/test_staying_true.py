"""An open request says what is true now, reaches whoever is free now, and does not wait for ever."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("howard")


def test_open_requests_repeat_in_one_message_from_which_each_can_be_decided(house):
    house.play("14:00 @dispatch /incident working fire box 9-2 at 1 Alder St with E71, E91, Tower 7, Tower 10", "15:00")
    (repeat,) = house.at("15:30").sent("#chiefs", loud=True)
    assert "2 requests" in repeat.text and "Engine 22 from 2 to 9" in repeat.text and "Ladder 6" in repeat.text
    assert house.press("bc1", repeat, "Approve 2").ok
    assert house.transfers("alerted") == {("6", "10")}


def test_only_those_who_are_asked_are_woken(house):
    step = house.play("14:00 @crew9 /oos Engine 91 pump 3h")
    assert {message.to for message in step.sent(loud=True)} == {"@bc1", "@bc2"}
    assert step.sent("#chiefs", "Engine 22", loud=False)


def test_whoever_comes_on_in_an_earlier_step_is_asked_at_once_and_nobody_else_again(house):
    house.play("06:50 @crew9 /oos Engine 91 pump 8h", "06:59")
    step = house.play("07:00 @offduty /duty on")
    assert [message.to for message in step.sent(None, "Engine 22", loud=True)] == ["@offduty"]


def test_a_chief_who_is_free_again_is_asked_again(house):
    house.play("06:50 @crew9 /oos Engine 91 pump 8h", "06:51 @bc1 /duty busy", "06:54")
    assert house.play("06:55 @bc1 /duty on").sent("@bc1", "Engine 22", loud=True)


def test_the_commander_of_a_working_fire_is_not_free(house):
    house.play("14:00 @bc1 /incident working fire box 9-1 at 1 Alder St with E91")
    assert house.asking() == {"bc2"}


def test_a_notice_waits_quietly_for_a_busy_chief():
    house = Firehouse("woodlands")
    step = house.play("18:00 @bc1 /duty busy", "18:10 @officer3 /unit Engine 103 out-of-district groceries 30m")
    assert step.sent("@bc1", "Engine 103") and not step.sent(loud=True)


def test_a_request_for_reserves_stops_naming_a_station_that_has_its_unit_back(house):
    house.play("14:00 @dispatch /oos M25, M75, M95, M105 decon 4h", "14:30 @crew2 /ins Medic 25")
    assert house.at("14:31 @bc1 /request").says("Stations 7, 9 and 10 have no ambulance. Staff reserve")


def test_a_third_run_request_says_what_it_would_leave_as_that_changes_and_lapses():
    house = Firehouse("winchester")
    assert not house.play("09:00 @crew5 /unit Medic 5-1 third-run 30m").sent("@bc1", "minimum")
    assert house.play("09:01 @crew1 /oos Medic 1 brakes 4h").sent("@bc1", "Medic 5-1", "leaves 1 ambulance", edit=True)
    assert house.at("09:30").sent("@crew5", "its time has passed")
    assert not house.pending()


def test_a_request_by_type_takes_another_unit_when_its_own_is_needed_at_home(house):
    house.play("14:00 @crew9 /oos Engine 91 fuel 30m", "14:01 @officer9 /transfer engine to 9")
    house.play("14:02 @crew2 /unit Engine 21 committed")
    assert house.moves() == {("1", "9")}


def test_an_outcome_does_not_ask_again(house):
    house.play("14:00 @dispatch /oos Engine 71, Engine 91 recall 5h")
    (outcome,) = house.play("14:01 @bc1 /bc approve").sent("#dispatch", "was approved")
    assert "?" not in outcome.text and "Engine 22 from 2 to 9" in outcome.text


@pytest.mark.parametrize("command", ["/transfer Engine 111 to 9", "/transfer modify 1 Engine 111 to 9"])
def test_a_dispatchers_own_move_against_the_policy_goes_to_the_chain(house, command):
    step = house.play("14:00 @crew9 /oos Engine 91 pump 3h", f"14:01 @dispatch {command}")
    assert step.sent("@bc1", "Engine 111", "minimum station", loud=True) and not house.transfers("alerted")
    assert house.at("14:02 @dispatch /transfer approve 2").refused("battalion chief")
    house.play("14:03 @bc1 /bc approve 2")
    assert house.transfers("alerted") == {("11", "9")}


@pytest.mark.parametrize(("decision", "news"), [("modify Medic 13 to 3", "Medic 13"), ("deny", "denied")])
def test_the_ems_commander_hears_what_becomes_of_a_request(decision, news):
    house = Firehouse("baltimore")
    house.play("11:00 @officer2 /oos Medic 2 brakes 4h", "11:02 @ems1 /transfer ambulance to 2")
    assert house.play(f"11:03 @ado /bc {decision}").sent("@emscommander", news, loud=False)


def test_an_outcome_does_not_ask_its_question_again():
    house = Firehouse("winchester")
    step = house.play("09:00 @crew4 /unit Medic 4 third-run 1h", "09:01 @bc1 /bc approve")
    assert step.sent("@crew4", "approved", "Medic 4", "third-run") and not step.sent(None, "?")


@pytest.mark.parametrize("report", ["/unit Medic 4 third-run 1h", "/oos Medic 4 training 1h"])
def test_a_chief_who_approves_their_own_request_learns_what_it_leaves(report):
    house = Firehouse("winchester")
    assert house.play("09:00 @crew1 /oos Medic 1 brakes 4h", f"09:10 @bc1 {report}").says("leaves 1 ambulance")
