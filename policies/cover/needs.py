"""Which empty stations need cover now, and when the next one will."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from policies.board import IN_SERVICE, ON_A_CALL, Board, Destination, Incident, Status, TransferStatus, UnitState
from policies.clock import minutes
from policies.cover.coverage import Picture, connected_sets
from policies.department import Department
from policies.settings.coverage import EveryStation, Groups


@dataclass(frozen=True, slots=True)
class Absence:
    unit: UnitState
    since: datetime
    until: datetime | None = None
    for_good: bool = False  # a working fire, or out with no estimate
    routine: bool = False  # on a call that is no working fire


@dataclass
class Needs:
    stations: list[str] = field(default_factory=list)  # each of these is to be filled
    groups: list[tuple[str, ...]] = field(default_factory=list)  # one station of each group is to be filled
    to_poll: list[str] = field(default_factory=list)  # units at hospital that must be asked for an estimate
    ask_command: list[Absence] = field(default_factory=list)  # routine calls that have kept a station empty
    next_at: datetime | None = None

    @property
    def everywhere(self) -> list[str]:
        return list(dict.fromkeys((*self.stations, *(station for group in self.groups for station in group))))

    def reached(self, at: datetime, now: datetime) -> bool:
        """Whether a time has come. If not, `next_at` keeps the earliest such time, to check again then."""
        if at > now:
            self.next_at = min(at, self.next_at or at)
        return at <= now

    def only(self, stations: Iterable[str]) -> "Needs":
        kept = set(stations)
        return Needs([s for s in self.stations if s in kept], [g for g in self.groups if kept.issuperset(g)])


def absences(department: Department, board: Board, seen: Picture, station: str) -> list[Absence]:
    """Why a station is empty. A reserve that nobody staffed does not count as absent."""
    return [
        _absence(board, seen, state, station)
        for state in seen.away.get(station, ())
        if not department.units[state.name].reserve
        or state.status in ON_A_CALL
        or state.name in seen.moving
        or state.staffed_for
        or state.runs_as
    ]


def _absence(board: Board, seen: Picture, state: UnitState, station: str) -> Absence:
    transfer = seen.moving.get(state.name)
    if transfer and (transfer.move.to != station or transfer.move.destination is not Destination.STATION):
        stay = transfer.move.stay_minutes
        return Absence(state, transfer.alerted_at, transfer.alerted_at + minutes(stay) if stay else None, not stay)
    since = state.away_since or state.since
    if (state.status in IN_SERVICE and not state.long_trip) or (not transfer and state.home != station):
        return Absence(state, since, for_good=True)  # a short crew, or lent to another station
    if state.status is Status.COMMITTED and any(board.incidents[number].major for number in state.incidents):
        return Absence(state, since, for_good=True)
    if state.status in ON_A_CALL:
        return Absence(state, since, state.until, routine=True)
    return Absence(state, since, state.until, for_good=state.until is None)


def long_gone_at(absence: Absence, start: datetime, threshold: timedelta, *, more_than: bool = False) -> datetime:
    """When an absence counts: at once if it is expected to last the threshold from `start`, else once it has."""
    if absence.for_good:
        return absence.since
    if absence.until is None:
        return absence.since + threshold
    expected = absence.until - start
    if expected > threshold or (expected == threshold and not more_than):
        return absence.since
    return max(absence.until, absence.since + threshold)


def needs_of(department: Department, board: Board, seen: Picture, now: datetime) -> Needs:
    rule, needs = department.coverage(seen.service), Needs()
    # A station that gives its last unit is empty from the crew's answer, not from the alert.
    giving = {
        t.move.origin for t in seen.moving.values() if t.status is TransferStatus.ALERTED and t.service is seen.service
    }
    gone = {station: absences(department, board, seen, station) for station in seen.empty if station not in giving}
    if rule.every_station:
        filling_all = bool(alarms_being_covered(board, rule.every_station)) if gone else False
        needs.stations = [
            s for s in gone if filling_all or _station_needs_cover(needs, board, gone[s], rule.every_station, now)
        ]
    if rule.groups and len(gone) >= rule.groups.size:
        for group in connected_sets(department.neighbours(seen.service), gone, rule.groups.size):
            if _group_needs_cover(needs, [absence for station in group for absence in gone[station]], rule.groups, now):
                needs.groups.append(group)
    if rule.one_of and not any(seen.at(station) or station in giving for station in rule.one_of.stations):
        all_gone = [absence for s in rule.one_of.stations for absence in absences(department, board, seen, s)]
        emptied = max((absence.since for absence in all_gone), default=now)
        counts = (long_gone_at(absence, emptied, minutes(rule.one_of.minutes)) for absence in all_gone)
        if needs.reached(max(counts, default=now), now):
            needs.groups.append(rule.one_of.stations)
    return needs


def alarms_being_covered(board: Board, rule: EveryStation) -> list[Incident]:
    """The incidents for which empty stations are filled with no approval."""
    if rule.from_alarm is None:
        return []
    return [i for i in board.open_incidents() if i.alarm_with_units >= rule.from_alarm and i.controlled_at is None]


def _station_needs_cover(needs: Needs, board: Board, gone: list[Absence], rule: EveryStation, now: datetime) -> bool:
    """A station needs cover once every one of its units is away for the rule's threshold, or is expected to be."""
    if rule.from_alarm:
        return False
    last = max(gone, key=lambda absence: (absence.since, not absence.routine), default=None)
    if rule.routine_calls == "ask" and last and last.routine:
        began = min((board.incidents[number].opened_at for number in last.unit.incidents), default=last.since)
        if needs.reached(began + minutes(rule.ask_minutes), now):
            needs.ask_command.append(last)
        return False
    return needs.reached(max((long_gone_at(a, a.since, minutes(rule.minutes)) for a in gone), default=now), now)


def _group_needs_cover(needs: Needs, gone: list[Absence], rule: Groups, now: datetime) -> bool:
    """A group needs breaking up when it is expected to last the threshold from when its last station emptied."""
    emptied = max((absence.since for absence in gone), default=now)
    counts = []
    for absence in gone:
        unit = absence.unit
        if rule.poll_minutes and absence.routine and unit.status is Status.HOSPITAL and unit.until is None:
            if unit.polled_at is None and unit.name not in needs.to_poll:
                needs.to_poll.append(unit.name)
            counts.append((unit.polled_at or now) + minutes(rule.poll_minutes))
        else:
            counts.append(long_gone_at(absence, emptied, minutes(rule.minutes), more_than=rule.more_than))
    return needs.reached(max(counts, default=now), now)
