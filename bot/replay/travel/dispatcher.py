"""A dispatcher who gives each row of the log to the nearest free unit of its service, for as long as the row lasted."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from bot.replay.feed import Happening, moments
from bot.replay.history import History
from bot.replay.playback import Playback, Progress, Stage
from bot.replay.travel.curve import Curve, curve_of
from bot.replay.travel.demand import point_of_call
from bot.replay.unmoved import Unmoved
from policies.board import Board
from policies.cover.coverage import can_respond
from policies.department import Department
from policies.geography import Point
from policies.news import FeedStatus, News
from policies.roster import Service
from policies.staffing.crews import with_crewmates

NOBODY_FREE_MINUTES = 15  # for help to come from outside
START_MINUTES = 3  # to approve a move and pull out
ROUTINE_PACE = 1.25  # a move takes at least this many times as long as the same trip with lights and siren

Seconds = Mapping[Service, NDArray[np.float64]]  # each call's first trip, by `Call.number`


@dataclass(frozen=True, slots=True)
class Reassigned:
    seconds: Seconds
    playback: Playback


def with_moves(
    department: Department, history: History, curves: Mapping[Service, Curve], progress: Progress
) -> Reassigned:
    dispatcher = Dispatcher(department, history, curves)
    playback = dispatcher.stage.play(dispatcher.news_of, progress)
    return Reassigned(dispatcher.seconds, playback)


def without_moves(department: Department, history: History, curves: Mapping[Service, Curve]) -> Seconds:
    """Every unit stays in its own station, so the desk need hear nothing."""
    dispatcher = Dispatcher(department, history, curves)
    unmoved = Unmoved(department, dispatcher.stage.board, history.start)
    for at, happenings in moments(history.responses):
        unmoved.wait_until(at)
        for happening in happenings:
            dispatcher.unit_for(happening, unmoved.board)
    return dispatcher.seconds


class Dispatcher:
    def __init__(self, department: Department, history: History, curves: Mapping[Service, Curve]) -> None:
        self.stage = Stage(department, history, self._drive_minutes, START_MINUTES)
        self.seconds = {service: np.full(len(history.responses), np.nan) for service in curves}
        self._department, self._stations = department, department.plane.stations
        self._curves = dict.fromkeys(Service, curve_of(department, ())) | dict(curves)
        self._fleets = {s: [u.name for u in department.units.values() if u.gives(s)] for s in Service}
        self._sent: dict[tuple[int, int], str] = {}  # by call and row

    def news_of(self, happenings: Iterable[Happening]) -> list[News]:
        return [each.news(unit) for each in happenings if (unit := self.unit_for(each, self.stage.board))]

    def unit_for(self, happening: Happening, board: Board) -> str | None:
        """None for a row that found nobody free."""
        row = happening.call_number, happening.row
        if happening.status is FeedStatus.DISPATCHED and (unit := self._choose(happening, board)):
            self._sent[row] = unit
        return self._sent.pop(row, None) if happening.status is FeedStatus.AVAILABLE else self._sent.get(row)

    def _choose(self, happening: Happening, board: Board) -> str | None:
        logged = self._department.units[happening.response.unit]
        service, point = logged.type.service, point_of_call(happening.call)
        if service is Service.SPECIAL:  # one does not do another's job
            return logged.name
        # A call with no coordinates is not timed, but it still keeps a unit busy.
        where = self._stations[logged.station] if point is None else point
        free = ((abs(at - where), unit) for unit, at in self._free(service, board))
        km, unit = min(free, key=itemgetter(0), default=(0, None))
        if point is not None and service in self.seconds and np.isnan(self.seconds[service][happening.call_number]):
            minutes = self._curves[service].minutes_for(km) if unit else NOBODY_FREE_MINUTES
            self.seconds[service][happening.call_number] = 60 * minutes
        return unit

    def _free(self, service: Service, board: Board) -> Iterator[tuple[str, Point]]:
        """Each unit that could be sent, and where it is. One on a move is on the straight line between two stations."""
        units, driving = board.units, self.stage.players.on_the_road()
        busy = with_crewmates(self._department, board, self._sent.values())
        for name in self._fleets[service]:
            if name in busy or not can_respond(self._department, units[name]):
                continue
            if road := driving.get(name):
                origin, to = self._stations[road.origin], self._stations[road.to]
                yield name, origin + road.share * (to - origin)
            else:
                yield name, self._stations[units[name].station]

    def _drive_minutes(self, service: Service, origin: str, to: str) -> float:
        quickest = ROUTINE_PACE * self._curves[service].minutes_for(abs(self._stations[origin] - self._stations[to]))
        return max(quickest, self._department.drive_minutes(origin, to) or 0)
