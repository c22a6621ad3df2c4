"""A department: its policy and rosters, and what follows from them alone."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from policies.geography import Plane, distance_km, gabriel_graph
from policies.roster import Person, Service, Station, Unit
from policies.settings import Policy
from policies.settings.command import Step
from policies.settings.coverage import Coverage
from policies.unit_names import UnitNames

if TYPE_CHECKING:
    from policies.settings.mail import Mail

_NO_RULE = Coverage()


@dataclass(frozen=True, eq=False)
class Department:
    """Each mapping keeps its roster's order."""

    policy: Policy
    stations: Mapping[str, Station]
    units: Mapping[str, Unit]
    people: Mapping[str, Person]
    travel: Mapping[tuple[str, str], float] = field(default_factory=dict)
    mail: "Mail | None" = None  # how its dispatch mail is read
    unread_staffing: tuple[str, ...] = ()  # each staffing cell that was left out, with its cause and fix
    _cards: dict[str, tuple[str, ...]] = field(default_factory=dict, init=False, repr=False)
    _graphs: dict[Service, Mapping[str, frozenset[str]]] = field(default_factory=dict, init=False, repr=False)
    _drives: dict[tuple[str, str], float | None] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.policy.timezone)

    @cached_property
    def plane(self) -> Plane:
        return Plane(self.stations.values())

    @cached_property
    def names(self) -> UnitNames:
        return UnitNames(self.units.values(), self.policy.words.prefixes)

    @cached_property
    def fingerprint(self) -> int:
        """Changes when the files change in a way that the board has to follow."""
        people = [(p.handle, sorted(p.roles), sorted(p.shifts), bool(p.calendar)) for p in self.people.values()]
        facts = repr((self.policy.model_dump_json(), list(self.stations), list(self.units.values()), people))
        return int.from_bytes(hashlib.sha256(facts.encode()).digest()[:6])

    @cached_property
    def own_stations(self) -> tuple[str, ...]:
        return tuple(station.id for station in self.stations.values() if not station.agency)

    @cached_property
    def channels(self) -> tuple[str, ...]:
        named, stations = self.policy.channels, (station.channel for station in self.stations.values())
        return tuple(dict.fromkeys((named.dispatch, named.chiefs, named.bulletin, *stations)))

    @cached_property
    def served(self) -> Mapping[Service, tuple[str, ...]]:
        """The department's own stations that normally have each service."""
        housed = {service: {unit.station for unit in self._first_line(service)} for service in Service}
        return {service: tuple(s for s in self.own_stations if s in housed[service]) for service in Service}

    @cached_property
    def served_part_time(self) -> Mapping[Service, Mapping[str, tuple[str, ...]]]:
        """Of those, the stations that have it only from units with hours, and those units."""
        found: dict[Service, dict[str, tuple[str, ...]]] = {service: {} for service in Service}
        for service, stations in found.items():
            always = {unit.station for unit in self._first_line(service) if not unit.hours}
            for unit in (unit for unit in self._first_line(service) if unit.station not in always):
                stations[unit.station] = (*stations.get(unit.station, ()), unit.name)
        return found

    def _first_line(self, service: Service) -> list[Unit]:
        units, level = self.units.values(), self.coverage(service).level_to_cover
        return [unit for unit in units if unit.gives(service) and not unit.reserve and level in (None, unit.level)]

    @cached_property
    def shared_crews(self) -> Mapping[str, tuple[str, ...]]:
        """For each unit that shares a crew, all of that crew's units."""
        crews: dict[str, set[str]] = {}
        for unit in self.units.values():
            for other in (other for other in unit.shares if other in self.units):
                crew = crews.get(unit.name, {unit.name}) | crews.get(other, {other})
                crews |= dict.fromkeys(crew, crew)
        return {name: tuple(n for n in self.units if n in crews[name]) for name in self.units if name in crews}

    @cached_property
    def part_staffed(self) -> frozenset[str]:
        """The units that have hours or share a crew."""
        return frozenset(unit.name for unit in self.units.values() if unit.hours or unit.name in self.shared_crews)

    @cached_property
    def has_double_duty(self) -> bool:
        """Whether one move can take away more than one service."""
        return bool(self.shared_crews) or any(unit.covers for unit in self.units.values())

    @property
    def uses_staffing(self) -> bool:
        return bool(self.part_staffed) or self.has_double_duty or any(s.post_calls for s in self.stations.values())

    @cached_property
    def adjacent(self) -> Mapping[str, frozenset[str]]:
        if not self._roster_lists_adjacent:
            partners = dict.fromkeys(self.stations, frozenset[str]())
            return partners | gabriel_graph(self.stations[station] for station in self.own_stations)
        graph = {station.id: set(station.adjacent) for station in self.stations.values()}
        for station in self.stations.values():
            for other in station.adjacent:
                graph[other].add(station.id)
        return {station: frozenset(others - {station}) for station, others in graph.items()}

    @cached_property
    def _roster_lists_adjacent(self) -> bool:
        return any(station.adjacent for station in self.stations.values())

    def neighbours(self, service: Service) -> Mapping[str, frozenset[str]]:
        """Who is next to whom among the stations that normally have a service."""
        if service not in self._graphs:
            served, groups = self.served[service], self.coverage(service).groups
            if groups and groups.among_those_with_one and not self._roster_lists_adjacent:
                self._graphs[service] = gabriel_graph(self.stations[station] for station in served)
            else:
                among = frozenset(served)
                self._graphs[service] = {station: self.adjacent[station] & among for station in served}
        return self._graphs[service]

    @cached_property
    def _by_number(self) -> Mapping[str, str]:
        return {station.casefold().lstrip("0"): station for station in self.stations}

    def station_numbered(self, number: str) -> str | None:
        return self._by_number.get(number.casefold().lstrip("0")) if number else None

    def coverage(self, service: Service) -> Coverage:
        return self.policy.coverage.get(service, _NO_RULE)

    def drive_minutes(self, origin: str, to: str) -> float | None:
        """From travel.csv (one direction stands for both), else from the coordinates; None with neither."""
        if (origin, to) not in self._drives:
            minutes = self.travel.get((origin, to), self.travel.get((to, origin)))
            if minutes is None and (km := distance_km(self.stations[origin], self.stations[to])) is not None:
                minutes = 60 * km * self.policy.travel.detour / self.policy.travel.speed_kmh
            self._drives[origin, to] = minutes
        return self._drives[origin, to]

    def run_card(self, station: str) -> tuple[str, ...]:
        """Every other station, next due first: the written card, then the rest by drive."""
        if station not in self._cards:
            written = dict.fromkeys(other for other in self.stations[station].card if other != station)
            drives = {s: self.drive_minutes(s, station) for s in self.stations if s != station and s not in written}
            rest = sorted(drives, key=lambda s: (bool(self.stations[s].agency), _unknown_last(drives[s])))
            self._cards[station] = (*written, *rest)
        return self._cards[station]

    @cached_property
    def chains(self) -> Mapping[str, tuple[Step, ...]]:
        """Each chain's steps, with the roles as this roster fills them."""
        return {
            name: tuple(step.model_copy(update={"role": self.filled_by(step.role)}) for step in chain.steps)
            for name, chain in self.policy.chains.items()
        }

    @cached_property
    def held_roles(self) -> frozenset[str]:
        return frozenset(role for person in self.people.values() for role in person.roles)

    @cached_property
    def chain_roles(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.role for steps in self.chains.values() for step in steps))

    @cached_property
    def with_calendars(self) -> tuple[Person, ...]:
        return tuple(person for person in self.people.values() if person.calendar)

    @cached_property
    def has_alerts(self) -> bool:
        return any(person.alert for person in self.people.values())

    @cached_property
    def rung_roles(self) -> frozenset[str]:
        """Those that a step or a paging group rings."""
        in_chains = (step.role for steps in self.chains.values() for step in steps if step.call)
        in_groups = (role for group in self.policy.pages.groups.values() if group.call for role in group.roles)
        return frozenset((*in_chains, *in_groups))

    def filled_by(self, role: str) -> str:
        other = self.policy.roles.failing.get(role)
        return other if other and not self.members(role) and self.members(other) else role

    def members(self, role: str) -> list[Person]:
        return [person for person in self.people.values() if role in person.roles]

    def name_of(self, handle: str) -> str:
        return self.people[handle].name if handle in self.people else handle


def _unknown_last(minutes: float | None) -> float:
    return math.inf if minutes is None else minutes
