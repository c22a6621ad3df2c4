"""`make bench`, or `python -m bench NAME ...` for some of them."""

import importlib
import os
import platform
import sys

NAMES = ("answers", "crowd", "pages", "feed", "mail", "batch", "memory", "noise", "planner", "replay", "startup")


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in NAMES]:
        sys.exit(f'There is no benchmark "{unknown[0]}". Choose from: {", ".join(NAMES)}.')
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, load {os.getloadavg()[0]:.1f}, Python {platform.python_version()}")
    for name in names or NAMES:
        module = importlib.import_module(f"bench.{name}")
        print(f"\n== {name}: {str(module.__doc__).splitlines()[0]}", flush=True)
        module.run()


main(sys.argv[1:])
