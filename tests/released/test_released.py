"""Every release must open the databases of all before it. Add fixtures here, and never change one once released."""

import json
import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

from commands.desk import CLOCK, Desk
from commands.inputs import Typed
from commands.rehearsal import run_until
from commands.state import state
from policies.clock import Simulated
from storage.folder import load_template
from storage.logbook import Query
from storage.restore import restore
from storage.store import Store
from tests.databases import ENGINES, new_database

RELEASES = sorted(Path(__file__).parent.glob("*.sql"))


def within(old, new):
    """A later release may add keys."""
    if isinstance(old, dict):
        return all(within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.stem)
def test_a_released_database_opens_as_it_was_and_its_shift_carries_on(release, engine, tmp_path, caplog):
    with closing(sqlite3.connect(tmp_path / "watchdesk.db")) as database:
        database.executescript(release.read_text(encoding="utf-8"))
    with new_database(engine, tmp_path) as url:
        if engine == "postgres":
            restore(url, tmp_path / "watchdesk.db", tmp_path)
        with Store.open(url, tmp_path) as store:
            clock = Simulated(store.board().marks[CLOCK])
            desk = Desk(load_template("howard"), store, clock)
            assert within(json.loads(release.with_suffix(".json").read_text()), state(desk.view()))
            assert store.logbook(Query(unit="Tanker 3"))[0].reason == "flat tire"

            desk.open()
            assert desk.handle(Typed("bc1", "/bc approve")).ok
            run_until(desk, clock, clock.at + timedelta(hours=3))
            assert state(desk.view())["units"]["Tower 2"]["status"] == "out"
    assert not [record for record in caplog.records if record.levelname == "ERROR"]
