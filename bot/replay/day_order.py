"""Whether a log writes the day or the month first. One date that can only be read one way settles them all."""

from bot.replay.stamps import Order, numbers_of
from policies.checks.findings import quoted
from storage.folder.sheets import BadSheet, Sheet

DATED = ("date", "dispatched", "available")
FLAGS = "Add --month-first or --day-first."


class Ambiguous(BadSheet):
    """Every date could be read either way."""


def order_of(sheet: Sheet) -> Order:
    """Raises `Ambiguous`, or `BadSheet` where the dates disagree."""
    dates: dict[tuple[int, int, str], tuple[int, str]] = {}
    for row in sheet.rows:
        for column in DATED:
            if numbers := numbers_of(row[column]):
                dates.setdefault(numbers, (row.line, row.text(column)))
    short = [date for date in dates if len(date[2]) == 2]
    if len({year for _, _, year in short}) > len({first for first, _, _ in short}):
        line, text = dates[short[0]]
        fault = f"Dates such as {quoted(text)} may have the year first or last."
        raise BadSheet(sheet.name, fault, f"Save the log with four-digit years. If the year is last: {FLAGS}", line)
    day_first = next((dates[date] for date in dates if date[0] > 12 >= date[1]), None)
    month_first = next((dates[date] for date in dates if date[1] > 12 >= date[0]), None)
    if day_first and month_first:
        fault = f"{quoted(day_first[1])} has the day first, but {quoted(month_first[1])} on line {month_first[0]} has"
        raise BadSheet(
            sheet.name, f"{fault} the month first.", f"{FLAGS} Dates that do not fit are skipped.", day_first[0]
        )
    if day_first:
        return Order.DAY_FIRST
    if not month_first and (either := next((dates[date] for date in dates if date[0] != date[1]), None)):
        fault = f"The dates are ambiguous: {quoted(either[1])} could have the month or the day first."
        raise Ambiguous(sheet.name, fault, FLAGS, either[0])
    return Order.MONTH_FIRST
