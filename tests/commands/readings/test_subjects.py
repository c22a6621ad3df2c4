from tests.township import township


def test_our_engine_is_the_quint_that_covers_for_one():
    house = township()
    house.play("10:00 @crew3 /oos our engine has a flat")
    assert house.having("out") == {"Quint 3"}


def test_a_real_engine_comes_before_a_quint():
    house = township("Wagon 3,engine,3,no,,3,,,")
    house.play("10:00 @crew3 /oos our engine has a flat")
    assert house.having("out") == {"Wagon 3"}
