import pytest

from tests.township import township

DAY_SPARE = "Engine 11,engine,1,no,,3,,0700-1900,"


def movers(house):
    return {(move["unit"], move["to"]) for request in house.pending() for move in request["moves"]}


def test_two_engines_with_one_crew_are_no_spare_for_each_other():
    house = township("Engine 11,engine,1,no,,3,Engine 1,,")
    assert house.play("10:00 @crew4 /oos Engine 4 pump 3h").sent("#chiefs", "No move is possible")


def test_the_spare_is_the_one_that_takes_least_away():
    house = township("Engine 21,engine,2,no,,3,,,", "Engine 11,engine,1,yes,,3,,,")
    house.play("10:00 @crew4 /oos Engine 4 pump 3h")
    assert movers(house) == {("Engine 21", "4")}


def test_a_longer_drive_beats_emptying_another_service():
    house = township(
        "Medic 1,ambulance,1,no,ALS,2,E1,,",
        "Medic 11,ambulance,2,no,ALS,2,,,",
        "Engine 21,engine,2,no,,3,,,",
        "Engine 11,engine,1,no,,3,,,aerial",
    )
    house.play("10:00 @crew4 /oos Engine 4 pump 3h")
    assert house.moves() == {("2", "4")}


def test_the_chief_is_told_all_that_a_move_takes_and_the_crew_leaves_with_its_answer():
    house = township(
        "Engine 21,engine,2,no,,3,,,aerial", "Engine 11,engine,1,yes,,3,,,", "Engine 2,engine,2,no,,3,M2,,"
    )
    step = house.play("10:00 @officer4 /transfer Engine 2 to 4")
    assert step.sent("@chiefa", "takes the crew of Medic 2", "no ambulance at Station 2")
    house.play("10:01 @chiefa /bc approve")
    assert house.status("Medic 2") == "available"
    assert house.at("10:02 @chiefa /transfer Medic 2 to 1").refused("shares its crew with Engine 2")
    assert house.play("10:03 @crew2 /transfer ack").says("Medic 2 unstaffed")
    house.play("10:15 @crew2 /transfer arrived", "10:30 @chiefa /transfer cancel Engine 2")
    assert house.status("Medic 2") == "unstaffed"
    house.play("10:45 @crew2 /transfer return")
    assert house.status("Medic 2") == "available"


def test_a_recommendation_says_what_else_it_empties():
    house = township("Engine 11,engine,1,yes,,3,,,", "Engine 21,engine,2,no,,3,,,")
    house.play("09:59 @crew2 /unit Engine 21 out-of-district 50m")
    step = house.play("10:00 @crew4 /oos Engine 4 pump 3h")
    assert step.sent("@chiefa", "Move Engine 2 ", "takes the crew of Medic 2", "no ambulance at Station 2")


def test_no_move_breaks_a_rule_of_the_service_that_it_takes_away():
    rows = ("Engine 11,engine,1,yes,,3,,,", "Engine 21,engine,2,no,,3,,,")
    house = township(*rows, policy='[coverage.ambulance.priority]\nminimum = ["2"]')
    house.play("09:59 @crew2 /unit Engine 21 out-of-district 50m", "10:00 @crew4 /oos Engine 4 pump 3h")
    assert not house.pending()


def test_one_crew_cannot_be_asked_for_twice():
    assert township().at("10:00 @chiefa /transfer Engine 2 and Medic 2 to 4").refused("share one crew")


def test_a_call_for_the_crew_passes_its_move_to_the_next_due():
    house = township()
    house.play("10:00 @chiefa /transfer Engine 2 to 4", "10:01 @crew2 /unit Medic 2 committed")
    assert house.transfers("cancelled") == {("2", "4")} and house.transfers("alerted") == {("1", "4")}


def test_a_quint_is_wanted_by_two_plans_and_goes_with_one():
    rows = ("Engine 11,aerial,1,no,,3,,,engine", "Truck 1,aerial,1,no,,3,,,", "Truck 2,aerial,2,no,,3,,,")
    house = township(*rows, "Engine 1,engine,1,no,,3,,,", policy="[coverage.aerial.every_station]")
    house.play("09:00 @crew1 /unit Engine 1, Truck 1 out-of-district 1h", "09:01 @crew2 /oos Truck 2 ladder 3h")
    assert movers(house) == {("Engine 11", "2")}
    house.play("09:02 @crew4 /oos Engine 4 pump 3h")
    assert movers(house) == {("Engine 11", "4")}


@pytest.mark.parametrize(
    ("line", "goes"),
    [
        ("15:00 @crew4 /oos Engine 4 pump 3h", True),
        ("16:00 @crew4 /oos Engine 4 pump 3h", False),
        ("15:00 @crew4 /oos Engine 4 pump", True),
        ("18:00 @crew4 /oos Engine 4 pump", False),
    ],
)
def test_no_move_would_outlast_a_units_hours(line, goes):
    house = township(DAY_SPARE, "Engine 1,engine,1,no,,3,,0700-1900,")
    house.play(line)
    assert bool(house.pending()) == goes


