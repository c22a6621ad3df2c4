import re

import pytest

from policies.explain import explain
from storage.folder.reading import Reading
from tests.folders import Folder, facts
from tests.township import ROWS, township

DAYS = "Mon-Fri 0700-1900"


def stated(*rows):
    return " ".join(next(topic for topic in explain(township(*rows).department) if topic.title == "Staffing").sentences)


def medic(hours):
    return f'Medic 4,ambulance,4,no,ALS,2,,"{hours}",'


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("M-F 7am-7pm", DAYS),
        ("Weekdays 07:00–19:00", DAYS),
        ("Monday through Friday, 7 a.m. to 7 p.m.", DAYS),
        ("0700-1900 hrs (Mon.-Fri.)", DAYS),
        ("MTWThF 7a-7p", DAYS),
        ("mon - fri 7:00:00 AM - 7:00:00 PM", DAYS),
        ("Mon-Fri 700-1900", DAYS),
        ("Mon-Fri 0.291666667-0.791666667", DAYS),
        ("9-5pm", "every day 0900-1700"),
        ("8-17", "every day 0800-1700"),
        ("noon to midnight", "every day 1200-0000"),
        ("2000-0600", "every day 2000-0600 (into the next day)"),
        ("Fri-Mon 18:00-6:00", "Mon, Fri, Sat, Sun 1800-0600"),
        ("Mon, Wed & Fri 0800-2400", "Mon, Wed, Fri 0800-0000"),
        ("Mon-Fri 0700-1900; Sat 8am-noon", f"{DAYS} and Sat 0800-1200"),
        ("Tue 0800-1200, 1300-1700", "Tue 0800-1200 and Tue 1300-1700"),
        ("weekends", "Sat, Sun 0000-0000"),
    ],
)
def test_hours_are_read_as_people_type_them(typed, meant):
    assert f"Medic 4 is staffed {meant}" in stated(medic(typed))


@pytest.mark.parametrize("typed", ["24/7", "24 hours", "0700-0700", "0600-1800; 1800-0600"])
def test_hours_that_never_end_are_no_hours(typed):
    assert not township(medic(typed)).department.units["Medic 4"].hours


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (medic("8-5"), "morning or evening"),
        (medic("8:00-5:00"), "morning or evening"),
        (medic("7-11pm"), "morning or evening"),
        (medic("5-Aug"), "turned into a date.*as text"),
        (medic("-900"), "not a start and an end.*as text"),
        (medic("7:00:00 AM"), "not a start and an end"),
        (medic("0800-2500"), "no time of day"),
        (medic("daytime"), '"daytime", which is not one day'),
        (medic("Mon-Fri 0700-1900 except Wed"), "not one day"),
        (medic("Mon 0700-1900 Sat"), "days that have no times"),
        ("Engine 2,engine,2,no,,3,Medic 1,,", "Station 2 shares a crew with Medic 1 at Station 1"),
        ("Engine 2,engine,2,no,,3,Medic 22,,", "not in the roster"),
        ("Medic 4,ambulance,4,no,ALS,2,,Friday 6pm to Monday 6am,", "Give each day its times"),
        ("Quint 3,aerial,3,no,,4,,,enigne", 'Did you mean "engine"'),
    ],
)
def test_check_refuses_what_cannot_be_read_and_gives_the_cause(tmp_path, row, cause):
    folder = Folder(tmp_path / "town", "township")
    old = next(line for line in ROWS if line.split(",")[0] == row.split(",")[0])
    (error,) = [each for each in Reading(folder.replace("units.csv", old, row).path).problems if each.severity.is_error]
    assert re.search(cause, f"{error.fault} {error.fix}")


def test_a_folder_that_used_these_headers_for_something_else_still_opens_as_it_did(tmp_path):
    folder, warnings = Folder(tmp_path / "town"), []
    before = facts(folder.load())
    for column, value in {"hours": "5230", "covers": "District 4", "shares": "50%"}.items():
        folder.cell("units.csv", 2, column, value)
    assert facts(folder.load(warnings.append)) == before and len(warnings) == 3


@pytest.mark.parametrize("shares", ["M2; Brush 2", '"medic 2, brush 2"', "Medic 2 and Brush 2", "M2/Brush 2;Engine 2"])
def test_a_crew_is_all_the_units_that_name_each_other(shares):
    said = stated(f"Engine 2,engine,2,no,,3,{shares},,", "Brush 2,brush,2,no,,2,,,", "Air 2,air,2,no,,1,Brush 2,,")
    assert "Engine 2, Medic 2, Brush 2 and Air 2 share one crew" in said


def test_check_states_a_second_job_and_posted_calls():
    said = stated("Quint 3,aerial,3,no,,4,,,Pumper / Tanker")
    assert "Quint 3 counts as aerial, engine and tanker" in said and "posted loudly in #station-3" in said
