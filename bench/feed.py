"""Events a second through `POST /cad`: routine calls, each unit dispatched and then available."""

from collections.abc import Iterator, Sequence
from itertools import count, islice

from bench.rig import Sender, department, served, verdict
from policies.roster import Service
from storage.folder import load_department

EVENTS, GOAL = 2000, 200


def run() -> None:
    for size in (1, 50):
        with department() as folder, served(folder) as serve:
            fleet = load_department(folder).units.values()
            units = [unit.name for unit in fleet if not unit.reserve and unit.type.service is not Service.SPECIAL]
            sender, events = Sender(serve.address), calls(units)
            rate = EVENTS / sum(sender.events(list(islice(events, size))) for _ in range(EVENTS // size))
        goal = f" (at least {GOAL}: {verdict(rate >= GOAL)})" if size > 1 else ""
        print(f"{EVENTS:,} events in batches of {size}: {rate:,.0f} a second{goal}")


def calls(units: Sequence[str]) -> Iterator[dict[str, object]]:
    for call in count():
        incident = {"number": f"F-{call}", "type": "sick person", "box": "9-1", "location": f"{call} Main St"}
        for status in ("dispatched", "available"):
            yield {"id": f"{call}-{status}", "unit": units[call % len(units)], "status": status, "incident": incident}
