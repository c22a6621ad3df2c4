import pytest

from tests.firehouse import Firehouse


@pytest.mark.parametrize(
    ("text", "until", "reason"),
    [
        ("45m", "03-02 09:45", ""),
        ("90 min", "03-02 10:30", ""),
        ("1.5 hours", "03-02 10:30", ""),
        ("1,5h", "03-02 10:30", ""),
        ("1 1/2 hrs", "03-02 10:30", ""),
        ("1h30", "03-02 10:30", ""),
        ("1h30m", "03-02 10:30", ""),
        ("1 hour and 30 minutes", "03-02 10:30", ""),
        ("brakes for about 2 HRS.", "03-02 11:00", "brakes"),
        ("2h brakes", "03-02 11:00", "brakes"),
        ("brakes (2h)", "03-02 11:00", "brakes"),
        ("brakes 2-3 hours", "03-02 12:00", "brakes"),
        ("brakes, back in an hour", "03-02 10:00", "brakes"),
        ("brakes half an hour", "03-02 09:30", "brakes"),
        ("3 days", "03-05 09:00", ""),
        ("2 weeks", "03-16 10:00", ""),
        ("until 1430", "03-02 14:30", ""),
        ("until 1430 hrs", "03-02 14:30", ""),
        ("till 14:30, brakes", "03-02 14:30", "brakes"),
        ("until 2:30 pm", "03-02 14:30", ""),
        ("until 0830", "03-03 08:30", ""),
        ("until 0900", "03-03 09:00", ""),
        ("until 2400", "03-03 00:00", ""),
        ("until noon tomorrow", "03-03 12:00", ""),
        ("until Friday 1600", "03-06 16:00", ""),
        ("until 3/10", "03-10 08:00", ""),
        ("0800-1000", "03-02 10:00", ""),
        ("2200-1000", "03-02 10:00", ""),
        ("5 inch hose burst", None, "5 inch hose burst"),
        ("4WD out, 12V battery", None, "4WD out, 12V battery"),
        ("until further notice", None, "until further notice"),
        ("won’t start", None, "won't start"),
    ],
)
def test_an_estimate_is_read_as_people_write_it(text, until, reason):
    house = Firehouse("howard")
    house.play(f"09:00 @crew1 /oos Squad 1 {text}")
    assert (house.status("Squad 1"), house.until("Squad 1"), house.unit("Squad 1")["reason"]) == ("out", until, reason)


@pytest.mark.parametrize(
    "time",
    ["until 2500", "until 1475", "until 33", "0m", "-5m", "900 days", "1h75", "2500-2600", "9" * 400 + "h"],
)
def test_an_impossible_time_never_becomes_an_estimate(time):
    house = Firehouse("howard")
    step = house.play(f"09:00 @crew1 /oos Squad 1 brakes {time}")
    assert house.status("Squad 1") == "out" and house.until("Squad 1") is None and step.says(time, "How long?")
    assert house.at(f"09:01 @crew1 /oos Tower 2 training {time}").refused(time)


@pytest.mark.parametrize(
    ("window", "day", "start", "until"),
    [
        ("1400-1600", "2026-03-02", "14:00", "03-02 16:00"),
        ("from 14:00 to 16:00", "2026-03-02", "14:00", "03-02 16:00"),
        ("1400 – 1600", "2026-03-02", "14:00", "03-02 16:00"),
        ("2pm-4pm", "2026-03-02", "14:00", "03-02 16:00"),
        ("0600-0800", "2026-03-03", "06:00", "03-03 08:00"),
        ("2200-0200", "2026-03-02", "22:00", "03-03 02:00"),
        ("tomorrow 0900-1200", "2026-03-03", "09:00", "03-03 12:00"),
        ("0900-1200 Thursday", "2026-03-05", "09:00", "03-05 12:00"),
    ],
)
def test_a_window_takes_effect_when_it_starts(window, day, start, until):
    house = Firehouse("howard")
    house.play(f"09:00 @crew1 /oos Squad 1 training {window}")
    hour = int(start[:2])
    house.on(day).at(f"{hour - 1}:59")
    assert house.status("Squad 1") == "available"
    house.at(start)
    assert (house.status("Squad 1"), house.until("Squad 1")) == ("out", until)


def test_a_duration_is_real_time_when_the_clocks_go_back():
    house = Firehouse("howard").on("2026-11-01")
    house.play("00:30 @crew1 /oos Squad 1 3h")
    assert house.unit("Squad 1")["until"] == "2026-11-01T02:30:00-05:00"
