"""A database with a trade, a shared crew, a day unit and a volunteer company's call in it, as 0.2.0 stored them."""

import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

from commands.desk import CLOCK, Desk
from commands.inputs import CadBatch, CadEvent, Typed
from commands.rehearsal import run_until
from commands.state import state
from policies.clock import Simulated
from storage.address import file_url
from storage.store import Store
from tests.firehouse import department

STORED = Path(__file__).parents[1] / "released" / "township.dump"


def test_its_trade_shared_crew_and_interrupted_trip_carry_on(tmp_path, no_faults):
    with closing(sqlite3.connect(tmp_path / "watchdesk.db")) as database:
        database.executescript(STORED.read_text(encoding="utf-8"))
    with Store.open(file_url(tmp_path / "watchdesk.db"), tmp_path) as store:
        clock = Simulated(store.board().marks[CLOCK])
        desk = Desk(department("township"), store, clock)
        desk.open()

        def status(unit):
            return state(desk.view())["units"][unit]["status"]

        assert status("Engine 2") == "unstaffed"
        desk.handle(Typed("crew2", "/ins Medic 2"))
        desk.handle(CadBatch((CadEvent(id="cad-3", unit="Engine 1", status="available"),)))
        assert (status("Engine 2"), status("Engine 1")) == ("available", "out-of-district")

        desk.handle(Typed("crew1", "/ins Engine 1"))
        run_until(desk, clock, clock.at + timedelta(hours=15))
        desk.handle(Typed("crew4", "/oos Engine 4 pump 6h"))
        desk.advance()
        assert desk.view().board.pending()[-1].asking == ("chiefc",)
