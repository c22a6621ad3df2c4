import sqlite3
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from commands.desk import CLOCK, Desk
from policies.clock import Simulated
from storage.store import Store
from tests.firehouse import Firehouse

RELEASED = Path(__file__).parent.with_name("released")


@pytest.fixture
def upgraded(tmp_path):
    """Opens a database of the howard template from tests/released, at the time when its release stopped."""
    with ExitStack() as stores:

        def opened(dump):
            with closing(sqlite3.connect(tmp_path / "watchdesk.db")) as database:
                database.executescript((RELEASED / dump).read_text(encoding="utf-8"))
            house = Firehouse("howard")
            house.store = stores.enter_context(Store.open(f"sqlite:///{tmp_path / 'watchdesk.db'}", tmp_path))
            house.clock = Simulated(house.store.board().marks[CLOCK])
            house.desk = Desk(house.department, house.store, house.clock)
            house.desk.open()
            house.store.outbox.drain()
            return house

        yield opened
