from datetime import date

import pytest

from policies.roster import Duty, Level, UnitType


@pytest.mark.parametrize("written", ["01", "1.0", "1,0", "Station 1", "STA. 01", "Stn#1", "１", '="01"', "downtown"])
def test_a_station_is_known_however_another_file_writes_it(folder, written):
    department = folder.cell("units.csv", 2, "station", written).cell("people.csv", 3, "station", written).load()
    assert (department.units["Engine 1"].station, department.people["bc1"].station) == ("1", "1")


@pytest.mark.parametrize("written", ["01", "1.0", "Station 1"])
def test_a_station_gets_its_plain_number_and_channel(folder, written):
    assert folder.cell("stations.csv", 2, "station", written).load().stations["1"].channel == "#station-1"


def test_a_station_may_be_called_by_a_name(folder):
    folder.append("stations.csv", "Station Road").append("units.csv", "Engine 9,engine,station road")
    department = folder.cell("stations.csv", 2, "card", "Station Road; 2").load()
    assert department.stations[department.units["Engine 9"].station].channel == "#station-station-road"
    assert department.stations["1"].card == ("Station Road", "2")


@pytest.mark.parametrize("written", ["3 2 4", "3, 2, 4", "03;02;04", "Station 3 Station 2 and Sta. 4", "3/2/4"])
def test_a_list_of_stations_keeps_its_order(folder, written):
    assert folder.cell("stations.csv", 2, "card", written).load().stations["1"].card == ("3", "2", "4")


@pytest.mark.parametrize(
    "written", ["-95,25", "−95.25", "95.25 W", "W95.25°", "95° 15' 00\" W", "(95.25)", "-9.525E+01"]
)
def test_a_longitude_is_read_in_any_usual_form(folder, written):
    assert folder.cell("stations.csv", 2, "lon", written).load().stations["1"].lon == pytest.approx(-95.25)


@pytest.mark.parametrize(
    ("column", "written", "value"),
    [
        *(("reserve", word, True) for word in ("Y", "yes", "TRUE", "1", "x", "Reserve")),
        *(("reserve", word, False) for word in ("N", "FALSE", "0.0", "", "n/a")),
        ("type", "Pumper", UnitType.ENGINE),
        ("type", "Hook & Ladder", UnitType.AERIAL),
        ("type", "Pumper/Tanker", UnitType.ENGINE_TANKER),
        ("level", "bls", Level.BLS),
        ("crew", "3.0", 3),
        ("aliases", "Big Red; E-01 ;", ("Big Red", "E-01")),
    ],
)
def test_a_units_cell_is_understood(folder, column, written, value):
    assert getattr(folder.cell("units.csv", 2, column, written).load().units["Engine 1"], column) == value


@pytest.mark.parametrize(
    ("column", "written", "value"),
    [
        *(
            ("phone", number, "+14105550100")
            for number in ("(410) 555-0100", "410.555.0100", "1-410-555-0100 x12", "14105550100.0", "+1 410‑555‑0100")
        ),
        ("phone", "0044 (0)7700 900123", "+447700900123"),
        ("duty", "On Call", Duty.ON_CALL),
        ("duty", "off-duty", Duty.OFF),
        ("email", "Battalion 1 <BC1@Example.org>", "bc1@example.org"),
        ("handle", "@BC1", "bc1"),
        ("unit", "BC1", "Battalion 1"),
        ("roles", "Battalion Chief", {"battalion-chief"}),
        ("roles", "BATTALION_CHIEF mdo", {"battalion-chief", "mdo"}),
        ("roles", "Captain, Haz Mat", {"officer", "hazmat"}),
        ("roles", "dispatcher supervisor", {"dispatcher", "supervisor"}),
        ("roles", "Station Chief", {"station-chief"}),
    ],
)
def test_a_persons_cell_is_understood(folder, column, written, value):
    assert getattr(folder.cell("people.csv", 3, column, written).load().people["bc1"], column) == value


def test_a_role_of_several_words_that_the_policy_names_is_one_role(folder):
    folder.policy('[chains.chiefs]\nsteps = [{ role = "Shift Commander" }, { role = "dc" }]')
    department = folder.cell("people.csv", 3, "roles", "Shift commander; Division Chief").load()
    assert department.people["bc1"].roles == {"shift-commander", "dc", "chief"}
    assert department.policy.chains["chiefs"].steps[0].role == "shift-commander"


def test_only_the_required_columns_are_needed_and_under_their_usual_headers(folder):
    folder.write("stations.csv", "Station #\n1\n").write("people.csv", "Username,Rank\nbc1,BC\n")
    department = folder.write("units.csv", "Apparatus,Unit Type,Station No.\n7152.0,pumper,1\n33-61,medic,1\n").load()
    assert list(department.units) == ["7152", "33-61"]
    assert department.people["bc1"].roles == {"battalion-chief"}


