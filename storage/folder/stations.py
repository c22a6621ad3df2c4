"""stations.csv."""

import re
from dataclasses import replace

from policies.checks.findings import Severity, quoted
from policies.roster import Station
from storage.folder.cells import BadCell, degrees, folded, keyword, plain_number, yes_or_no
from storage.folder.entries import Entry, Layout, Roster, nameable
from storage.folder.station_ids import StationIds, station_id, station_key

STATIONS = Layout(
    "stations.csv",
    {
        "station": "station number, station no, station num, station id, sta, stn, firehouse, number, id",
        "name": "station name",
        "lat": "latitude",
        "lon": "longitude, long, lng",
        "staffing": "staffed, staffing type",
        "hydrants": "hydrant, hydranted, has hydrants",
        "adjacent": "adjacent stations, adjacent to, neighbours, neighbors",
        "card": "run card, running order, next due",
        "agency": "mutual aid agency",
        "channel": "slack channel",
        "calls_per_year": "calls a year, annual calls, yearly calls, runs per year, call volume",
        "post_calls": "post call, calls posted",
    },
    required=("station",),
    max_rows=5_000,
    newer=("calls_per_year", "post_calls"),
)
_VOLUNTEER = {False: "career, paid, full time, c", True: "volunteer, volunteers, vol, paid on call, v"}


def read_stations(roster: Roster) -> dict[str, Station]:
    listed: list[tuple[Entry, Station]] = []
    for entry in roster.entries:
        station = _station(entry)
        if not station.id:
            continue
        if first := roster.earlier(station_key(station.id), entry.line, f"Station {station.id}"):
            fault = f"station {quoted(entry.row.text('station'))} is a duplicate of {first}."
            entry.report(fault, "Give each station one row and its own number.")
        else:
            listed.append((entry, station))
            roster.lines[station.id] = entry.line
    if listed and all(station.agency for _, station in listed):
        fault = "Every station has an agency, which marks it as a mutual-aid partner's, so none would be covered."
        listed[0][0].report(fault, "Leave agency blank for your own stations.")
    ids = StationIds([station for _, station in listed], roster.file)
    return {
        station.id: replace(station, adjacent=_others(entry, "adjacent", ids), card=_others(entry, "card", ids))
        for entry, station in listed
    }


def _station(entry: Entry) -> Station:
    number = station_id(entry.need("station", nameable) or "")
    lat, lon = _position(entry)
    return Station(
        id=number,
        channel=entry.get("channel", _channel) or "#station-" + re.sub(r"[^\w-]+", "-", folded(number)).strip("-"),
        name=entry.text("name"),
        lat=lat,
        lon=lon,
        volunteer=bool(entry.get("staffing", lambda text: keyword(text, _VOLUNTEER))),
        hydrants=entry.get("hydrants", yes_or_no) is not False,
        agency=entry.text("agency"),
        calls_per_year=entry.get("calls_per_year", _call_count, Severity.LEFT_OUT),
        post_calls=bool(entry.get("post_calls", yes_or_no, Severity.UNREAD)),
    )


def _position(entry: Entry) -> tuple[float | None, float | None]:
    lat, lon = entry.get("lat", degrees), entry.get("lon", degrees)
    if entry.is_blank("lat") != entry.is_blank("lon"):
        entry.report("Only one of lat and lon is given.", "Fill in both, each in its own column, or neither.")
    if lat is None or lon is None:
        return None, None
    # South of 60 degrees there is only Antarctica, and a longitude of the Americas lands there.
    if not -60 <= lat <= 90:
        entry.report("lat and lon look swapped.", "Latitude goes under lat: 39.21, with -76.72 under lon.")
    elif lat == lon == 0:
        entry.report("lat and lon are both 0, which is at sea.", "Fill them in, or leave both blank.")
    else:
        return lat, lon
    return None, None


def _call_count(text: str) -> int:
    """1200 from "1,200", "1.200", "1 200" or "1200.4"."""
    found = re.fullmatch(r"([1-9]\d{0,2}(?:[,. ']\d{3}){1,2}|\d{1,7})(?:[.,]\d+)?", plain_number(text))
    if not found:
        raise BadCell("is not a number of calls", "Write a whole number, such as 1200, or leave it blank.")
    return int(re.sub(r"\D", "", found[1]))


def _channel(text: str) -> str:
    name = folded(text).removeprefix("#").strip()
    if not re.fullmatch(r"[\w-]{1,80}", name):
        raise BadCell("is not a Slack channel's name", "Use letters, digits and hyphens, such as #station-1.")
    return f"#{name}"


def _others(entry: Entry, column: str, ids: StationIds) -> tuple[str, ...]:
    found = {text: ids.find(text) for text in entry.get(column, ids.split) or ()}
    for text in (text for text, station in found.items() if station is None):
        fault = f"{column} names station {quoted(text)}, which {ids.absent}."
        entry.report(fault, "Take it out of the list, or give that station a row.", Severity.LEFT_OUT)
    return tuple(dict.fromkeys(station for station in found.values() if station))
