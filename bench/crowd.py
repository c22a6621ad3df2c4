"""Twenty senders at once, each sending again the moment that it is answered."""

from concurrent.futures import ThreadPoolExecutor
from statistics import median

from bench.rig import Sender, department, megabytes, percentile, served, verdict
from storage.folder import load_department

SENDERS, EACH, GOAL = 20, 50, 0.250


def run() -> None:
    with department() as folder, served(folder) as serve, ThreadPoolExecutor(SENDERS) as threads:
        units = [unit.name for unit in load_department(folder).units.values() if not unit.reserve][:SENDERS]
        alone = _reports(serve.address, units[0])
        together = [s for samples in threads.map(_reports, [serve.address] * SENDERS, units) for s in samples]
        peak = megabytes(serve.process.pid, "VmHWM")
    p99 = percentile(together, 0.99)
    print(f"one sender: median {median(alone) * 1000:.1f} ms")
    print(f"{SENDERS} senders: median {median(together) * 1000:.1f} ms, worst {max(together) * 1000:.0f} ms")
    goal = f"under {GOAL * 1000:.0f} ms: {verdict(p99 < GOAL)}"
    print(f"p99 {p99 * 1000:.0f} ms, {p99 / median(alone):.0f}× one sender ({goal})")
    print(f"peak memory {peak:.0f} MB")


def _reports(address: str, unit: str) -> list[float]:
    sender = Sender(address)
    return [sender.command(typed) for _ in range(EACH) for typed in (f"/oos {unit} brakes 2h", f"/ins {unit}")]
