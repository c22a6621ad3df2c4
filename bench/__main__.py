"""`make bench`, or `python -m bench NAME ...` for some of them."""

import importlib
import os
import platform
import subprocess
import sys

NAMES = ("answers", "crowd", "pages", "feed", "mail", "batch", "memory", "noise", "planner", "replay", "startup")


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in NAMES]:
        sys.exit(f'There is no benchmark "{unknown[0]}". Choose from: {", ".join(NAMES)}.')
    if len(names) != 1:
        for name in names or NAMES:  # each in a new process, since a child's peak memory starts at its parent's
            subprocess.run([sys.executable, "-m", "bench", name], check=True)
        return
    module = importlib.import_module(f"bench.{names[0]}")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"\n== {names[0]}: {str(module.__doc__).splitlines()[0]}")
    print(f"{machine}, load {os.getloadavg()[0]:.1f}, Python {platform.python_version()}", flush=True)
    module.run()


main(sys.argv[1:])
