"""The stations as the wall shows them: who is there, and what is missing."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from commands.descriptions import assumed_back, has_gone_home
from commands.view import View
from policies.board import Destination, Status, Transfer, TransferStatus, UnitState
from policies.cover.coverage import can_respond, crew_of, uncovered
from policies.roster import COVERED_SERVICES, Service, Station
from policies.unit_names import radio_name

# With more stations than this, units go by their radio names so that every station still fits a television.
ROOM_FOR_FULL_NAMES = 16

# The style of a unit's chip, and the word that says the same without colour.
_LOOKS = {
    Status.AVAILABLE: ("ready", ""),
    Status.OUT_OF_DISTRICT: ("limited", "out of district"),
    Status.THIRD_RUN: ("limited", "third run"),
    Status.COMMITTED: ("call", "call"),
    Status.HOSPITAL: ("call", "hospital"),
    Status.OUT: ("out", "out"),
    Status.UNSTAFFED: ("unstaffed", ""),
}
_MOVING = {
    TransferStatus.ALERTED: "alerted",
    TransferStatus.RESPONDING: "en route",
    TransferStatus.RELEASED: "released",
}


@dataclass(frozen=True, slots=True)
class Chip:
    unit: str
    label: str
    look: str
    word: str = ""


@dataclass(frozen=True, slots=True)
class House:
    station: Station
    chips: tuple[Chip, ...]
    lacks: tuple[Service, ...]
    stand_by: str | None  # the station that stands by for it

    @property
    def look(self) -> str:
        if self.lacks:
            return "empty" if Service.ENGINE in self.lacks else "short"
        return "partner" if self.station.agency else "covered"

    @property
    def as_usual(self) -> bool:
        return not (self.lacks or self.stand_by or any(chip.word for chip in self.chips))


@dataclass(frozen=True, slots=True)
class Strength:
    """How many of a service's own units can respond, of those that are first-line or staffed."""

    service: Service
    ready: int
    total: int


def houses(view: View) -> list[House]:
    department, board = view.department, view.board
    empty = {service: set(uncovered(department, board, service)) for service in COVERED_SERVICES}
    moving = {transfer.move.unit: transfer for transfer in board.open_transfers()}
    labels = _labels(view)
    chips: dict[str, list[Chip]] = defaultdict(list)
    for name in department.units:
        state = board.units[name]
        chips[state.station].append(_chip(view, state, labels, moving.get(name)))
        if state.home != state.station:
            chips[state.home].append(Chip(name, labels.get(state.called, state.called), "gone", f"at {state.station}"))
    for name, transfer in moving.items():
        if transfer.status is TransferStatus.RESPONDING and transfer.move.destination is Destination.STATION:
            called = board.units[name].called
            chips[transfer.move.to].append(Chip(name, labels.get(called, called), "moving", "coming"))
    stand_bys = {stand_by.station: stand_by.host for stand_by in board.standbys.values() if stand_by.active}
    return [
        House(
            station,
            tuple(sorted(chips[station.id], key=lambda chip: chip.look == "unstaffed")),
            tuple(service for service in COVERED_SERVICES if station.id in empty[service]),
            stand_bys.get(station.id),
        )
        for station in department.stations.values()
    ]


def strengths(view: View) -> list[Strength]:
    department = view.department
    ready, total = Counter[Service](), Counter[Service]()
    for unit in department.units.values():
        state = view.board.units[unit.name]
        idle_reserve = unit.reserve and state.status in (Status.UNSTAFFED, Status.OUT)
        if not (idle_reserve or has_gone_home(state) or department.stations[unit.station].agency):
            for service in {kind.service for kind in unit.types}:
                total[service] += 1
                ready[service] += can_respond(department, state)
    return [Strength(service, ready[service], total[service]) for service in COVERED_SERVICES if total[service]]


def _labels(view: View) -> Mapping[str, str]:
    """A radio name is used only where no other unit has the same one."""
    names = view.department.units
    if len(view.department.stations) <= ROOM_FOR_FULL_NAMES:
        return {name: name for name in names}
    short = {name: radio_name(name) for name in names}
    uses = Counter(short.values())
    return {name: short[name] if uses[short[name]] == 1 else name for name in names}


def _chip(view: View, state: UnitState, labels: Mapping[str, str], transfer: Transfer | None) -> Chip:
    look, word = _LOOKS[state.status]
    if state.status is Status.AVAILABLE:
        if not can_respond(view.department, state):
            look, word = "limited", f"crew of {crew_of(view.department, state)}"
        elif transfer and transfer.status in _MOVING:
            look, word = "moving", _MOVING[transfer.status]
        elif transfer and transfer.move.destination is not Destination.STATION:
            look, word = "limited", "away"
        elif state.station != state.home:
            look, word = "moving", f"from {state.home}"
    elif state.awaits_crew:
        word = _why_no_crew(view, state, labels)
    if back := assumed_back(view, state):
        word = f"{word}, assumed back {view.clock(back)}"
    if state.runs_as:
        word = ", ".join(filter(None, (f"as {labels.get(state.runs_as, state.runs_as)}", word)))
    return Chip(state.name, labels[state.name], look, word)


def _why_no_crew(view: View, state: UnitState, labels: Mapping[str, str]) -> str:
    why = f"crew on {labels[view.unit(state.crew_on).called]}" if state.crew_on else "off hours"
    return (
        f"{why} until {view.clock(state.until)}"
        if state.until and state.until > view.now
        else f"{why} since {view.clock(state.since)}"
    )
