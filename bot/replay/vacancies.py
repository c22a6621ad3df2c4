"""When each station stood empty, by the department's own rule for what covers it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from bot.replay.history import History
from bot.replay.unmoved import Unmoved
from policies.board import Board, TransferStatus, UnitState
from policies.cover.coverage import can_respond, closed_stations, counts_at
from policies.department import Department
from policies.roster import COVERED_SERVICES, Service

ON_THE_ROAD = (TransferStatus.RESPONDING, TransferStatus.RELEASED)

Spell = tuple[datetime, datetime]
Place = tuple[Service, str]


class Vacancies:
    """Told of each change in time order, it keeps the spells in which each station had nothing."""

    def __init__(self, department: Department, board: Board, start: datetime) -> None:
        self._department = department
        self._board = replace(board, units={}, standbys={})
        self._driving: set[str] = set()
        self._covers: dict[str, list[Place]] = {}
        self._cover: Counter[Place] = Counter()
        self._spells: dict[Place, list[Spell]] = defaultdict(list)
        self._since = {
            (service, station): start for service in COVERED_SERVICES for station in department.served[service]
        }
        self._served = set(self._since)
        self._closed: list[Place] = []
        self.follow(board, start)

    def follow(self, board: Board, now: datetime) -> None:
        """The board counts a unit at its new station once it answers. Here it covers nothing until it has arrived."""
        driving = {transfer.move.unit for transfer in board.transfers.values() if transfer.status in ON_THE_ROAD}
        before, stopped_or_started = self._board, driving ^ self._driving
        for name, state in board.units.items():
            if state is not before.units.get(name) or name in stopped_or_started:
                covers = name not in driving and can_respond(self._department, state)
                self.post(name, state.station if covers else None, now)
        for standbys, change in ((board.standbys, 1), (before.standbys, -1)):
            self._count(((Service.ENGINE, s.station) for s in standbys.values() if s.active), change, now)
        self._board, self._driving = board, driving
        self.follow_hours(board, now)

    def follow_hours(self, board: Board, now: datetime) -> None:
        """A station is not empty outside the hours in which it has the service."""
        if board.off_hours or self._closed:
            closed = [(s, station) for s in COVERED_SERVICES for station in closed_stations(self._department, board, s)]
            self._count(closed, 1, now)
            self._count(self._closed, -1, now)
            self._closed = closed

    def post(self, unit: str, station: str | None, now: datetime) -> None:
        vehicle, before = self._department.units[unit], self._covers.get(unit, ())
        self._covers[unit] = [
            (service, station)
            for service in COVERED_SERVICES
            if station is not None and counts_at(self._department, vehicle, service, station)
        ]
        self._count(self._covers[unit], 1, now)
        self._count(before, -1, now)

    def until(self, end: datetime) -> dict[Place, list[Spell]]:
        still_empty = {place: [(since, end)] for place, since in self._since.items()}
        return {place: self._spells[place] + still_empty.get(place, []) for place in self._served}

    def _count(self, places: Iterable[Place], change: int, now: datetime) -> None:
        for place in places:
            self._cover[place] += change
            if self._cover[place]:
                if (since := self._since.pop(place, now)) < now:
                    self._spells[place].append((since, now))
            elif place in self._served:
                self._since[place] = now


def with_no_moves(department: Department, board: Board, history: History) -> dict[Place, list[Spell]]:
    """From a board with everyone at home, each unit is away for just its calls, and those of its crew."""
    vacancies, unmoved = Vacancies(department, board, history.start), Unmoved(department, board, history.start)

    def post(states: list[UnitState], at: datetime) -> None:
        for state in states:
            vacancies.post(state.name, state.station if can_respond(department, state) else None, at)
        vacancies.follow_hours(unmoved.board, at)

    changes = [(r.dispatched, 1, r.unit) for r in history.responses]
    changes += [(r.available, -1, r.unit) for r in history.responses]
    calls: Counter[str] = Counter()
    for at, change, unit in sorted(changes):
        for turn, states in unmoved.turns_until(at):
            post(states, turn)
        calls[unit] += change
        post(unmoved.put(unit, at, on_a_call=calls[unit] > 0), at)
    return vacancies.until(history.end)
