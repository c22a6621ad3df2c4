"""Distances and neighbours from coordinates."""

import math
from collections.abc import Iterable
from statistics import median

from policies.roster import Station

EARTH_KM = 6371.0
KM_PER_DEGREE = math.radians(EARTH_KM)

Point = complex  # km east and km north, so that `abs(one - other)` is a distance


class Plane:
    """A flat map round a department's stations, which is exact enough at the size of a county."""

    def __init__(self, stations: Iterable[Station]) -> None:
        located = {s.id: (s.lat, s.lon) for s in stations if s.lat is not None and s.lon is not None}
        self._lat, self._lon = next(iter(located.values()), (0.0, 0.0))
        self._shrink = math.cos(math.radians(self._lat))
        self.stations = {station: self.point(*position) for station, position in located.items()}

    def point(self, lat: float, lon: float) -> Point:
        return KM_PER_DEGREE * complex((lon - self._lon) * self._shrink, lat - self._lat)

    def spacing_km(self) -> float:
        """The usual distance from a station to the nearest other."""
        points = set(self.stations.values())
        return median(min((abs(p - other) for other in points if other != p), default=0.0) for p in points)


def distance_km(one: Station, other: Station) -> float | None:
    """The great-circle distance, or None where a station has no coordinates."""
    if one.lat is None or one.lon is None or other.lat is None or other.lon is None:
        return None
    north, east = math.radians(other.lat - one.lat), math.radians(other.lon - one.lon)
    shrink = math.cos(math.radians(one.lat)) * math.cos(math.radians(other.lat))
    return 2 * EARTH_KM * math.asin(math.sqrt(math.sin(north / 2) ** 2 + shrink * math.sin(east / 2) ** 2))


def gabriel_graph(stations: Iterable[Station]) -> dict[str, frozenset[str]]:
    """Two stations are neighbours unless a third lies inside the circle that has them at opposite ends."""
    everyone = list(stations)
    located = [(s.id, s.lon, s.lat) for s in everyone if s.lat is not None and s.lon is not None]
    shrink = math.cos(math.radians(sum(lat for _, _, lat in located) / len(located))) if located else 1.0
    points = [(name, lon * shrink, lat) for name, lon, lat in located]
    graph: dict[str, set[str]] = {station.id: set() for station in everyone}
    for name, x, y in points:
        # Seen from here, a third station inside the circle is nearer than the far end, so nearest first finds it soon.
        around = sorted(((px - x) ** 2 + (py - y) ** 2, other, px - x, py - y) for other, px, py in points)
        for _, other, dx, dy in around:
            if other > name and not any(tx * (tx - dx) + ty * (ty - dy) < -1e-12 for _, _, tx, ty in around):
                graph[name].add(other)
                graph[other].add(name)
    return {name: frozenset(neighbours) for name, neighbours in graph.items()}
