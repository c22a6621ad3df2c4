"""Stations as people type them: 9, station 9, sta. 09, #station-9, or by name."""

import re

from commands.change import Change, Refusal
from policies.wording import listed

_PREFIX = r"#?(?:(?:station|stn|sta|company|co)\b[ .#-]*|(?:station|stn|sta)(?=\d))?"


def find_station(change: Change, text: str) -> str | None:
    whole = text.casefold().strip(" .,;:!")
    bare = re.sub(f"^{_PREFIX}", "", whole)
    stations = change.department.stations.values()
    for fits in (
        [s.id for s in stations if s.id.casefold() in (whole, bare) or s.channel == whole],
        [s.id for s in stations if s.id == change.department.station_numbered(bare)],
        [s.id for s in stations if s.name and s.name.casefold() in (whole, bare)],
    ):
        if fits:
            return fits[0] if len(fits) == 1 else None
    return None


def read_station(change: Change, text: str) -> str:
    if (station := find_station(change, text)) is not None:
        return station
    known = change.department.own_stations
    some = listed(known) if len(known) <= 20 else ", ".join(known[:20]) + " …"
    raise Refusal("units.no_station", text=text.strip(" ."), stations=some)


def read_stations(change: Change, text: str) -> tuple[list[str], str]:
    """One station or a list, and the text after it. A list has an "and": the 2 of "3, 2 members needed" is none."""
    one = station_pattern(change)
    if several := re.match(rf"{one}(?:, {one})*,? (?:and|&) (?:station )?{one}", text, re.I):
        names = re.split(r",? (?:and|&) (?:station )?|, ", several[0], flags=re.I)
        if all(find_station(change, name) for name in names):
            return list(dict.fromkeys(read_station(change, name) for name in names)), text[several.end() :]
    name = first[0] if (first := re.match(one, text, re.I)) else text
    return [read_station(change, name)], text[len(name) :]


def station_pattern(change: Change) -> str:
    """What can follow the word "station" in a longer text: a name of several words from the roster, or one word."""
    spaced = sorted((station for station in change.department.stations if " " in station), key=len, reverse=True)
    return "(" + "|".join((*(re.escape(station) + r"\b" for station in spaced), r"[\w-]+")) + ")"
