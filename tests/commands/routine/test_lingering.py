from tests.firehouse import Firehouse


def test_a_move_is_asked_about_every_twelve_hours_until_it_is_ended():
    house = Firehouse("howard")
    house.play("09:00 @bc1 /transfer Tower 2 to 5", "09:04 @crew2 /transfer arrived")
    assert not house.at("20:59").messages
    assert house.at("21:00").sent("#dispatch", "May Tower 2 go home?", loud=False)
    (question,) = house.on("2026-03-03").at("09:00").sent("@bc1", "May Tower 2 go home?")
    assert house.press("bc1", question, "Release it").sent("#station-2", "Return to quarters")
    assert house.at("21:00").sent("#dispatch", "Is Tower 2 home?")


def test_a_hospital_stay_is_asked_about_after_three_hours():
    house = Firehouse("howard")
    house.play("09:00 @crew7 /unit Medic 75 hospital")
    assert not house.at("11:59").messages
    step = house.at("12:00")
    assert step.sent("#dispatch", "Is Medic 75 still at hospital?", loud=False)
    assert house.press("crew7", step.sent("#station-7")[0], "Back in service").ok
    assert not house.at("23:00").messages
