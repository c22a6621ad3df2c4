import json
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from storage.folder import write_template

# Four stations in a row, ten minutes apart. Only the first has an engine to spare.
ROSTER = {
    "stations.csv": "station,adjacent\n1,2\n2,3\n3,4\n4,\n",
    "units.csv": (
        "unit,type,station,reserve\nEngine 1,engine,1,\nEngine 11,engine,1,\nEngine 2,engine,2,\nEngine 3,engine,3,\n"
        "Engine 4,engine,4,\nEngine 14,engine,4,yes\nBrush 1,brush,1,\nBattalion 1,command,1,\n"
    ),
    "people.csv": "handle,roles,duty\nchief,battalion-chief,off\n",
    "travel.csv": "from,to,minutes\n1,2,10\n2,3,10\n3,4,10\n1,3,20\n2,4,20\n1,4,30\n",
}
HEADER = "incident,unit,dispatched,available,alarm"


@pytest.fixture
def folder(tmp_path):
    write_template(tmp_path / "town", "general", "America/New_York")
    for name, text in ROSTER.items():
        (tmp_path / "town" / name).write_text(text)
    return tmp_path / "town"


@pytest.fixture
def command(tmp_path, monkeypatch, no_faults):
    monkeypatch.chdir(tmp_path)
    return lambda *words, **how: CliRunner().invoke(application("replay"), ["replay", *map(str, words)], **how)


@pytest.fixture
def replay(command, folder, tmp_path):
    """Plays rows in the four-station town, and gives the JSON's fields, with the exit code and standard error."""

    def play(*rows, header=HEADER, options=(), **how):
        (tmp_path / "log.csv").write_text("\n".join((header, *rows)) + "\n", encoding="utf-8")
        result = command(folder, "log.csv", "--json", *options, catch_exceptions=False, **how)
        figures = json.loads(result.stdout) if result.exit_code == 0 else {}
        engines = figures.get("uncovered_minutes", {}).get("engine")
        return SimpleNamespace(**figures, engines=engines, code=result.exit_code, said=result.stderr)

    return play
