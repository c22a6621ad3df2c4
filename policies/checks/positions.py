"""Stations whose coordinates put them far from all the others."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from statistics import median

from policies.checks.findings import Finding, Severity
from policies.geography import distance_km
from policies.roster import Station

_FAR_KM = 300


def misplaced(stations: Iterable[Station]) -> Iterator[Finding]:
    located = [(s, s.lat, s.lon) for s in stations if s.lat is not None and s.lon is not None]
    if len(located) < 3:
        return
    middle = Station("", "", lat=median(lat for _, lat, _ in located), lon=median(lon for _, _, lon in located))

    def km(lat: float, lon: float) -> float:
        return distance_km(middle, replace(middle, lat=lat, lon=lon)) or 0

    for station, lat, lon in located:
        if km(lat, lon) <= _FAR_KM:
            continue
        subject, far = ("stations", station.id), f"Station {station.id} is {km(lat, lon):,.0f} km from the others"
        if km(lon, lat) <= _FAR_KM:
            yield Finding(subject, f"{far}: lat and lon look swapped.", "Swap them.", Severity.FATAL)
        elif signed := [(y, x) for y, x in ((lat, -lon), (-lat, lon)) if km(y, x) <= _FAR_KM]:
            fix = "Write lat {} and lon {}.".format(*signed[0])
            yield Finding(subject, f"{far}: a minus sign looks wrong.", fix, Severity.FATAL)
        else:
            yield Finding(subject, f"{far}.", "Check its lat and lon.")
