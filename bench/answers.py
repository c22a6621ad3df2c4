"""From a signed `/oos` to its answer, which comes after a durable commit."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median

from bench.rig import Sender, department, module_process, percentile, served, verdict
from policies.board import Status
from policies.messages import Answer, Entry
from storage.address import file_url
from storage.folder import load_department
from storage.store import Store

ROUNDS, EACH, ENTRIES = 20, 15, 100_000
SPARE, LAST = "Engine 22", "Engine 91"  # the second leaves its station empty, and brings a recommendation

STOCK, TUNED = "stock Bolt, doing nothing", "tuned Bolt, one bare durable write"
PLAIN, HISTORY, LARGE = "watchdesk", f"watchdesk, {ENTRIES:,} logbook entries", "watchdesk, ten times the roster"
EMPTIES, LARGE_EMPTIES = "watchdesk, the station's last engine", "watchdesk, last engine, ten times the roster"
GOALS = [(PLAIN, STOCK, 1), (PLAIN, TUNED, 3), (HISTORY, PLAIN, 1.2), (LARGE, PLAIN, 3)]
GOALS += [(EMPTIES, STOCK, 1), (LARGE_EMPTIES, EMPTIES, 3)]


def run() -> None:
    with ExitStack() as stack:
        folders = [stack.enter_context(department(times)) for times in (1, 1, 10)]
        _give_history(folders[1])
        plain, history, large = (stack.enter_context(served(folder)) for folder in folders)
        _, stock = stack.enter_context(module_process(plain.slack, "bench.bolt"))
        _, tuned = stack.enter_context(module_process(plain.slack, "bench.bolt", folders[0] / "bare.db"))
        samples = _in_turns({
            STOCK: (stock, None), TUNED: (tuned, None), PLAIN: (plain.address, SPARE),
            HISTORY: (history.address, SPARE), LARGE: (large.address, SPARE),
        })  # fmt: skip
        samples |= _in_turns({EMPTIES: (plain.address, LAST), LARGE_EMPTIES: (large.address, LAST)})
    print(f"{'':48}{'median':>10}{'p99':>10}")
    for name, seconds in samples.items():
        print(f"{name:48}{median(seconds) * 1000:7.2f} ms{percentile(seconds, 0.99) * 1000:7.2f} ms")
    for name, baseline, goal in GOALS:
        ratio = median(samples[name]) / median(samples[baseline])
        print(f"{name} ÷ {baseline}: {ratio:.2f}× (at most {goal}×: {verdict(ratio <= goal)})")


def _in_turns(cases: dict[str, tuple[str, str | None]]) -> dict[str, list[float]]:
    """Short turns, so that a change in the machine's load falls on all alike. The first round only warms up."""
    samples, senders = defaultdict(list), {name: Sender(address) for name, (address, _) in cases.items()}
    for turn in range(ROUNDS + 1):
        for name, (_, unit) in cases.items():
            timed = list(_reports(senders[name], unit))
            samples[name] += timed if turn else []
    return samples


def _reports(sender: Sender, unit: str | None) -> Iterator[float]:
    for _ in range(EACH):
        yield sender.command(f"/oos {unit or SPARE} brakes 2h", expect="brakes" if unit else "Recorded")
        if unit:
            sender.command(f"/ins {unit}")


def _give_history(folder: Path) -> None:
    """An entry every five minutes for a year, each with its receipt. The last month's receipts are still kept."""
    units, now = list(load_department(folder).units.values()), datetime.now(UTC)
    with Store.open(file_url(folder / "watchdesk.db")) as store:
        for first in range(0, ENTRIES, 1000):
            entries, receipts = [], {}
            for number in range(first, first + 1000):
                unit, at = units[number % len(units)], now - timedelta(minutes=5 * (ENTRIES - number))
                what = f"{unit.name} is out of service: brakes, for two hours."
                entries.append(
                    Entry(at, "dispatch", f"/oos {unit.name} brakes", what, unit.name, unit.station, Status.OUT)
                )
                receipts[f"trigger:{hash(str(number)):x}"] = Answer(True, what)
            with store.transaction() as transaction:
                transaction.save(transaction.board, entries, [], receipts, entries[-1].at)