@pytest.mark.parametrize(
    ("file", "column", "written", "says"),
    [
        ("units.csv", "unit", "engine-01", 'Two units answer to "engine-01": engine-01 here, and Engine 1 on line 2'),
        ("units.csv", "aliases", "ENGINE 1", "Engine 11 here, and Engine 1 on line 2"),
        *(("units.csv", "unit", text, "turned into a date") for text in ("1-May", "Mar-33", "5/1/2026", "2026-05-01")),
        ("units.csv", "unit", "Engine 1 (Reserve)", 'would take "Engine 1 (Reserve)" for Engine 1'),
        ("units.csv", "unit", "???", "no letter or digit"),
        ("units.csv", "unit", "#REF!", "spreadsheet's error"),
        ("units.csv", "type", "engin", 'Did you mean "engine"?'),
        ("units.csv", "station", "99", 'station "99" is not in stations.csv'),
        ("units.csv", "station", "", "station is blank"),
        ("units.csv", "reserve", "maybe", "yes, no"),
        ("units.csv", "crew", "3.5", "whole number"),
        ("stations.csv", "station", "01", "duplicate of Station 1 on line 2"),
        ("stations.csv", "lat", "", "Only one of lat and lon"),
        ("stations.csv", "lat", "NaN", "not a coordinate"),
        ("stations.csv", "lon", "95.006", "minus sign"),
        ("stations.csv", "channel", "north side", "not a Slack channel"),
        ("people.csv", "handle", "Dispatch", "belongs to @dispatch on line 2"),
        ("people.csv", "handle", "Battalion One", '"battalion.one"'),
        ("people.csv", "slack_id", "U0DISPATCH", "belongs to @dispatch on line 2"),
    ],
)
def test_a_wrong_or_ambiguous_cell_is_refused_with_its_line(folder, file, column, written, says):
    refusal = folder.cell(file, 3, column, written).refusal()
    assert f"{file}, line 3: " in refusal
    assert says in refusal


def test_a_date_in_a_workbook_is_not_taken_for_a_name(folder):
    folder.workbook("units", Units=[["unit", "type", "station"], [date(2026, 5, 1), "medic", 1]])
    assert 'units.xlsx, line 2: unit "2026-05-01" has been turned into a date' in folder.refusal()


def test_swapped_columns_of_coordinates_are_named(folder):
    assert "lat and lon look swapped" in folder.replace("stations.csv", "lat,lon", "lon,lat").refusal()


def test_one_swapped_station_is_found_where_both_ways_are_on_land(folder):
    rows = "".join(f"{n},48.1{n},11.5\n" for n in range(1, 8))
    refusal = folder.write("stations.csv", f"station,lat,lon\n{rows}8,11.5,48.1\n").refusal()
    assert "line 9: Station 8 is" in refusal
    assert "swapped" in refusal


def test_an_unquoted_comma_is_not_allowed_to_shift_a_row(folder):
    folder.write("people.csv", "handle,name,roles\nbc1,Chief, First Battalion,battalion-chief\n")
    assert "line 2: The row has more cells than the header" in folder.refusal()


def test_a_csv_and_a_workbook_of_one_roster_are_both_named(folder):
    rows = folder.text("units.csv")
    folder.workbook("units", Units=folder.rows("units.csv")).write("units.csv", rows)
    assert "units.csv and units.xlsx are both here" in folder.refusal()


def test_a_missing_roster_is_looked_for_under_another_name(folder):
    (folder.path / "units.csv").rename(folder.path / "Units (1).csv")
    assert "Rename Units (1).csv to units.csv" in folder.refusal()


def test_a_department_whose_every_station_is_a_partners_is_refused(folder):
    rows = "".join(f"{n},Our own\n" for n in range(1, 9))
    assert "Leave agency blank" in folder.write("stations.csv", f"station,agency\n{rows}").refusal()


def test_5000_units_are_the_most(folder):
    folder.write("units.csv", "unit,type,station\n" + "".join(f"Engine {n},engine,1\n" for n in range(5000)))
    assert len(folder.load().units) == 5000
    assert "the limit is 5,000 units" in folder.append("units.csv", "Medic 1,medic,1").refusal()


def test_a_file_over_20_mb_is_refused_unread(folder):
    with (folder.path / "units.csv").open("ab") as file:
        file.truncate(21 * 2**20)
    assert "21.0 MB, and the limit is 20 MB" in folder.refusal()


@pytest.mark.parametrize(
    ("column", "written", "says"),
    [
        ("station", "99", "is not in stations.csv"),
        ("unit", "Battalion 9", "is not in the roster"),
        ("phone", "555-0100", "not a whole phone number"),
        ("phone", "1.41056E+10", "lost its digits"),
        ("slack_id", "@bc1", "not a Slack member ID"),
    ],
)
def test_a_persons_bad_detail_is_left_out_with_a_warning(folder, column, written, says):
    warnings = []
    person = folder.cell("people.csv", 3, column, written).load(warnings.append).people["bc1"]
    assert not getattr(person, column)
    assert [says in warning and "people.csv, line 3" in warning for warning in warnings] == [True]


def test_travel_times_win_over_the_coordinates(folder):
    department = folder.write("travel.csv", "From;To;Minutes\nStation 1;02;12,5\n").load()
    assert department.drive_minutes("2", "1") == 12.5


def test_two_different_times_for_one_drive_are_refused(folder):
    refusal = folder.write("travel.csv", "from,to,minutes\n1,2,5\n2,1,6\n1,2,7\n").refusal()
    assert "travel.csv, line 4: The drive from 1 to 2 is also given as 5 minutes on line 2" in refusal
