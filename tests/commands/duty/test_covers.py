import pytest

from commands.inputs import Typed
from commands.screens.forms import form, submit
from commands.screens.home import home
from policies.roster import Duty
from tests.shift_work import ABC, BREAKDOWN, shift_house


@pytest.fixture
def house():
    return shift_house()


def on_duty(house):
    return {person.handle for person in house.desk.view().lineup.holders("battalion-chief", Duty.ON)}


def test_a_trade_booked_ahead_holds_for_its_window_and_both_are_told(house):
    step = house.play("12:00 @cruz /duty cover @boyd tomorrow 0700-1900")
    assert step.says("Tue 0700", "Tue 1900") and step.sent("@boyd", "Chief Cruz", loud=False)
    assert house.at("12:01 @crew9 /duty").says("Booked ahead", "Chief Cruz covers for Chief Boyd")
    step = house.on("2026-03-03").at("07:00")
    assert on_duty(house) == {"cruz"} and step.sent("@cruz", "Hand-over") and not step.sent("@boyd")
    assert house.at("19:00").sent("@boyd", "Hand-over") and on_duty(house) == {"boyd"}


def test_a_captain_who_rides_up_has_the_chiefs_authority_and_car_until_the_relief(house):
    assert house.play("10:00 @captain /duty cover @ames").says("until Tue 0700")
    house.play(f"10:05 {BREAKDOWN}")
    assert house.asking() == {"captain"} and house.at("10:06 @ames /bc approve").refused("off duty")
    house.play(
        "10:06 @dispatch /incident working fire box 1-1 at 1 Main St", "10:06 @dispatch /incident add Battalion 1"
    )
    assert house.asking() == {"deputy"}
    assert house.at("10:07 @captain /bc deny").ok
    house.on("2026-03-03").play("07:30 @crew9 /oos Engine 71 pump 6h")
    assert house.at("07:31 @captain /bc approve").refused("battalion chief")


@pytest.mark.parametrize("sender", ["@cruz", "@captain"])
def test_covering_for_someone_on_call_puts_the_sender_on_call(house, sender):
    house.play(f"10:00 {sender} /duty cover @deputy 4h")
    assert house.at("10:01 @crew9 /duty").says("on call for Deputy until 1400")
    assert on_duty(house) == {"ames"}


def test_a_chief_who_has_gone_home_can_be_covered_and_so_can_the_cover(house):
    house.play("10:00 @ames /duty off", "10:00 @captain /duty cover @ames", "11:00 @crew9 /duty cover @captain 2h")
    assert on_duty(house) == {"crew9"}
    house.at("13:00")
    assert on_duty(house) == {"captain"}
    house.play("14:00 @captain /duty off")
    assert on_duty(house) == set()


def test_a_second_cover_takes_over_and_the_first_is_told(house):
    step = house.play("10:00 @boyd /duty cover @ames", "11:00 @cruz /duty cover @ames 1h")
    assert step.says("Chief Boyd") and step.sent("@boyd", "takes over") and on_duty(house) == {"cruz"}


def test_either_may_cancel_and_with_several_it_asks_which(house):
    [told] = house.play("10:00 @cruz /duty cover @ames").sent("@ames")
    house.play("10:01 @cruz /duty cover @boyd tomorrow 0700-1900")
    assert house.at("10:02 @cruz /duty cover cancel").refused("Which one", "Ames", "Boyd")
    assert house.press("captain", told, "Cancel cover").refused("no such cover")
    assert house.press("ames", told, "Cancel cover").sent("@cruz", "Cancelled") and on_duty(house) == {"ames"}
    assert house.at("10:03 @cruz /duty cover cancel").sent("@boyd", "Cancelled")


def test_going_off_points_out_a_cover_that_is_still_booked(house):
    house.play("10:00 @ames /duty cover @boyd tomorrow 0700-0700")
    assert house.play("10:01 @ames /duty off 3 days").says("Still booked", "from Tue 0700 to Wed 0700")


def test_a_day_with_no_hours_is_the_tour_that_starts_on_it(house):
    assert house.at("10:00 @cruz /duty cover @boyd friday").says("from Fri 0700 to Sat 0700")
    assert house.at("10:00 @boyd /duty off tomorrow").says("off duty from Tue 0700 to Wed 0700")
    assert not house.at("10:00 @cruz /duty cover @boyd wednesday").ok


