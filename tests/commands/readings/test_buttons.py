"""The commands that buttons hold stay in Slack's history for years, and must read the same on any roster."""

import pytest

from commands.inputs import Pressed
from tests.commands.readings.effects import attempt, effects, say
from tests.firehouse import Firehouse, department

NAMES = [
    *(
        "7152",
        "1405",
        "101",
        "33-61",
        "10-7",
        "Engine 7A",
        "Engine 1-2",
        "Engine 1",
        "E1/2",
        "Hook & Ladder 1",
        "Rehab",
    ),
    *("Reserve Engine 4", "Spare 2", "Engine 3 Reserve", "Engine 5 (old)", "Chief 1", "Pump 3", "Station 5 Utility"),
    *(
        "Mobile Command Post",
        "Tower Ladder 12",
        "St. Mary's 1",
        "Fire Marshal 2",
        "Day Engine 6",
        "Engine 2 M",
        "Unit 9",
    ),
    *("A 8", "Camión 4", "Training Engine 14", "Engine One"),
]
STATIONS = ["HQ", "North End", "1A", "1400", "A"]


@pytest.fixture(scope="module")
def house():
    stations = (f"{name},39.0{at},-76.8" for at, name in enumerate(["1", *STATIONS]))
    found = Firehouse(
        department(
            "general",
            units="\n".join(["unit,type,station", *(f"{name},engine,1" for name in NAMES), "Engine 99,engine,1"]),
            stations="\n".join(["station,lat,lon", *stations]),
            people="handle,roles\nbc,battalion-chief",
        )
    )
    found.play("14:00 @bc /incident open smoke at 1 Elm St")
    return found


def done(house, command):
    answer, change = attempt(house, Pressed("bc", command))
    assert answer.ok, f"{command}: {answer.text}"
    return effects(house.board, change)


@pytest.mark.parametrize("name", NAMES)
def test_a_button_means_its_unit_however_that_is_named(house, name):
    for command, effect in {
        f"/oos {name}": f"{name} out",
        f"/oos {name} 1h": f"{name} out until 1500",
        f'/oos {name} "not 2h, Engine 99 tomorrow" 1h': f'{name} out until 1500 "not 2h, Engine 99 tomorrow"',
        f"/oos Engine 99 running as {name} 1h": f"{name} out until 1500",
        f"/oos {name} running as Engine 99 1h": f"{name} available as Engine 99",
        f"/unit {name} unstaffed": f"{name} unstaffed",
        f"/unit {name} committed 1h": f"{name} committed until 1500",
        f"/unit {name} hospital 20m": f"{name} hospital until 1420",
        f"/unit {name} out-of-district 1h": f"{name} out-of-district until 1500",
        f"/incident 1 add Engine 99, {name}": f"{name} committed",
        f"/transfer Engine 99, {name} to HQ": f"{name} to HQ alerted",
    }.items():
        assert effect in done(house, command), command
    assert say(house, "bc", f"/ins {name} repaired")[0].text == f"Already so: {name} available."


@pytest.mark.parametrize("station", STATIONS)
def test_a_button_means_its_station_however_that_is_named(house, station):
    assert f"Engine 99 to {station} alerted" in done(house, f"/transfer Engine 99 to {station}")
    assert any(f" to {station} alerted" in line for line in done(house, f"/transfer engine to {station}"))
    assert "reported" in done(house, f"/maan Station {station}, as shown")


@pytest.mark.parametrize("number", [101, 1405, 7152])
def test_a_serial_number_is_no_unit_and_no_time(house, number):
    for command in ("approve", "deny", "modify"):
        assert f"no open request {number}" in say(house, "bc", f"/transfer {command} {number}")[0].text
    assert "No move is waiting" in say(house, "bc", f"/transfer decline move {number}")[0].text
    assert "no page to answer" in say(house, "bc", f"/page coming 5m page {number}")[0].text
    assert f"Incident {number} is not open" in say(house, "bc", f"/incident {number} under control")[0].text


def test_a_department_adds_its_own_phrases():
    house = Firehouse("howard", policy='[words.same_as]\n"signal 1" = "working fire"\n"on the hook" = "out of service"')
    assert house.play("14:00 @dispatch /incident signal 1 at 4 Elm St").sent("#bulletin", "4 Elm St", loud=True)
    house.play("14:01 @crew9 /unit Engine 91 is on the hook")
    assert house.status("Engine 91") == "out"
    with pytest.raises(Exception, match="no built-in phrase"):
        department("howard", policy='[words.same_as]\n"signal 1" = "big blaze"')
