"""One fire or two, and at which address, when events, mail and people disagree."""

import pytest

from tests.commands.feed.events import batch, cad, event, incidents
from tests.firehouse import Firehouse
from tests.mailing import MailHouse, dispatch

FIRE = {"number": "F1", "type": "house fire", "box": "3-9", "location": "10 Elm St", "working": True}
ACROSS_THE_COUNTY = FIRE | {"box": "12-4", "location": "8 Quarry Ln"}


@pytest.fixture
def fire():
    house = Firehouse("carroll")
    house.play(cad("14:00", "E31", "dispatched", **FIRE))
    return house


def pages(step):
    return step.sent("#bulletin", topic="page", loud=True)


def places(house):
    return [each.place for each in house.board.open_incidents()]


@pytest.mark.parametrize(
    ("at", "unit", "kind"),
    [("14:10", "E121", "barn fire"), ("14:40", "E121", "house fire"), ("17:00", "E31", "house fire")],
)
def test_a_second_fire_under_one_number_is_paged_and_diverts_nobody_from_the_first(fire, at, unit, kind):
    step = fire.play(cad(at, unit, "dispatched", **ACROSS_THE_COUNTY | {"type": kind}))
    assert len(pages(step)) == 1 and not step.sent(None, "CORRECTION")
    assert places(fire) == ["10 Elm St", "8 Quarry Ln"]


def test_news_of_either_of_two_fires_under_one_number_goes_by_its_address(fire):
    fire.play(cad("14:40", "E121", "dispatched", **ACROSS_THE_COUNTY))
    assert not fire.play(cad("14:42", "E32", "dispatched", **FIRE)).sent("#bulletin", loud=True)
    assert (places(fire), fire.board.units["Engine 32"].incidents) == (["10 Elm St", "8 Quarry Ln"], (1,))


def test_dispatch_can_say_in_one_press_that_it_was_a_correction_after_all(fire):
    (question,) = fire.play(cad("14:40", "E121", "dispatched", **ACROSS_THE_COUNTY)).sent("#dispatch", "two fires")
    assert fire.press("dispatch", question, "It is one fire").sent("#bulletin", "Not 10 Elm St", loud=True)
    assert places(fire) == ["8 Quarry Ln"]


def test_a_number_that_is_used_again_just_after_its_close_is_another_fire(fire):
    fire.play(cad("14:20", "E31", "available", number="F1"))
    assert pages(fire.play(cad("14:23", "E121", "dispatched", **ACROSS_THE_COUNTY)))


@pytest.mark.parametrize(
    ("at", "news"), [("14:03", ACROSS_THE_COUNTY), ("14:20", FIRE | {"type": "barn fire", "location": "12 Elm St"})]
)
def test_a_new_address_that_comes_soon_or_stays_in_its_box_is_a_correction(fire, at, news):
    step = fire.play(cad(at, "E32", "dispatched", **news))
    assert step.sent("#bulletin", "Not 10 Elm St", loud=True) and not pages(step)


def test_news_that_its_own_correction_has_overtaken_pages_nobody_to_the_wrong_address():
    house = Firehouse("carroll")
    house.play(cad("14:02", "E121", "dispatched", "14:02", **ACROSS_THE_COUNTY | {"type": "barn fire"}))
    assert not house.play(cad("14:03", "E31", "dispatched", "14:00", **FIRE)).sent(loud=True)
    assert places(house) == ["8 Quarry Ln"]


@pytest.mark.parametrize(("box", "count"), [("3-2", 0), ("03-09", 0), ("M3", 0), ("12-1", 1)])
def test_one_address_is_two_fires_only_in_two_stations_areas(fire, box, count):
    assert len(pages(fire.play(cad("14:01", "M39", "dispatched", **FIRE | {"number": "E7", "box": box})))) == count


