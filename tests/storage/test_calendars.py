from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from storage.calendars import BadCalendar, tours_in
from tests.shift_work import calendar

ZONE, NOW = ZoneInfo("America/Chicago"), datetime(2026, 3, 2, 12, tzinfo=UTC)
TOUR = "DTSTART;TZID=America/Chicago:20260302T070000 DTEND;TZID=America/Chicago:20260303T070000"


def tours(text, encoding="utf-8"):
    found = tours_in(text.encode(encoding), ZONE, NOW, NOW)
    return [" to ".join(f"{at.astimezone(ZONE):%d %H%M}" for at in (tour.start, tour.end)) for tour in found]


def test_repeats_exceptions_trades_and_cancellations():
    def on(day, name="RECURRENCE-ID", hour="07"):
        return f"{name};TZID=America/Chicago:202603{day}T{hour}0000"

    text = calendar(
        f"UID:a {TOUR} RRULE:FREQ=DAILY;INTERVAL=3;COUNT=5 {on('05', 'EXDATE')}",
        f"UID:a {on('11')} {on('12', 'DTSTART')} {on('12', 'DTEND', '19')}",
        f"UID:a {on('14')} {on('14', 'DTSTART')} {on('15', 'DTEND')} STATUS:CANCELLED",
        f"{on('20', 'DTSTART')} DURATION:PT1H STATUS:CANCELLED",
    )
    assert tours(text) == ["02 0700 to 03 0700", "08 0700 to 09 0700", "12 0700 to 12 1900"]


@pytest.mark.parametrize("start", ["DTSTART;TZID=America/Chicago:{}T070000", "DTSTART:{}T070000"])
def test_a_repeating_tour_keeps_its_local_hours_over_the_change_of_the_clocks(start):
    event = f"{start.format('20260301')} {start.format('20260302').replace('START', 'END')}"
    assert tours(calendar(f"{event} RRULE:FREQ=DAILY;INTERVAL=6;COUNT=3")) == [
        "01 0700 to 02 0700",
        "07 0700 to 08 0700",
        "13 0700 to 14 0700",
    ]


@pytest.mark.parametrize(
    "events",
    [
        [TOUR.replace("America/Chicago", "WINDOWS")],
        [f"{TOUR} RRULE:FREQ=DAILY;INTERVAL=3;UNTIL=20260304"],
        [TOUR, "DTSTART:20260310T120000Z DURATION:PT1H STATUS:Canceled"],
        [f"{TOUR} RRULE:FREQ=DAILY;COUNT=2 EXDATE:20260303T130000Z"],
        [
            f"UID:a {TOUR} RRULE:FREQ=DAILY;COUNT=2",
            "UID:a RECURRENCE-ID:20260303T130000Z DTSTART:20260303T130000Z DURATION:P1D STATUS:CANCELLED",
        ],
    ],
)
def test_what_scheduling_programs_write(events):
    assert tours(calendar(*events).replace("WINDOWS", "Central Standard Time")) == ["02 0700 to 03 0700"]


def test_a_whole_day_is_the_departments():
    assert tours(calendar("DTSTART;VALUE=DATE:20260304")) == ["04 0000 to 05 0000"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_people_save_it(encoding):
    text = calendar(f"{TOUR} SUMMARY:Relève").replace("\r\n", "\n") + "\n"
    assert tours(text, encoding) == ["02 0700 to 03 0700"]


@pytest.mark.parametrize(
    "text",
    ["", "<html>", calendar(TOUR)[:-20], calendar("DTSTART:soon"), calendar(f"{TOUR} RRULE:FREQ=SECONDLY")],
    ids=["empty", "a web page", "half", "no date", "endless"],
)
def test_what_is_no_calendar_is_not_taken_for_an_empty_one(text, monkeypatch):
    monkeypatch.setattr("storage.calendars.MOST_EVENTS", 100)
    with pytest.raises(BadCalendar):
        tours(text)


@pytest.mark.parametrize(
    "odd",
    [
        "CREATED:00001231T000000Z",
        "BEGIN:VALARM ACTION:DISPLAY TRIGGER:-PT15M DURATION:PT5M UID:alarm END:VALARM",
        "DESCRIPTION:one two",
        "GEO: URL: PRIORITY:high",
        "STATUS:APPROVED",
        "RRULE:FREQ=DAILY;COUNT=1;",
    ],
)
def test_an_oddity_that_does_not_bear_on_the_time_spoils_nothing(odd):
    assert tours(calendar(f"{TOUR} {odd}")) == ["02 0700 to 03 0700"]


@pytest.mark.parametrize("cancelled", ["STATUS:CANCELLED RRULE:FREQ=DAILY", "STATUS:CONFIRMED SUMMARY:Canceled:Tour"])
def test_a_cancelled_series_and_outlooks_cancelled_meeting_do_not_count(cancelled):
    assert tours(calendar(f"{TOUR} {cancelled}")) == []


def test_a_list_of_dates_adds_to_the_first_and_may_be_folded():
    text = calendar(f"{TOUR} RDATE;TZID=America/Chicago:20260305T070000").replace("20260305", "2026\r\n 0305")
    assert tours(text) == ["02 0700 to 03 0700", "05 0700 to 06 0700"]


def test_two_calendars_in_one_file_are_both_read():
    assert tours(calendar(TOUR) + calendar("UID:b DTSTART;VALUE=DATE:20260304"))[1:] == ["04 0000 to 05 0000"]
