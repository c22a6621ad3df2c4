"""The columns of a dispatch log, and the headers that they go by."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from policies.checks.findings import choose_from, quoted, some
from storage.folder.headers import key
from storage.folder.sheets import MEGABYTE, BadSheet, Columns, Sheet, read_sheet

LARGEST_LOG = 200 * MEGABYTE
REQUIRED = ("incident", "unit", "dispatched", "available")


def _times(*words: str) -> tuple[str, ...]:
    forms = ("{}", "{} time", "{} at", "{} timestamp", "{} date time", "{} dttm", "time {}", "unit {}", "unit {} time")
    return tuple(form.format(word) for word in words for form in forms)


def _numbers(*words: str) -> tuple[str, ...]:
    return tuple(f"{word} {tail}" for word in words for tail in ("", "number", "no", "num", "id"))


HEADERS = {
    "incident": _numbers("incident", "call", "event", "run", "cad"),
    "unit": (*_numbers("unit", "apparatus"), "unit name", "call sign"),
    "dispatched": _times("dispatched", "dispatch", "assigned"),
    "available": _times("available", "in service", "back in service", "cleared", "clear"),
    "hospital": ("hospital", *_times("at hospital", "hospital", "arrived hospital")),
    "type": ("type", "call type", "incident type", "event type", "nature", "problem"),
    "box": (*_numbers("box"), "box area"),
    "location": ("location", "address"),
    "alarm": ("alarm", "alarms", "alarm level", "number of alarms"),
    "lat": ("lat", "latitude", "incident latitude", "y"),
    "lon": ("lon", "longitude", "long", "lng", "incident longitude", "x"),
    "position": ("position", "coordinates", "lat lon", "lat long", "lat lng", "point", "case location", "geometry"),
    "enroute": _times("enroute", "responding", "response"),
    "on_scene": _times("on scene", "arrived", "arrival", "at scene"),
    "date": ("date", "call date", "incident date", "dispatch date"),
}


def chosen_headers(options: Iterable[str]) -> dict[str, str]:
    """From `--column unit="Unit ID"` and the like. It raises ValueError, with the fix."""
    chosen = {}
    for option in options:
        written, _, header = (part.strip() for part in option.partition("="))
        column = written.casefold()
        if not header:
            raise ValueError(f'{quoted(option)} needs a column and a header, such as: --column unit="Unit ID"')
        if column not in HEADERS:
            raise ValueError(f"A log has no column {quoted(written)}. {choose_from(column, HEADERS)}")
        if column in chosen:
            raise ValueError(f"The column {quoted(column)} is named twice. Give it one header.")
        chosen[column] = header.strip("\"'“”")
    return chosen


def read_table(path: Path, chosen: Mapping[str, str]) -> Sheet:
    """Raises `BadSheet`."""
    taken = {key(header) for header in chosen.values()}
    usual = {column: [header for header in headers if key(header) not in taken] for column, headers in HEADERS.items()}
    columns = usual | {column: [header] for column, header in chosen.items()}
    try:
        sheet = read_sheet(path, columns, REQUIRED, max_bytes=LARGEST_LOG)
    except BadSheet:
        # An export is not renamed, as a roster would be: the fix for a missing column is an option.
        if found := _whatever_fits(path, columns):
            _require(found, chosen)
        raise
    _require(sheet, chosen)
    return sheet


def _whatever_fits(path: Path, columns: Columns) -> Sheet | None:
    try:
        return read_sheet(path, columns, (), max_bytes=LARGEST_LOG)
    except BadSheet:
        return None


def _require(sheet: Sheet, chosen: Mapping[str, str]) -> None:
    seen = f"The header has {some(map(quoted, (*sheet.headers.values(), *sheet.ignored)), 20)}."
    for column, header in chosen.items():
        if key(sheet.headers.get(column, "")) != key(header):
            fault = f"There is no column {quoted(header)}. {seen}"
            raise BadSheet(sheet.name, fault, f"Correct --column {column}.", sheet.header_line)
    if missing := [column for column in REQUIRED if column not in sheet.headers]:
        fault = f"There is no column {' or '.join(map(quoted, missing))}. {seen}"
        options = " ".join(f'--column {column}="HEADER"' for column in missing)
        raise BadSheet(sheet.name, fault, f"Say which holds it: {options}", sheet.header_line)
