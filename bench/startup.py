"""How long `watchdesk --help` and `--version` take, against importing Typer alone."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from bench.rig import verdict

ROUNDS, GOAL = 9, 5
BASELINE = "import typer"


def run() -> None:
    watchdesk = str(Path(sys.executable).with_name("watchdesk"))
    commands = {
        BASELINE: [sys.executable, "-c", BASELINE],
        "--help": [watchdesk, "--help"],
        "--version": [watchdesk, "--version"],
    }
    # In turns, so that a change in the machine's load falls on all alike.
    rounds = [{name: _seconds(command) for name, command in commands.items()} for _ in range(ROUNDS)]
    medians = {name: median(times[name] for times in rounds) for name in commands}
    baseline = medians.pop(BASELINE)
    print(f"{BASELINE}: median {baseline * 1000:.0f} ms")
    for name, seconds in medians.items():
        ratio = seconds / baseline
        print(f"{name}: median {seconds * 1000:.0f} ms, {ratio:.1f}× that (at most {GOAL}×: {verdict(ratio <= GOAL)})")


def _seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start
