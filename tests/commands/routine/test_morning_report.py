"""The morning round: who is asked, what a report changes, and the one announcement."""

import pytest

from tests.firehouse import Firehouse

REPORTS = (
    "@crew1 /maan Wagon 1 and Medic 1 available",
    "@crew2 /maan Truck 2 available",
    "@crew4 /maan Wagon 4 and Medic 4 available",
    "@crew5 /maan Wagon 5, Medic 5-1 and Battalion 1 available",
)
STATION_ONE = {"Wagon 1", "Engine 1", "Medic 1", "Medic 1-2"}


@pytest.fixture
def house():
    house = Firehouse("winchester")
    house.at("06:00")
    return house


def test_each_station_is_asked_once_and_one_tap_answers(house):
    assert not house.at("06:59:59").messages
    asked = house.at("07:00")
    assert sorted(message.to for message in asked.messages) == ["#station-1", "#station-2", "#station-4", "#station-5"]
    (question,) = asked.sent("#station-4", "Wagon 4", "Medic 4", loud=False)
    step = house.press("crew4", question, question.buttons[0].label)
    assert step.ok
    assert step.says("Wagon 4", "Medic 4")
    assert sorted(message.to for message in house.at("07:05").sent()) == ["#station-1", "#station-2", "#station-5"]


@pytest.mark.parametrize(
    "words",
    [
        "This is Pat Jones at Station 1, Engine-1 and Medic-1 are available and all other apparatus are unavailable.",
        "This is Lt. O'Neil at Station 1. Engine 1 and Medic 1 are available. All other apparatus are unavailable.",
        "Good morning, this is Smith from station 1, engine 1 and medic 1 are available, all others unavailable",
        "engine 1 & medic 1 available, all others unavailable",
        "E1, M1 available all other apparatus unavailable",
        "Engine 1 and Medic 1 are in service and everything else is unavailable",
        "Engine 1 is available, Medic 1 is available, Wagon 1 is unavailable",
        "Wagon 1 and Medic 1-2 are unavailable and all other apparatus are available",
        "Wagon 1 is not available, Engine 1 and Medic 1 are available",
        "Station 1: Engine 1, and Medic 1 available; Wagon 1 unstaffed",
        "Station 1 Engine 1 Medic 1 available all others unavailable",
        "available: Engine 1, Medic 1. unavailable: Wagon 1, Medic 1-2",
        "Engine 1 and Medic 1 are both available and the rest are unavailable, thanks",
        "Engine 1 and Medic 1 are available for response and all other units are unavailable",
    ],
)
def test_a_report_is_understood_as_crews_say_it(house, words):
    step = house.play(f"07:01 @crew1 /maan {words}")
    assert house.having("available") & STATION_ONE == {"Engine 1", "Medic 1"}
    assert house.status("Wagon 1") == "unstaffed"
    assert step.says("Engine 1", "Medic 1", "Wagon 1")
    assert len(step.sent("#dispatch")) == 1


def test_a_station_may_report_that_nothing_is_available(house):
    house.play("07:01 @crew2 /maan all apparatus are unavailable")
    assert house.status("Truck 2") == "unstaffed"
    assert house.status("Wagon 1") == "available"


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("Wagon 1 and Medic 7 are available and all other apparatus are unavailable", "Medic 7"),
        ("Wagon 1 and Brush 1 are available and all other apparatus are unavailable", "Brush 1"),
        ("Wagon 1 and Medic 1 are available and Medic 1 is unavailable", "Medic 1"),
        ("Station 3, Wagon 1 is available", "3"),
        ("Wagon 1 and Medic 9 are available, all others unavailable", "Medic 9"),
        ("This is Pat at Station 1, Wagn 1 and Medic 1 are available, all others unavailable", "Wagn 1"),
        ("Wagon 4 and Medic 4 are available and all other apparatus are unavailable", "Wagon 4"),
    ],
)
def test_a_report_that_cannot_be_right_changes_nothing_and_says_which_part(house, words, named):
    house.at("07:00")
    step = house.at(f"07:01 @crew1 /maan {words}")
    assert step.refused(named)
    assert not step.messages
    assert house.at("07:05").sent("#station-1")


def test_a_sender_with_no_station_is_never_taken_to_mean_all_of_them(house):
    assert house.at("07:01 @dispatch /maan all apparatus are unavailable").refused("Station")


def test_a_report_that_breaks_the_minimum_is_not_held(house):
    house.play("07:01 @crew1 /maan Wagon 1 available, all others unavailable")
    step = house.play("07:02 @crew4 /maan Wagon 4 available, all others unavailable")
    assert house.status("Medic 4") == "unstaffed"
    assert not house.pending()
    assert not step.sent(topic="approval")


@pytest.mark.parametrize("words", ["Medic 4-2 available, all others unavailable", "Wagon 4 and Medic 4 unavailable"])
def test_unavailable_wipes_no_breakdown_or_call(house, words):
    house.play("06:10 @crew4 /oos Wagon 4 pump 2 days", "06:50 @crew4 /unit Medic 4 hospital")
    house.play(f"07:01 @crew4 /maan {words}")
    assert (house.status("Wagon 4"), house.until("Wagon 4")) == ("out", "03-04 06:10")
    assert house.status("Medic 4") == "hospital"


def test_available_does_not_end_a_call_in_progress(house):
    house.play("06:50 @dispatch /incident open fall box 4-1 at 2 Oak St with Medic 4")
    house.play("07:01 @crew4 /maan Wagon 4 and Medic 4 available, all others unavailable")
    assert house.status("Medic 4") == "committed"


