import itertools
import json

IDS = itertools.count()


def event(unit, status, at=None, **incident):
    sent = {"id": f"event-{next(IDS)}", "unit": unit, "status": status}
    if at:
        sent["at"] = at if "T" in at else f"2026-03-02T{at}{':00' * (len(at) == 5)}-05:00"
    return sent | ({"incident": incident} if incident else {})


def cad(time, unit, status, at=None, **incident):
    """A drill's line for one event, which arrives at `time`."""
    return batch(time, event(unit, status, at, **incident))


def batch(time, *events):
    return f"{time} cad {json.dumps(events)}"


def incidents(house):
    return [each["status"] for each in house.state["incidents"]]
