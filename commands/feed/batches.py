"""Checking a batch of events whole, and cutting it into turns so that nobody's report waits long behind it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from commands.inputs import CadBatch, CadEvent, RefusedBatch
from policies.news import News

EVENTS_A_TURN = 25
PROBLEMS_SHOWN = 5
_YES = ("true", "yes", "y", "1", "on", "t")


def read_events(body: object) -> CadBatch | RefusedBatch:
    """`body`: parsed JSON, which should be one event or a list of them."""
    events: list[CadEvent] = []
    problems: list[tuple[int, ErrorDetails]] = []
    for number, item in enumerate(_items(body), 1):
        try:
            events.append(CadEvent.model_validate(item))
        except ValidationError as error:
            problems += [(number, details) for details in error.errors()]
        if len(problems) >= PROBLEMS_SHOWN:
            break
    if not problems:
        return CadBatch(tuple(events))
    fault = ".".join(map(str, problems[0][1]["loc"])) or "event"
    return RefusedBatch(fault, " ".join(_problem(*each) for each in problems), fires_in(body))


def _items(body: object) -> list[object]:
    return body if isinstance(body, list) else [body]


def _problem(number: int, details: ErrorDetails) -> str:
    where = "".join(f", {name}" for name in details["loc"])
    what = "Input should be an object" if details["type"] == "model_type" else details["msg"]
    return f"Event {number}{where}: {what}."


def fires_in(body: object) -> tuple[News, ...]:
    """The working fires that can be made out in a refused body, however wrong the rest of it is."""
    fires: dict[tuple[str, str], News] = {}
    for item in _items(body):
        sent = item.get("incident") if isinstance(item, dict) else None
        if isinstance(sent, dict):
            number, kind, box, place, working, alarm = (
                str(sent.get(key) or "").replace("\0", "").strip()[:200]
                for key in ("number", "type", "box", "location", "working", "alarm")
            )
            news = News(None, number, kind, box, place, working.casefold() in _YES)
            with suppress(ValueError):
                news = replace(news, alarm=min(int(alarm), 20))
            key = (number, "" if number else place)
            fires[key] = _together(fires.get(key, news), news)
    return tuple(news for news in fires.values() if news.major)


def _together(earlier: News, later: News) -> News:
    return replace(
        later,
        type=later.type or earlier.type,
        box=later.box or earlier.box,
        place=later.place or earlier.place,
        working=later.working or earlier.working,
        alarm=max(later.alarm, earlier.alarm),
    )


def in_turns(batch: CadBatch, arrived: datetime) -> Iterator[CadBatch]:
    """Each is one transaction. An empty batch is one turn, since it shows that the feed is alive."""
    events = batch.events
    if len(events) <= EVENTS_A_TURN:
        yield CadBatch(events, arrived)
        return
    fires = {event.incident.number for event in events if event.incident and event.news().major}
    last_seen = {
        event.incident.number: at
        for at, event in enumerate(events)
        if event.incident and event.incident.number and event.incident.number in fires
    }
    for start in range(0, len(events), EVENTS_A_TURN):
        end = start + EVENTS_A_TURN
        to_come = frozenset(number for number, at in last_seen.items() if at >= end)
        yield CadBatch(events[start:end], arrived, more=end < len(events), numbers_to_come=to_come)
