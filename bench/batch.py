"""A crew's reports while the feed sends one batch of nearly a megabyte."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from bench.feed import calls
from bench.rig import Sender, department, percentile, served, verdict
from policies.roster import Service
from storage.folder import load_department

BYTES, GOAL, PAUSE = 937_000, 0.250, 0.02
REPORTS = ("/oos Tanker 3 brakes 2h", "/ins Tanker 3")


def run() -> None:
    with department() as folder, served(folder) as serve, ThreadPoolExecutor(1) as thread:
        fleet = load_department(folder).units.values()
        events = _batch([unit.name for unit in fleet if not unit.reserve and unit.type.service is not Service.SPECIAL])
        crew = Sender(serve.address)
        alone = median(crew.command(typed) for _ in range(20) for typed in REPORTS)
        sending, waits = thread.submit(Sender(serve.address).events, events), list[float]()
        while not sending.done():
            waits.append(crew.command(REPORTS[len(waits) % 2]))
            time.sleep(PAUSE)
    print(f"{len(events):,} events, {len(json.dumps(events)) / 1000:.0f} kB: applied in {sending.result():.1f} s")
    print(f"a report alone: median {alone * 1000:.1f} ms")
    print(
        f"{len(waits)} reports meanwhile, none refused: median {median(waits) * 1000:.0f} ms "
        f"({median(waits) / alone:.0f}× alone), p99 {percentile(waits, 0.99) * 1000:.0f} ms"
    )
    print(f"worst {max(waits) * 1000:.0f} ms (under {GOAL * 1000:.0f} ms: {verdict(max(waits) < GOAL)})")


def _batch(units: list[str]) -> list[dict[str, object]]:
    events, size = [], 0
    for event in calls(units):
        if (size := size + len(json.dumps(event)) + 2) > BYTES:
            break
        events.append(event)
    return events
