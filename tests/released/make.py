"""At each release, run `python -m tests.released.make`. It keeps a database of that release, as SQL text."""

import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

from tests.serving import department_folder, watchdesk

HERE = Path(__file__).parent


def make():
    name = version("watchdesk")
    with tempfile.TemporaryDirectory() as parent:
        file = Path(parent) / "released.db"
        drill = watchdesk("drill", department_folder(parent), HERE / "shift.drill", "--json", "--db", file)
        steps = [json.loads(line) for line in subprocess.check_output(drill, text=True).splitlines()]
        assert all(step["ok"] for step in steps), [step["reply"] for step in steps if not step["ok"]]
        with closing(sqlite3.connect(file)) as database:
            (HERE / f"{name}.sql").write_text("\n".join(database.iterdump()) + "\n", encoding="utf-8")
    (HERE / f"{name}.json").write_text(json.dumps(steps[-1]["state"]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    make()
