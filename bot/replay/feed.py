"""The news that a dispatch system would have sent at the time, each piece telling only what was known by then.

A log is written afterwards. Its rows mostly give the alarm that a fire reached in the end, even those of the first
engines, which were sent to what was still an ordinary call.
"""

import heapq
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from bot.replay.history import Response
from policies.news import FeedStatus, News, UnitNews
from policies.records import replace

WAVE = timedelta(minutes=2)  # units dispatched no further apart than this were sent together
WORKING = re.compile(r"(?<!non.)(?<!not )\bworking\b.*\b(fire|rescue)\b|\bfire\W+working\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Call:
    number: int  # its place in the log, by its first dispatch
    responses: Sequence[Response]  # in the order of their dispatch
    working_from: datetime | None
    alarms: Sequence[tuple[datetime, int]]  # from when each greater alarm was known

    @property
    def fire_from(self) -> datetime | None:
        """When it became known as a working fire or a greater alarm."""
        return min(filter(None, (self.working_from, *(since for since, _ in self.alarms))), default=None)


class Happening(NamedTuple):
    """They sort in the order in which they are told."""

    at: datetime
    stage: int  # at one moment, dispatches are told before arrivals at hospital, and those before clears
    call_number: int
    row: int  # among the call's responses
    status: FeedStatus
    call: Call
    incident: News  # with no time and no unit

    @property
    def response(self) -> Response:
        return self.call.responses[self.row]

    def news(self, unit: str) -> News:
        return replace(self.incident, at=self.at, units=(UnitNews(unit, self.status),))


def calls(responses: Iterable[Response]) -> Iterator[Call]:
    """In time order, however the rows were ordered. A number that comes again once all have cleared is another call."""
    grouped: list[list[Response]] = []
    latest: dict[str, list[Response]] = {}
    clears: dict[str, datetime] = {}
    for response in sorted(responses, key=attrgetter("dispatched", "incident", "unit", "available", "alarm", "type")):
        number = response.incident
        if number not in latest or response.dispatched > clears[number]:
            latest[number] = []
            grouped.append(latest[number])
        latest[number].append(response)
        clears[number] = max(response.available, clears.get(number, response.available))
    return (_call(number, rows) for number, rows in enumerate(grouped))


def moments(responses: Iterable[Response]) -> Iterator[tuple[datetime, Iterator[Happening]]]:
    """All that happened at each moment. Only the calls in progress are spelt out, so a long log takes no more room."""
    return groupby(_in_order(calls(responses)), key=attrgetter("at"))


def as_logged(happenings: Iterable[Happening]) -> list[News]:
    return [happening.news(happening.response.unit) for happening in happenings]


def _in_order(coming: Iterable[Call]) -> Iterator[Happening]:
    waiting: list[Happening] = []
    for call in coming:
        while waiting and waiting[0].at < call.responses[0].dispatched:
            yield heapq.heappop(waiting)
        for happening in _happenings(call):
            heapq.heappush(waiting, happening)
    yield from sorted(waiting)


def _call(number: int, rows: Sequence[Response]) -> Call:
    merged = _merged(rows)
    waves = _later_waves(merged)
    working = any(WORKING.search(response.type) for response in rows)
    alarms = [(since, alarm) for since, alarm in _alarms(rows, waves) if alarm > 1]
    return Call(number, merged, waves[0] if working else None, alarms)


def _happenings(call: Call) -> Iterator[Happening]:
    first = call.responses[0]
    number = f"{first.incident[:100]} of {first.dispatched:%Y-%m-%d %H:%M:%S}"
    for row, response in enumerate(call.responses):
        at = response.dispatched
        not_yet = call.working_from is not None and at < call.working_from
        incident = News(
            number=number,
            type="" if not_yet else response.type,
            box=response.box,
            place=response.location,
            working=call.working_from is not None and not not_yet,
            alarm=max((alarm for since, alarm in call.alarms if since <= at), default=1),
        )
        yield Happening(at, 0, call.number, row, FeedStatus.DISPATCHED, call, incident)
        if response.hospital:
            yield Happening(response.hospital, 1, call.number, row, FeedStatus.HOSPITAL, call, incident)
        yield Happening(response.available, 2, call.number, row, FeedStatus.AVAILABLE, call, incident)


def _merged(call: Sequence[Response]) -> list[Response]:
    """A unit's overlapping rows for one call are one absence, which its first `available` must not end."""
    merged: list[Response] = []
    latest: dict[str, int] = {}
    for response in call:
        at = latest.get(response.unit)
        if at is not None and response.dispatched <= merged[at].available:
            merged[at] = replace(merged[at], available=max(merged[at].available, response.available))
        else:
            latest[response.unit] = len(merged)
            merged.append(response)
    return merged


def _later_waves(call: Sequence[Response]) -> list[datetime]:
    """When each later wave of two or more units was sent; if there is none, when the last unit was."""
    waves: list[list[datetime]] = []
    for response in call:
        if not waves or response.dispatched - waves[-1][-1] > WAVE:
            waves.append([])
        waves[-1].append(response.dispatched)
    return [wave[-1] for wave in waves[1:] if len(wave) > 1] or [waves[-1][-1]]


def _alarms(call: Sequence[Response], waves: Sequence[datetime]) -> list[tuple[datetime, int]]:
    """From when each alarm was known. Rows that differ are taken at their word; else each wave is one alarm more."""
    if len({response.alarm for response in call}) > 1:
        return [(response.dispatched, response.alarm) for response in call]
    final = call[0].alarm
    return [*((at, min(final, alarm)) for alarm, at in enumerate(waves, 2)), (waves[-1], final)]
