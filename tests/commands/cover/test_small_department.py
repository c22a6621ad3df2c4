"""The starting policy in a department that has only a fire chief."""

from tests.firehouse import Firehouse

PEOPLE = "handle,roles,station\njones,Fire Chief,\ncap,Captain,2"


def test_with_no_battalion_chief_the_chief_is_asked_and_decides():
    house = Firehouse("general", people=PEOPLE)
    step = house.play("09:00 @cap /oos Engine 2 10-7 brakes 3h")
    assert step.sent("@jones", "Station 2") and not step.sent("#dispatch", loud=True)
    assert house.unit("Engine 2")["reason"] == "brakes"
    assert house.play("09:01 @cap /duty").says("jones")
    house.play("09:02 @jones /bc approve")
    assert house.transfers("alerted") == {("1", "2")}


def test_with_a_battalion_chief_in_the_roster_the_chief_is_left_out_even_while_they_are_off():
    house = Firehouse("general", people=f"{PEOPLE}\nbc,Battalion Chief,")
    step = house.play("09:00 @bc /duty off", "09:00 @cap /oos Engine 2 brakes 3h")
    assert step.sent("#dispatch", loud=True) and not step.sent("@jones")
    assert house.at("09:01 @jones /bc approve").refused()
