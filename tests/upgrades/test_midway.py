"""What release 0.1.0 left half done: see tests/released/midway.drill."""

import pytest


@pytest.fixture
def house(upgraded):
    return upgraded("midway.dump")


def test_a_request_stays_at_its_step_and_nobody_is_woken_again(house):
    assert not house.at("14:04").sent(loud=True)
    assert house.asking() == {"oncall"}
    assert house.at("14:06").sent("#dispatch", "Station 9", loud=True)


def test_a_move_that_a_chief_ordered_against_the_rules_still_goes(house):
    house.play("14:05 @officer7 /transfer ack")
    assert house.transfers("responding") == {("7", "the mall")}


def test_the_chain_hears_the_end_of_a_third_run_that_a_call_interrupted(house):
    assert house.play("14:05 @officer4 /ins Medic 45").sent("@bc1", "Medic 45", "third")
    assert house.status("Medic 45") == "available"