def test_available_does_not_repair_and_the_reply_says_what_does(house):
    house.play("06:10 @crew2 /oos Truck 2 pump 30m")
    assert house.play("07:01 @crew2 /maan Truck 2 and Ladder 2 are available").says("/ins Truck 2")
    assert (house.status("Truck 2"), house.status("Ladder 2")) == ("out", "available")


def test_all_others_unavailable_wipes_no_swap(house):
    house.play("06:10 @crew4 /oos Engine 5 running as Wagon 4 pump 2 days")
    house.play("07:01 @crew4 /maan Medic 4 available, all others unavailable")
    assert house.unit("Engine 5")["as"] == "Wagon 4"
    assert house.status("Wagon 4") == "out"


def test_a_report_may_mention_a_swap_that_is_on_the_board(house):
    house.play("06:10 @crew5 /oos Medic 1-2 running as Medic 5-1 pump 2 days")
    house.play("07:01 @crew5 /maan Wagon 5 and Medic 1-2 running as Medic 5-1 are available, all others unavailable")
    assert (house.status("Medic 1-2"), house.status("Medic 5-1")) == ("available", "out")


def test_the_last_report_brings_one_announcement_and_nothing_follows(house):
    house.play("06:10 @crew2 /oos Ladder 2 ladder test failed 3 days", "06:11 @crew1 /oos Engine 5 running as Wagon 1")
    steps = [house.play(f"07:0{minute} {report}") for minute, report in enumerate(REPORTS, 1)]
    assert [len(step.sent(topic="digest")) for step in steps] == [0, 0, 0, 1]
    assert steps[-1].sent(
        "#bulletin", "Engine 5", "running as Wagon 1", "Ladder 2", "ladder test", "Medic 4", loud=False
    )
    assert not house.at("07:06 @crew4 /maan Wagon 4 and Medic 4-2 available").sent(topic="digest")
    assert not house.at("23:59").messages


def test_the_silent_are_named_to_the_battalion_officer_and_in_the_announcement(house):
    house.play(*(f"07:01 {report}" for report in REPORTS[:3]))
    assert [message.to for message in house.at("07:14:59").sent()] == ["#station-5"]
    step = house.at("07:15")
    assert sorted(message.to for message in step.sent()) == ["#bulletin", "@bc1"]
    assert len(step.sent(None, "Station 5")) == 2
    assert not house.play(f"07:20 {REPORTS[3]}").sent(topic="digest")


def test_a_busy_battalion_officers_list_of_the_silent_goes_to_the_admin_officer(house):
    house.play("06:30 @bc1 /duty busy")
    step = house.at("07:15")
    assert step.sent("@admin")
    assert not step.sent("@bc1")


def test_a_report_just_before_the_round_counts_and_last_evenings_does_not(house):
    house.play(f"19:00 {REPORTS[0]}")
    house.on("2026-03-03").play(f"06:55 {REPORTS[1]}", "07:00")
    assert sorted(message.to for message in house.at("07:05").sent()) == ["#station-1", "#station-4", "#station-5"]


def test_yesterdays_reports_do_not_count_today(house):
    house.play(*(f"07:01 {report}" for report in REPORTS))
    step = house.on("2026-03-03").at("07:15")
    assert len(step.sent("#station-2")) == 2
    assert len(step.sent(topic="digest")) == 1


def test_a_report_that_changes_nothing_does_not_trouble_the_battalion_officer(house):
    assert not house.play(f"07:01 {REPORTS[0]}").sent("@bc1")


def test_a_report_at_noon_that_takes_a_unit_out_is_told_to_the_battalion_officer(house):
    house.at("11:00")
    assert house.play("12:00 @crew1 /maan Wagon 1 available, all others unavailable").sent("@bc1", "Medic 1")


def test_a_department_with_no_round_still_takes_a_report_and_announces_nothing():
    house = Firehouse("woodlands")
    step = house.play("07:01 @crew1 /maan Engine 101 available, all others unavailable")
    assert house.status("Tower 101") == "unstaffed"
    assert not step.sent(topic="digest")


@pytest.mark.parametrize(
    "words",
    [
        "This is Smith. Wagon 4 and Medic 4-2 are available, all others unavailable",
        "This is Smith Wagon 4, Medic 4-2 are available, all others unavailable",
        "Medic 4 is unavailable at Station 4, all others available",
    ],
)
def test_no_unit_is_swallowed_by_the_introduction(house, words):
    house.play(f"07:01 @crew4 /maan {words}")
    assert [house.status(name) for name in ("Wagon 4", "Medic 4", "Medic 4-2")] == [
        "available",
        "unstaffed",
        "available",
    ]


def test_a_report_may_mention_a_breakdown(house):
    house.play("06:10 @crew2 /oos Truck 2 pump 2 days")
    house.play("07:01 @crew2 /maan Ladder 2 is available and Truck 2 is mechanically out of service")
    assert (house.status("Ladder 2"), house.until("Truck 2")) == ("available", "03-04 06:10")


def test_a_station_whose_name_has_a_space_can_report():
    house = Firehouse(
        "winchester",
        stations="station,lat,lon\nHQ,39.0,-78.0\nNorth End,39.1,-78.0",
        units="unit,type,station\nEngine 1,engine,HQ\nEngine 2,engine,North End",
        people="handle,roles,slack_id\ndispatch,dispatcher supervisor battalion-chief,U0DISPATCH",
    )
    (question,) = house.at("07:00").sent("#station-north-end")
    assert house.press("dispatch", question, question.buttons[0].label).ok
    house.play("07:01 @dispatch /maan Station North End, Engine 2 is unavailable")
    assert house.status("Engine 2") == "unstaffed"
