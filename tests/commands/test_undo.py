"""Taking back a slip."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("winchester")


def test_undo_adds_a_correction_and_tells_all_who_were_told(house):
    house.play("10:00 @crew2 /oos Truck 2 pump 1h")
    (entry,) = house.logbook(unit="Truck 2")
    step = house.play("10:01 @crew2 /watchdesk undo")
    assert house.status("Truck 2") == "available"
    assert sorted(message.to for message in step.sent(None, "Truck 2")) == ["#dispatch", "@bc1", "@chief2"]
    first, _correction = house.logbook(unit="Truck 2")
    assert first == entry
    assert not house.at("12:00").messages


def test_undoing_a_return_brings_back_the_reason_the_estimate_and_its_reminder(house):
    house.play("10:00 @crew2 /oos Truck 2 pump 1h", "10:10 @crew1 /ins Truck 2", "10:11 @crew1 /watchdesk undo")
    assert house.until("Truck 2") == "03-02 11:00"
    assert house.at("11:00").sent("#station-2", "pump", topic="reminder")


@pytest.mark.parametrize(
    "since", ["10:05 @officer2 /oos Truck 2 3h", '10:05 cad {"id": "1", "unit": "Ladder 2", "status": "out"}']
)
def test_undo_is_refused_whole_when_someone_else_has_changed_a_unit_since(house, since):
    house.play("10:00 @crew2 /unit Truck 2 and Ladder 2 committed", since)
    assert house.at("10:06 @crew2 /watchdesk undo").refused("since")


def test_undo_is_refused_even_when_others_have_put_the_unit_back_as_it_was(house):
    house.play("10:00 @crew2 /oos Truck 2 pump", "10:01 @bc1 /ins Truck 2", "10:02 @bc1 /oos Truck 2 pump")
    assert not house.at("10:06 @crew2 /watchdesk undo").ok


def test_undo_is_ones_own_and_passes_over_looking_and_refusals(house):
    house.play("10:00 @crew2 /oos Truck 2 pump 1h", "10:01 @crew4 /oos Wagon 4 pump 1h", "10:02 @crew2 /board")
    house.at("10:03 @crew2 /oos Truck 9")
    assert not house.at("10:04 @crew1 /watchdesk undo").ok
    house.play("10:05 @crew2 /watchdesk undo")
    assert house.having("out") == {"Wagon 4"}


def test_a_second_undo_does_not_redo(house):
    house.play("10:00 @crew2 /oos Truck 2 pump 1h", "10:01 @crew2 /watchdesk undo")
    assert not house.at("10:02 @crew2 /watchdesk undo").ok


def test_a_reminder_is_not_someone_elses_change(house):
    house.play("10:00 @crew2 /oos Truck 2 pump 2m", "10:05 @crew2 /watchdesk undo")
    assert house.status("Truck 2") == "available"


@pytest.mark.parametrize(
    "later",
    ["/page road Rt 11 closed", "/incident working fire box 2-1 at 4 High St", "/request ride-along Sam 1100-1600"],
)
def test_undo_never_reaches_past_the_last_thing_done_to_repair_a_unit(house, later):
    house.play("10:00 @officer2 /oos Truck 2 pump 5h", f"10:05 @officer2 {later}")
    house.at("10:06 @officer2 /watchdesk undo")
    assert house.status("Truck 2") == "out"


def test_an_old_undo_button_does_not_take_back_a_newer_change(house):
    first = house.play("10:00 @crew2 /oos Truck 2 pump 5h")
    house.play("10:01 @crew2 /oos Wagon 4 pump 5h")
    house.press("crew2", first, "Undo")
    assert house.status("Wagon 4") == "out"


def test_undo_drops_a_window_and_withdraws_a_request(house):
    house.play("10:00 @crew2 /oos Truck 2 training 1400-1600", "10:01 @crew2 /watchdesk undo")
    house.play("10:02 @crew4 /unit Medic 4 third-run 1h", "10:03 @crew4 /watchdesk undo")
    assert house.request(1)["status"] == "withdrawn"
    assert not house.at("17:00").messages


def test_undo_does_not_overrule_a_chiefs_approval(house):
    house.play("10:02 @crew4 /unit Medic 4 third-run 1h", "10:03 @bc1 /bc approve")
    assert not house.at("10:04 @crew4 /watchdesk undo").ok


def test_undoing_a_return_does_not_commit_a_unit_to_an_incident_that_has_closed(house):
    house.play("10:00 @dispatch /incident open smoke box 2-1 at 4 High St with Truck 2", "10:10 @crew2 /ins Truck 2")
    house.play("10:11 @dispatch /incident close")
    house.at("10:12 @crew2 /watchdesk undo")
    assert house.status("Truck 2") == "available"


def test_undoing_a_morning_report_puts_the_units_back(house):
    house.play("07:01 @crew1 /maan Engine 1 available, all others unavailable", "07:02 @crew1 /watchdesk undo")
    assert [house.status(name) for name in ("Engine 1", "Wagon 1")] == ["unstaffed", "available"]
    assert house.at("07:05").sent("#station-1")
