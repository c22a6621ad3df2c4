"""News that comes late, uses a number again, or disagrees with what a person has said."""

import pytest

from commands.change import Change
from commands.feed.news import take_news
from policies.news import FeedStatus, News, UnitNews
from tests.commands.feed.events import batch, cad, event, incidents
from tests.firehouse import Firehouse

FIRE = {"number": "F1", "type": "house fire", "location": "10 Elm St", "working": True}


@pytest.fixture
def house():
    return Firehouse("carroll")


@pytest.fixture
def fire(house):
    house.play(cad("14:00", "E31", "dispatched", "14:00", **FIRE))
    return house


def pages(step):
    return step.sent("#bulletin", topic="page", loud=True)


def places(house):
    return [each["location"] for each in house.state["incidents"]]


@pytest.mark.parametrize("status", ["enroute", "En Route", "ON_SCENE", "on-scene", "Transporting"])
@pytest.mark.parametrize("clear", ["CLEAR", "in quarters", "In_Quarters"])
def test_a_dispatch_systems_own_words_for_a_status_are_taken(house, status, clear):
    house.play(cad("14:00", "E31", status))
    assert house.status("Engine 31") == "committed"
    house.play(cad("14:10", "E31", clear))
    assert house.status("Engine 31") == "available"


def test_a_dispatch_systems_own_prefix_finds_the_only_unit_of_that_kind_and_number():
    house = Firehouse("howard")
    house.play(batch("09:00", *(event(name, "dispatched") for name in ("A55", "TK3", "A914", "A91", "PXE11", "E55"))))
    assert house.having("committed") == {"Medic 55", "Tanker 3"}


def test_a_new_address_from_the_feed_wakes_the_paged_and_the_old_one_never_returns(fire):
    step = fire.play(cad("14:02", "E31", "onscene", "14:02", number="F1", location="410 Oak Ave"))
    assert len(step.sent("#bulletin", "410 Oak Ave", "10 Elm St", loud=True)) == 1
    assert not fire.play(cad("14:03", "E32", "dispatched", "14:00:10", **FIRE)).sent(loud=True)
    assert (places(fire), fire.status("Engine 32")) == (["410 Oak Ave"], "committed")


@pytest.mark.parametrize("place", ["10 ELM STREET", "10 Elm", "10 Elm St, Westminster"])
def test_another_spelling_of_the_address_wakes_nobody(fire, place):
    assert not fire.play(cad("14:02", "E31", "onscene", number="F1", location=place)).sent(loud=True)


def test_a_persons_correction_outlasts_repeats_and_late_news_but_not_new_news(fire):
    fire.play("14:04 @dispatch /incident correct address 12 Elm St", cad("14:05", "E32", "dispatched", **FIRE))
    fire.play(cad("14:06", "E31", "onscene", "14:03", number="F1", location="11 Elm St"))
    assert places(fire) == ["12 Elm St"]
    fire.play(cad("14:07", "E31", "onscene", number="F1", location="14 Elm St"))
    assert places(fire) == ["14 Elm St"]


def test_news_from_before_a_close_reopens_nothing_and_news_from_after_it_does(fire):
    fire.play("14:15 @dispatch /incident close", cad("14:16", "E91", "dispatched", "14:02", number="F1"))
    assert (incidents(fire), fire.having("committed")) == (["closed"], set())
    assert not fire.play(cad("14:20", "E32", "dispatched", "14:20", number="F1")).sent(loud=True)
    fire.play(cad("14:21", "E91", "dispatched", "14:03", number="F1"))
    assert (incidents(fire), fire.having("committed")) == (["working"], {"Engine 32"})


def test_closing_one_call_does_not_hold_back_late_news_of_a_units_next(fire):
    fire.play("14:15 @dispatch /incident close", cad("14:16", "E31", "dispatched", "14:14", number="F2", type="fall"))
    assert fire.status("Engine 31") == "committed"


def test_a_late_second_alarm_does_not_undo_under_control(fire):
    fire.play("14:15 @dispatch /incident under control", cad("14:16", "E31", "onscene", "14:09", number="F1", alarm=2))
    assert [(each["alarm"], each["status"]) for each in fire.state["incidents"]] == [(2, "under-control")]


def test_the_feed_does_not_bring_a_crew_back_from_hospital_by_repeating_itself(house):
    house.play(cad("14:00", "M39", "dispatched", number="A"), "14:20 @crew3 /unit M39 hospital 20m")
    house.play(cad("14:21", "M39", "transporting", number="A"))
    assert (house.status("Medic 39"), house.until("Medic 39")) == ("hospital", "03-02 14:40")
    house.play(cad("14:25", "M39", "dispatched", number="B"), cad("14:26", "M39", "available", number="A"))
    assert (house.status("Medic 39"), incidents(house)) == ("committed", ["closed", "open"])


