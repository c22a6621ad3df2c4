"""The worth rule, on five stations in a row, 5 km apart. Station 3 is busy, and Station 2 has a second ambulance."""

import re

import pytest

from policies.explain import coverage
from policies.roster import Service
from tests.firehouse import Firehouse, department

pytestmark = pytest.mark.usefixtures("no_faults")

PEOPLE = "handle,roles,duty\ndispatch,dispatcher,on\nchief,battalion-chief,on"
NO_GROUPS = (("size = 3\nminutes = 45", "size = 4\nminutes = 600"),)


def town(saved=1, calls=(200, 200, 4000, 200, 200), medics=(11, 21, 22, 31, 41, 51), more="", swap=NO_GROUPS):
    stations = (f"{n},{40 + 0.045 * n:.3f},-75,{count}" for n, count in enumerate(calls, 1))
    return department(
        "general",
        stations="\n".join(("station,lat,lon,calls_per_year", *stations)),
        units="\n".join(("unit,type,station", *(f"Medic {n},ambulance,{n // 10}" for n in medics))),
        people=PEOPLE,
        policy=f'[coverage.ambulance.worth]\nclause = "Worth it"\nminutes_saved = {saved}\n{more}' if saved else "",
        swap=swap,
    )


def out(unit="M31", time="2h", at="14:00", **changes):
    house = Firehouse(town(**changes))
    house.step = house.play(f"{at} @dispatch /oos {unit} decon {time}")
    return house


def test_it_is_off_until_a_policy_sets_it():
    assert not out(saved=None).pending()


def test_a_busy_district_gets_the_spare_and_the_chief_is_told_why():
    house = out(time="4h")
    assert house.moves("ambulance") == {("2", "3")}
    (asked,) = house.step.sent("@chief", "Station 3 has no ambulance", "Worth it", loud=True)
    why = "About 2 calls are expected there before Medic 31 is back; each would be reached about 3 minutes sooner."
    assert asked.text.splitlines()[1] == why


def test_less_than_one_call_is_given_as_a_chance():
    (asked,) = out(saved=0.1, calls=(800,) * 5).step.sent("@chief", "chance")
    assert re.search(r"about 1 chance in [5-7] of a call there before Medic 31 is back", asked.text)


@pytest.mark.parametrize(
    "case",
    [{"time": "25m"}, {"unit": "M51"}, {"saved": 10}, {"calls": ("",) * 5}],
    ids=["a short gap", "a quiet district", "a high threshold", "no counts"],
)
def test_a_move_that_saves_too_little_is_not_asked_for(case):
    assert not out(**case).pending()


def test_the_same_gap_is_worth_covering_by_day_and_not_by_night():
    assert out().pending() and not out(at="02:00").pending()


def test_a_routine_call_is_covered_at_its_dispatch_and_a_short_kind_of_call_is_not():
    for more, expected in (("", {("2", "3")}), ("call_minutes = 15", set())):
        house = Firehouse(town(saved=0.5, more=more))
        house.play('14:00 cad {"id": "1", "unit": "M31", "status": "dispatched"}')
        assert house.moves("ambulance") == expected


def test_a_quiet_station_gives_its_last_unit_to_a_busy_one_but_never_the_reverse():
    no_spare = {"saved": 0.5, "medics": (11, 21, 31, 41, 51)}
    house = out(**no_spare)
    assert [to for _, to in house.moves("ambulance")] == ["3"] and house.step.sent("@chief", "Left with none by moving")
    assert ("3", "4") not in out(unit="M41", saved=0.01, medics=(31, 41)).moves("ambulance")


@pytest.mark.parametrize(
    "rule",
    [
        '[coverage.ambulance.givers]\nlast_unit = "never"',
        '[coverage.ambulance.givers]\nlast_unit = "for-minimum"',
        "[coverage.ambulance.givers]\nlongest_drive_minutes = 5",
        "[coverage.ambulance.priority]\nminimum = [1, 2, 4, 5]",
    ],
)
def test_every_hard_rule_comes_first(rule):
    assert not out(saved=0.5, medics=(11, 21, 31, 41, 51), more=rule).pending()


def test_a_move_that_another_rule_requires_is_asked_for_first():
    house = out(unit="M31, M51", more="[coverage.ambulance.one_of]\nstations = [5]")
    assert {to for _, to in house.moves("ambulance")} == {"5"}


def test_the_cover_goes_home_when_the_station_has_its_own_again():
    house = out()
    house.play("14:01 @chief /bc approve", "14:02 @dispatch /transfer ack M22", "14:10 @dispatch /transfer arrived M22")
    assert house.transfers("arrived") == {("2", "3")} and not house.pending()
    house.play("15:00 @dispatch /ins M31")
    assert house.transfers("released") == {("2", "3")}


def test_a_request_holds_still_while_its_gain_fades_and_is_then_withdrawn():
    house = out()
    house.play("14:35")
    assert [request["id"] for request in house.pending()] == [1]
    assert not out(time="85m", at="14:35").pending()
    assert house.play("15:40").sent("@chief", "no longer worth making", edit=True) and not house.pending()


def test_a_denial_holds_until_another_station_empties():
    house = out(unit="M31, M41", saved=0.5)
    house.play("14:01 @chief /bc deny", "14:40")
    assert not house.pending()
    house.play("14:41 @dispatch /oos M51 decon 2h")
    assert house.pending()


def test_a_denial_does_not_silence_a_rule_that_requires_the_cover_later():
    house = Firehouse(town(saved=0.5, more="[coverage.ambulance.every_station]\nminutes = 45"))
    house.play('14:00 cad {"id": "1", "unit": "M31", "status": "dispatched"}', "14:01 @chief /bc deny", "14:44")
    assert not house.pending()
    house.play("14:45")
    assert house.moves("ambulance") == {("2", "3")}


@pytest.mark.parametrize(("saved", "alerted"), [(0.5, {("1", "3")}), (1, set())])
def test_after_a_decline_the_next_due_goes_only_if_that_too_is_worth_it(saved, alerted):
    house = out(saved=saved)
    step = house.play("14:01 @chief /bc approve", "14:02 @dispatch /transfer decline M22")
    assert house.transfers("alerted") == alerted and not step.sent("#dispatch", loud=True)
    assert bool(step.sent("#dispatch", "No other move", "worth making")) != bool(alerted)


def test_a_what_if_shows_the_move():
    assert Firehouse(town()).play("14:00 @chief /transfer if M31 out").says("from 2 to 3", "calls are expected there")


def test_check_states_it_back():
    said = " ".join(coverage.rules(town(), Service.AMBULANCE))
    assert "expected to save 1 minute or more of travel" in said and "or when that saves enough travel" in said
