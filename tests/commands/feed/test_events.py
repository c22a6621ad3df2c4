"""Events from the dispatch system."""

import pytest

from tests.commands.feed.events import cad, incidents
from tests.firehouse import Firehouse


@pytest.mark.parametrize(
    ("template", "unit"), [("winchester", "Medic 4"), ("carroll", "Medic 49"), ("howard", "Medic 45")]
)
def test_a_routine_call_is_logged_and_posts_nothing(template, unit):
    house = Firehouse(template)
    for time, status, shown in (("10:00", "dispatched", "committed"), ("10:20", "hospital", "hospital")):
        assert not house.play(cad(time, unit, status, number="7", type="fall", box="4-1")).messages
        assert house.status(unit) == shown
    assert not house.play(cad("10:40", unit, "available", number="7")).messages
    assert (house.status(unit), incidents(house)) == ("available", ["closed"])
    assert len(house.logbook(unit=unit)) == 3


def test_a_unit_on_two_calls_is_freed_by_the_last_and_each_call_closes_with_its_last_unit():
    house = Firehouse("carroll")
    house.play(cad("10:00", "E21", "dispatched", number="A"), cad("10:01", "E22", "dispatched", number="A"))
    house.play(cad("10:02", "E21", "dispatched", number="B"), cad("10:03", "E21", "available", number="A"))
    assert (house.status("Engine 21"), incidents(house)) == ("committed", ["open", "open"])
    house.play(cad("10:04", "E21", "available", number="B"))
    assert (house.status("Engine 21"), incidents(house)) == ("available", ["open", "closed"])


def test_available_from_another_call_frees_nothing_and_opens_nothing():
    house = Firehouse("carroll")
    house.play(cad("10:00", "E21", "dispatched", number="A"))
    house.at(cad("10:01", "E21", "available", number="Z"))
    assert (house.status("Engine 21"), incidents(house)) == ("committed", ["open"])


def test_available_with_no_number_frees_the_unit_and_closes_its_call():
    house = Firehouse("carroll")
    house.play(cad("10:00", "E21", "dispatched", number="A"), cad("10:10", "E21", "available"))
    assert (house.status("Engine 21"), incidents(house)) == ("available", ["closed"])


def test_a_call_with_no_number_is_ended_by_available_with_one():
    house = Firehouse("carroll")
    house.play(cad("10:00", "E21", "dispatched"), cad("10:10", "E21", "available", number="A"))
    assert house.status("Engine 21") == "available"


@pytest.mark.parametrize("ending", [cad("10:10", "E21", "out"), "10:10 @crew2 /ins E21", "10:10 @crew2 /oos E21 pump"])
def test_a_call_closes_however_its_last_unit_leaves(ending):
    house = Firehouse("carroll")
    house.play(cad("10:00", "E21", "dispatched", number="A"), ending)
    assert incidents(house) == ["closed"]


def test_a_working_fire_with_no_address_pages_once_and_the_address_follows():
    house = Firehouse("carroll")
    (page,) = house.play(cad("10:00", "E21", "dispatched", number="A", working=True)).sent("#bulletin", loud=True)
    assert "None" not in page.text
    step = house.play(cad("10:01", "E22", "dispatched", number="A", working=True, location="4 High St"))
    assert step.sent("#bulletin", "4 High St", edit=True)
    assert not step.sent(loud=True)


def test_a_second_alarm_from_the_feed_pages_tells_the_marshal_and_is_never_lowered():
    house = Firehouse("carroll")
    step = house.play(cad("10:00", "E21", "dispatched", number="A", box="2-1", alarm=2))
    assert len(step.sent("#bulletin", loud=True)) == len(step.sent("@marshal")) == 1
    house.play(cad("10:01", "Truck 2", "dispatched", number="A", alarm=1, working=False))
    assert [(each["alarm"], each["status"]) for each in house.state["incidents"]] == [(2, "working")]


def test_the_feed_does_not_undo_under_control_by_repeating_that_it_is_a_working_fire():
    house = Firehouse("carroll")
    house.play(cad("10:00", "E21", "dispatched", number="A", working=True), "10:15 @officer2 /incident under control")
    house.play(cad("10:16", "E22", "dispatched", number="A", working=True))
    assert incidents(house) == ["under-control"]


def test_a_fire_that_is_typed_and_fed_pages_once():
    house = Firehouse("carroll")
    house.play("10:00 @officer2 /incident working fire box 2-1 at 4 High St")
    step = house.play(cad("10:01", "E21", "dispatched", number="A", box="2-1", location="4 HIGH ST", working=True))
    assert not step.sent("#bulletin", loud=True)
    assert incidents(house) == ["working"]


def test_a_unit_that_clears_after_the_close_does_not_page_the_fire_again():
    house = Firehouse("carroll")
    house.play(cad("10:00", "M29", "dispatched", number="A", working=True), "10:15 @officer2 /incident close")
    assert not house.at(cad("10:16", "M29", "hospital", number="A", working=True)).sent(loud=True)
    assert not house.at(cad("10:17", "M29", "available", number="A", working=True)).sent(loud=True)
    assert (house.status("Medic 29"), incidents(house)) == ("available", ["closed"])


def test_a_fire_whose_only_unit_was_swapped_for_another_pages_once():
    house = Firehouse("carroll")
    house.play(
        cad("10:00", "E21", "dispatched", number="A", working=True), cad("10:01", "E21", "available", number="A")
    )
    assert not house.play(cad("10:02", "E22", "dispatched", number="A", working=True)).sent("#bulletin", loud=True)


