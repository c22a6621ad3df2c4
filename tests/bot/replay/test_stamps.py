from datetime import UTC, date, datetime, time

import pytest

from bot.replay.stamps import Order, read_stamp

AFTERNOON = datetime(2026, 3, 2, 14, 5)
LOCAL = [
    "2026-03-02 14:05",
    "2026-03-02T14:05:00.000",
    "2026/3/2 2:05 PM",
    "2026.03.02 14.05",
    "2026-03-02 1405",
    "20260302 140500",
    "20260302T1405",
    "20260302140500",
    "3/2/26 14:05",
    "03/02/2026 02:05:00 PM",
    "3-2-2026 2:05p",
    "3/2/2026, 2:05\u202fp.m.",
    "2 Mar 2026 14:05",
    "02-MAR-26 14:05:00",
    "02-MAR-26 02.05.00.000000 PM",
    "02MAR2026:14:05:00",
    "March 2, 2026 at 2:05pm",
    "Mar. 2nd 2026 1405 hrs",
    "Monday, March 2, 2026 2:05 PM",
    "Mon Mar  2 14:05:00 2026",
    "2026 Mar 02 02:05:00 PM",
    "46083.586805556",
    "46083,586805556",
]
ZONED = [
    "2026-03-02T14:05:00Z",
    "2026-03-02 14:05:00 UTC",
    "2026-03-02T09:05:00-05:00",
    "2026-03-02 06:05 PST",
    "Mon, 02 Mar 2026 15:05:00 +0100",
    "2026-03-02 19:35 GMT+5:30",
    "1772460300",
    "1772460300000",
]


@pytest.mark.parametrize("text", LOCAL)
def test_the_usual_spellings_are_one_local_time(text):
    assert read_stamp(text, Order.MONTH_FIRST) == AFTERNOON


@pytest.mark.parametrize("text", ZONED)
def test_a_zone_or_an_offset_is_kept(text):
    assert read_stamp(text, Order.MONTH_FIRST) == AFTERNOON.replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("cell", "read"),
    [
        ("02.03.2026 14:05", AFTERNOON),
        ("2026-03-02 14:05", AFTERNOON),
        ("2/3/2026 12:10 AM", datetime(2026, 3, 2, 0, 10)),
        ("2/3/2026 12 PM", datetime(2026, 3, 2, 12)),
        ("2/3/2026 24:00", datetime(2026, 3, 3)),
        ("2/3/2026", date(2026, 3, 2)),
        ("1405", time(14, 5)),
        (datetime(2026, 3, 2, 14, 4, 59, 999_000), AFTERNOON),
        (date(2026, 3, 2), datetime(2026, 3, 2)),
    ],
)
def test_it_reads_day_first_dates_midnight_and_a_workbook_s_own_values(cell, read):
    assert read_stamp(cell, Order.DAY_FIRST) == read


@pytest.mark.parametrize(
    "text",
    ["13/02/2026 14:05", "2026-02-30 14:05", "2026-03-02 25:00", "1900-01-01 00:00", "NULL", "March 2 14:05", "7"],
)
def test_nothing_is_swapped_or_filled_in_to_make_a_value_fit(text):
    assert read_stamp(text, Order.MONTH_FIRST) is None
