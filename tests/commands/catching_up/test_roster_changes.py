from importlib.resources import files

from tests.firehouse import Firehouse, department


def edited(template, **edits):
    """The template with each (old, new) swapped in the named rosters."""
    rosters = {}
    for name, swaps in edits.items():
        rosters[name] = files("policies").joinpath(f"templates/{template}/{name}.csv").read_text()
        for old, new in swaps:
            assert old in rosters[name]
            rosters[name] = rosters[name].replace(old, new)
    return department(template, **rosters)


def test_a_unit_renamed_with_its_old_name_as_an_alias_keeps_its_outage_and_its_cover():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /oos Engine 91 brakes 3h")
    renames = [("Engine 91,engine,9,no,,4,", "Wagon 9,engine,9,no,,4,Engine 91"), ("Engine 22,", "Engine-22,")]
    step = house.reload(edited("howard", units=renames))
    assert step.sent("#dispatch", "Engine 91 is now called Wagon 9", "brakes")
    assert house.until("Wagon 9") == "03-02 12:00" and house.request(1)["moves"][0]["unit"] == "Engine-22"
    assert house.at("12:00").sent("#station-9", "Wagon 9", topic="reminder")


def test_a_reserve_is_still_stood_down_when_the_unit_that_it_relieved_has_been_renamed():
    house = Firehouse("howard")
    house.play("09:00 @crew8 /oos Engine 81 pump 3h", "09:03 @crew8 /ins Engine 82")
    house.reload(edited("howard", units=[("Engine 81,engine,8,no,,4,", "Wagon 8,engine,8,no,,4,Engine 81")]))
    assert house.at("10:00 @crew8 /ins Wagon 8").sent("#station-8", "Wagon 8", "Engine 82")


def test_a_removed_unit_is_taken_off_its_move_and_the_hole_is_recommended_again():
    house = Firehouse("howard")
    house.play("09:00 @crew9 /oos Engine 91 brakes 3h", "09:01 @bc1 /bc approve")
    step = house.reload(edited("howard", units=[("Engine 22,engine,2,no,,4,\n", "")]))
    assert step.sent("#dispatch", "Engine 22 is no longer in the roster")
    assert house.transfers("cancelled") == {("2", "9")} and house.moves() == {("1", "9")}
    assert house.at("09:02 @crew2 /transfer ack").refused()
    assert house.play("09:03 @crew2 /log station 2").says("Engine 22")


def test_a_unit_that_was_left_out_by_mistake_comes_back_as_it_was():
    house = Firehouse("howard")
    house.play("09:00 @crew1 /oos Squad 1 generator 2h", "09:00 @crew1 /oos Squad 1 training 1400-1600")
    house.reload(edited("howard", units=[("Squad 1,squad,1,no,,4,\n", "")]))
    assert "Squad 1" not in house.state["units"] and house.at("09:01 @crew1 /watchdesk undo").refused()
    house.reload(department("howard"))
    assert house.unit("Squad 1")["reason"] == "generator" and house.at("11:00").sent("#station-1", "Squad 1")


def test_a_swap_ends_when_the_vehicle_that_it_names_is_removed():
    house = Firehouse("winchester")
    house.play("09:00 @crew5 /oos Medic 1-2 running as Medic 5-1 2h")
    house.reload(edited("winchester", units=[("Medic 5-1,ambulance,5,no,ALS,2,\n", "")]))
    assert (house.unit("Medic 1-2")["as"], house.unit("Medic 1-2")["station"]) == (None, "1")


def test_a_unit_follows_the_roster_to_a_new_station():
    house = Firehouse("howard")
    house.play("09:00")
    house.reload(edited("howard", units=[("Squad 1,squad,1", "Squad 1,squad,9")]))
    assert house.unit("Squad 1")["station"] == "9"


def test_a_unit_housed_at_a_station_that_is_removed_goes_home():
    house = Firehouse("winchester")
    house.play("09:00 @bc1 /transfer Wagon 1 to 2", "09:01 @crew1 /transfer arrived")
    stations = [("2,Rouss,39.185,-78.167,career,yes,1 4 5,,\n", ""), ("2 4 5", "4 5"), ("1 2 ", "1 ")]
    house.reload(
        edited("winchester", stations=stations, units=[("aerial,2", "aerial,5")], people=[(",2,,on", ",5,,on")])
    )
    assert house.unit("Wagon 1")["station"] == "1" and not house.transfers("arrived")
    assert house.play("09:02 @crew1 /board").says("Every station is covered")


def test_a_request_moves_on_when_the_person_asked_leaves_the_roster():
    house = Firehouse("winchester")
    house.play("09:00 @crew4 /unit Medic 4 third-run 1h")
    step = house.reload(
        edited(
            "winchester", people=[("bc1,Battalion officer,U0BC1XXXXX,battalion-chief", "bc9,Relief,U0BC9XXXXX,officer")]
        )
    )
    assert house.asking() == {"admin"} and step.sent("@admin", "third-run") and not step.sent("@bc1", edit=True)
    assert house.at("09:01 @bc1 /bc approve").refused("not on the roster")


def test_a_new_digest_time_takes_effect_and_the_old_one_is_gone():
    house = Firehouse("howard")
    house.play("06:00")
    house.reload(department("howard", swap=(('times = ["0800"]', 'times = ["0900"]'),)))
    assert not house.at("08:59").sent(topic="digest") and house.at("09:00").sent(topic="digest")


def test_a_covering_unit_whose_next_station_is_removed_is_still_released_from_its_first():
    house = Firehouse("winchester")
    house.play("09:00 @crew4 /oos Wagon 4 pump 3h", "09:01 @bc1 /transfer Wagon 1 to 4")
    house.play("09:05 @crew1 /transfer arrived", "09:10 @bc1 /transfer Wagon 1 to 2")
    stations = [("2,Rouss,39.185,-78.167,career,yes,1 4 5,,\n", ""), ("2 4 5", "4 5"), ("1 2 ", "1 ")]
    house.reload(
        edited("winchester", stations=stations, units=[("aerial,2", "aerial,5")], people=[(",2,,on", ",5,,on")])
    )
    assert house.transfers("arrived") == {("1", "4")}
    assert house.play("09:20 @crew4 /ins Wagon 4").sent("#station-1", "Return to quarters")
