"""Which empty stations need cover now, and when the next one will."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import chain

from policies.board import (
    Board,
    Incident,
    ServiceWatch,
    Status,
    TransferStatus,
)
from policies.clock import minutes
from policies.cover.absences import Absence, absence_of, absences, hours_end_at, lately_passed, long_gone_at
from policies.cover.coverage import Picture, groups_among, own_units_away
from policies.department import Department
from policies.roster import Service
from policies.settings.coverage import EveryStation, Groups, OneOf

NO_END = timedelta.max
_NOTHING_TOLD = ServiceWatch()
ROUNDING = minutes(1)  # estimates are given to the minute, so a unit that is due this minute is not late


@dataclass
class Needs:
    stations: list[str] = field(default_factory=list)  # each of these is to be filled
    thin: list[str] = field(default_factory=list)  # so are these, after them: they have a unit, but too many away
    groups: list[tuple[str, ...]] = field(default_factory=list)  # one station of each group is to be filled
    minimum: list[str] = field(default_factory=list)  # minimum stations outside those groups, filled along with them
    brief: set[str] = field(default_factory=set)  # empty, but not for long enough to be part of a group
    time_to_help: dict[str, timedelta] = field(default_factory=dict)  # cover must arrive sooner than this, or not go
    passed: dict[str, set[str]] = field(default_factory=dict)  # by station: those that lately would not cover it
    to_poll: list[str] = field(default_factory=list)  # units at hospital that must be asked for an estimate
    ask_command: list[Absence] = field(default_factory=list)  # routine calls that have kept a station empty
    next_at: datetime | None = None

    @property
    def everywhere(self) -> list[str]:
        return list(dict.fromkeys(chain(self.stations, *self.groups, self.minimum, self.thin)))

    def reached(self, at: datetime, now: datetime) -> bool:
        """Whether a time has come. If not, `next_at` keeps the earliest such time, to check again then."""
        if at > now:
            self.next_at = min(at, self.next_at or at)
        return at <= now

    def in_time(self, station: str, lead_minutes: float) -> bool:
        """Whether cover that takes this long to arrive would still be of use. A drive counts as the plan shows it."""
        return self.time_to_help.get(station, NO_END) > minutes(round(lead_minutes))

    def check_when_too_late(self, station: str, lead_minutes: float, now: datetime) -> None:
        if (time := self.time_to_help.get(station, NO_END)) < NO_END:
            self.reached(now + time - minutes(round(lead_minutes)), now)

    def only(self, stations: Iterable[str]) -> "Needs":
        kept = set(stations)
        groups = [group for group in self.groups if kept.issuperset(group)]
        minimum = [station for station in self.minimum if groups and station in kept]
        stations, thin = ([s for s in each if s in kept] for each in (self.stations, self.thin))
        return replace(self, stations=stations, thin=thin, groups=groups, minimum=minimum)


def needs_of(department: Department, board: Board, seen: Picture, now: datetime) -> Needs:
    rule = department.coverage(seen.service)
    # A station that gives its last unit is empty from the crew's answer, not from the alert.
    giving = {
        t.move.origin
        for t in seen.moving.values()
        if t.status is TransferStatus.ALERTED
        and not t.on_the_road
        and (t.service is seen.service or department.has_double_duty)
    }
    gone = {station: absences(department, board, seen, station) for station in seen.empty if station not in giving}
    survey = _Survey(department, board, seen, now, gone)
    if rule.every_station:
        survey.every_station(rule.every_station)
    if rule.groups and len(gone) >= rule.groups.size:
        survey.groups(rule.groups)
    if rule.one_of and not any(seen.at(station) or station in giving for station in rule.one_of.stations):
        survey.one_of(rule.one_of)
    survey.passed_over()
    return survey.needs


def alarms_being_covered(board: Board, rule: EveryStation) -> list[Incident]:
    """The incidents for which empty stations are filled with no approval."""
    if rule.from_alarm is None:
        return []
    return [i for i in board.open_incidents() if i.alarm_with_units >= rule.from_alarm and i.controlled_at is None]


def time_to_help(
    department: Department, service: Service, stations: Iterable[str], gone: Iterable[Absence], now: datetime
) -> timedelta:
    """A gap ends when the first of its units is back, or with their hours. An overrun estimate says nothing."""
    ends = [absence.until for absence in gone if absence.until and absence.until + ROUNDING > now]
    ends += filter(None, (hours_end_at(department, service, station, now) for station in stations))
    return min(ends) - now - minutes(department.policy.transfers.useful_minutes) if ends else NO_END


@dataclass
class _Survey:
    """Holds the empty stations against each rule in turn, and gathers what they need."""

    department: Department
    board: Board
    seen: Picture
    now: datetime
    gone: dict[str, list[Absence]]
    needs: Needs = field(default_factory=Needs)

    def every_station(self, rule: EveryStation) -> None:
        needs, thin = self.needs, self.seen.thin
        if rule.from_alarm is None:
            needs.stations = [s for s, gone in self.gone.items() if self._station_needs_cover(s, gone, rule)]
            needs.thin = [s for s in thin if self._station_needs_cover(s, self._longest_away(s, rule), rule)]
        elif (self.gone or thin) and alarms_being_covered(self.board, rule):
            needs.stations, needs.thin = list(self.gone), list(thin)

    def _longest_away(self, station: str, rule: EveryStation) -> list[Absence]:
        """As many of a station's absences as make cover due: those that count first."""
        away = own_units_away(self.department, self.board, self.seen, station)
        gone = [absence_of(self.board, self.seen, state, station) for state in away]
        gone.sort(key=lambda a: (max(self.now, long_gone_at(a, a.since, minutes(rule.minutes))), -_end(a)))
        return gone[: rule.away]

    def _station_needs_cover(self, station: str, gone: list[Absence], rule: EveryStation) -> bool:
        """Once every one of these units is away for the rule's threshold, or is expected to be."""
        last = max(gone, key=lambda absence: (absence.since, not absence.routine), default=None)
        if rule.routine_calls == "ask" and last and last.routine:
            began = min((self.board.incidents[number].opened_at for number in last.unit.incidents), default=last.since)
            if self._all_reached([began + minutes(rule.ask_minutes)]) and self._worth_covering((station,), gone):
                self.needs.ask_command.append(last)
            return False
        long_gone = self._all_reached(long_gone_at(a, a.since, minutes(rule.minutes)) for a in gone)
        return long_gone and self._worth_covering((station,), gone)

    def groups(self, rule: Groups) -> None:
        needs, service = self.needs, self.seen.service
        if not (groups := groups_among(self.department, service, tuple(self.gone))):
            return
        earliest = {station: _group_counts_from(self.gone[station], rule) for station in set(chain(*groups))}
        for group in groups:
            # Most groups are short calls, which this settles without weighing each absence again.
            soonest = [at for station in group if (at := earliest[station])]
            if len(soonest) == len(group) and not needs.reached(max(soonest), self.now):
                continue
            if self._group_needs_cover(group, rule):
                needs.groups.append(group)
        if needs.groups:
            self._outside_groups(rule)

    def _outside_groups(self, rule: Groups) -> None:
        needs, service, grouped = self.needs, self.seen.service, set(self.needs.everywhere)
        for station in (station for station in self.gone if station not in grouped):
            gone = self.gone[station]
            counts = (long_gone_at(a, a.since, minutes(rule.minutes), more_than=rule.more_than) for a in gone)
            is_minimum = station in self.department.coverage(service).priority.minimum
            if not self._all_reached(counts):
                needs.brief.add(station)
            elif is_minimum and self._worth_covering((station,), gone):
                needs.minimum.append(station)

    def _group_needs_cover(self, group: tuple[str, ...], rule: Groups) -> bool:
        """When it is expected to last the threshold from when its last station emptied."""
        gone = [absence for station in group for absence in self.gone[station]]
        emptied = max((absence.since for absence in gone), default=self.now)
        denied = set(group) <= set(self.board.watches.get(self.seen.service, _NOTHING_TOLD).denied)
        untimed = [a for a in gone if rule.poll_minutes and not denied and _at_hospital_with_no_estimate(a)]
        threshold = minutes(rule.minutes)
        counts = (long_gone_at(a, emptied, threshold, more_than=rule.more_than) for a in gone if a not in untimed)
        # Nobody is polled until all else says that a move is due, since only then does the answer decide one.
        if not self._all_reached(counts):
            return False
        unasked = [absence.unit.name for absence in untimed if absence.unit.polled_at is None]
        if unasked and self._time_to_help(group, gone) <= minutes(self._soonest_cover(group)):
            return False
        self.needs.to_poll += [name for name in unasked if name not in self.needs.to_poll]
        silent = self._all_reached((a.unit.polled_at or self.now) + minutes(rule.poll_minutes) for a in untimed)
        return silent and self._worth_covering(group, gone)

    def _soonest_cover(self, group: tuple[str, ...]) -> float:
        """Minutes until the nearest unit could be in one of these stations, or a reserve be staffed."""
        reserves = self.department.coverage(self.seen.service).reserves
        givers = [station for station, present in self.seen.present.items() if present]
        drives = [self.department.drive_minutes(giver, station) or 0 for giver in givers for station in group]
        return min([*drives, *([reserves.minutes] if reserves else [])], default=0)

    def one_of(self, rule: OneOf) -> None:
        if set(rule.stations).isdisjoint(self.seen.expected) and not set(rule.stations).isdisjoint(self.seen.closed):
            return  # at this hour none of them has one
        gone = [a for station in rule.stations for a in absences(self.department, self.board, self.seen, station)]
        emptied = max((absence.since for absence in gone), default=self.now)
        long_gone = self._all_reached(long_gone_at(absence, emptied, minutes(rule.minutes)) for absence in gone)
        if long_gone and self._worth_covering(rule.stations, gone):
            self.needs.groups.append(rule.stations)

    def passed_over(self) -> None:
        """The stations of a group are one gap."""
        needs = self.needs
        found = {s: lately_passed(self.department, self.board, self.seen, s, self.now) for s in needs.everywhere}
        for station, passed in found.items():
            for until in passed.values():
                needs.reached(until, self.now)
            for member in {station}.union(*(group for group in needs.groups if passed and station in group)):
                needs.passed.setdefault(member, set()).update(passed)

    def _all_reached(self, times: Iterable[datetime]) -> bool:
        return self.needs.reached(max(times, default=self.now), self.now)

    def _time_to_help(self, stations: tuple[str, ...], gone: list[Absence]) -> timedelta:
        """Also has the gap looked at again when one of its estimates is overrun."""
        for until in filter(None, (absence.until for absence in gone)):
            self.needs.reached(until + ROUNDING, self.now)
        return time_to_help(self.department, self.seen.service, stations, gone, self.now)

    def _worth_covering(self, stations: tuple[str, ...], gone: list[Absence]) -> bool:
        """Notes for how long cover could still help these stations, and gives whether it can at all."""
        needs, time = self.needs, self._time_to_help(stations, gone)
        for station in stations:
            needs.time_to_help[station] = max(time, needs.time_to_help.get(station, time))
        return time is NO_END or not needs.reached(self.now + time, self.now)


def _end(absence: Absence) -> float:
    return absence.until.timestamp() if absence.until else math.inf


def _group_counts_from(gone: list[Absence], rule: Groups) -> datetime | None:
    """When a station counts towards any group; or None where an estimate or a poll makes that depend on the group."""
    if any(absence.until or _at_hospital_with_no_estimate(absence) for absence in gone):
        return None
    return max((long_gone_at(absence, absence.since, minutes(rule.minutes)) for absence in gone), default=None)


def _at_hospital_with_no_estimate(absence: Absence) -> bool:
    return absence.routine and absence.unit.status is Status.HOSPITAL and absence.unit.until is None
