import pytest

UNITS = (
    "unit,type,station,shares,hours,covers\nEngine 1,engine,1,,,\nEngine 11,engine,1,,,\nEngine 2,engine,2,Medic 2,,\n"
    "Medic 2,ambulance,2,,,\nQuint 3,aerial,3,,,engine\nEngine 4,engine,4,,0700-1900,\n"
)


@pytest.mark.parametrize(
    ("unit", "start", "end", "minutes"),
    [
        ("Medic 2", "10:00", "13:00", {"without": 180, "with": 45 + 10}),
        ("Quint 3", "10:00", "10:30", {"without": 30, "with": 30}),
        ("Engine 4", "18:40", "19:30", {"without": 20, "with": 20}),
        ("Engine 4", "06:00", "07:10", {"without": 10, "with": 10}),
    ],
)
def test_a_station_is_empty_by_the_same_rules_with_moves_and_without(replay, folder, unit, start, end, minutes):
    (folder / "units.csv").write_text(UNITS)
    assert replay(f"1,{unit},2026-03-02 {start},2026-03-02 {end},1").engines == minutes