def test_an_old_fire_is_told_quietly_once_and_one_press_pages_it():
    house = Firehouse("howard")
    step = house.play(cad("14:00", "E91", "dispatched", "12:55", **FIRE))
    (told,) = step.sent("#dispatch", "Not paged", "10 Elm St", "1255")
    assert not step.sent(loud=True)
    assert not house.play(cad("14:01", "E91", "onscene", "12:58", **FIRE)).messages
    assert pages(house.press("dispatch", told, "Page them"))


def test_fresh_news_of_an_old_fire_pages_it_but_a_units_clearing_does_not(house):
    house.play(batch("14:00", *(event(unit, "dispatched", "12:00", **FIRE) for unit in ("E31", "E32"))))
    assert not pages(house.play(cad("14:01", "E32", "available", **FIRE)))
    assert pages(house.play(cad("14:02", "E91", "dispatched", number="F1", alarm=2)))


@pytest.mark.parametrize("between", [0, 60])
def test_a_fire_that_the_same_batch_ends_is_not_paged(house, between):
    others = [event("M39", ("dispatched", "available")[n % 2]) for n in range(between)]
    last = event("E31", "available", "13:55", number="F1")
    step = house.play(batch("14:00", event("E31", "dispatched", "13:30", **FIRE), *others, last))
    assert len(step.sent("#dispatch", "Not paged", "10 Elm St")) == 1
    assert not step.sent(loud=True)
    assert step.answer.applied == between + 2


def test_a_neighbours_word_of_a_fire_counts_once_one_of_ours_is_sent(house):
    assert house.play(cad("14:00", "E413", "dispatched", **FIRE)).sent("#dispatch", "10 Elm St", loud=True)
    assert not incidents(house)
    (page,) = pages(house.play(cad("14:01", "E31", "dispatched", number="F1")))
    assert "10 Elm St" in page.text


def test_a_fire_is_paged_though_its_unit_could_be_either_of_two():
    assert pages(Firehouse("carroll").play(cad("14:00", "T1", "dispatched", **FIRE)))


@pytest.mark.parametrize(
    ("cleared", "again", "place"),
    [(True, "14:45", "8 Quarry Ln"), (True, "19:00", "10 Elm St"), (False, "14:45", "8 Quarry Ln")],
)
def test_a_number_that_is_used_again_is_another_fire(fire, cleared, again, place):
    fire.play(cad("14:15", "E31", "available" if cleared else "onscene", number="F1"))
    step = fire.play(cad(again, "E121", "dispatched", number="F1", type="barn fire", location=place, working=True))
    assert len(pages(step)) == 1
    fire.play(cad("19:30", "E121", "available", number="F1"))
    assert incidents(fire) == ["closed" if cleared else "working", "closed"]


def test_two_numbers_at_one_address_are_one_fire_which_keeps_its_type(fire):
    step = fire.play(cad("14:01", "M39", "dispatched", number="E7", type="stand-by", location="10 Elm Street"))
    assert not step.sent(loud=True)
    fire.play(cad("14:30", "E31", "available", number="F1"))
    assert [(each["type"], each["status"]) for each in fire.state["incidents"]] == [("house fire", "working")]
    assert fire.play("14:31 @dispatch /incident E7 close").says("Medic 39")


def test_a_second_number_whose_address_comes_later_is_not_paged_again(fire):
    fire.play(cad("14:01", "M39", "dispatched", number="E7"))
    assert not pages(fire.play(cad("14:02", "M39", "onscene", number="E7", location="10 Elm St", working=True)))
    assert fire.board.units["Medic 39"].incidents == (1,)


def test_two_fires_on_one_highway_are_two_pages(house):
    for unit, number in (("E31", "A"), ("E91", "B")):
        assert pages(house.play(cad("14:00", unit, "dispatched", number=number, location="I-95", working=True)))


@pytest.mark.parametrize("taken_back", ["cancel", "correct alarm 1"])
def test_the_feeds_repeats_do_not_page_a_fire_that_was_taken_back_but_a_new_alarm_does(fire, taken_back):
    fire.play(f"14:01 @dispatch /incident {taken_back}")
    for unit in ("E31", "E32"):
        assert not fire.play(cad("14:02", unit, "onscene", **FIRE)).sent(loud=True)
    assert (incidents(fire), fire.status("Engine 32")) == (["open"], "committed")
    assert pages(fire.play(cad("14:09", "E32", "onscene", number="F1", alarm=2)))


