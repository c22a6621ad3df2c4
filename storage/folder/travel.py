"""travel.csv: drive times that are known better than the coordinates tell them."""

import re

from policies.checks.findings import Severity
from storage.folder.cells import BadCell, folded
from storage.folder.entries import Layout, Roster
from storage.folder.station_ids import StationIds

TRAVEL = Layout(
    "travel.csv",
    {
        "from": "from station, origin",
        "to": "to station, destination",
        "minutes": "min, mins, drive minutes, travel minutes, drive time, travel time, time",
    },
    required=("from", "to", "minutes"),
    max_rows=250_000,
    optional=True,
)
_LONGEST_DRIVE = 24 * 60


def read_travel(roster: Roster, stations: StationIds) -> dict[tuple[str, str], float]:
    travel: dict[tuple[str, str], float] = {}
    for entry in roster.entries:
        origin, to = (entry.need(end, stations.one, Severity.LEFT_OUT) for end in ("from", "to"))
        minutes = entry.need("minutes", _minutes)
        if origin and to and origin != to and minutes is not None:
            first = roster.earlier((origin, to), entry.line, f"{minutes:g} minutes")
            if travel.setdefault((origin, to), minutes) != minutes:
                entry.report(f"The drive from {origin} to {to} is also given as {first}.", "Keep one of the rows.")
    return travel


def _minutes(text: str) -> float:
    found = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?(?:m|mins?|minutes?)?", folded(text))
    if not found or (minutes := float(found[1].replace(",", "."))) > _LONGEST_DRIVE:
        raise BadCell("is not a drive time", "Write minutes, such as 7 or 7.5.")
    return minutes
