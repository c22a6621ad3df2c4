"""What a move takes from the other services: a quint's second job, and the vehicles that its crew leaves behind."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from policies.board import Board
from policies.cover.coverage import Picture, groups_among, picture
from policies.department import Department
from policies.planner.problem import Post
from policies.roster import COVERED_SERVICES, Service
from policies.settings.coverage import LastUnit
from policies.staffing.crews import with_crewmates


def services_taken(department: Department, board: Board, units: Collection[str]) -> list[Service]:
    """Those that these units give, or that their crews do."""
    leaving = [department.units[name] for name in with_crewmates(department, board, units)]
    return [service for service in COVERED_SERVICES if any(unit.gives(service) for unit in leaving)]


def post_name(service: Service, station: str) -> str:
    """To the planner, one service of one station is a station of its own, to which nothing can be sent."""
    return f"{service} at {station}"


@dataclass
class OtherServices:
    """For the plan of one service, in which these units may move."""

    department: Department
    board: Board
    service: Service
    units: Collection[str]

    @cached_property
    def _pictures(self) -> list[Picture]:
        units = self.units if self.department.has_double_duty else ()
        taken = services_taken(self.department, self.board, units)
        return [picture(self.department, self.board, service) for service in taken if service is not self.service]

    def _covered_by(self, unit: str) -> list[Picture]:
        if not self._pictures:
            return []
        crew, station = with_crewmates(self.department, self.board, [unit]), self.board.units[unit].station
        return [
            seen
            for seen in self._pictures
            if station in seen.expected and any(state.name in crew for state in seen.at(station))
        ]

    def posts_of(self, unit: str) -> tuple[str, ...]:
        return tuple(post_name(seen.service, self.board.units[unit].station) for seen in self._covered_by(unit))

    def emptied_by(self, unit: str) -> list[Service]:
        return [seen.service for seen in self._covered_by(unit) if len(seen.at(self.board.units[unit].station)) == 1]

    @cached_property
    def _exposed(self) -> dict[Service, set[str]]:
        """The stations that could lose a unit of each service."""
        exposed: dict[Service, set[str]] = {seen.service: set() for seen in self._pictures}
        for unit in self.units:
            for seen in self._covered_by(unit):
                exposed[seen.service].add(self.board.units[unit].station)
        return exposed

    def at_risk(self) -> tuple[tuple[str, ...], ...]:
        return tuple((post_name(s, station),) for s, stations in self._exposed.items() for station in sorted(stations))

    def posts(self) -> Iterator[Post]:
        for seen in self._pictures:
            for station in self.department.stations if self._exposed[seen.service] else ():
                stood_by = seen.service is Service.ENGINE and station in self.board.standbys
                yield Post(post_name(seen.service, station), len(seen.at(station)) + stood_by)

    def holds(self) -> Iterator[tuple[str, ...]]:
        """Each service's own hard rules bind a move that is made for another."""
        for seen in self._pictures:
            for stations in self._kept_covered(seen):
                if self._exposed[seen.service].intersection(stations):
                    yield tuple(post_name(seen.service, station) for station in stations)

    def _kept_covered(self, seen: Picture) -> Iterator[tuple[str, ...]]:
        rule, exposed = self.department.coverage(seen.service), self._exposed[seen.service]
        keeps_last = rule.givers.last_unit not in (LastUnit.AFTER_SPARES, LastUnit.FREELY)
        hosts = {standby.host for standby in self.board.standbys.values() if seen.service is Service.ENGINE}
        for station in sorted(exposed):
            if keeps_last or station in rule.priority.minimum or station in hosts or self._needs_two(seen, station):
                yield (station,)
        if rule.one_of:
            yield rule.one_of.stations
        at_risk = tuple(station for station in seen.expected if station in exposed or station in seen.empty)
        yield from groups_among(self.department, seen.service, at_risk)

    def _needs_two(self, seen: Picture, station: str) -> bool:
        givers = self.department.coverage(seen.service).givers
        volunteer = self.department.stations[station].volunteer
        return givers.volunteers_need_two and volunteer and station not in givers.excepted
