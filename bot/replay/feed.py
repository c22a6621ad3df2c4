"""The events that a dispatch system would have sent at the time, each telling only what was known by then.

A log is written afterwards. Its rows mostly give the alarm that a fire reached in the end, even those of the first
engines, which were sent to what was still an ordinary call.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import groupby
from operator import attrgetter
from typing import Literal

from bot.replay.history import Response
from commands.inputs import CadBatch, CadEvent, CadIncident

WAVE = timedelta(minutes=2)  # units dispatched no further apart than this were sent together
WORKING = re.compile(r"(?<!non.)(?<!not )\bworking\b.*\b(fire|rescue)\b|\bfire\W+working\b", re.IGNORECASE)

_Status = Literal["dispatched", "hospital", "available"]
_Happening = tuple[datetime, _Status, str, CadIncident]
_SEQUENCE = {"dispatched": 0, "hospital": 1, "available": 2}


def batches(responses: Iterable[Response]) -> Iterator[tuple[datetime, CadBatch]]:
    """All that happened at each moment, in time order, however the rows were ordered."""
    in_order = sorted(responses, key=attrgetter("dispatched", "incident", "unit", "available", "alarm", "type"))
    happenings = [happening for call in _calls(in_order) for happening in _happenings(call)]
    happenings.sort(key=lambda happening: (happening[0], _SEQUENCE[happening[1]]))
    events = (
        CadEvent(id=str(number), at=at, status=status, unit=unit, incident=incident)
        for number, (at, status, unit, incident) in enumerate(happenings)
    )
    for at, together in groupby(events, key=attrgetter("at")):
        yield at, CadBatch(tuple(together))


def _calls(responses: Iterable[Response]) -> Iterator[list[Response]]:
    """Each incident's responses. A number that comes again once every unit has cleared is another call."""
    by_number = defaultdict(list)
    for response in responses:
        by_number[response.incident].append(response)
    for first, *rest in by_number.values():
        call, clears = [first], first.available
        for response in rest:
            if response.dispatched > clears:
                yield call
                call = []
            call.append(response)
            clears = max(clears, response.available)
        yield call


def _happenings(call: Sequence[Response]) -> Iterator[_Happening]:
    first = call[0]
    waves = _later_waves(call)
    working = any(WORKING.search(response.type) for response in call)
    alarms = _alarms(call, waves)
    for response in _merged(call):
        at = response.dispatched
        is_working = working and at >= waves[0]
        incident = CadIncident(
            number=f"{first.incident[:100]} of {first.dispatched:%Y-%m-%d %H:%M:%S}",
            type=None if working and not is_working else response.type or None,
            box=response.box or None,
            location=response.location or None,
            working=is_working or None,
            alarm=max((alarm for since, alarm in alarms if since <= at), default=1),
        )
        yield at, "dispatched", response.unit, incident
        if response.hospital:
            yield response.hospital, "hospital", response.unit, incident
        yield response.available, "available", response.unit, incident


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
    for response in _merged(call):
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
