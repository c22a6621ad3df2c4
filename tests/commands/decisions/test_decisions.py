"""Who may decide, and what a decision applies to."""

import pytest

from tests.firehouse import Firehouse

STATION_9_EMPTY = "09:00 @officer9 /oos Engine 91 radiator 2 days"
STATION_11_EMPTY = "09:01 @officer11 /oos Engine 111 tyres 2 days"
GROUP_EMPTY = "09:00 @dispatch /oos Medic 55, Medic 75 and Medic 115 decon 5h"


@pytest.fixture
def house():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY)
    return house


@pytest.mark.parametrize("who", ["bc2", "oncall", "dispatch"])
@pytest.mark.parametrize("verb", ["/bc", "/transfer", "reply"])
def test_anyone_with_the_authority_may_approve_by_any_route(house, who, verb):
    house.play(f"09:01 @{who} {verb} approve")
    assert (house.request(1)["status"], house.request(1)["by"]) == ("approved", who)
    assert house.transfers("alerted") == {("2", "9")}


@pytest.mark.parametrize("who", ["offduty", "mdo", "officer9", "crew2", "nobody"])
@pytest.mark.parametrize("what", ["approve 1", "deny 1", "modify 1 Engine 12 to 9"])
def test_nobody_else_may_decide(house, who, what):
    step = house.at(f"09:01 @{who} /bc {what}")
    assert not step.ok
    assert not step.messages


def test_a_busy_chief_may_still_decide(house):
    house.play("09:01 @bc1 /duty busy", "09:02 @bc1 /bc approve")
    assert house.request(1)["by"] == "bc1"


@pytest.mark.parametrize("late", ["/bc deny 1", "/bc approve 1", "reply deny", "/bc approve", "/bc deny"])
def test_a_second_decision_is_told_who_made_the_first(house, late):
    house.play("09:01 @oncall /bc approve")
    step = house.at(f"09:01:05 @bc2 {late}")
    assert not step.ok
    assert step.says("On-call battalion chief") or step.says("oncall")
    assert not step.messages


def test_with_several_open_a_bare_approval_lists_them(house):
    house.play(GROUP_EMPTY)
    assert house.at("09:01 @bc1 /bc approve").refused("Engine 22", "Medic")


def test_the_medical_command_looks_only_at_ambulances(house):
    assert not house.at("09:00 @bc1 /mdo approve").ok
    house.play(GROUP_EMPTY, "09:01 @bc1 /mdo approve")
    assert [request["service"] for request in house.pending()] == ["engine"]


def test_with_a_number_the_medical_command_decides_anything(house):
    house.play("09:01 @bc1 /mdo approve 1")
    assert house.transfers("alerted") == {("2", "9")}


def test_a_dispatcher_may_not_approve_ambulances():
    house = Firehouse("howard")
    house.play(GROUP_EMPTY)
    assert not house.at("09:01 @dispatch /transfer approve").ok


@pytest.mark.parametrize("talk", ["approve?", "should we approve", "I would not approve that", "don't approve"])
def test_talk_in_the_thread_decides_nothing(house, talk):
    house.at(f"09:01 @bc1 reply {talk}")
    assert house.pending()


@pytest.mark.parametrize("word", ["Approved.", "APPROVE", "approved, thanks"])
def test_plain_approval_in_the_thread_decides(house, word):
    house.play(f"09:01 @bc1 reply {word}")
    assert house.request(1)["status"] == "approved"


def test_a_reason_that_starts_with_a_number_denies_nothing_else(house):
    house.play("09:00:10 @officer1 /transfer Squad 1 to 5")
    house.play("09:01 @bc1 reply 1 deny 2 is too thin")
    assert [house.request(n)["status"] for n in (1, 2)] == ["denied", "pending"]


def test_a_bare_approval_waits_thirty_seconds_after_a_change(house):
    house.play(STATION_11_EMPTY)
    assert house.at("09:01:29 @bc1 /bc approve").refused("Engine 62", "Engine 22")
    house.play("09:01:31 @bc1 /bc approve")


