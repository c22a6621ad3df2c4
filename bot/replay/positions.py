"""Where a log's row says that its call was: in two columns, or in one that holds both."""

import re
from contextlib import suppress

from policies.geography import Plane, Point
from storage.folder.cells import BadCell, degrees
from storage.folder.sheets import Row, Sheet

FURTHEST_KM = 150  # from every station. Beyond it lie 0,0 for "unknown", lost minus signs and other grids
_DECIMAL = r"[-+−]?\d{1,3}[.,]\d+ ?°? ?[NSEWnsew]?"
_PAIR = re.compile(rf"(?<![\d.])({_DECIMAL})[,;/ ]+({_DECIMAL})(?![\d.])")


def has_coordinates(sheet: Sheet) -> bool:
    return any(map(_written, sheet.rows))


def point_of(row: Row, plane: Plane) -> Point | None:
    """Either number may come first, as it does in "POINT (-76.72 39.21)": only one order lies near the stations."""
    if written := _written(row):
        with suppress(BadCell):
            first, second = map(degrees, written)
            for point in (plane.point(first, second), plane.point(second, first)):
                if any(abs(point - station) < FURTHEST_KM for station in plane.stations.values()):
                    return point
    return None


def _written(row: Row) -> tuple[str, str] | None:
    if row["lat"] != "" and row["lon"] != "":
        return row.text("lat"), row.text("lon")
    pair = _PAIR.search(row.text("position")[:300]) or _PAIR.search(row.text("location")[:300])
    return (pair[1].strip(), pair[2].strip()) if pair else None
