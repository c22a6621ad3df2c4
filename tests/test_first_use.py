"""A newcomer's first commands, from another folder. `.ci/installed` runs this against installed copies too."""

import json
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from storage.folder import load_department
from tests.doubles.slack import SlackDouble
from tests.serving import ServeProcess, outside_environment, posts

COMMAND = os.environ.get("WATCHDESK_COMMAND") or str(Path(sys.executable).with_name("watchdesk"))


def test_init_check_drill_replay_and_serve_work_outside_the_checkout(tmp_path, monkeypatch):
    def watchdesk(*arguments):
        done = subprocess.run(
            [COMMAND, *arguments], cwd=tmp_path, env=outside_environment(), capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    folder = tmp_path / "ours"
    watchdesk("init", "ours", "--timezone", "America/Denver")
    assert "America/Denver" in watchdesk("check", "ours")
    assert "--send-test" in watchdesk("doctor", "--help")
    assert watchdesk("--version") == f"watchdesk {version('watchdesk')}\n"
    department = load_department(folder)
    engines = [unit.name for unit in department.units.values() if unit.type == "engine" and not unit.reserve]
    report = f"/oos {engines[-1]} brakes 3h"

    (tmp_path / "first.drill").write_text(f"14:00 @dispatch {report}\n")
    assert json.loads(watchdesk("drill", "ours", "first.drill", "--json"))["state"]["requests"][0]["moves"]
    assert json.loads(watchdesk("replay", "ours", "--example", "--json"))["rows"] > 0
    assert "working fire" in watchdesk("demo", "--terminal").casefold()

    monkeypatch.setattr("tests.serving.watchdesk", lambda *arguments: [COMMAND, *map(str, arguments)])
    with SlackDouble(department) as slack, ServeProcess(folder, slack) as serve:
        slack.run(slack.member("dispatch").command(report))
        slack.run(slack.until(lambda: posts(slack, "#chiefs")))
        assert serve.get("/board?key=double-board-token")[0] == 200
    assert json.loads(watchdesk("status", "ours", "--json"))["units"][engines[-1]]["status"] == "out"
