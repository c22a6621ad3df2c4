"""From the policy and the board to the planner's problem, and from its plan back to moves."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from policies.board import ON_THE_WAY, Board, Move, MoveKind, UnitState
from policies.cover.coverage import Picture, covering_types, groups_among, picture
from policies.cover.moves import could_go, in_quarters, is_a, is_ready, own_units, preferred_types, stands_by_for
from policies.cover.needs import NO_END, Needs
from policies.department import Department
from policies.planner.problem import Cover, Host, Least, Limit, Mover, Plan, Post, Problem, Route
from policies.roster import Service, UnitType
from policies.settings.coverage import Coverage, LastUnit

Sets = tuple[tuple[str, ...], ...]


@dataclass
class Planning:
    department: Department
    board: Board
    seen: Picture
    needs: Needs
    only: UnitType | None = None  # a request for this type: nothing else will do
    stand_bys: bool = True
    approved_after: bool = True  # a partner's unit goes only if someone decides on the plan

    @cached_property
    def problem(self) -> Problem:
        if not self._movers and not self._hosts:
            return Problem((), (), ())
        posts = (Post(station, count, len(self._engines(station))) for station, count in self._piece_counts.items())
        return Problem(
            posts=tuple(posts),
            movers=self._movers,
            goals=tuple(goal for goal in self._goals() if isinstance(goal, Least) or goal.sets),
            holds=tuple(self._holds()),
            limits=tuple(self._limits()),
            hosts=self._hosts,
            seconds=self.department.policy.transfers.planner_seconds,
        )

    def moves(self, plan: Plan) -> tuple[Move, ...]:
        order = {station: at for at, station in enumerate(self.department.stations)}
        going = dict(plan.moves)
        moves = [Move(unit, self.board.units[unit].station, to) for unit, to in plan.moves]
        for host, station in plan.standbys:
            staying = [state.name for state in self._engines(host) if state.name not in going]
            unit = (staying or [unit for unit, to in going.items() if to == host])[0]
            moves.append(Move(unit, host, station, MoveKind.STANDBY))
        return tuple(sorted(moves, key=lambda move: (move.kind is MoveKind.STANDBY, order[move.to])))

    def watch_the_time(self, moves: tuple[Move, ...], needs: Needs, now: datetime) -> None:
        """Have `needs` checked again when one of these moves could no longer arrive in time."""
        for move in (move for move in moves if move.kind is MoveKind.TRANSFER):
            for station in self._served_from(move.to):
                needs.check_when_too_late(station, self.department.drive_minutes(move.origin, move.to) or 0, now)

    def too_late_for(self, station: str) -> bool:
        """Whether a gap ends so soon that a unit which might go could not arrive in time."""
        if self.needs.time_to_help.get(station, NO_END) is NO_END:
            return False
        able = (s for s in self._givers() if self._destinations_for_last_unit or not self._is_last_unit(s))
        return any(
            not self.needs.in_time(station, self.department.drive_minutes(s.station, station) or 0) for s in able
        )

    @property
    def _rule(self) -> Coverage:
        return self.department.coverage(self.seen.service)

    def _engines(self, station: str) -> list[UnitState]:
        return [] if station in self._stations_in_need else in_quarters(self.department, self.seen, station)

    @cached_property
    def _stations_in_need(self) -> dict[str, None]:
        return dict.fromkeys(self.needs.everywhere)

    @cached_property
    def _minimum_in_need(self) -> list[str]:
        return [station for station in self._stations_in_need if station in self._rule.priority.minimum]

    @cached_property
    def _piece_counts(self) -> dict[str, int]:
        """A station for which a unit was asked counts as empty, whatever it has."""
        stood_by = self.board.standbys if self.seen.service is Service.ENGINE else {}
        return {
            station: 0 if station in self._stations_in_need else len(self.seen.at(station)) or int(station in stood_by)
            for station in self.department.stations
        }

    # Who may give

    @cached_property
    def _movers(self) -> tuple[Mover, ...]:
        prefer, units = self._rule.prefer, self.department.units
        # Ties: the unit listed later in the roster goes, and a type that some station prefers is kept back.
        ranked = [
            state
            for state in reversed(self._givers())
            if self._destinations_for_last_unit or not self._is_last_unit(state)
        ]
        ranked.sort(key=lambda state: bool(prefer and units[state.name].type in prefer.types))
        movers = (self._mover(state, rank) for rank, state in enumerate(ranked))
        return tuple(mover for mover in movers if mover.routes)

    def _givers(self) -> list[UnitState]:
        department, service, givers = self.department, self.seen.service, self._rule.givers
        # A station whose cover is still on the way cannot give a unit yet.
        awaiting = {t.move.to for t in self.seen.moving.values() if t.status in ON_THE_WAY and t.service is service}
        services = {service: None}
        if not self.only:
            services |= {kind.service: None for kind in self._rule.prefer.types} if self._rule.prefer else {}
            services |= {Service.ENGINE: None} if givers.engine_stands_in else {}
        return [
            state
            for each in services
            for state in could_go(department, self.board, each)
            if (state.station not in self._stations_in_need or self._stands_in(state.name))
            and (self.only is None or is_a(department.units[state.name].type, self.only))
            and (givers.level is None or department.units[state.name].level is givers.level)
            and state.station not in awaiting
            and ((givers.mutual_aid and self.approved_after) or not department.stations[state.station].agency)
            and (each is service or state.name not in self._units_promised)
        ]

    @cached_property
    def _units_promised(self) -> set[str]:
        """Units that another service's open request would move."""
        others = (request for request in self.board.pending() if request.service is not self.seen.service)
        return {move.unit for request in others for move in request.moves if move.kind is MoveKind.TRANSFER}

    def _stands_in(self, unit: str) -> bool:
        is_engine = self.department.units[unit].type.service is Service.ENGINE
        return is_engine and self.seen.service is not Service.ENGINE

    def _is_last_unit(self, state: UnitState) -> bool:
        pieces = self.seen.at(state.station)
        return len(pieces) == 1 and pieces[0] is state and not self.department.stations[state.station].agency

    def _is_spare(self, state: UnitState) -> bool:
        """Of two engines that could both go, only one is spare. Where type matters, either may be that one."""
        pieces = self.seen.at(state.station)
        if self._rule.prefer or not pieces or pieces[0] is not state:
            return not self._is_last_unit(state)
        return any(piece.name in self.seen.moving or not is_ready(self.department, piece) for piece in pieces[1:])

    def _mover(self, state: UnitState, rank: int) -> Mover:
        counts = any(piece is state for piece in self.seen.at(state.station))
        partner = bool(self.department.stations[state.station].agency)
        return Mover(
            unit=state.name,
            origin=state.station,
            routes=tuple(
                self._routes(
                    state, self._destinations_for_last_unit if self._is_last_unit(state) else self._destinations
                )
            ),
            counts=counts,
            engine=counts and self.department.units[state.name].type.service is self.seen.service,
            last_resort=partner or self._stands_in(state.name),
            rank=rank,
        )

    @cached_property
    def _destinations(self) -> list[str]:
        """The empty stations, and those that could stand by for one if they had an engine."""
        hosts = [
            host
            for host in (self.department.own_stations if self._uses_stand_bys else ())
            if not self._engines(host)
            and not self._stations_in_need.keys().isdisjoint(stands_by_for(self.department, host)[0])
        ]
        return list(dict.fromkeys((*self._stations_in_need, *hosts)))

    @cached_property
    def _destinations_for_last_unit(self) -> list[str]:
        minimum = self._minimum_in_need
        match self._rule.givers.last_unit:
            case LastUnit.NEVER:
                return []
            case LastUnit.FOR_MINIMUM:
                worth = minimum
            case LastUnit.AFTER_SPARES:
                worth = list(dict.fromkeys((*minimum, *(station for group in self.needs.groups for station in group))))
            case LastUnit.IF_COVERED:
                return self._destinations
            case LastUnit.FREELY:
                worth = self._destinations
        return [station for station in worth if not self.seen.at(station)]

    def _served_from(self, station: str) -> list[str]:
        """The gaps that a unit in this station would cover: its own, and those that it could stand by for."""
        guests = stands_by_for(self.department, station)[0] if self._uses_stand_bys else ()
        return [each for each in (station, *guests) if each in self._stations_in_need]

    def _routes(self, state: UnitState, destinations: list[str]) -> Iterator[Route]:
        department, service, givers = self.department, self.seen.service, self._rule.givers
        kind = department.units[state.name].type
        is_piece = kind.service is not service and not self._stands_in(state.name)
        for to in destinations:
            if to == state.station or any(state.station in self.needs.passed.get(s, ()) for s in self._served_from(to)):
                continue
            if is_piece and kind not in covering_types(department, service, to):
                continue
            drive = department.drive_minutes(state.station, to)
            if drive is not None and givers.longest_drive_minutes and drive > givers.longest_drive_minutes:
                continue
            if not any(self.needs.in_time(station, drive or 0) for station in self._served_from(to)):
                continue
            if givers.choose_by == "card":
                cost = department.run_card(to).index(state.station) + 1
            else:  # with no drive time known, each place on the card counts as an hour's drive
                cost = round(60 * (60 * (department.run_card(to).index(state.station) + 1) if drive is None else drive))
            wanted = preferred_types(department, service, to)
            penalty = 2 if to in self._rule.priority.minimum else 1
            spare_fills = to in self.needs.stations and self._is_spare(state)
            yield Route(to, cost, unwanted=penalty if wanted and kind not in wanted else 0, spare_fills=spare_fills)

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
        at_risk = [s for s in self.department.served[service] if s in exposed or not self._piece_counts[s]]
        groups = groups_among(self.department, service, tuple(at_risk))
        return [group for group in groups if exposed.intersection(group)]

    def _may_form_briefly(self, group: tuple[str, ...]) -> bool:
        """A neighbour's short call is no reason to leave a minimum station empty."""
        return bool(self._minimum_in_need) and not self.needs.brief.isdisjoint(group)

    def _limits(self) -> Iterator[Limit]:
        """Stations that must keep an engine, whatever else covers them."""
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
                yield Limit(tuple(units), len(self._engines(station)) - 1)
        engines = picture(self.department, self.board, Service.ENGINE) if stand_ins else self.seen
        for station, units in stand_ins.items():
            staying = [s for s in own_units(self.department, engines, station) if s.name not in self._units_promised]
            yield Limit(tuple(units), max(0, len(staying) - 1))

    @property
    def _uses_stand_bys(self) -> bool:
        return self.stand_bys and self._rule.stand_by is not None and self.seen.service is Service.ENGINE

    @cached_property
    def _hosts(self) -> tuple[Host, ...]:
        hosts = []
        guests = {*self._stations_in_need, *self._stations_at_risk}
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
        yield from (Least.LAST_RESORTS, Least.MOVES, Least.HOSTS, Least.UNWANTED, Least.DRIVING, Least.RANK)


def _singletons(stations: Collection[str]) -> Sets:
    return tuple((station,) for station in stations)
