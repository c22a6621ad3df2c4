"""What is nearly a time, a list or a swap is read rightly, or asked about. It is never half read in silence."""

import pytest

from tests.firehouse import Firehouse


def sent(template, *commands, by="dispatch"):
    house = Firehouse(template)
    *_, last = (house.at(f"14:00 @{by} {command}") for command in commands)
    return house, last


def out(house):
    return {name for name, unit in house.state["units"].items() if unit["status"] == "out"}


@pytest.mark.parametrize(
    ("typed", "until"),
    [
        ("pump 2 and a half hours", "03-02 16:30"),
        ("pump two and a half hours", "03-02 16:30"),
        ("pump forty five minutes", "03-02 14:45"),
        ("pump twenty-five min", "03-02 14:25"),
        ("pump 1600 hrs", "03-02 16:00"),
        ("pump failed 20 min ago, 2h", "03-02 16:00"),
        ("quarter of an hour", "03-02 14:15"),
        ("2 hour inspection", "03-02 16:00"),
    ],
)
def test_a_time_is_read_whole(typed, until):
    house, _ = sent("carroll", f"/oos E31 {typed}")
    assert out(house) == {"Engine 31"} and house.until("Engine 31") == until


@pytest.mark.parametrize(
    "typed",
    [
        *("pump 1:30 hrs", "work order 1015-1130 2h"),
        *("pump failed 20 min ago", "due for 500 hour service", "at shop call 555-1212"),
    ],
)
def test_what_only_looks_like_a_time_leaves_a_breakdown_with_no_estimate(typed):
    house, _ = sent("carroll", f"/oos E31 {typed}")
    unit = house.unit("Engine 31")
    assert (unit["status"], unit["until"], unit["reason"]) == ("out", None, typed)


@pytest.mark.parametrize(
    ("typed", "window"),
    [
        ("3-5pm", "1500-1700"),
        ("3:30-5pm", "1530-1700"),
        ("10-2am", "2200-0200"),
        ("11-1pm tomorrow", "Tue 1100-1300"),
        ("at 1500 for 2h", "1500-1700"),
        ("day after tomorrow 0900-1200", "Wed 0900-1200"),
    ],
)
def test_a_booking_waits_for_its_hours(typed, window):
    house, step = sent("carroll", f"/oos E31 training {typed}")
    assert step.says(f"service {window}:") and not out(house)


@pytest.mark.parametrize("typed", ["training tomorrow", "training at 1500", "32 2h"])
def test_a_booking_with_no_hours_and_a_doubtful_list_are_refused(typed):
    assert sent("carroll", f"/oos E31 {typed}")[1].refused()


@pytest.mark.parametrize(
    "typed", ["E31 and also M39", "E31 as well as M39", "E31/M39", pytest.param("E31/" * 990 + "M39", id="long")]
)
def test_other_ways_to_list_units_take_them_all(typed):
    assert out(sent("carroll", f"/oos {typed} 2h")[0]) == {"Engine 31", "Medic 39"}


@pytest.mark.parametrize(
    "typed",
    [
        "/oos E31's pump, M39 is covering",
        "/unit E31 committed near M39",
        "/incident working fire at 1 Elm St, M39 is out",
    ],
)
def test_the_sender_hears_of_a_unit_that_was_only_text(typed):
    house, step = sent("carroll", typed)
    assert step.says("No change to Medic 39") and house.unit("Medic 39")["status"] == "available"


@pytest.mark.parametrize(
    "report",
    ["only Wagon 1 available", "Wagon 1 avail, rest unavail", "Wagon 1 available, Medic 1 isn't available"],
)
def test_a_morning_report_in_other_words(report):
    house, _ = sent("winchester", f"/maan {report}", by="crew1")
    assert [house.unit(name)["status"] for name in ("Wagon 1", "Medic 1")] == ["available", "unstaffed"]


@pytest.mark.parametrize("which", ["1800-1900", "meeting"])
def test_cancel_takes_only_the_booking_that_it_names(which):
    booked = ("/oos M1 training 1500-1600", "/oos M1 meeting 1800-1900")
    house, step = sent("winchester", *booked, f"/unit M1 cancel {which}", by="crew1")
    house.at("15:00")
    assert step.says("meeting") and out(house) == {"Medic 1"}


def test_clearing_a_call_into_a_booking_is_read_back_as_that():
    house, _ = sent("winchester", "/oos M1 training 1500-1600", "/unit M1 committed", by="crew1")
    assert house.play("15:10 @crew1 /ins M1").says("out again") and out(house) == {"Medic 1"}


def test_a_trip_is_measured_from_the_start_of_its_window():
    assert out(sent("woodlands", "/unit E101 out-of-district 1330-1445")[0]) == {"Engine 101"}


def test_an_incident_typed_loosely_commits_its_units_and_says_what_it_did_not_do():
    house, step = sent("carroll", "/incident open possible working fire box 3-9 at 10 Main St w/ E31")
    assert step.says("not been paged") and house.unit("Engine 31")["status"] == "committed"
    assert house.at("14:01 @dispatch /incident second alarm 2").refused("/incident 2")


@pytest.mark.parametrize(
    ("typed", "stations"), [("3 and 4 drill", "34"), ("3, 4 and 5: drill", "345"), ("3, 2 needed", "3")]
)
def test_a_company_announcement_reaches_each_station_in_its_list(typed, stations):
    _, step = sent("carroll", f"/page station {typed}")
    assert [message.to for message in step.messages if message.loud] == [f"#station-{each}" for each in stations]


def test_an_answer_to_a_page_may_give_a_time_of_day():
    house, _ = sent("carroll", "/page hazmat spill")
    assert house.play("14:01 @hazmat1 /page coming at 1430").says("ETA 1430")
