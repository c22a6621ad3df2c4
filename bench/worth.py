"""What the worth rule buys on the made-up county, set on one period and measured on another.

`python -m bench.worth [DAYS]`. It plays each period several times, so `make bench` leaves it out.
"""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from bench.county import write_county, write_log

BUDGETS = {"engine": 2, "ambulance": 10}  # moves a day


def run(days: int) -> None:
    with TemporaryDirectory() as name:
        scratch = Path(name)
        general = write_county(scratch / "general")
        suggested = _replay(scratch, general, write_log(scratch / "first.csv", days, seed=1), "--suggest")
        rules = "".join(_table(service, suggested["worth"][service]) for service in BUDGETS)
        worth = write_county(scratch / "worth", rules=rules, calls_per_year=suggested["calls_per_year"])
        played = _replay(scratch, worth, write_log(scratch / "second.csv", days, seed=2), "--compare", general)
    print(rules)
    for policy, figures in (("worth", played), ("general", played["compare"])):
        for service, travel in figures["travel_seconds"].items():
            worst = f"worst district {travel['worst_station']['change']:+.0f} s"
            changes = f"all calls {_change(travel['all'])}, during fires {_change(travel['during_fires'])}"
            print(f"{policy}, {service}: {travel['moves_per_day']:.1f} moves a day; {changes}; {worst}")


def _replay(scratch: Path, *words: object) -> dict:
    command = [Path(sys.executable).with_name("watchdesk"), "replay", *words, "--json"]
    return json.loads(subprocess.run(command, cwd=scratch, check=True, stdout=subprocess.PIPE).stdout)


def _table(service: str, suggested: dict) -> str:
    chosen = min(suggested["choices"], key=lambda choice: abs(choice["moves_per_day"] - BUDGETS[service]))
    settings = {key: value for key, value in (suggested | chosen).items() if key not in ("choices", "moves_per_day")}
    return f"[coverage.{service}.worth]\n" + "".join(f"{key} = {value}\n" for key, value in settings.items())


def _change(times: dict) -> str:
    return f"{times['with'] / times['without'] - 1:+.1%} (seconds: {times['change_between'] or 'too few to tell'})"


if __name__ == "__main__":
    run(int(sys.argv[1]) if sys.argv[1:] else 90)
