"""How long a replay takes against release 0.1.0, and whether its time and memory grow in line with the rows.

It plays the made-up county of `county.py`. For a real log, and only the comparison: `python -m bench.replay DIR LOG`.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from bench.county import write_county, write_log

ROOT = Path(__file__).parents[1]
FIRST_RELEASE = "e5edba2"
DAYS, LONGER = 20, 4


class Run(NamedTuple):
    rows: int
    seconds: float
    cpu_seconds: float
    megabytes: float  # at the peak of its largest process


def run() -> None:
    with TemporaryDirectory() as scratch:
        folder = write_county(Path(scratch, "county"))
        short = _against_release(folder, write_log(Path(scratch, "short.csv"), DAYS, seed=1))
        long = _timed("longer", ROOT, folder, write_log(Path(scratch, "long.csv"), DAYS * LONGER, seed=1))
    each = 1000 * (long.megabytes - short.megabytes) / (long.rows - short.rows)
    times = f"{long.rows / short.rows:.1f} times the rows take {long.seconds / short.seconds:.1f} times as long"
    print(f"{times}, and {each:.1f} kB more for each row")


def _against_release(folder: Path, log: Path) -> Run:
    now = _timed("now", ROOT, folder, log)
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        print("This copy has no history, so there is no release to compare with.")
        return now
    with TemporaryDirectory() as source:
        subprocess.run(["tar", "-x"], cwd=source, input=archive.stdout, check=True)
        released = _timed("0.1.0", Path(source), folder, log)
    print(f"{released.seconds / now.seconds:.1f} times as fast as 0.1.0, which plays a log once and gives no times")
    return now


def _timed(label: str, source: Path, folder: Path, log: Path) -> Run:
    with TemporaryDirectory() as scratch:
        start = [sys.executable, "-c", "from bot.cli.main import main; main()"]
        words = ["replay", folder.resolve(), log.resolve(), "--json", "--output", Path(scratch, "report.html")]
        began = time.perf_counter()
        with subprocess.Popen([*start, *words], cwd=source, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            printed = child.stdout.read()
            _, failed, used = os.wait4(child.pid, 0)
    if failed:
        sys.exit(f"{label}: the replay failed. Run `watchdesk replay` on the same files to see why.")
    megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    done = Run(json.loads(printed)["rows"], time.perf_counter() - began, used.ru_utime + used.ru_stime, megabytes)
    print(f"{label}: {done.rows:,} rows in {done.seconds:.1f} s ({done.cpu_seconds:.1f} s of CPU), {megabytes:.0f} MB")
    return done


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("Usage: python -m bench.replay DIR LOG")
    _against_release(Path(sys.argv[1]), Path(sys.argv[2]))
