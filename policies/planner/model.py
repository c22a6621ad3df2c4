"""The one model of every department's coverage: its choices, and the constraints on them."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, pairwise
from typing import TypeVar

from policies.planner.overlaps import Stations, cliques, odd_rings
from policies.planner.problem import Cover, Mover, Post, Problem
from policies.planner.program import Program, Sum, count

T = TypeVar("T")


class Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.program = Program()
        self.moves = {self.program.choice(): (mover, route) for mover in problem.movers for route in mover.routes}
        self.standbys = {self.program.choice(): (host, route) for host in problem.hosts for route in host.routes}
        self._posts = {post.station: post for post in problem.posts}
        self._housed = _grouped((mover.origin, mover) for mover in problem.movers if mover.routes)
        self._pieces = _grouped((post, mover) for mover in problem.movers if mover.routes for post in mover.piece_of)
        self._inbound = _grouped((route.to, choice) for choice, (_, route) in self.moves.items())
        self._empty: dict[str, int | None] = {}

        self.leaves = self._one_route_for_a_mover()
        self.arrives = self._one_mover_for_a_station()
        self.stood_by_for = self._one_host_for_a_station()
        self.hosting = self._hosts_keep_to_their_capacity()
        self._a_host_has_an_engine()
        self._limits_are_kept()
        self._holds_stay_covered()
        self.gaps = self._a_gap_for_each_set_left_empty()
        self._overlapping_sets_count_together()

    def _one_route_for_a_mover(self) -> dict[str, int]:
        routes = _grouped((mover.unit, choice) for choice, (mover, _) in self.moves.items())
        return {unit: self.program.one_of(choices) for unit, choices in routes.items()}

    def _one_mover_for_a_station(self) -> dict[str, int]:
        return {station: self.program.one_of(choices) for station, choices in self._inbound.items()}

    def _one_host_for_a_station(self) -> dict[str, int]:
        offers = _grouped((route.to, choice) for choice, (_, route) in self.standbys.items())
        return {station: self.program.one_of(choices) for station, choices in offers.items()}

    def _hosts_keep_to_their_capacity(self) -> dict[str, int]:
        offers = _grouped((host.station, choice) for choice, (host, _) in self.standbys.items())
        hosting = {station: self.program.choice() for station in offers}
        for host in self.problem.hosts:
            if host.routes:
                self.program.at_most(count(offers[host.station]) | {hosting[host.station]: -host.capacity}, 0)
                for choice in offers[host.station]:
                    self.program.at_most({choice: 1, hosting[host.station]: -1}, 0)
        return hosting

    def _a_host_has_an_engine(self) -> None:
        for station, hosting in self.hosting.items():
            leaving = count(self.leaves[mover.unit] for mover in self._movers_at(station) if mover.engine)
            arriving = count((choice for choice in self._inbound.get(station, ()) if self.moves[choice][0].engine), -1)
            self.program.at_most({hosting: 1} | leaving | arriving, self._post(station).engines)

    def _limits_are_kept(self) -> None:
        for limit in self.problem.limits:
            self.program.at_most(count(self.leaves[unit] for unit in limit.units if unit in self.leaves), limit.most)

    def _holds_stay_covered(self) -> None:
        for stations in self.problem.holds:
            if empties := self._empties(stations):
                self.program.at_most(count(empties), len(empties) - 1)

    def _a_gap_for_each_set_left_empty(self) -> dict[Stations, int | None]:
        """None stands for a set that no plan leaves empty."""
        sets = (stations for goal in self.problem.goals if isinstance(goal, Cover) for stations in goal.sets)
        return {stations: self._gap_unless_covered(stations) for stations in dict.fromkeys(sets)}

    def _overlapping_sets_count_together(self) -> None:
        gaps = self.gaps | dict.fromkeys(self.problem.holds)
        at_risk = [stations for stations in gaps if self._empties(stations)]

        def excused(sets: Iterable[Stations]) -> Sum:
            return count((gap for stations in sets if (gap := gaps[tuple(sorted(stations))]) is not None), -1)

        for shared, others in cliques(at_risk):
            weight = len(others) - 1
            empties = count(self._empties(others)) | count(self._empties(shared), weight)
            sets = (shared + pair for pair in combinations(others, 2))
            self.program.at_most(empties | excused(sets), 1 + weight * len(shared))
        for ring in odd_rings(at_risk, through=[station for station in self._empty if not self._post(station).pieces]):
            self.program.at_most(count(self._empties(ring)) | excused(pairwise((*ring, ring[0]))), len(ring) // 2)

    def _gap_unless_covered(self, stations: Stations) -> int | None:
        empties = self._empties(stations)
        if len(empties) <= 1:
            return next(iter(empties), None)
        gap = self.program.choice(idle=all(self.program.idle[empty] for empty in empties))
        self.program.at_most(count(empties) | {gap: -1}, len(empties) - 1)
        return gap

    def _empties(self, stations: Stations) -> list[int]:
        """For each station, a choice that must be taken if it is not covered. Nothing if one of them always is."""
        for station in stations:
            if station not in self._empty:
                self._empty[station] = self._empty_unless_covered(station)
        empties = [empty for station in stations if (empty := self._empty[station]) is not None]
        return empties if len(empties) == len(stations) else []

    def _empty_unless_covered(self, station: str) -> int | None:
        pieces = self._post(station).pieces
        leaving = count(self.leaves[mover.unit] for mover in self._pieces.get(station, ()))
        if pieces > len(leaving):
            return None
        empty = self.program.choice(idle=pieces == 0)
        cover = count((way[station] for way in (self.arrives, self.stood_by_for) if station in way), -1)
        self.program.at_most(leaving | cover | {empty: -1}, pieces - 1)
        return empty

    def _post(self, station: str) -> Post:
        return self._posts.get(station) or Post(station, pieces=0)

    def _movers_at(self, station: str) -> list[Mover]:
        return self._housed.get(station, [])


def _grouped(pairs: Iterable[tuple[str, T]]) -> dict[str, list[T]]:
    groups = defaultdict(list)
    for name, member in pairs:
        groups[name].append(member)
    return dict(groups)
