"""The starting policy, which names no station, on a row of stations three kilometres apart."""

import pytest

from tests.firehouse import Firehouse

PEOPLE = "handle,roles,duty\ndispatch,dispatcher,on\nchief,battalion-chief,on"


def row(*fleets, apart=0.027, people=PEOPLE):
    """Each fleet is a station's letters: E an engine, L a ladder, M a medic. Units are named as "Engine 31"."""
    kinds = {"E": ("Engine", "engine"), "L": ("Ladder", "aerial"), "M": ("Medic", "ambulance")}
    stations = [f"{n},{40 + apart * n:.4f},-75" for n in range(1, len(fleets) + 1)]
    units = [
        f"{kinds[letter][0]} {n}{fleet[: index + 1].count(letter)},{kinds[letter][1]},{n}"
        for n, fleet in enumerate(fleets, start=1)
        for index, letter in enumerate(fleet)
    ]
    return Firehouse(
        "general",
        stations="\n".join(["station,lat,lon", *stations]),
        units="\n".join(["unit,type,station", *units]),
        people=people,
    )


def test_a_role_that_nobody_holds_is_skipped():
    house = row("M", "M", "M", "M", "M", "M")
    house.play("09:00 @dispatch /oos M11, M21, M31 decon 3h")
    assert house.asking() == {"chief"}


def test_the_medical_officer_is_asked_first_for_ambulances_only():
    house = Firehouse("general")
    house.play("09:00 @dispatch /oos Engine 2 pump 3h")
    assert house.asking() == {"bc1"}
    house.play("09:01 @dispatch /oos Medic 2, Medic 3, Ambulance 6 decon 3h")
    assert house.asking() == {"mdo"}
    assert house.moves("ambulance") == {("1", "2")}


def test_a_spare_goes_only_within_twenty_minutes():
    house = row("EE", "E", "E", "E", "E", "E")
    house.play("09:00 @dispatch /oos E51 pump 3h")
    assert house.moves() == {("1", "5")}
    house.play("09:01 @dispatch /ins E51", "09:02 @dispatch /oos E61 pump 3h")
    assert not house.pending()


def test_one_empty_station_never_takes_anothers_only_engine():
    house = row("E", "E", "E", "E", "E")
    house.play("09:00 @dispatch /oos E31 pump 3h")
    assert not house.pending()


@pytest.mark.parametrize(("estimate", "needed"), [("29m", False), ("30m", True)])
def test_two_empty_neighbours_take_an_only_engine_that_leaves_no_new_pair(estimate, needed):
    house = row("E", "E", "E", "E", "E")
    house.play(f"09:00 @dispatch /oos E11, E21 pump {estimate}")
    assert house.moves() == ({("3", "2")} if needed else set())


def test_a_pair_on_calls_counts_once_it_has_lasted_thirty_minutes():
    house = row("E", "E", "E", "E", "E")
    house.play("09:00 @dispatch /unit E11, E21 committed", "09:29")
    assert not house.pending()
    house.at("09:30")
    assert house.moves() == {("3", "2")}


def test_an_engine_beside_another_empty_station_stays():
    house = row("E", "E", "E", "E", "E", "E", "E")
    house.play("09:00 @dispatch /oos E11, E21, E41 pump 3h")
    assert house.moves() == {("6", "2")}


def test_a_spare_goes_before_a_nearer_only_engine():
    house = row("E", "E", "E", "E", "EE")
    house.play("09:00 @dispatch /oos E11, E21 pump 3h")
    assert house.moves() == {("5", "2")}


def test_the_station_that_gave_starts_no_chain_of_moves_and_gets_its_engine_back():
    house = row("E", "E", "E", "E", "E")
    house.play("09:00 @dispatch /oos E11, E21 pump 5h", "09:01 @chief /bc approve", "09:02 @dispatch /transfer ack E31")
    house.play("09:06 @dispatch /transfer arrived E31", "11:00")
    assert not house.pending()
    house.play("11:01 @dispatch /ins E11")
    assert house.transfers("released") == {("3", "2")}


def test_aerials_are_neighbours_among_the_stations_that_have_one():
    house = row("EL", "E", "EL", "E", "EL", "E", "EL")
    house.play("09:00 @dispatch /oos L11 ladder test 3h")
    assert not house.pending()
    house.play("09:01 @dispatch /oos L31 ladder test 3h")
    assert house.moves("aerial") == {("5", "3")}


def test_a_station_that_never_has_an_engine_is_not_a_hole():
    house = row("E", "M", "E", "E")
    step = house.play("09:00 @dispatch /oos E11 pump 3h")
    assert house.uncovered() == {"1"}
    assert not step.sent(topic="approval", loud=True)
    assert not house.pending()


def test_a_department_of_one_station_is_told_once_that_nothing_can_move():
    house = row("EM")
    step = house.play("09:00 @dispatch /oos E11 pump 9h")
    assert len(step.sent("#chiefs")) == 1
    assert not house.at("15:00").messages


def test_beside_a_spare_a_last_engine_takes_the_shortest_drive_that_breaks_the_pair_not_the_longest_outage():
    house = Firehouse("general")
    house.play("09:00 @dispatch /oos E13, E2, E8 pump 5h", "09:00 @dispatch /oos Engine 5 tire 40m")
    assert house.moves() == {("1", "2"), ("1", "5")}
