"""Figures from the logbook: downtime, and the wait for approvals."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from statistics import median

from policies.board import RequestKind, RequestStatus, Status
from policies.messages import Entry


@dataclass(frozen=True, slots=True)
class Downtime:
    unit: str
    reason: str
    outages: int
    hours: float
    still_out: bool


@dataclass(frozen=True, slots=True)
class Approvals:
    kind: RequestKind
    approved: int
    denied: int
    withdrawn: int  # overtaken by events before anyone decided
    median_minutes: float | None  # from the first asking to the decision
    longest_minutes: float | None


@dataclass(frozen=True, slots=True)
class Report:
    downtime: list[Downtime]  # most hours first
    approvals: list[Approvals]

    def hours_by_unit(self) -> dict[str, float]:
        return _totals((line.unit, line.hours) for line in self.downtime)

    def hours_by_reason(self) -> dict[str, float]:
        return _totals((line.reason, line.hours) for line in self.downtime)


@dataclass(frozen=True, slots=True)
class _Turn:
    """A unit went out, came back, or stayed out for another reason."""

    at: datetime
    reason: str | None  # None: not out


def report_on(entries: Iterable[Entry], since: datetime | None, until: datetime, in_roster: Collection[str]) -> Report:
    """Give it the whole logbook: an outage may begin before the period, and its correction come after it."""
    turns: dict[str, list[_Turn]] = defaultdict(list)
    last_heard: dict[str, datetime] = {}
    closed: dict[RequestKind, list[tuple[RequestStatus, float]]] = defaultdict(list)
    for entry in entries:
        if entry.unit:
            last_heard[entry.unit] = entry.at
            _follow(turns[entry.unit], entry)
        if entry.request_kind and entry.outcome and (since or entry.at) <= entry.at < until:
            closed[entry.request_kind].append((entry.outcome, (entry.waited_seconds or 0) / 60))
    for unit in turns.keys() - set(in_roster):
        turns[unit].append(_Turn(last_heard[unit], None))  # nobody will ever report it back
    downtime = [line for unit in turns for line in _downtime(unit, turns[unit], since, until)]
    approvals = [_approvals(kind, closed[kind]) for kind in RequestKind if kind in closed]
    return Report(
        sorted(downtime, key=lambda line: (-line.hours, line.unit)),
        [line for line in approvals if line.approved or line.denied or line.withdrawn],
    )


def _follow(turns: list[_Turn], entry: Entry) -> None:
    if entry.status is None:
        return
    # An undo means that what it restores was true all along.
    at = entry.corrects or entry.at
    while entry.corrects and turns and turns[-1].at >= at:
        turns.pop()
    reason = " ".join(entry.reason.casefold().split()).rstrip(".!") if entry.status is Status.OUT else None
    if reason != (turns[-1].reason if turns else None):
        turns.append(_Turn(at, reason))


def _downtime(unit: str, turns: list[_Turn], since: datetime | None, until: datetime) -> Iterator[Downtime]:
    spans: dict[str, list[float]] = defaultdict(list)
    still_out = None
    for turn, following in zip(turns, [*turns[1:], None], strict=False):
        start, end = max(turn.at, since or turn.at), min(following.at if following else until, until)
        if turn.reason is not None and start < end:
            spans[turn.reason].append((end - start).total_seconds() / 3600)
            still_out = None if following else turn.reason
    for reason, hours in spans.items():
        yield Downtime(unit, reason, len(hours), sum(hours), reason == still_out)


def _approvals(kind: RequestKind, closed: list[tuple[RequestStatus, float]]) -> Approvals:
    outcomes = [outcome for outcome, _ in closed]
    waits = [wait for outcome, wait in closed if outcome in (RequestStatus.APPROVED, RequestStatus.DENIED)]
    return Approvals(
        kind,
        approved=outcomes.count(RequestStatus.APPROVED),
        denied=outcomes.count(RequestStatus.DENIED),
        withdrawn=outcomes.count(RequestStatus.WITHDRAWN),
        median_minutes=median(waits) if waits else None,
        longest_minutes=max(waits, default=None),
    )


def _totals(hours: Iterable[tuple[str, float]]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for name, more in hours:
        totals[name] += more
    return dict(sorted(totals.items(), key=lambda total: -total[1]))