def test_a_corner_is_the_same_whichever_street_comes_first():
    house = Firehouse("carroll")
    house.play(cad("14:00", "E31", "dispatched", **FIRE | {"location": "Main St & Elm St"}))
    other = FIRE | {"number": "E7", "location": "ELM STREET / MAIN STREET"}
    assert not house.play(cad("14:01", "M39", "dispatched", **other)).sent(loud=True)


def test_a_rekindle_is_paged_though_the_first_fire_was_never_closed(fire):
    fire.play("14:50 @dispatch /incident under control")
    assert not pages(fire.play(cad("15:10", "M39", "dispatched", **FIRE | {"number": "E7"})))
    assert pages(fire.play(cad("22:00", "E32", "dispatched", **FIRE | {"number": "F2"})))


def test_a_lost_clear_does_not_hide_a_later_fire_that_has_no_address(fire):
    assert not pages(fire.play(cad("16:00", "E31", "onscene", type="house fire", working=True)))
    assert pages(fire.play(cad("19:00", "E31", "dispatched", type="barn fire", working=True)))


def test_another_spelling_of_the_wrong_address_does_not_undo_a_correction(fire):
    fire.play("14:01 @dispatch /incident correct address 410 Oak Ave")
    assert not fire.play(cad("14:02", "E32", "dispatched", **FIRE | {"location": "10 Elm St, Hampstead"})).sent(
        loud=True
    )
    assert places(fire) == ["410 Oak Ave"]


def test_a_feed_that_has_caught_up_with_a_correction_can_correct_it_back(fire):
    fire.play("14:01 @dispatch /incident correct address 410 Oak Ave")
    fire.play(cad("14:02", "E31", "onscene", "14:02", **FIRE | {"location": "410 Oak Ave"}))
    assert not fire.play(cad("14:03", "E32", "dispatched", "14:01:30", **FIRE)).sent(loud=True)
    assert fire.play(cad("14:05", "E31", "onscene", **FIRE)).sent("#bulletin", "Not 410 Oak Ave", loud=True)


def test_mail_that_lags_behind_the_events_does_not_bring_back_the_old_address():
    house = MailHouse()
    house.play(cad("14:00", "E91", "dispatched", number="F100", location="10 Main St", working=True))
    house.play(cad("14:01", "E91", "onscene", number="F100", location="410 Oak Ave"))
    assert not house.mail("14:03", dispatch("F100", "WORKING FIRE", "10 MAIN ST", "E91")).sent("#bulletin", loud=True)
    assert places(house) == ["410 Oak Ave"]


def test_an_address_that_changes_between_one_unit_and_the_next_is_told_when_the_next_is_sent(fire):
    moved = FIRE | {"location": "410 Oak Ave"}
    assert not fire.play(cad("14:12", "E31", "available", **moved)).sent(loud=True)
    step = fire.play(cad("14:13", "E32", "dispatched", **moved))
    assert len(step.sent("#bulletin", "410 Oak Ave", "Not 10 Elm St", loud=True)) == 1


def test_a_fire_that_was_given_to_a_broken_unit_stays_open_when_the_feed_puts_that_unit_out():
    house = Firehouse("carroll")
    house.play("13:00 @crew3 /oos E31 pump 3h", cad("14:00", "E31", "dispatched", **FIRE), cad("14:01", "E31", "out"))
    assert incidents(house) == ["working"]


def test_a_fire_whose_only_unit_breaks_down_on_the_way_is_paged_and_waits_for_the_next():
    house = Firehouse("carroll")
    assert pages(house.play(batch("14:00", event("E31", "dispatched", **FIRE), event("E31", "out"))))
    assert incidents(house) == ["working"]
    house.play(cad("14:01", "E32", "dispatched", number="F1"), cad("14:50", "E32", "available", number="F1"))
    assert incidents(house) == ["closed"]


def test_a_clear_of_an_unknown_call_is_listed_as_ignored(fire):
    answer = fire.play(cad("14:05", "E31", "available", number="F9")).answer
    assert answer.applied == 0 and "stays as it is" in answer.ignored[0][1]
