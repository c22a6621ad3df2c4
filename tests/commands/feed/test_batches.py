"""A long batch goes in turns, and one that a crash cut short is finished by sending it again."""

from datetime import timedelta

import pytest

from commands.feed.batches import EVENTS_A_TURN, read_events
from commands.inputs import Typed
from storage.store import NotRecorded
from tests.commands.feed.events import event, incidents
from tests.firehouse import Firehouse

CALLS = [
    event("M39", status, number=f"E{call}") for call in range(EVENTS_A_TURN) for status in ("dispatched", "available")
]
LONG = read_events(
    [
        event("E31", "dispatched", number="F1", location="10 Elm St", working=True),
        *CALLS,
        event("E32", "dispatched", number="F1"),
    ]
)


def before_second_turn(house, monkeypatch, act):
    begin, begun = house.store.transaction, []

    def transaction():
        begun.append(True)
        if len(begun) == 2:
            act()
        return begin()

    monkeypatch.setattr(house.store, "transaction", transaction)


@pytest.fixture
def house():
    house = Firehouse("carroll")
    house.play("14:00")
    return house


@pytest.fixture
def cut_short(house, monkeypatch):
    def crash():
        raise NotRecorded("the disk is full")

    before_second_turn(house, monkeypatch, crash)
    with pytest.raises(NotRecorded):
        house.desk.handle(LONG)
    return house


def test_sending_it_again_finishes_it_and_does_nothing_twice(cut_short):
    step = cut_short.give(LONG)
    assert (step.answer.applied, len(step.answer.ignored)) == (len(LONG.events) - EVENTS_A_TURN, EVENTS_A_TURN)
    assert len(step.sent("#bulletin", "10 Elm St", loud=True)) == 1
    assert incidents(cut_short) == ["working", *["closed"] * EVENTS_A_TURN]
    assert cut_short.having("committed") == {"Engine 31", "Engine 32"}


def test_its_fire_is_paged_even_if_it_is_never_sent_again(cut_short):
    assert len(cut_short.at("14:00:20").sent("#bulletin", "10 Elm St", loud=True)) == 1


def test_a_report_between_turns_is_newer_than_all_of_the_batch(house, monkeypatch):
    def report():
        house.clock.at += timedelta(seconds=2)
        assert house.desk.handle(Typed("crew3", "/unit E32 unstaffed")).ok

    before_second_turn(house, monkeypatch, report)
    house.give(LONG)
    assert house.status("Engine 32") == "unstaffed"