def test_a_unit_that_is_away_when_its_hours_end_is_released():
    house = township(DAY_SPARE)
    house.play("15:00 @crew4 /oos Engine 4 pump 2h", "15:01 @chiefa /bc approve", "15:02 @crew1 /transfer arrived")
    assert house.play("19:00").sent("#station-1", "Engine 11 is released", "hours are over")
    assert "4" in house.uncovered()
    house.play("19:10 @crew1 /transfer return")
    assert (house.unit("Engine 11")["station"], house.status("Engine 11")) == ("1", "unstaffed")


def test_a_chief_who_names_such_a_unit_is_warned():
    assert township(DAY_SPARE).play("18:30 @chiefa /transfer Engine 11 to 4").says("its hours end at 1900")


def test_cover_for_a_day_unit_ends_with_its_hours():
    house = township("Engine 4,engine,4,no,,3,,0700-1900,")
    house.play(
        "15:00 @crew4 /oos Engine 4 pump", "15:01 @chiefa /bc approve", "15:02 @crew1 /transfer arrived", "19:00"
    )
    assert house.transfers("released") == {("1", "4")} and not house.pending()
    late = township("Engine 4,engine,4,no,,3,,0700-1900,")
    assert not late.play("18:50 @crew4 /oos Engine 4 pump").sent("#chiefs")


def test_only_the_level_that_the_policy_names_covers():
    rows = ("Ambulance 2,ambulance,2,no,BLS,2,,,", "Ambulance 1,ambulance,1,no,BLS,2,,,")
    house = township(*rows, policy='[coverage.ambulance.every_station]\nlevel = "ALS"')
    house.play("09:00")
    assert not house.uncovered("ambulance") and not house.pending()
    assert house.play("10:00 @crew2 /oos Medic 2 brakes 3h").says("Station 2 has no ALS ambulance")
    assert movers(house) == {("Medic 11", "2")}


def test_cover_is_due_with_so_many_away_even_if_one_is_left():
    rows = ("Engine 41,engine,4,no,,3,,,", "Engine 42,engine,4,no,,3,,,")
    house = township(*rows, swap=(("minutes = 45\n\n", "minutes = 45\naway = 2\n\n"),))
    house.play("10:00 @crew4 /oos Engine 4 pump 3h")
    assert not house.pending()
    assert house.play("10:01 @crew4 /oos Engine 41 pump 3h").sent("@chiefa", "Station 4 has 2 engines away")
    house.play("10:02 @chiefa /bc approve", "10:03 @crew1 /transfer decline")
    assert not house.pending()
    house.play("11:04 @chiefa /bc approve", "11:05 @crew1 /transfer arrived", "11:30")
    assert house.transfers("arrived") == {("1", "4")} and not house.pending() and not house.uncovered()
    house.play("11:31 @crew4 /ins Engine 4")
    assert house.transfers("released") == {("1", "4")}


def test_a_denial_holds_for_a_station_that_has_one_left():
    house = township("Engine 41,engine,4,no,,3,,,", swap=(("minutes = 45\n\n", "minutes = 45\naway = 1\n\n"),))
    house.play("10:00 @crew4 /oos Engine 4 pump 3h", "10:01 @chiefa /bc deny", "10:30 @crew1 /oos Medic 1 tire")
    assert not house.pending()


def test_a_stand_by_for_a_day_unit_ends_with_its_hours():
    house = township("Engine 4,engine,4,no,,3,,0700-1900,", policy='[coverage.engine.stand_by]\none_of = { 1 = ["4"] }')
    house.play("15:00 @crew4 /oos Engine 4 pump", "15:01 @chiefa /bc approve")
    assert house.state["standby"] == {"4": "1"}
    assert house.play("19:00").sent("#station-1", "hours are over") and not house.state["standby"]


def test_a_dispatcher_cannot_send_a_unit_past_its_hours_without_the_chain():
    rule = (
        "[coverage.engine.every_station]",
        '[coverage.engine]\nalso_approve = ["dispatcher"]\n[coverage.engine.every_station]',
    )
    house = township(DAY_SPARE, swap=(rule,))
    house.play("18:30 @dispatch /transfer Engine 11 to 4")
    assert house.asking() == {"chiefa"} and not house.transfers("alerted")


def test_a_crew_is_counted_by_its_unit_that_is_not_short_handed():
    pieces = "[coverage.engine.pieces]\nvolunteers_any_crew = true\n"
    pieces += 'with_hydrants = ["engine"]\nwithout_hydrants = ["engine"]'
    house = township(
        "Engine 3,engine,3,no,,3,Quint 3,,",
        "Engine 33,engine,3,no,,3,,,",
        "Engine 11,engine,1,yes,,3,,,",
        policy=pieces,
    )
    house.play("10:00 @crew3 /unit Quint 3 crew 1", "10:01 @crew4 /oos Engine 4 pump 3h")
    assert movers(house) == {("Engine 33", "4")}
