import pytest

from bot.demo.pasting import sample
from bot.demo.visit import Seat, Visit
from storage.folder import TEMPLATES, load_template
from tests.mailing import samples_of

SEAT = Seat("dispatch", "#dispatch")


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_sample_is_a_working_fire_on_every_roster(template):
    visit = Visit(load_template(template))
    assert not visit.paste(SEAT, sample(load_template(template))).errors
    [fire] = visit.sandbox.desk.view().board.open_incidents()
    assert fire.paged_at and len(fire.units) >= 2


@pytest.mark.parametrize("name", ["free-text", "html-table", "printer-sheet", "semicolon-pager", "sentences"])
def test_a_format_that_nobody_taught_is_guessed(name):
    visit = Visit(load_template("howard"))
    path, wanted, _ = samples_of(name)[0]
    assert not visit.paste(SEAT, path.read_text()).errors
    [call] = visit.sandbox.desk.view().board.open_incidents()
    assert (call.number, call.type, call.place) == (wanted["incident"], wanted["type"], wanted["address"])
    assert len(call.units) == len(wanted["units"])
