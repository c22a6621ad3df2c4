"""All that a log shows of a policy. It is played as logged for the minutes of cover, and again for the seconds."""

from dataclasses import dataclass
from functools import partial

from bot.replay.cores import play_both
from bot.replay.figures import Figures, figures_of
from bot.replay.history import History
from bot.replay.playback import Progress, play_back
from bot.replay.travel.demand import demand_of
from bot.replay.travel.dispatcher import with_moves, without_moves
from bot.replay.travel.times import ServiceTravel, service_travel
from bot.replay.words import counted
from policies.checks.findings import some
from policies.department import Department


@dataclass(frozen=True, slots=True)
class Study:
    folder: str
    department: Department
    figures: Figures
    travel: list[ServiceTravel]

    @property
    def untimed(self) -> str:
        """Why some calls, or all, have no travel time."""
        history = self.figures.history
        if not history.has_coordinates:
            return "For travel times, give the log each call's lat and lon."
        if lost := off_the_map(self.department):
            return f"For travel times, give stations.csv a lat and lon for Station {some(lost)}."
        if rows := sum(response.point is None for response in history.responses):
            return f"No usable coordinates in {counted(rows, 'row')}. They must be in degrees, and near the stations."
        return ""


def off_the_map(department: Department) -> list[str]:
    needed = {*department.own_stations, *(unit.station for unit in department.units.values())}
    return [s for s in department.stations if s in needed and s not in department.plane.stations]


def study_of(folder: str, department: Department, history: History, progress: Progress) -> Study:
    travel: list[ServiceTravel]
    as_logged = partial(play_back, department, history)
    if off_the_map(department) or all(response.point is None for response in history.responses):
        travel, cover = [], as_logged(progress)
    else:
        travel, cover = play_both(partial(_travel, department, history), as_logged, len(history.responses), progress)
    return Study(folder, department, figures_of(department, history, cover), travel)


def _travel(department: Department, history: History, progress: Progress) -> list[ServiceTravel]:
    demands = demand_of(department, history)
    curves = {service: demand.curve for service, demand in demands.items()}
    without, played = without_moves(department, history, curves), with_moves(department, history, curves, progress)
    return [
        service_travel(
            service,
            demand,
            without[service][demand.numbers],
            played.seconds[service][demand.numbers],
            moves_a_day=sum(move.service is service for move in played.playback.moves) / history.days,
            asks_a_day=sum(ask.service is service for ask in played.playback.approved) / history.days,
        )
        for service, demand in demands.items()
    ]
