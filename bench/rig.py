"""What the benchmarks of `serve` share: real processes, the Slack double, and a sender that times signed requests."""

import csv
import http.client
import json
import re
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from storage.folder import load_department
from tests.doubles.slack import SlackDouble, signed
from tests.serving import CAD_TOKEN, ROOT, ServeProcess, department_folder, environment_for, outside_environment

DISPATCHER = "U0DISPATCH"


class Sender:
    """One open connection. Its methods give the seconds from the request's first byte to the answer's last."""

    def __init__(self, address: str) -> None:
        self._connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)

    def command(self, typed: str, user: str = DISPATCHER, expect: str = "") -> float:
        """A refusal is quick, so it must never pass for a result."""
        name, _, text = typed.partition(" ")
        form = {"command": name, "text": text, "user_id": user, "team_id": "T0DOUBLE", "channel_id": "C000000001"}
        body = urlencode(form | {"trigger_id": uuid.uuid4().hex})
        seconds, answer = self._post("/slack/events", body, signed(body))
        if expect not in answer or "Nothing was changed" in answer or "not recorded" in answer.lower():
            raise RuntimeError(f"{typed} was answered with {answer}")
        return seconds

    def events(self, events: Sequence[object]) -> float:
        seconds, answer = self._post("/cad", json.dumps(events), {"Authorization": f"Bearer {CAD_TOKEN}"})
        if json.loads(answer)["applied"] != len(events):
            raise RuntimeError(f"the feed was answered with {answer}")
        return seconds

    def mail(self, raw: bytes) -> float:
        return self._post("/cad/mail", raw.decode(), {"Authorization": f"Bearer {CAD_TOKEN}"})[0]

    def _post(self, path: str, body: str, headers: dict[str, str]) -> tuple[float, str]:
        started = time.perf_counter()
        self._connection.request("POST", path, body.encode(), headers)
        response = self._connection.getresponse()
        answer = response.read().decode()
        seconds = time.perf_counter() - started
        if response.status != 200:
            raise RuntimeError(f"{path} answered {response.status}: {answer}")
        return seconds, answer


@contextmanager
def department(times: int = 1) -> Iterator[Path]:
    """The howard template, on a real disk. With `times`, copies of its county lie side by side."""
    with tempfile.TemporaryDirectory(prefix="watchdesk-bench-", dir="/var/tmp") as parent:
        folder = department_folder(parent)
        for name in ("stations", "units", "people"):
            with (folder / f"{name}.csv").open(encoding="utf-8-sig") as file:
                rows = list(csv.DictReader(file))
            with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows([*rows, *(_copied(row, copy) for copy in range(1, times) for row in rows)])
        yield folder


@contextmanager
def served(folder: Path) -> Iterator[ServeProcess]:
    with SlackDouble(load_department(folder)) as slack, ServeProcess(folder, slack) as serve:
        yield serve


@contextmanager
def module_process(slack: SlackDouble, *arguments: object) -> Iterator[tuple["subprocess.Popen[str]", str]]:
    """`python -m ...`, and the address that it prints first."""
    command = [sys.executable, "-m", *map(str, arguments)]
    environment = outside_environment() | environment_for(slack)
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        try:
            assert process.stdout
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


def megabytes(pid: int, field: str) -> float:
    return int(re.findall(rf"{field}:\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())[0]) * 1024 / 1e6


def percentile(samples: Sequence[float], share: float) -> float:
    return sorted(samples)[min(len(samples) - 1, int(share * len(samples)))]


def verdict(held: bool) -> str:
    return "holds" if held else "MISSED"


def _copied(row: dict[str, str], copy: int) -> dict[str, str]:
    changes = {
        "station": lambda station: str(100 * copy + int(station)),
        "adjacent": lambda stations: " ".join(str(100 * copy + int(station)) for station in stations.split()),
        "lon": lambda lon: f"{float(lon) - 0.4 * copy:.3f}",
        "unit": lambda unit: f"{unit.split()[0]} {1000 * copy + int(unit.split()[1])}",
        "handle": lambda handle: f"{handle}x{copy}",
        "slack_id": lambda slack_id: f"U{copy}{slack_id[2:]}",
        "phone": lambda _: "",
    }
    return {name: changes[name](cell) if cell and name in changes else cell for name, cell in row.items()}
