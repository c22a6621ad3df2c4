from functools import partial

import pytest

from commands.phones.calls import call_ended, dial, next_calls
from commands.phones.speech import spoken
from tests.firehouse import department
from tests.shift_work import ABC, BREAKDOWN, shift_house

GROUP = '\n[pages.groups.night]\nroles = ["officer", "crew"]\ncall = true'
RINGS = (('role = "battalion-chief", duty = "on" }', 'role = "battalion-chief", duty = "on", call = true }'),)


@pytest.fixture
def house():
    return shift_house(ABC + GROUP, swap=RINGS)


def ring(house, time, status="completed"):
    """Place and end each call that is due. Gives what was said, by person."""
    house.at(time)
    said = {}
    for due in next_calls(house.desk.view()):
        if speech := house.desk.perform(partial(dial, number=due.id)):
            assert house.desk.perform(partial(dial, number=due.id)) is None
            house.desk.perform(partial(call_ended, number=due.id, status=status))
            said[due.handle] = speech
    return said


def test_voicemail_is_no_answer_so_it_rings_again_up_to_the_cap_and_then_tells_dispatch(house):
    house.play(f"10:00 {BREAKDOWN}")
    assert ring(house, "10:00:59") == {}
    speech = ring(house, "10:01")["ames"]
    [code] = house.board.codes.values()
    assert "Move Engine 22 from 2 to 9 (7 minutes)?" in speech and f"YES and the code {', '.join(code.code)}" in speech
    assert ring(house, "10:02").keys() == ring(house, "10:03").keys() == {"ames"}
    assert house.at("10:04").sent("#dispatch", "Chief Ames", "not be rung again")
    assert ring(house, "10:30") == {} and house.request(1)["status"] == "pending"
    assert sum("voicemail" in entry.what for entry in house.logbook()) == 3


@pytest.mark.parametrize("line", ["@deputy /bc deny", "@crew9 /ins Engine 91", "@ames /duty busy"])
def test_it_stops_when_no_answer_is_wanted_of_them(house, line):
    house.play(f"10:00 {BREAKDOWN}", f"10:01:30 {line}")
    assert ring(house, "10:02") == {} and not house.board.rings


def test_a_changed_plan_keeps_the_clock_and_is_the_one_read_out(house):
    house.play(f"10:00 {BREAKDOWN}", "10:00:40 @captain /oos Engine 22 tire 3h")
    assert "Engine 12" in ring(house, "10:01")["ames"]


def test_a_person_gets_only_so_many_calls_an_hour(house):
    for number in range(3):
        house.play(f"10:00 @dispatch /page night leak number {number}")
    calls = sum("captain" in ring(house, f"10:{minute:02}") for minute in range(1, 30))
    assert calls == 6 and "captain" in ring(house, "11:01")


def test_a_group_rings_only_those_who_have_not_answered_until_the_page_is_taken_back(house):
    house.play("10:00 @dispatch /page night tanker leaking", "10:00:30 @captain /page coming 10m")
    assert ring(house, "10:01").keys() == {"crew9"}
    house.play("10:01:30 @dispatch /page @captain call me", "10:01:40 @dispatch /page cancel 1")
    assert ring(house, "10:05") == {}


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("Medic 5-1 out until 1700", "Medic 5 1 out until 17 hundred."),
        ("E101 and Tower 311, until Tue 0730", "Engine 1 oh 1 and Tower 3 11, until Tuesday oh 7 30."),
        ("Training 1400-1605\n• for 1 h", "Training 14 hundred to 16 oh 5. for 1 hour."),
        ("Leak at 1200 Main St", "Leak at 1200 Main St."),
    ],
)
def test_units_and_times_are_said_as_on_the_radio(written, said):
    units = "unit,type,station\nMedic 5-1,ambulance,1\nE101,engine,1\nTower 311,aerial,1"
    assert spoken(department("general", units=units), written) == said