def test_an_undone_declaration_does_not_silence_the_feeds_own(house):
    house.play(cad("14:00", "E31", "dispatched", number="F1"), "14:01 @dispatch /incident working fire")
    house.play("14:02 @dispatch /watchdesk undo")
    assert pages(house.play(cad("14:09", "E31", "onscene", **FIRE)))


def test_the_repeated_hour_is_read_in_order_live_and_in_a_backlog():
    sent = [("dispatched", "01:50"), ("available", "01:20")]
    for arrivals in (("01:50", "01:20"), ("03:00", "03:00")):
        house = Firehouse("howard").on("2026-11-01")
        for arrives, (status, at) in zip(arrivals, sent, strict=True):
            house.play(cad(arrives, "M95", status, f"2026-11-01T{at}", number="A"))
        assert house.status("Medic 95") == "available"


def test_a_refused_batch_is_told_loudly_once_in_a_while_and_for_each_fire(house):
    good, bad = event("E31", "dispatched", **FIRE), event("E32", "napping")
    assert len(house.at(batch("14:00", bad)).sent("#dispatch", "refused", "status", loud=True)) == 1
    assert not house.at(batch("14:01", event("E91", "dozing"))).messages
    step = house.at(batch("14:02", good, bad))
    assert step.sent("#dispatch", "NOT PAGED", "10 Elm St", loud=True)
    assert not (step.ok or incidents(house) or house.having("committed"))
    assert not house.at(batch("14:03", good, bad)).messages
    assert house.at(batch("14:04", {"id": 1})).sent("#dispatch", "unit", loud=True)
    assert house.at(batch("14:31", bad)).sent("#dispatch", loud=True)


def test_one_piece_of_news_may_carry_several_units_a_close_and_no_number(house):
    house.play("14:00")

    def tell(news):
        change = Change(house.department, board.copy(), house.clock.at, who="cad")
        assert take_news(change, [news]) == [""]
        return change.board

    board = house.board
    sent = tuple(UnitNews(name, FeedStatus.DISPATCHED) for name in ("E31", "E32", "E413"))
    board = tell(News(number="7", place="10 Elm St", units=sent))
    board = tell(News(place="10 Elm St", units=(UnitNews("E32", FeedStatus.AVAILABLE),)))
    assert [name for name, state in board.units.items() if state.incidents] == ["Engine 31"]
    board = tell(News(place="10 ELM ST", closed=True))
    assert not board.open_incidents()
    assert board.units["Engine 31"].status == "available"


def test_one_press_pages_a_fire_whose_event_was_refused_and_the_mended_event_does_not_page_again(house):
    (told,) = house.at(cad("14:00", "E31", "napping", **FIRE)).sent("#dispatch")
    assert pages(house.press("dispatch", told, "Page 10 Elm St"))
    assert not pages(house.play(cad("14:02", "E31", "dispatched", **FIRE)))


def test_a_report_that_crosses_with_the_dispatch_does_not_cost_the_page(house):
    house.play("14:00:05 @crew3 /unit E31 unstaffed")
    assert pages(house.play(cad("14:00:06", "E31", "dispatched", "14:00", **FIRE)))
    assert house.status("Engine 31") == "unstaffed"


def test_the_feeds_first_word_of_a_typed_fire_may_have_the_address_that_was_corrected(house):
    house.play("14:00 @dispatch /incident working fire at 10 Elm St", "14:01 @dispatch /incident at 410 Oak Ave")
    assert not house.play(cad("14:02", "E31", "dispatched", **FIRE)).sent(loud=True)
    assert places(house) == ["410 Oak Ave"]


@pytest.mark.parametrize(
    "other", [{"type": "barn fire", "location": "8 Quarry Ln"}, {"type": "barn fire", "box": "12-4"}]
)
@pytest.mark.parametrize("unit", ["E31", "E121"])
def test_a_number_whose_clear_was_lost_does_not_hide_the_next_days_fire(fire, unit, other):
    assert pages(fire.on("2026-03-03").play(cad("09:00", unit, "dispatched", number="F1", working=True, **other)))


def test_a_fire_that_was_taken_to_be_over_is_paged_when_it_is_reopened(house):
    house.play(batch("14:00", event("E31", "dispatched", **FIRE), event("E31", "available", number="F1")))
    assert pages(house.play("14:01 @dispatch /incident reopen"))


@pytest.mark.parametrize("unit", ["E31", "E32"])
def test_a_correction_with_no_time_counts_though_the_dispatch_systems_clock_is_fast(house, unit):
    house.play(cad("14:00", "E31", "dispatched", "14:02", **FIRE))
    step = house.play(cad("14:01", unit, "dispatched", **FIRE | {"location": "12 Oak Ave"}))
    assert step.sent("#bulletin", "12 Oak Ave", loud=True)
    assert [each["location"] for each in house.state["incidents"]] == ["12 Oak Ave"]
