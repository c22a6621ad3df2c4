from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from commands.desk import Desk
from commands.inputs import Pressed, Typed
from commands.screens.forms import ESTIMATES, form, submit
from commands.screens.home import home
from policies.clock import Simulated
from storage.folder import TEMPLATES, load_template
from storage.store import Store
from tests.firehouse import Firehouse

NOON = datetime(2026, 3, 2, 17, tzinfo=UTC)
HOWARD = load_template("howard")
TRAPS = [
    "running as Engine 21",
    "and Medic 15",
    ", Engine 11",
    "2h",
    "until 1430",
    "1400-1600",
    '"',
    "”",
    "«",
    "\n",
    ".",
]


def desk_after(*typed, department=HOWARD):
    desk = Desk(department, Store.throwaway(), Simulated(NOON))
    desk.open()
    for text in typed:
        assert desk.handle(Typed("officer9", text)).ok
        desk.advance()
    return desk


def values(offered, name):
    return [option.value for field in offered.fields if field.name == name for option in field.options]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.sampled_from(TRAPS), max_size=5).map(" ".join), st.sampled_from(["", "30min"]))
def test_a_reason_is_never_read_as_a_unit_a_swap_or_a_time(reason, time):
    desk = desk_after()
    before = desk.view().board.units
    filled = submit(desk.view(), "oos", {"unit": "Engine 22", "reason": reason, "time": time})
    assert desk.handle(Typed("crew2", filled.command)).ok
    [changed] = [state for name, state in desk.view().board.units.items() if state != before[name]]
    assert (changed.name, changed.status) == ("Engine 22", "out")
    assert changed.until == (NOON + timedelta(minutes=30) if time else None)


def test_every_estimate_means_what_it_says():
    desk = desk_after()
    for minutes, value in zip(ESTIMATES, values(form(desk.view(), "crew2", "oos"), "time"), strict=True):
        desk.handle(Typed("crew2", submit(desk.view(), "oos", {"unit": "Engine 22", "time": value}).command))
        assert desk.view().unit("Engine 22").until == NOON + timedelta(minutes=minutes)


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_unit_offered_is_the_one_that_goes_out(template):
    department = load_template(template)
    desk, handle = desk_after(department=department), next(iter(department.people))
    offered = values(form(desk.view(), handle, "oos"), "unit")
    assert sorted(offered) == sorted(department.units)
    for name in offered:
        desk.handle(Typed(handle, submit(desk.view(), "oos", {"unit": name, "time": "15min"}).command))
        assert desk.view().unit(name).status == "out"


def test_during_a_swap_the_name_is_offered_once_and_means_the_stand_in():
    desk = desk_after("/oos Ambulance 16 running as Medic 95")
    offered = form(desk.view(), "crew9", "oos")
    assert values(offered, "unit").count("Medic 95") == 1
    assert "Ambulance 16" not in values(offered, "unit") + values(offered, "stand_in")
    desk.handle(Typed("crew9", submit(desk.view(), "oos", {"unit": "Medic 95"}).command))
    assert desk.view().unit("Ambulance 16").status == "out"


@pytest.mark.parametrize(
    ("form_id", "filled", "field"),
    [
        ("oos", {}, "unit"),
        ("oos", {"unit": "Engine 21, Engine 22"}, "unit"),
        ("oos", {"unit": "Engine 21", "time": "running as Engine 22"}, "time"),
        ("oos", {"unit": "Engine 21", "reason": "x" * 301}, "reason"),
        ("oos", {"unit": "Engine 21", "stand_in": "Engine 99"}, "stand_in"),
        ("modify:1", {"unit": "Engine 22", "station": "9 emergency"}, "station"),
        ("modify:1", {"unit": "Engine 22", "station": "2"}, "station"),
        ("modify:1", {"unit": "Medic 15", "station": "9"}, "unit"),
        ("modify:1 Engine 22", {"unit": "Engine 22", "station": "9"}, "unit"),
    ],
)
def test_a_wrong_value_is_an_error_of_its_field_and_makes_no_command(form_id, filled, field):
    submission = submit(desk_after("/oos Engine 91").view(), form_id, filled)
    assert (list(submission.errors), submission.command) == ([field], "")


def test_there_is_no_form_for_a_stranger_a_stale_button_or_someone_who_may_not_decide():
    view = desk_after("/oos Engine 91").view()
    assert form(view, "bc1", "modify:1")
    asked = [("visitor", "oos"), ("crew9", "oos:Engine 91"), ("crew9", "modify:1"), ("bc1", "modify:2")]
    assert [form(view, handle, form_id) for handle, form_id in asked] == [None] * len(asked)


def test_home_shows_a_request_only_to_those_who_may_decide_it():
    view = desk_after("/oos Engine 91").view()
    firsts = [home(view, handle)[0].title for handle in ("bc1", "offduty", "crew9")]
    assert firsts == ["Yours to decide", "Units", "Station 9"]


@pytest.mark.parametrize(
    "typed", ["/oos Ambulance 16 running as Medic 95", "/oos Engine 91", "/unit Medic 95 hospital"]
)
def test_every_button_on_home_is_taken_by_the_desk(typed):
    buttons = [button for part in home(desk_after(typed).view(), "bc1") for row in part.rows for button in row.buttons]
    assert len(buttons) > 5
    for button in buttons:
        answer = desk_after(typed).handle(Pressed("bc1", button.value))
        assert answer.ok or answer.form, (button, answer)


def test_home_gives_a_moving_crew_its_next_answer_and_the_receiving_station_none():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /oos Engine 91 brakes 3h", "09:01 @bc1 /bc approve")
    for label, status in (("Responding", "responding"), ("Arrived", "arrived"), ("Back home", "returned")):
        [giving], [receiving] = (home(house.desk.view(), handle)[0].rows for handle in ("crew2", "crew9"))
        assert giving.buttons[0].label == label and not receiving.buttons
        assert house.give(Pressed("crew2", giving.buttons[0].value)).ok
        assert house.transfers(status) == {("2", "9")}


def test_modify_lists_the_nearest_spares_first_and_marks_a_stations_last_engine():
    [units, _] = form(desk_after("/oos Engine 91").view(), "bc1", "modify:1").fields
    marked = ["outside policy" in option.label for option in units.options]
    assert units.options[0].label == "Engine 21 · Station 2 · 7 min"
    assert marked == sorted(marked)
    assert any(marked)