def test_the_new_number_approves_at_once(house):
    house.play(STATION_11_EMPTY, "09:01:01 @bc1 /bc approve 2")
    assert house.transfers("alerted") == {("2", "9"), ("6", "11")}


def test_the_old_thread_and_the_old_button_get_the_new_plan_back():
    house = Firehouse("howard")
    (asked,) = house.play(STATION_9_EMPTY).sent("@bc1")
    house.play(STATION_11_EMPTY)
    assert house.at("09:02 @bc1 reply 1 approve").refused("Engine 62")
    assert house.press("bc1", asked, "Approve").refused("Engine 62")


def test_an_unchanged_plan_keeps_its_number(house):
    step = house.play("09:01 @officer4 /oos Brush 47 winch 2h", "09:02 @officer9 /oos Engine 91 radiator 3 days")
    assert [request["id"] for request in house.state["requests"]] == [1]
    assert not step.sent(topic="approval")


def test_a_plan_changes_when_its_mover_goes_on_a_call(house):
    house.play("09:01 @dispatch /unit Engine 22 committed")
    assert house.request(1)["status"] == "superseded"
    assert house.moves() == {("1", "9")}


def test_a_recommendation_is_withdrawn_when_the_engine_is_back(house):
    step = house.play("09:01 @officer9 /ins Engine 91")
    assert house.request(1)["status"] == "withdrawn"
    assert step.sent("#chiefs", edit=True)
    assert house.at("09:02 @bc1 /bc approve 1").refused("withdrawn")
    assert not house.at("10:00").messages


def test_a_denial_outlasts_a_change_of_movers(house):
    house.play("09:01 @bc1 /bc deny", "09:05 @dispatch /oos Engine 22 wipers 2h", "10:30")
    assert not house.pending()


def test_a_denial_is_forgotten_once_the_station_has_been_covered(house):
    house.play("09:01 @bc1 /bc deny", "09:30 @officer9 /ins Engine 91", "10:00 @officer9 /oos Engine 91 again 3h")
    assert house.moves() == {("2", "9")}


def test_a_denial_holds_when_one_of_its_stations_refills(house):
    house.play(STATION_11_EMPTY, "09:02 @bc1 /bc deny 2", "09:10 @officer11 /ins Engine 111")
    assert not house.pending()


def test_denying_engines_does_not_silence_ambulances(house):
    house.play("09:00 @bc1 /bc deny", GROUP_EMPTY)
    assert house.moves("ambulance")


def test_modify_warns_of_the_rule_it_breaks_and_obeys(house):
    step = house.play("09:01 @bc1 /bc modify Engine 71 to 9")
    assert step.says("Station 7")
    assert house.transfers("alerted") == {("7", "9")}
    assert house.request(1)["status"] == "approved"


def test_modify_may_send_the_planned_unit_elsewhere(house):
    house.play("09:01 @bc1 /bc modify Engine 22 to 7")
    assert house.transfers("alerted") == {("2", "7")}


def test_modify_with_another_moves_unit_sends_it_to_one_place_only(house):
    house.play(STATION_11_EMPTY, "09:02 @bc1 /bc modify 2 Engine 62 to 9")
    assert [each["to"] for each in house.state["transfers"] if each["unit"] == "Engine 62"] == ["9"]
    assert "11" in {to for _, to in house.moves() | house.transfers("alerted")}


@pytest.mark.parametrize("move", ["Engine 91 to 7", "Engine 12 to 1", "Engine 12 to 44", "Engine 82 to 9", "to 9"])
def test_an_impossible_modification_decides_nothing(house, move):
    assert not house.at(f"09:01 @bc1 /bc modify {move}").ok


def test_a_dispatcher_cannot_move_a_special_service_by_modifying_an_engine_plan(house):
    house.at("09:01 @dispatch /transfer modify Squad 1 to 9")
    assert not house.transfers("alerted")


def test_a_recommendation_names_the_empty_station_the_drive_and_the_clause():
    step = Firehouse("howard").play(STATION_9_EMPTY)
    assert step.sent("#chiefs", "Station 9", "Engine 22", "7 min", "2.1.2")
