"""Who is asked, and what happens when nobody answers."""

from tests.firehouse import Firehouse

STATION_9_EMPTY = "09:00 @officer9 /oos Engine 91 radiator 2 days"
GROUP_EMPTY = "09:00 @dispatch /oos Medic 55, Medic 75 and Medic 115 decon 5h"


def test_a_request_goes_to_the_chiefs_channel_and_to_each_person_asked_and_nobody_else():
    step = Firehouse("howard").play(STATION_9_EMPTY)
    assert sorted(message.to for message in step.sent(topic="approval")) == ["#chiefs", "@bc1", "@bc2"]


def test_the_next_step_is_asked_after_exactly_three_minutes():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY)
    assert not house.at("09:02:59").messages
    step = house.at("09:03")
    assert house.asking() == {"oncall"}
    assert step.sent("@oncall", "Engine 22")
    assert not step.sent("@offduty")


def test_after_the_last_step_dispatch_is_told_and_the_request_stays_open():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY, "09:05:59")
    assert len(house.at("09:06").sent("#dispatch")) == 1
    assert house.pending()


def test_an_unanswered_recommendation_repeats_loudly_after_five_ten_and_every_thirty_minutes():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY, "09:06")
    repeats = house.at("10:30").sent("#chiefs", loud=True)
    times = [f"{message.at.astimezone(house.department.zone):%H%M}" for message in repeats]
    assert times == ["0911", "0921", "0951", "1021"]
    assert house.pending()
    assert not house.state["transfers"]


def test_the_repeats_stop_with_the_decision():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY, "09:12 @oncall /bc deny")
    assert not house.at("12:00").messages


def test_a_busy_chief_is_not_asked():
    house = Firehouse("howard")
    step = house.play("08:30 @bc1 /duty busy", STATION_9_EMPTY)
    assert house.asking() == {"bc2"}
    assert not step.sent("@bc1")


def test_busy_lapses_after_an_hour():
    house = Firehouse("howard")
    house.play("08:00 @bc1 /duty busy", "08:00:01 @bc2 /duty busy", STATION_9_EMPTY)
    assert house.asking() == {"bc1"}


def test_a_chief_on_a_routine_call_is_still_asked():
    house = Firehouse("howard")
    house.play("08:50 @dispatch /incident open alarm bells box 2-1 at 4 Oak Ct with Battalion 1", STATION_9_EMPTY)
    assert house.asking() == {"bc1", "bc2"}


def test_a_step_that_empties_is_skipped_at_once_and_the_next_has_its_own_three_minutes():
    house = Firehouse("howard")
    house.play(GROUP_EMPTY)
    assert house.asking() == {"mdo"}
    step = house.play("09:01 @mdo /duty busy")
    assert house.asking() == {"bc1", "bc2"}
    assert step.sent("@bc1")
    house.at("09:03:59")
    assert house.asking() == {"bc1", "bc2"}
    house.at("09:04")
    assert house.asking() == {"oncall"}


def test_a_call_that_becomes_a_working_fire_takes_its_chiefs_out_of_the_step():
    house = Firehouse("howard")
    house.play(
        "08:50 @dispatch /incident open smoke box 2-1 at 4 Oak Ct with Battalion 1, Battalion 2",
        STATION_9_EMPTY,
        "09:01 @dispatch /incident working fire",
    )
    assert house.asking() == {"oncall"}


def test_with_nobody_free_both_channels_are_told_loudly():
    house = Firehouse("howard")
    step = house.play("08:00 @bc1 /duty off", "08:00 @bc2 /duty off", "08:00 @oncall /duty off", STATION_9_EMPTY)
    assert len(step.sent("#chiefs", loud=True)) == 1
    assert len(step.sent("#dispatch", loud=True)) == 1
    assert house.asking() == set()


def test_a_chief_who_comes_on_duty_is_asked_what_nobody_was_free_for():
    house = Firehouse("howard")
    house.play("08:00 @bc1 /duty off", "08:00 @bc2 /duty off", "08:00 @oncall /duty off", STATION_9_EMPTY)
    step = house.play("09:02 @offduty /duty on")
    assert house.asking() == {"offduty"}
    assert step.sent("@offduty", "Engine 22")


def test_when_the_last_step_goes_busy_the_earlier_free_ones_are_not_called_nobody():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY, "09:03")
    step = house.play("09:04 @oncall /duty busy")
    assert step.sent("#dispatch")
    assert not step.sent(None, "nobody", "free")


def test_a_chief_who_joins_the_step_being_asked_gets_the_request_too():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY)
    step = house.play("09:01 @offduty /duty on")
    assert house.asking() == {"bc1", "bc2", "offduty"}
    assert step.sent("@offduty", "Engine 22")
    assert not step.sent("@bc1")


def test_a_changed_plan_keeps_the_clock_even_after_the_last_step():
    house = Firehouse("howard")
    house.play(STATION_9_EMPTY, "09:07")
    step = house.play("09:08 @officer11 /oos Engine 111 tyres 2 days")
    assert not step.sent(loud=True)
    assert not house.at("09:10:59").messages
    assert house.at("09:11").sent("#chiefs", "Engine 62", loud=True)


def test_notice_of_an_ambulance_move_falls_to_the_chiefs_when_the_medical_officer_is_off():
    house = Firehouse("howard")
    step = house.play("08:00 @mdo /duty off", "09:00 @oncall /transfer Medic 65 to 7")
    assert step.sent("@bc1", "Medic 65")
    assert not step.sent("@mdo")
