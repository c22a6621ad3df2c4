"""From the policy and the board to the planner's problem, and from its plan back to moves."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from policies.board import Move, MoveKind
from policies.cover.coverage import groups_among, picture
from policies.cover.movers import Movers
from policies.cover.moves import (
    own_units,
    stands_by_for,
)
from policies.cover.needs import NO_END, Needs
from policies.cover.outlasting import leave_by
from policies.planner.problem import Cover, Host, Least, Limit, Plan, Post, Problem, Route
from policies.roster import Service
from policies.settings.coverage import LastUnit
from policies.staffing.crews import with_crewmates

Sets = tuple[tuple[str, ...], ...]


@dataclass
class Planning(Movers):
    @cached_property
    def problem(self) -> Problem:
        if not self._movers and not self._hosts:
            return Problem((), (), ())
        posts = (Post(station, count, len(self._engines(station))) for station, count in self._piece_counts.items())
        return Problem(
            posts=(*posts, *self._others.posts()),
            movers=self._movers,
            goals=tuple(goal for goal in self._goals() if isinstance(goal, Least) or goal.sets),
            holds=(*self._holds(), *self._others.holds()),
            limits=tuple(self._limits()),
            hosts=self._hosts,
            seconds=self.department.policy.transfers.planner_seconds,
        )

    def moves(self, plan: Plan) -> tuple[Move, ...]:
        order = {station: at for at, station in enumerate(self.department.stations)}
        going = dict(plan.moves)
        leaving = with_crewmates(self.department, self.board, going)
        moves = [Move(unit, self.board.units[unit].station, to) for unit, to in plan.moves]
        for host, station in plan.standbys:
            staying = [state.name for state in self._engines(host) if state.name not in leaving]
            unit = (staying or [unit for unit, to in going.items() if to == host])[0]
            moves.append(Move(unit, host, station, MoveKind.STANDBY))
        return tuple(sorted(moves, key=lambda move: (move.kind is MoveKind.STANDBY, order[move.to])))

    def watch_the_time(self, moves: tuple[Move, ...], needs: Needs) -> None:
        """Have `needs` checked again when one of these moves could no longer arrive, or be over, in time."""
        for move in (move for move in moves if move.kind is MoveKind.TRANSFER):
            for station in self._served_from(move.to):
                needs.check_when_too_late(station, self.department.drive_minutes(move.origin, move.to) or 0, self.now)
            if latest := leave_by(self.department, self.board, self.seen, move, self.now):
                needs.reached(latest, self.now)

    def too_late_for(self, station: str) -> bool:
        """Whether a gap ends so soon that a unit which might go could not arrive in time."""
        if self.needs.time_to_help.get(station, NO_END) is NO_END:
            return False
        able = (s for s in self._givers() if self._destinations_for_last_unit or not self._is_last_unit(s))
        return any(
            not self.needs.in_time(station, self.department.drive_minutes(s.station, station) or 0) for s in able
        )

    @cached_property
    def _stations_at_risk(self) -> list[str]:
        """The department's own stations that would be uncovered if every unit that may move did."""
        leaving: dict[str, int] = defaultdict(int)
        for mover in self._movers:
            leaving[mover.origin] += mover.counts
        return [s for s in self.department.own_stations if 0 < self._piece_counts[s] <= leaving[s]]

    # Hard rules

    def _holds(self) -> Iterator[tuple[str, ...]]:
        rule, exposed = self._rule, set(self._stations_at_risk)
        never_empty = rule.givers.last_unit in (LastUnit.NEVER, LastUnit.IF_COVERED)
        yield from ((s,) for s in self._stations_at_risk if never_empty or s in rule.priority.minimum)
        if rule.one_of and exposed.intersection(rule.one_of.stations):
            yield rule.one_of.stations
        yield from (group for group in self._groups_at_risk if not self._may_form_briefly(group))

    @cached_property
    def _groups_at_risk(self) -> list[tuple[str, ...]]:
        """The new groups of empty stations that moves could make."""
        service, exposed = self.seen.service, set(self._stations_at_risk)
        if not (self._rule.groups and exposed):
            return []
        at_risk = [s for s in self.seen.expected if s in exposed or not (self._piece_counts[s] or s in self.needs.thin)]
        groups = groups_among(self.department, service, tuple(at_risk))
        return [group for group in groups if exposed.intersection(group)]

    def _may_form_briefly(self, group: tuple[str, ...]) -> bool:
        """A neighbour's short call is no reason to leave a minimum station empty."""
        return bool(self._minimum_in_need) and not self.needs.brief.isdisjoint(group)

    def _limits(self) -> Iterator[Limit]:
        """A crew takes one vehicle; and some stations must keep an engine, whatever else covers them."""
        movers = {mover.unit for mover in self._movers} if self.department.shared_crews else set()
        crews = {tuple(sorted(movers & with_crewmates(self.department, self.board, [unit]))) for unit in movers}
        yield from (Limit(crew, 1) for crew in sorted(crews) if len(crew) > 1)
        givers, stations = self._rule.givers, self.department.stations
        hosts = {s.host for s in self.board.standbys.values()} if self.seen.service is Service.ENGINE else set()
        own: dict[str, list[str]] = defaultdict(list)
        stand_ins: dict[str, list[str]] = defaultdict(list)
        for mover in self._movers:
            if self._stands_in(mover.unit):
                stand_ins[mover.origin].append(mover.unit)
            elif mover.engine and not stations[mover.origin].agency:
                own[mover.origin].append(mover.unit)
        for station, units in own.items():
            needs_two = givers.volunteers_need_two and stations[station].volunteer and station not in givers.excepted
            if needs_two or givers.last_unit is LastUnit.NEVER or station in hosts:
                yield Limit(tuple(units), max(0, len(self._engines(station)) - 1))
        engines = picture(self.department, self.board, Service.ENGINE) if stand_ins else self.seen
        for station, units in stand_ins.items():
            staying = [s for s in own_units(self.department, engines, station) if s.name not in self._units_promised]
            yield Limit(tuple(units), max(0, len(staying) - 1))

    @cached_property
    def _hosts(self) -> tuple[Host, ...]:
        hosts = []
        guests = {*self._stations_in_need, *self._stations_at_risk} - set(self.needs.thin)  # those need a unit
        for host in self.department.own_stations if self._uses_stand_bys else ():
            listed, capacity = stands_by_for(self.department, host)
            taken = sum(standby.host == host for standby in self.board.standbys.values())
            routes = [
                Route(s, 1 + round(self.department.drive_minutes(host, s) or 0))
                for s in listed
                if s in guests and self.needs.in_time(s, 0)
            ]
            if routes and taken < capacity:
                hosts.append(Host(host, tuple(routes), capacity - taken, already=taken > 0))
        return tuple(hosts)

    # What makes one plan better than another, weightiest first

    def _goals(self) -> Iterator[Cover | Least]:
        priority, last_unit = self._rule.priority, self._rule.givers.last_unit
        groups = Cover("groups", tuple(self.needs.groups))
        emptied = Cover("stations emptied", _singletons(self._stations_at_risk))
        yield Cover("minimum stations", _singletons(self._minimum_in_need))
        yield Cover("brief groups", tuple(filter(self._may_form_briefly, self._groups_at_risk)))
        if last_unit is LastUnit.FOR_MINIMUM:
            yield from (emptied, groups)
        elif last_unit is LastUnit.AFTER_SPARES:
            yield from (groups, emptied)
        else:
            yield groups
        at_stake = (*self.needs.stations, *self._stations_at_risk)
        yield from (Cover(f"station {s}", ((s,),)) for s in priority.order if s in at_stake)
        # Where a last unit moves freely, emptying one station to fill another gains nothing.
        last_units_traded = last_unit is LastUnit.FREELY and self.needs.stations
        # Where it moves only for a group, any station that breaks the group up will do, so only spares count here.
        last_units_may_go = any(self._is_last_unit(self.board.units[mover.unit]) for mover in self._movers)
        if last_unit is LastUnit.AFTER_SPARES and last_units_may_go and not self._hosts:
            yield Least.IDLE_SPARES
        else:
            yield Cover("every station", _singletons(at_stake if last_units_traded else self.needs.stations))
        yield Cover("thin stations", _singletons(self.needs.thin))
        yield Least.LAST_RESORTS
        yield Cover("other services emptied", self._others.at_risk())
        yield from (Least.MOVES, Least.HOSTS, Least.UNWANTED, Least.DRIVING, Least.RANK)


def _singletons(stations: Collection[str]) -> Sets:
    return tuple((station,) for station in stations)
