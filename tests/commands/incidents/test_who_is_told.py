import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("carroll")


def test_a_mayday_reaches_the_commander_of_every_working_incident(house):
    house.play(
        "14:00 @chief3 /incident working fire box 3-9 at 120 Alder St with E31",
        "14:01 @officer8 /incident working fire box 8-1 at 5 Birch Rd with E81",
        "14:02 @ems3 /incident open fall box 3-1 at 7 Cedar St with M39",
    )
    step = house.play("14:05 @crew3 /incident mayday")
    assert {m.to for m in step.sent(None, "mayday", loud=True)} == {"#dispatch", "#chiefs", "@chief3", "@officer8"}


def test_an_arrest_gets_the_elapsed_time_until_its_patient_is_at_hospital(house):
    house.play("10:00 @ems3 /incident open cardiac arrest box 3-1 at 7 Alder St with M39, E31")
    (elapsed,) = house.at("10:20").sent("@ems3", "20 min", "cardiac arrest")
    assert "transfers" not in elapsed.text
    house.play("10:30 @ems3 /unit M39 hospital", "10:35 @ems3 /ins M39")
    assert not house.at("11:30").sent(None, "elapsed")


def test_a_routine_call_gets_no_elapsed_time(house):
    house.play("10:00 @ems3 /incident open fall box 3-1 at 7 Alder St with M39")
    assert not house.at("11:00").sent(None, "elapsed")


@pytest.mark.parametrize(
    ("kind", "told"), [("brush fire", False), ("house fire", True), ("vehicle fire in garage", True), ("", True)]
)
def test_the_marshal_is_woken_for_a_second_alarm_unless_it_is_plainly_no_structure(house, kind, told):
    step = house.play(f"02:00 @dispatch /incident second alarm {kind} box 14-1 at 9 Farm Rd")
    assert bool(step.sent("@marshal", loud=True)) == told


@pytest.mark.parametrize(
    ("kind", "whom"), [("building collapse", "ATR"), ("patient collapse", None), ("fire related death", "marshal")]
)
def test_an_incidents_type_prompts_the_notification_that_it_needs(house, kind, whom):
    prompts = house.play(f"02:00 @dispatch /incident open {kind} box 2-1 at 9 Alder St").sent("#dispatch", "Notify")
    assert [whom in prompt.text for prompt in prompts] == ([True] if whom else [])


def test_the_marshal_is_woken_once_the_fire_reaches_a_structure(house):
    house.play("02:00 @dispatch /incident second alarm brush fire box 14-1 at 9 Farm Rd")
    assert len(house.play("02:10 @dispatch /incident type brush and barn fire").sent("@marshal", loud=True)) == 1
