"""The first half of a plan: which units may move, and where each may go."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from policies.board import ON_THE_WAY, Board, Move, MoveKind, UnitState
from policies.cover.coverage import Picture, counts_at
from policies.cover.moves import (
    could_go,
    in_quarters,
    is_ready,
    preferred_types,
    serves_as,
    stands_by_for,
)
from policies.cover.needs import Needs
from policies.cover.other_services import OtherServices
from policies.cover.outlasting import outlasts_hours
from policies.department import Department
from policies.planner.problem import Mover, Route
from policies.roster import Service, UnitType
from policies.settings.coverage import Coverage, LastUnit
from policies.staffing.crews import crewmates, with_crewmates


@dataclass
class Movers:
    department: Department
    board: Board
    seen: Picture
    needs: Needs
    now: datetime
    only: UnitType | None = None  # a request for this type: nothing else will do
    stand_bys: bool = True
    approved_after: bool = True  # a partner's unit goes only if someone decides on the plan

    @property
    def _uses_stand_bys(self) -> bool:
        return self.stand_bys and self._rule.stand_by is not None and self.seen.service is Service.ENGINE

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
        return [
            station
            for station in self._stations_in_need
            if station in self._rule.priority.minimum and station not in self.needs.thin
        ]

    @cached_property
    def _piece_counts(self) -> dict[str, int]:
        """A station for which a unit was asked counts as empty, whatever it has."""
        stood_by = self.board.standbys if self.seen.service is Service.ENGINE else {}
        return {
            station: 0 if station in self._stations_in_need else len(self.seen.at(station)) or int(station in stood_by)
            for station in self.department.stations
        }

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
        free = {state.name: state for each in services for state in could_go(department, self.board, each)}
        return [
            state
            for state in free.values()
            if (state.station not in self._stations_in_need or self._stands_in(state.name))
            and (self.only is None or serves_as(department.units[state.name], self.only))
            and self._rule.level_to_move in (None, department.units[state.name].level)
            and state.station not in awaiting
            and ((givers.mutual_aid and self.approved_after) or not department.stations[state.station].agency)
            and not self._is_spoken_for(state.name)
        ]

    def _is_spoken_for(self, unit: str) -> bool:
        """A service has first call on its own units. A crew that gives two goes to the one that is reviewed first."""
        if unit not in self._units_promised:
            return False
        if not self.department.units[unit].gives(self.seen.service):
            return True
        crew, order = with_crewmates(self.department, self.board, [unit]), list(Service)
        double_duty = len(crew) > 1 or bool(self.department.units[unit].covers)
        return double_duty and any(
            request.asked_by or order.index(request.service) < order.index(self.seen.service)
            for request in self.board.pending()
            if request.service
            and request.service is not self.seen.service
            and any(move.unit in crew for move in request.moves)
        )

    @cached_property
    def _others(self) -> OtherServices:
        units = [state.name for state in self._givers()] if self.department.has_double_duty else []
        return OtherServices(self.department, self.board, self.seen.service, units)

    @cached_property
    def _units_promised(self) -> set[str]:
        """Units that another service's open request would move."""
        others = (request for request in self.board.pending() if request.service is not self.seen.service)
        units = (move.unit for request in others for move in request.moves if move.kind is MoveKind.TRANSFER)
        return with_crewmates(self.department, self.board, units)

    def _stands_in(self, unit: str) -> bool:
        is_engine = self.department.units[unit].type.service is Service.ENGINE
        return is_engine and not self.department.units[unit].gives(self.seen.service)

    def _is_last_unit(self, state: UnitState) -> bool:
        """Of this service, or of another that every station is to have."""
        if self.department.stations[state.station].agency:
            return False
        if len(self.seen.at(state.station)) == 1 and self._counts(state):
            return True
        return any(self.department.coverage(each).every_station for each in self._others.emptied_by(state.name))

    def _counts(self, state: UnitState) -> bool:
        """Whether its crew is one of those that cover its station."""
        pieces = self.seen.at(state.station)
        crew = (state, *crewmates(self.department, self.board, state.name))
        return any(piece is each for piece in pieces for each in crew)

    def _is_spare(self, state: UnitState) -> bool:
        """Of two engines that could both go, only one is spare. Where type matters, either may be that one."""
        pieces = self.seen.at(state.station)
        if self.department.has_double_duty:  # the one to stay is the one that would be missed for more
            pieces = sorted(pieces, key=lambda piece: not self._others.emptied_by(piece.name))
        crew = with_crewmates(self.department, self.board, [state.name])
        if self._rule.prefer or not pieces or pieces[0].name not in crew:
            return not self._is_last_unit(state)
        return any(piece.name in self.seen.moving or not is_ready(self.department, piece) for piece in pieces[1:])

    def _mover(self, state: UnitState, rank: int) -> Mover:
        counts = self._counts(state)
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
            engine=counts and self.department.units[state.name].gives(self.seen.service),
            last_resort=partner or self._stands_in(state.name),
            rank=rank,
            also=self._others.posts_of(state.name),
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
        unit = department.units[state.name]
        is_piece = not unit.gives(service) and not self._stands_in(state.name)
        has_hours, is_spare = bool(department.units[state.called].hours), self._is_spare(state)
        for to in destinations:
            if to == state.station or any(state.station in self.needs.passed.get(s, ()) for s in self._served_from(to)):
                continue
            if is_piece and not counts_at(department, unit, service, to):
                continue
            if has_hours and outlasts_hours(
                department, self.board, self.seen, Move(unit.name, state.station, to), self.now
            ):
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
            spare_fills = is_spare and to in self.needs.stations
            yield Route(
                to,
                cost,
                unwanted=penalty if wanted and set(wanted).isdisjoint(unit.types) else 0,
                spare_fills=spare_fills,
            )
