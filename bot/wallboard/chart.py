"""What the map shows. The browser lays it out, since only it knows how much room there is."""

import math
from dataclasses import dataclass

from bot.wallboard.stations import House
from commands.view import View
from policies.board import Destination, Move, MoveKind, TransferStatus
from policies.cover.assignments import first_due
from policies.geography import KM_PER_DEGREE
from policies.unit_names import radio_name

_ARROWS = {
    TransferStatus.ALERTED: "proposed",
    TransferStatus.RESPONDING: "moving",
    TransferStatus.ARRIVED: "moving",
    TransferStatus.RELEASED: "moving",
}


@dataclass(frozen=True, slots=True)
class Pin:
    id: str
    name: str
    x: float  # km east
    y: float  # km south
    look: str
    lacks: tuple[str, ...]
    incident: bool


@dataclass(frozen=True, slots=True)
class Arrow:
    origin: str
    to: str
    look: str  # proposed, moving or standby
    label: str


@dataclass(frozen=True, slots=True)
class Chart:
    pins: tuple[Pin, ...]
    arrows: tuple[Arrow, ...]
    left_off: tuple[str, ...]  # stations with no coordinates


def chart(view: View, houses: list[House]) -> Chart | None:
    """None when there is nothing to draw: fewer than two places."""
    places = {
        h.station.id: (lat, lon)
        for h in houses
        if (lat := h.station.lat) is not None and (lon := h.station.lon) is not None
    }
    if len(set(places.values())) < 2:
        return None
    shrink = math.cos(math.radians(sum(lat for lat, _ in places.values()) / len(places)))
    working = {first_due(view.department, incident.box) for incident in view.board.open_incidents() if incident.major}
    pins = []
    for house in houses:
        station = house.station
        if station.id in places:
            lat, lon = places[station.id]
            x, y = round(lon * shrink * KM_PER_DEGREE, 3), round(-lat * KM_PER_DEGREE, 3)
            pins.append(Pin(station.id, station.name, x, y, house.look, house.lacks, station.id in working))
    arrows = (a for a in _arrows(view) if a.origin != a.to and a.origin in places and a.to in places)
    return Chart(tuple(pins), tuple(arrows), tuple(h.station.id for h in houses if h.station.id not in places))


def _arrows(view: View) -> list[Arrow]:
    board = view.board
    moves = [(move, "proposed") for request in board.pending() for move in request.moves]
    moves += [(transfer.move, _ARROWS[transfer.status]) for transfer in board.open_transfers()]
    arrows = [Arrow(m.origin, m.to, look, _label(view, m)) for m, look in moves if m.destination is Destination.STATION]
    return arrows + [Arrow(s.host, s.station, "standby", "stand-by") for s in board.standbys.values()]


def _label(view: View, move: Move) -> str:
    if move.kind is MoveKind.STANDBY:
        return "stand-by"
    state = view.board.units.get(move.unit)
    return radio_name(state.called if state else move.unit)
