import pytest

from tests.firehouse import Firehouse
from tests.township import cad, township


def medic(hours):
    return f"Medic 4,ambulance,4,no,ALS,2,,{hours},"


def test_a_day_unit_goes_home_and_comes_back_in_silence_and_is_not_missed():
    house = township().on("2026-03-06")
    house.play("18:59")
    assert not house.play("19:00").messages and house.status("Medic 4") == "unstaffed"
    assert not house.uncovered("ambulance") and house.play("19:01 @crew4 /board").says("Medic 4 until Mon 0700")
    assert not house.on("2026-03-09").play("06:59").sent(None, "Medic 4")
    assert not house.play("07:00").sent(None, "Medic 4") and house.status("Medic 4") == "available"


@pytest.mark.parametrize(("saturday", "sunday"), [("2026-03-07", "2026-03-08"), ("2026-10-31", "2026-11-01")])
def test_night_hours_keep_to_the_wall_clock_when_it_changes(saturday, sunday):
    house = township(medic("Sat 2000-0600")).on(saturday)
    for day, time, status in [
        (saturday, "19:59", "unstaffed"),
        (saturday, "20:00", "available"),
        (sunday, "05:59", "available"),
        (sunday, "06:00", "unstaffed"),
        (sunday, "20:00", "unstaffed"),
    ]:
        house.on(day).play(time)
        assert house.status("Medic 4") == status, time


@pytest.mark.parametrize("clear", [cad("19:30", "M4", "available"), "19:30 @crew4 /ins Medic 4"])
def test_one_on_a_call_finishes_it(clear):
    house = township()
    house.play("18:40 @crew4 /unit Medic 4 committed", "19:10")
    assert house.status("Medic 4") == "committed" and not house.uncovered("ambulance")
    assert not house.play(clear).says("as before its call")
    assert house.status("Medic 4") == "unstaffed"


def test_a_morning_report_that_is_asked_for_as_the_hours_begin_shows_the_unit_staffed():
    units = "unit,type,station,hours\nWagon 1,engine,1,\nMedic 1,ambulance,1,0700-1900\nBattalion 1,command,5,"
    house = Firehouse("winchester", units=units)
    (asked,) = house.play("06:59", "07:00").sent("#station-1", "Medic 1 available")
    assert house.press("crew1", asked, "As shown").ok


def test_the_chief_is_told_when_the_unit_that_stays_behind_goes_home():
    step = township("Engine 11,engine,1,no,,3,,0700-1900,").play("15:00 @crew4 /oos Engine 4 pump 6h")
    assert step.sent("@chiefa", "Move Engine 1 from", "keeps Engine 11 (its hours end at 1900)")


def test_the_hour_repairs_nothing():
    house = township()
    house.play("18:00 @crew4 /oos Medic 4 brakes", "20:00")
    assert not house.uncovered("ambulance")
    house.on("2026-03-03").play("07:00")
    assert house.status("Medic 4") == "out" and house.uncovered("ambulance") == {"4"}


def test_a_crew_on_overtime_counts_until_the_usual_closing_time():
    house = township().on("2026-03-07")
    assert house.play("10:00 @crew4 /ins Medic 4").says("until 1900") and house.status("Medic 4") == "available"
    house.play("19:00")
    assert house.status("Medic 4") == "unstaffed"


def test_a_report_of_no_crew_holds_for_one_tour():
    house = township()
    house.play("06:00 @crew4 /unit Medic 4 unstaffed sick call", "12:00")
    assert house.status("Medic 4") == "unstaffed"
    house.on("2026-03-03").down_until("07:30")
    assert house.status("Medic 4") == "available"


def test_a_stand_in_keeps_the_hours_of_the_unit_that_it_runs_as():
    house = township()
    house.play("10:00 @crew4 /oos Medic 11 running as Medic 4 brakes 2 days", "19:00")
    assert house.status("Medic 11") == "unstaffed" and not house.uncovered("ambulance")
    house.play("20:00 @crew4 /ins Medic 4 repaired")
    assert (house.status("Medic 11"), house.status("Medic 4")) == ("available", "unstaffed")


def test_a_saved_roster_changes_the_hours_at_once():
    house = township()
    house.play("20:00")
    house.reload(township(medic("")).department)
    assert house.status("Medic 4") == "available" and not house.board.off_hours


def test_minimum_service_counts_a_day_unit_only_for_its_hours():
    house = township(policy="[minimum_service]\nambulance = 4")
    house.play("06:00 @crew1 /oos Medic 1 training 1000-1200")
    assert not house.pending()
    house.play("12:00 @crew1 /ins Medic 1", "13:00 @crew1 /oos Medic 1 training 2000-2100")
    assert house.pending("minimum")


def test_the_end_of_a_units_hours_does_not_bring_a_shared_crew_back_from_its_trip():
    house = township("Medic 2,ambulance,2,no,ALS,2,,0700-1900,")
    house.play("18:30 @crew2 /unit Medic 2 out-of-district 1h", "19:01")
    assert house.status("Engine 2") == "unstaffed"
    house.play("19:30 @crew2 /ins Medic 2")
    assert (house.status("Engine 2"), house.status("Medic 2")) == ("available", "unstaffed")
