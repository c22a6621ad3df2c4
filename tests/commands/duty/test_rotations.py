import pytest

from policies.board import DutyState
from policies.roster import Duty
from tests.firehouse import department
from tests.shift_work import ABC, BREAKDOWN, PEOPLE, shift_house

DAYS_AND_NIGHTS = ABC.replace('"ABC"', '"ac ac ba ba"').replace('["0700"]', '["1700", "0700"]')


@pytest.mark.parametrize(
    ("policy", "day", "time", "chief"),
    [
        (ABC, "2026-03-02", "06:59", "cruz"),
        (ABC, "2026-03-02", "07:00", "ames"),
        (ABC, "2025-12-31", "12:00", "cruz"),
        (ABC, "2026-03-08", "06:59", "cruz"),  # the clocks have gone forward
        (ABC, "2026-03-08", "07:00", "ames"),
        (ABC, "2026-11-01", "06:59", "ames"),  # and back
        (ABC, "2026-11-01", "07:00", "boyd"),
        (ABC.replace("ABC", "AABBCC"), "2026-03-04", "06:59", "ames"),
        (ABC.replace("ABC", "AABBCC"), "2026-03-04", "07:00", "boyd"),
        (DAYS_AND_NIGHTS, "2026-03-02", "16:59", "ames"),
        (DAYS_AND_NIGHTS, "2026-03-03", "03:00", "cruz"),
        (DAYS_AND_NIGHTS, "2026-03-04", "07:00", "boyd"),
    ],
)
def test_the_chief_whose_tour_it_is_is_asked(policy, day, time, chief):
    house = shift_house(policy).on(day)
    house.play(f"{time} {BREAKDOWN}")
    assert house.asking() == {chief}


def test_at_the_relief_an_open_request_passes_on_with_one_quiet_hand_over():
    house = shift_house()
    house.play(
        "05:00 @crew9 /oos Engine 71 brakes 2 days", "05:01 @cruz /bc approve", "05:02 @crew9 /transfer ack move 1"
    )
    house.play("05:10 @crew9 /transfer arrived move 1", f"06:57 {BREAKDOWN}")
    step = house.at("07:00")
    assert house.asking() == {"ames"} and step.sent("@ames", "Station 9", loud=True)
    [hand_over] = step.sent("@ames", loud=False)
    assert all(fact in hand_over.text for fact in ("until Tue 0700", "Request 2", "brakes", "Station 7"))
    assert not step.sent("@deputy") and not step.sent("@crew9") and not step.sent("@cruz")
    assert house.at("07:01 @cruz /bc approve").refused("off duty")
    assert house.at("07:01 @ames /bc approve").ok


def test_a_request_that_had_run_out_of_steps_goes_to_the_oncoming_chief():
    house = shift_house()
    house.play(f"05:00 {BREAKDOWN}")
    assert house.at("07:00").sent("@ames", "Station 9", loud=True) and house.asking() == {"ames"}


def test_nobody_is_handed_over_to_in_the_middle_of_a_48():
    house = shift_house(ABC.replace("ABC", "AABBCC"))
    assert house.play("08:00 @ames /duty").says("Chief Ames: on duty until Wed 0700", "Deputy: on call")
    assert not house.on("2026-03-03").at("07:30").sent("@ames")
    assert len(house.on("2026-03-04").at("07:30").sent("@boyd", "Nothing is out")) == 1


def test_after_being_down_for_days_only_the_present_chief_is_handed_over_to():
    house = shift_house()
    house.at("08:00")
    step = house.on("2026-03-04").down_until("09:00")
    assert [message.to for message in step.sent(None, "Hand-over")] == ["@cruz"]


def test_a_change_by_hand_lasts_until_the_relief_and_busy_freezes_nothing():
    house = shift_house()
    house.play("10:00 @ames /duty off", "10:01 @cruz /duty on", "10:02 @boyd /duty busy", f"10:05 {BREAKDOWN}")
    assert house.asking() == {"cruz"}
    house.on("2026-03-03").at("07:00")
    assert house.asking() == {"boyd"}


def test_a_timed_change_ends_by_itself_and_may_be_corrected_or_booked_ahead():
    house = shift_house()
    house.play("10:00 @ames /duty off 4h")
    assert house.play("10:01 @ames /duty off 1h").says("off duty until 1101")
    assert house.play("10:02 @ames /duty off 1400-1600").says("from 1400 to 1600")
    on_at = {time: house.at(f"{time} @crew9 /duty").says("Ames") for time in ("11:00", "11:01", "14:00", "16:00")}
    assert on_at == {"11:00": False, "11:01": True, "14:00": False, "16:00": True}


def test_someone_with_no_schedule_stays_as_they_said_and_returns_to_that():
    house = shift_house()
    house.play("10:00 @deputy /duty off", "11:00 @deputy /duty on 2h")
    assert house.on("2026-03-09").at("10:00 @deputy /duty").says("You are Deputy: off duty.")


def test_what_was_set_before_there_was_a_rotation_gives_way_to_it():
    house = shift_house("")
    house.play("10:00 @boyd /duty on")
    house.desk.perform(lambda change: change.board.duties.update(cruz=DutyState(Duty.ON)))  # as 0.1.0 kept it
    house.reload(department("howard", policy=ABC, people=PEOPLE))
    house.play(f"10:05 {BREAKDOWN}")
    assert house.asking() == {"ames"}


def test_a_shared_car_at_a_fire_makes_only_the_chief_who_is_in_it_busy():
    house = shift_house(people=PEOPLE.replace(",,B Shift", ",on-call,B Shift"))
    house.play(
        "10:00 @dispatch /incident working fire box 1-1 at 1 Main St", "10:01 @dispatch /incident add Battalion 1"
    )
    house.play(f"10:05 {BREAKDOWN}")
    assert house.asking() == {"boyd", "deputy"}


@pytest.mark.parametrize(("sent", "asked"), [("@ames /duty off", "deputy"), ("@cruz /duty cover @ames", "cruz")])
def test_on_the_first_day_of_a_48_the_next_relief_is_at_its_end(sent, asked):
    house = shift_house(ABC.replace("ABC", "AABBCC"))
    assert house.play(f"10:00 {sent}").says("0700")
    house.on("2026-03-03").play(f"10:00 {BREAKDOWN}")
    assert house.asking() == {asked}
    house.on("2026-03-04").at("07:00")
    assert house.asking() == {"boyd"}
