"""The memory of `serve` over a simulated year, with its solver loaded and every message delivered. Linux only."""

import subprocess
from collections.abc import Iterator
from itertools import islice

from bench.feed import calls
from bench.rig import Sender, department, megabytes, module_process, verdict
from storage.folder import load_department
from tests.doubles.slack import SlackDouble

DAYS, GOAL_MB, FLAT = 365, 150, 1.05
CHIEF = "U0BC1XXXXX"
LAST_ENGINES = ("Engine 91", "Engine 101", "Engine 71")


def run() -> None:
    with (
        department() as folder,
        SlackDouble(load_department(folder)) as slack,
        module_process(slack, "bench.bolt") as (bolt, bolt_address),
        module_process(slack, "bench.hurried", folder) as (serve, address),
    ):
        Sender(bolt_address).command("/oos Engine 22")
        sender, events, resident = Sender(address), calls(["Medic 15", "Medic 25", "Engine 11"]), {}
        for day in range(1, DAYS + 1):
            _a_day(serve, sender, events, day)
            resident[day] = megabytes(serve.pid, "VmRSS")
        peak, baseline = megabytes(serve.pid, "VmHWM"), megabytes(bolt.pid, "VmHWM")
        posted, size = len(slack.called("chat.postMessage")), (folder / "watchdesk.db").stat().st_size / 1e6
    growth = resident[DAYS] / resident[30]
    print(f"{posted:,} messages posted; the database ends at {size:.0f} MB")
    print("resident, by day: " + ", ".join(f"{day}: {resident[day]:.0f} MB" for day in (1, 30, 90, 180, 270, DAYS)))
    print(f"day {DAYS} ÷ day 30: {growth:.2f}× (at most {FLAT}×: {verdict(growth <= FLAT)})")
    print(f"peak {peak:.0f} MB, {peak / baseline:.1f}× stock Bolt (at most {GOAL_MB} MB: {verdict(peak <= GOAL_MB)})")


def _a_day(serve: "subprocess.Popen[str]", sender: Sender, events: Iterator[object], day: int) -> None:
    """A breakdown with an escalated and approved transfer, a working fire, and twenty routine calls."""
    engine = LAST_ENGINES[day % len(LAST_ENGINES)]
    sender.command(f"/oos {engine} pump failure 3h")
    _pass(serve, 10)
    sender.command("/bc approve", CHIEF)
    _pass(serve, 110)
    sender.command(f"/ins {engine}")
    sender.command(f"/incident working fire box 2-1 at {day} Main St with Engine 21")
    _pass(serve, 30)
    sender.command("/incident close")
    sender.events(list(islice(events, 40)))
    _pass(serve, 24 * 60 - 150)


def _pass(serve: "subprocess.Popen[str]", minutes: int) -> None:
    """Delivery keeps up, as it would in real time."""
    assert serve.stdin and serve.stdout
    print(minutes, file=serve.stdin, flush=True)
    while int(serve.stdout.readline()) > 20:
        print(0, file=serve.stdin, flush=True)
