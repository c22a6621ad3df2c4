"""Stations as people type them: 9, station 9, sta. 09, #station-9, or by name."""

import re

from commands.shift import Refusal, Shift
from policies.wording import listed

_PREFIX = r"#?(?:(?:station|stn|sta|company|co)\b[ .#-]*|(?:station|stn|sta)(?=\d))?"


def find_station(shift: Shift, text: str) -> str | None:
    whole = text.casefold().strip(" .,;:!")
    bare = re.sub(f"^{_PREFIX}", "", whole)
    stations = shift.department.stations.values()
    for fits in (
        [s.id for s in stations if s.id.casefold() in (whole, bare) or s.channel == whole],
        [s.id for s in stations if bare and s.id.casefold().lstrip("0") == bare.lstrip("0")],
        [s.id for s in stations if s.name and s.name.casefold() in (whole, bare)],
    ):
        if fits:
            return fits[0] if len(fits) == 1 else None
    return None


def read_station(shift: Shift, text: str) -> str:
    if (station := find_station(shift, text)) is not None:
        return station
    known = shift.department.own_stations
    some = listed(known) if len(known) <= 20 else ", ".join(known[:20]) + " …"
    raise Refusal("units.no_station", text=text.strip(" ."), stations=some)
