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


def test_a_stand_by_is_asked_about_every_twelve_hours():
    house = Firehouse("baltimore")
    house.play("09:00 @officer3 /oos Engine 3 pump", "09:01 @ado /bc approve")
    assert not house.at("21:00").messages
    assert {message.to for message in house.at("21:01").sent(None, "33", "stand by", loud=False)} == {
        "@ado",
        "#dispatch",
    }
    assert not house.at("23:00").messages
    assert house.play("23:01 @ado /transfer engine to 3").sent(loud=True)


def test_training_with_no_end_is_asked_about_and_a_repair_is_not():
    house = Firehouse("howard")
    house.play("09:00 @crew1 /oos Squad 1 training", "09:00 @crew3 /oos Tanker 3 pump")
    step = house.at("21:00")
    assert step.sent("#station-1", "Is Squad 1 still out of service?") and not step.sent(None, "Tanker 3")
