from dataclasses import replace
from datetime import UTC, datetime

import pytest

from bot.slack.blocks import render_answer, render_parts
from bot.slack.views import home_view, modal_view
from commands.desk import Desk
from commands.inputs import Typed
from commands.screens.forms import form
from commands.screens.home import home
from policies.clock import Simulated
from policies.roster import Station, Unit, UnitType
from storage.folder import load_template
from storage.store import Store
from tests.doubles.slack import Post, check_message, check_view
from tests.doubles.slack.workspace import Surface

LONGEST = "<!channel> & " * 300


def city(stations, units, name="Engine & Hose"):
    """So many stations with so many units each, and as many again at the chief's own."""
    base, ids = load_template("howard"), [str(number) for number in range(1, stations + 1)]
    places = [Station(id, f"#station-{id}", "N" * 200, 39 + int(id) // 15 / 50, -76 + int(id) % 15 / 50) for id in ids]
    housed = ids * units + ["9"] * 120
    fleet = [Unit(f"{name} {number}", UnitType.ENGINE, station) for number, station in enumerate(housed, 1)]
    people = {handle: replace(person, unit=None) for handle, person in base.people.items()}
    department = replace(base, stations={s.id: s for s in places}, units={u.name: u for u in fleet}, people=people)
    desk = Desk(department, Store.throwaway(), Simulated(datetime(2026, 3, 2, 19, tzinfo=UTC)))
    desk.open()
    return desk


@pytest.fixture(scope="module")
def busy():
    desk = city(220, 2)
    typed = [("officer9", "/transfer Engine & Hose 1 to 2")]
    typed += [("officer9", f"/request reassign {number} {LONGEST}") for number in range(30)]
    typed += [("dispatch", f"/incident open fire box 9-{number} at {LONGEST}") for number in range(30)]
    typed += [("crew9", f"/oos Engine & Hose {number} {LONGEST} 20m") for number in range(441, 445)]
    typed += [("crew9", "/board"), ("crew9", "/log"), ("crew9", "/request"), ("crew9", "/watchdesk help")]
    answers = [desk.handle(Typed(handle, text)) for handle, text in typed]
    assert [answer.text[:200] for answer in answers if not answer.ok] == []
    return desk, answers


def test_every_message_and_answer_fits_at_220_stations_and_the_longest_text(busy):
    desk, answers = busy
    for answer in answers:
        for part in render_answer(answer):
            check_message(part)
            assert not Post("C1", "1.0", part["text"], part["blocks"]).pings
    for message in desk.store.outbox.drain():
        for part in render_parts(message):
            check_message(part, longest=4000)


def test_a_crowded_home_fits_and_keeps_every_part(busy):
    desk, answers = busy
    view = desk.view()
    parts = home(view, "bc1")
    page = home_view(view, parts, max(answers, key=lambda answer: len(answer.text)))
    check_view(page)
    titles = [block["text"]["text"] for block in page["blocks"] if block["type"] == "header"]
    assert titles == ["Yours to decide", "Station 9", "Your duty", "Who decides now", "Open incidents", "At a glance"]
    assert "more. `/board`" in Surface(page).shown
    assert not Surface(page).pings


@pytest.mark.parametrize("form_id", ["oos", "oos:Engine & Hose 440", "modify:1"])
def test_forms_fit_at_220_stations(busy, form_id):
    view = busy[0].view()
    modal = modal_view(view, form(view, "bc1", form_id), "{}")
    check_view(modal)
    assert "option_groups" in str(modal)


@pytest.mark.parametrize(("units", "name"), [(400, "Engine"), (1, "E" * 200), (56, "Engine " + "&" * 25)])
def test_a_form_fits_however_many_units_there_are_and_however_long_their_names(units, name):
    view = city(12, units, name).view()
    check_view(modal_view(view, form(view, "bc1", f"oos:{name} 1"), "{}"))
