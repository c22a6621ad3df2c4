"""A replay in figures: empty minutes by station, day and hour, and the minutes that neighbours were empty together."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from bot.replay.history import History
from bot.replay.noise import Heard
from bot.replay.playback import Cover
from bot.replay.vacancies import Place, Spell
from policies.clock import minutes_between
from policies.department import Department
from policies.roster import COVERED_SERVICES, Service

HOUR = timedelta(hours=1)
WORST_HOURS = 10


@dataclass(frozen=True, slots=True)
class Minutes:
    without: float
    with_transfers: float

    @property
    def change(self) -> int:
        return round(self.with_transfers) - round(self.without)


@dataclass(frozen=True, slots=True)
class Measure:
    total: Minutes
    by_day: dict[date, Minutes]
    by_hour: dict[datetime, Minutes]


@dataclass(frozen=True, slots=True)
class Hour:
    start: datetime  # local
    empty: Minutes
    together: Minutes
    moves: int


@dataclass(frozen=True, slots=True)
class ServiceFigures:
    service: Service
    empty: Measure
    together: Measure  # counted once for each pair of neighbours
    by_station: dict[str, Minutes]
    worst_hours: list[Hour]
    recommendations: int
    moves: int


@dataclass(frozen=True, slots=True)
class Figures:
    history: History
    start: datetime  # local
    end: datetime
    services: list[ServiceFigures]
    recommendations: int
    moves: int
    asked: list[datetime]  # each time, local, that a chief had to decide anything
    refusals: list[str]
    noise: list[Heard]

    @property
    def days(self) -> list[date]:
        return _days(self.start, self.end)


def figures_of(department: Department, history: History, cover: Cover) -> Figures:
    zone, playback = department.zone, cover.playback
    start, end = history.start.astimezone(zone), history.end.astimezone(zone)
    return Figures(
        history,
        start,
        end,
        services=[_service(department, cover, s, _days(start, end)) for s in COVERED_SERVICES if department.served[s]],
        recommendations=sum(approval.is_recommendation for approval in playback.approved),
        moves=len(playback.moves),
        asked=[approval.at.astimezone(zone) for approval in playback.approved],
        refusals=list(playback.refusals.elements()),
        noise=playback.noise.by_reader(history.days),
    )


def _service(department: Department, cover: Cover, service: Service, days: list[date]) -> ServiceFigures:
    zone, stations, graph = department.zone, department.served[service], department.neighbours(service)
    runs = [_of(run, service) for run in (cover.without, cover.with_transfers)]
    pairs = [(one, other) for one in stations for other in sorted(graph[one]) if one < other]
    empty = _measure([[spell for station in stations for spell in run[station]] for run in runs], zone, days)
    together = _measure([[spell for a, b in pairs for spell in _overlaps(run[a], run[b])] for run in runs], zone, days)
    moves = Counter(_hour_of(at, zone) for at, moved in cover.playback.moves if moved is service)
    worst = sorted(empty.by_hour, key=lambda hour: (-round(empty.by_hour[hour].without, 3), hour))[:WORST_HOURS]
    return ServiceFigures(
        service,
        empty,
        together,
        by_station={station: Minutes(*(_length(run[station]) for run in runs)) for station in stations},
        worst_hours=[
            Hour(hour.astimezone(zone), empty.by_hour[hour], together.by_hour.get(hour, Minutes(0, 0)), moves[hour])
            for hour in worst
        ],
        recommendations=sum(a.is_recommendation and a.service is service for a in cover.playback.approved),
        moves=moves.total(),
    )


def _measure(runs: Sequence[list[Spell]], zone: ZoneInfo, days: list[date]) -> Measure:
    hourly = [_by_hour(spells, zone) for spells in runs]
    daily = [_by_day(hours, zone) for hours in hourly]
    return Measure(
        Minutes(*map(_length, runs)),
        {day: Minutes(*(run.get(day, 0) for run in daily)) for day in days},
        {hour: Minutes(*(run.get(hour, 0) for run in hourly)) for hours in hourly for hour in hours},
    )


def _of(run: Mapping[Place, list[Spell]], service: Service) -> dict[str, list[Spell]]:
    return {station: spells for (each, station), spells in run.items() if each is service}


def _days(start: datetime, end: datetime) -> list[date]:
    return [start.date() + timedelta(days) for days in range((end.date() - start.date()).days + 1)]


def _length(spells: Iterable[Spell]) -> float:
    return sum((end - start for start, end in spells), timedelta()).total_seconds() / 60


def _overlaps(ones: Sequence[Spell], others: Sequence[Spell]) -> Iterator[Spell]:
    """Both are in time order."""
    i = j = 0
    while i < len(ones) and j < len(others):
        start, end = max(ones[i][0], others[j][0]), min(ones[i][1], others[j][1])
        if start < end:
            yield start, end
        i, j = (i + 1, j) if ones[i][1] == end else (i, j + 1)


def _hour_of(at: datetime, zone: ZoneInfo) -> datetime:
    return at.astimezone(zone).replace(minute=0, second=0, microsecond=0).astimezone(UTC)


def _by_hour(spells: Iterable[Spell], zone: ZoneInfo) -> dict[datetime, float]:
    totals: dict[datetime, float] = {}
    for start, end in spells:
        hour = _hour_of(start, zone)
        while hour < end:
            totals[hour] = totals.get(hour, 0) + minutes_between(max(start, hour), min(end, hour + HOUR))
            hour += HOUR
    return totals


def _by_day(hours: Mapping[datetime, float], zone: ZoneInfo) -> dict[date, float]:
    totals: dict[date, float] = {}
    for hour, minutes in hours.items():
        day = hour.astimezone(zone).date()
        totals[day] = totals.get(day, 0) + minutes
    return totals
