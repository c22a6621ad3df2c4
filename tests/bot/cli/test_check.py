import re

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from storage.folder import TEMPLATES
from tests.folders import Folder


def check(path):
    return CliRunner().invoke(application("check"), ["check", str(path)], catch_exceptions=False)


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_passes_and_only_the_misprinted_stand_by_is_doubted(tmp_path, template):
    result = check(Folder(tmp_path, template).path)
    assert result.exit_code == 0
    doubted = re.findall(r"^(?:warning|note): .*?: (.*)", result.output, re.MULTILINE)
    assert doubted == ["Station 26 may stand by for Station 56, but they are 39 km apart."] * (template == "baltimore")


def test_every_problem_in_every_file_is_listed_at_once(folder):
    folder.policy('[approvals]\nstep_minuts = 3\nchain = "bosses"\n[coverage.engine.priority]\norder = [99]')
    folder.cell("stations.csv", 4, "hydrants", "some").cell("people.csv", 5, "duty", "maybe")
    folder.cell("units.csv", 2, "type", "bicycle").cell("units.csv", 2, "crew", "four")
    result = check(folder.path)
    assert result.exit_code == 1
    assert re.findall(r"error: (\w+)\.\w+, line (\d+): .*\n    \w", result.output) == [
        ("people", "5"), ("policy", "3"), ("policy", "4"), ("policy", "6"), ("stations", "4"), ("units", "2"),
        ("units", "2"),
    ]  # fmt: skip
    assert "Not ready: 7 errors" in result.output


def test_an_unreadable_file_does_not_make_every_reference_to_it_wrong(folder):
    result = check(folder.write("stations.csv", "").cell("units.csv", 2, "type", "bicycle").path)
    assert "Not ready: 2 errors" in result.output


def test_a_fault_that_repeats_is_told_once_with_its_lines(folder):
    folder.cell("units.csv", 2, "type", "rig").cell("units.csv", 5, "type", "rig")
    assert 'units.csv, line 2 (also 5): type "rig"' in check(folder.path).output


def test_a_station_that_only_the_policy_has_fails_the_check_though_the_department_starts(folder):
    folder.policy("[coverage.engine.priority]\norder = [1, 99]")
    assert check(folder.path).exit_code == 1
    assert folder.load().units


@pytest.mark.parametrize(("name", "says"), [("absent", "There is no folder"), ("units.csv", "is a file")])
def test_a_path_that_is_no_folder_is_a_plain_refusal(folder, name, says):
    result = check(folder.path / name)
    assert (result.exit_code, says in result.output) == (1, True)


def test_an_empty_folder_points_to_init(tmp_path):
    assert "watchdesk init" in check(tmp_path).output


BARE_STATIONS = "station\n" + "".join(f"{n}\n" for n in range(1, 9))
DOUBTS = {
    'units.csv, line 1: Unknown columns are ignored: "VIN"': lambda f: f.cell("units.csv", 2, "VIN", "1"),
    'If it is meant for "reserve"': lambda f: f.replace("units.csv", "reserve", "resreve"),
    'this line has "Cañon"': lambda f: f.write("stations.csv", f.text("stations.csv").encode() + b"9,Ca\xf1on\n"),
    "people.csv, line 3: With neither slack_id nor email": lambda f: f.cell("people.csv", 3, "slack_id", ""),
    "people.csv, line 6: With no role": lambda f: f.cell("people.csv", 6, "roles", ""),
    'Nobody has the role "mdo", so its step is skipped': lambda f: f.cell("people.csv", 5, "roles", "crew"),
    'Did you mean "battalion-chief"?': lambda f: f.cell("people.csv", 3, "roles", "batallion-chief"),
    'the chain "chiefs" has nobody to ask': lambda f: f.write("people.csv", "handle,roles\nmdo,mdo\n"),
    'No rule uses the chain "spare"': lambda f: f.append("policy.toml", '[chains.spare]\nsteps = [{ role = "mdo" }]'),
    "No drive time is known for Stations 1, 2, 3": lambda f: f.write("stations.csv", BARE_STATIONS),
    "No neighbours are known for Stations 1, 2, 3": lambda f: f.write("stations.csv", BARE_STATIONS),
    "No neighbours are known for Stations 3, 4": lambda f: f.cell("stations.csv", 2, "adjacent", "2"),
    "line 2: Station 1's run card lists 2 of the 7": lambda f: f.cell("stations.csv", 2, "card", "2 3"),
    "line 3: Moves are chosen by run card": lambda f: f.policy('[coverage.engine.givers]\nchoose_by = "card"'),
    "no aerial in the roster is ALS": lambda f: f.policy('[coverage.aerial.givers]\nlevel = "ALS"'),
    "No aerial is housed at Station 2": lambda f: f.policy("[coverage.aerial.one_of]\nstations = [2]"),
    "Only engines stand by": lambda f: f.policy("[coverage.aerial.stand_by]\none_of = { 1 = [2] }"),
    "Station 2 is 1,0": lambda f: f.cell("stations.csv", 3, "lat", "30"),
    '"Medic 15" and "Medic 1-5" differ only': lambda f: f.append("units.csv", "Medic 1-5,medic,1"),
    "also how crews would type Engine 2": lambda f: f.cell("units.csv", 2, "aliases", "E2"),
    'Write "Engine 1 old"': lambda f: f.cell("units.csv", 2, "unit", "Engine 1 (old)"),
    "too long to be typed": lambda f: f.cell("units.csv", 2, "unit", "The old red engine at the back 1"),
    "the unit starts short": lambda f: f.policy("[crews]\nengine = 5"),
    "No unit is housed at this station": lambda f: f.append("stations.csv", "9,New,39,-95.1"),
    'The time zone "EST"': lambda f: f.write("policy.toml", 'timezone = "EST"'),
    "issued by county": lambda f: f.policy('[weather]\nzones = ["MDZ005"]\ncontact = "a@example.org"'),
    "gives no contact": lambda f: f.policy('[weather]\nzones = ["MDZ005"]'),
}


@pytest.mark.parametrize("says", DOUBTS)
def test_a_doubt_is_raised_and_the_check_still_passes(folder, says):
    result = check(DOUBTS[says](folder).path)
    assert (says in result.output, result.exit_code) == (True, 0), result.output


def test_a_card_of_nine_is_short_where_there_are_more_than_ten_stations(tmp_path):
    folder = Folder(tmp_path, "carroll").cell("stations.csv", 2, "card", "2 3 4 5 6 7 8 9 10")
    assert "Station 1's run card lists 9 of the 10" in check(folder.path).output


def test_an_edit_shows_in_the_sentences(folder):
    output = check(folder.replace("policy.toml", "step_minutes = 3", "step_minutes = 7").path).output
    assert "Each step has 7 minutes" in output
    assert output.endswith("OK: 8 stations, 28 units, 20 people.\n")
