"""The incidents that release 0.1.0 left open: a fall from the feed, and a working fire that was typed."""

import pytest

from tests.commands.feed.events import batch, cad, incidents


@pytest.fixture
def house(upgraded):
    return upgraded("0.1.0.sql")


def test_a_feeds_call_ignores_what_is_older_or_repeated_and_closes_when_its_unit_clears(house):
    house.play(cad("14:07", "Medic 45", "available", "14:02", number="E26-7"))
    assert house.status("Medic 45") == "committed"
    house.play(cad("14:08", "Medic 45", "available", number="E26-7"))
    again = {"id": "cad-1", "unit": "Medic 45", "status": "dispatched", "incident": {"number": "E26-7", "type": "fall"}}
    assert house.play(batch("14:09", again)).says("repeated id")
    assert (house.status("Medic 45"), incidents(house)) == ("available", ["closed", "working"])


def test_an_id_that_it_saw_does_not_hide_a_new_fire(house):
    fire = {"id": "cad-1", "unit": "E11", "status": "dispatched", "incident": {"number": "F9", "working": True}}
    assert house.play(batch("14:09", fire)).sent("#bulletin", loud=True)


def test_its_fire_is_not_paged_again_and_can_be_corrected_closed_and_reopened(house):
    step = house.play(cad("14:07", "E11", "dispatched", number="F8", location="10 Main St", working=True))
    assert not step.sent("#bulletin", loud=True)
    (correction,) = house.play("14:08 @dispatch /incident 2 correct address 12 Oak Ave").sent("#bulletin", loud=True)
    assert correction.thread == "incident:2"
    house.play("14:30 @dispatch /incident 2 close")
    assert house.status("Brush 47") == "available"
    house.play("14:31 @dispatch /watchdesk undo")
    assert {"Brush 47", "Engine 11"} <= house.having("committed")


def test_dispatch_is_asked_about_both_after_twelve_hours(house):
    assert len(house.on("2026-03-03").at("02:05").sent("#dispatch", "has been open")) == 2
