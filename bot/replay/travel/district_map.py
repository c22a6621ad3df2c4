"""The map of who gains and who loses: each station's district, shaded by the change in its travel time."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from bot.replay.travel.times import ServiceTravel
from policies.department import Department
from policies.geography import Point

WIDTH = 1000
DEEPEST_AT_LEAST = 10  # seconds for the deepest shade, so that a trifle never looks alarming
CORNERS = 24


@dataclass(frozen=True, slots=True)
class District:
    station: str
    x: float
    y: float
    outline: str  # as SVG takes a polygon's points
    change: float | None  # None: it had too few calls
    depth: float  # of its shade, from 0 to 1
    clear: bool  # the change is more than chance would give


@dataclass(frozen=True, slots=True)
class DistrictMap:
    districts: list[District]
    width: float
    height: float
    lettering: float


def district_map(department: Department, travel: ServiceTravel) -> DistrictMap:
    stations = {station: department.plane.stations[station] for station in department.own_stations}
    spacing = department.plane.spacing_km() or 1
    outlines = {station: _outline(at, stations.values(), 1.3 * spacing) for station, at in stations.items()}
    corners = [corner for outline in outlines.values() for corner in outline]
    west, north = min(corner.real for corner in corners), max(corner.imag for corner in corners)
    across, down = max(c.real for c in corners) - west, north - min(c.imag for c in corners)
    scale = WIDTH / max(across, down)
    deepest = max([DEEPEST_AT_LEAST, *(abs(times.change or 0) for times in travel.districts.values())])

    def drawn(point: Point) -> tuple[float, float]:
        return round((point.real - west) * scale, 1), round((north - point.imag) * scale, 1)

    def district(station: str) -> District:
        times = travel.districts.get(station)
        change, between = (times.change, times.change_between) if times else (None, None)
        outline = " ".join("{},{}".format(*drawn(corner)) for corner in outlines[station])
        clear = between is not None and not between[0] <= 0 <= between[1]
        middle = (stations[station] + _centre(outlines[station])) / 2  # a station may stand at its district's edge
        return District(station, *drawn(middle), outline, change, abs(change or 0) / deepest, clear)

    lettering = min(36, spacing * scale / 3.6)
    return DistrictMap([district(station) for station in stations], across * scale, down * scale, lettering)


def _outline(station: Point, everyone: Iterable[Point], reach_km: float) -> list[Point]:
    """A disc round the station, less whatever is nearer to another."""
    turns = (2 * math.pi * corner / CORNERS for corner in range(CORNERS))
    outline = [station + reach_km * complex(math.cos(turn), math.sin(turn)) for turn in turns]
    for other in everyone:
        if 0 < abs(other - station) < 2 * reach_km:
            outline = _nearer(outline, station, other)
    return outline


def _centre(outline: list[Point]) -> Point:
    edges = [(abs(end - start), (start + end) / 2) for start, end in pairwise((*outline, outline[0]))]
    return sum(length * middle for length, middle in edges) / sum(length for length, _ in edges)


def _nearer(outline: list[Point], station: Point, other: Point) -> list[Point]:
    def lead(point: Point) -> float:
        return abs(point - other) ** 2 - abs(point - station) ** 2

    kept = []
    for start, end in pairwise((*outline, outline[0])):
        if lead(start) >= 0:
            kept.append(start)
        if lead(start) * lead(end) < 0:
            kept.append(start + (end - start) * lead(start) / (lead(start) - lead(end)))
    return kept