def test_a_time_far_ahead_does_not_block_the_units_later_events():
    house = Firehouse("carroll")
    house.at(cad("10:00", "E21", "dispatched", at="2062-03-02T10:00:00-05:00"))
    house.play(cad("10:10", "E21", "available", at="10:10"), cad("10:11", "E21", "hospital", at="10:11"))
    assert house.status("Engine 21") == "hospital"


@pytest.mark.parametrize("at", ["0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-12:00", "0001-01-01T00:00:00"])
def test_a_time_at_the_edge_of_the_calendar_breaks_nothing(at):
    house = Firehouse("carroll")
    house.at(cad("10:00", "E21", "dispatched", at=at, number="A", working=True))
    house.play(cad("10:10", "E21", "available"), "10:11 @dispatch /board", "10:12 @dispatch /log")
    assert house.status("Engine 21") == "available"


def test_events_of_the_same_second_apply_in_order_and_an_older_one_does_not():
    house = Firehouse("carroll")
    house.play(cad("10:05", "E21", "available", at="10:04"), cad("10:05", "E21", "dispatched", at="10:04"))
    house.at(cad("10:06", "E21", "available", at="2026-03-02T15:03:59Z"))
    assert house.status("Engine 21") == "committed"


def test_a_late_event_does_not_overrule_what_the_crew_said_since():
    house = Firehouse("carroll")
    house.play("10:00 @crew2 /unit E21 committed")
    house.at(cad("10:01", "E21", "available", at="09:50"))
    assert house.status("Engine 21") == "committed"


def test_an_id_is_a_repeat_only_with_the_same_content():
    house = Firehouse("carroll")
    house.play('10:00 cad {"id": 5, "unit": "E21", "status": "dispatched"}')
    house.play('10:01 cad {"id": "5", "unit": "E21", "status": "available"}')
    assert house.at('10:02 cad {"id": "5", "unit": "E21", "status": "Dispatched"}').says("repeated id")
    assert house.status("Engine 21") == "available"


@pytest.mark.parametrize("statuses", ["dispatched available", "out available", "hospital available"])
def test_no_run_of_events_ends_a_breakdown_that_a_crew_reported(statuses):
    house = Firehouse("carroll")
    house.play("10:00 @crew2 /oos Medic 29 brakes 2 days")
    for status in statuses.split():
        house.at(cad("10:10", "M29", status, number="A"))
    assert (house.status("Medic 29"), house.until("Medic 29")) == ("out", "03-04 10:00")


def test_the_feed_ends_an_outage_that_it_began_unless_the_crew_has_since_given_a_reason():
    house = Firehouse("carroll")
    assert house.play(cad("10:00", "E21", "out")).sent("#dispatch", "Engine 21")
    house.play(cad("10:00", "E22", "out"), "10:05 @crew2 /oos E22 pump 2h", cad("10:10", "E21", "available"))
    house.at(cad("10:10", "E22", "available"))
    assert house.having("out") == {"Engine 22"}


def test_a_name_that_fits_two_units_moves_neither_and_dispatch_hears_once():
    house = Firehouse("winchester")
    assert len(house.at(cad("10:00", "Medic 5", "dispatched")).sent("#dispatch", "Medic 5")) == 1
    assert not house.at(cad("10:01", "MEDIC 5", "dispatched")).messages
    assert not house.having("committed")


@pytest.mark.parametrize("unit", ["E21X", "E21 B", "E21, E22", "E2"])
def test_the_feed_never_guesses_a_unit(unit):
    house = Firehouse("carroll")
    house.at(cad("10:00", unit, "dispatched"))
    assert not house.having("committed")


def test_a_silent_feed_is_reported_once_and_again_when_it_is_back():
    house = Firehouse("winchester")
    house.play("08:00")
    assert not house.at("23:00").messages
    house.play(cad("23:00", "M4", "dispatched"), cad("23:20", "M4", "available"))
    assert len(house.on("2026-03-05").at("12:00").sent("#dispatch", "CAD")) == 1
    assert len(house.play(cad("12:01", "M4", "dispatched")).sent("#dispatch", "CAD")) == 1


def test_a_crews_own_report_does_not_cost_the_feed_its_page():
    house = Firehouse("carroll")
    house.play("10:00:05 @crew2 /unit E21 committed")
    step = house.at(cad("10:00:06", "E21", "dispatched", at="10:00", number="A", location="4 High St", working=True))
    assert step.sent("#bulletin", "4 High St", loud=True)
    house.play(cad("10:30", "E21", "available", at="10:30", number="A"))
    assert (house.status("Engine 21"), incidents(house)) == ("available", ["closed"])


@pytest.mark.parametrize("incident", ['{"number": "D"}', '{"type": "fall"}'])
def test_a_call_given_only_to_a_broken_unit_closes_when_the_feed_clears_it(incident):
    house = Firehouse("howard")
    house.play("14:00 @crew7 /oos M75 brakes")
    for at, status, expected in (("15:00", "dispatched", "open"), ("15:01", "available", "closed")):
        house.play(f'{at} cad {{"id": "{at}", "unit": "M75", "status": "{status}", "incident": {incident}}}')
        assert [each["status"] for each in house.state["incidents"]] == [expected]
    assert house.unit("Medic 75")["status"] == "out"


def test_a_time_far_ahead_holds_back_no_event_of_a_feed_that_is_catching_up():
    house = Firehouse("howard")
    for status, at in (
        ("dispatched", "2026-03-02T13:50"),
        ("hospital", "2099-01-01T00:00"),
        ("available", "2026-03-02T13:59"),
    ):
        house.play(f'14:00 cad {{"id": "{status}", "unit": "M15", "status": "{status}", "at": "{at}"}}')
    assert house.unit("Medic 15")["status"] == "available"