def test_an_undo_tells_the_other(house):
    step = house.play("10:00 @cruz /duty cover @ames", "10:01 @cruz /watchdesk undo")
    assert step.sent("@ames", "Cancelled") and on_duty(house) == {"ames"}


def test_a_window_that_misses_their_tour_is_pointed_out(house):
    assert house.play("06:50 @boyd /duty cover @ames").says("until 0700", "not due on")


@pytest.mark.parametrize("typed", ["@nobody", "@cruz", "@ames whenever", "@ames 2500-2600", "", "cancel"])
def test_a_cover_in_doubt_changes_nothing(house, typed):
    assert not house.at(f"10:00 @cruz /duty cover {typed}").ok


def test_a_policy_may_keep_an_officers_place_for_officers():
    house = shift_house(f"{ABC}\n[roles]\nmembers_act_up = false")
    assert house.at("10:00 @crew9 /duty cover @ames").refused("Only an officer")
    assert house.at("10:00 @captain /duty cover @ames").ok


@pytest.mark.parametrize(
    ("day", "hours", "said"),
    [
        ("2026-03-03", "", "from Tue 0700 to Wed 0700"),
        ("2026-03-06", "1900-0700", "from Fri 1900 to Sat 0700"),
        ("now", "", "until Tue 0700"),
    ],
)
def test_the_form_on_home_books_a_cover(house, day, hours, said):
    house.at("10:00")
    view = house.desk.view()
    [opens] = [b.form for part in home(view, "cruz") for row in part.rows for b in row.buttons if "Cover" in b.label]
    assert form(view, "cruz", opens).fields[0].options[0].value == "ames"
    command = submit(view, opens, {"person": "boyd", "day": day, "hours": hours}).command
    assert house.give(Typed("cruz", command)).says(said)
    rows = [row.text for part in home(house.desk.view(), "boyd") for row in part.rows]
    assert any(said in row for row in rows) and any("Chief Ames: on duty until Tue 0700" in row for row in rows)


def test_the_form_says_which_field_is_wrong(house):
    house.at("10:00")
    view = house.desk.view()
    assert submit(view, "cover", {"person": "boyd", "day": "2026-03-04"}).errors.keys() == {"day"}
    assert submit(view, "cover", {"person": "x y", "day": "now", "hours": "cancel"}).errors.keys() == {
        "person",
        "hours",
    }


def test_dispatch_may_end_anyones_cover_and_other_members_may_not(house):
    [post] = house.play("10:00 @crew9 /duty cover @ames").sent("#dispatch")
    assert not house.press("boyd", post, "Cancel cover").ok
    step = house.press("dispatch", post, "Cancel cover")
    assert step.sent("@crew9", "Cancelled") and step.sent("@ames", "Cancelled") and on_duty(house) == {"ames"}
    house.play("10:01 @crew9 /duty cover @ames", "10:02 @dispatch /duty cover cancel @crew9")
    assert on_duty(house) == {"ames"} and not house.at("10:03 @crew9 /watchdesk undo").says("covers for")


def test_a_chief_who_comes_back_on_hears_that_the_cover_still_stands(house):
    assert house.play("10:00 @crew9 /duty cover @ames", "11:00 @ames /duty on").says("Crew 9", "/duty cover cancel")


@pytest.mark.parametrize("which", ["1005", "2401", "tomorrow"])
def test_what_looks_like_a_time_does_not_cancel_some_other_cover(house, which):
    house.play("10:00 @cruz /duty cover @ames")
    assert house.at(f"10:01 @cruz /duty cover cancel {which}").refused("no such cover")


def test_an_hour_with_no_end_runs_to_the_relief(house):
    assert house.at("10:00 @cruz /duty cover @ames from 1800").says("from 1800 to Tue 0700")
    assert house.at("10:00 @crew9 /duty off at 1800").says("from 1800 to Tue 0700")


@pytest.mark.parametrize("words", ["rest of shift", "for the rest of the tour", "until relief", "until end of shift"])
def test_the_rest_of_the_shift_ends_at_the_relief(house, words):
    assert house.play(f"10:00 @captain /duty cover @ames {words}").says("until Tue 0700")
    assert house.play(f"10:01 @cruz /duty on {words}").says("until Tue 0700")
    assert on_duty(house) == {"captain", "cruz"}
