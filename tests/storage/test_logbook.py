from datetime import timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy.exc import DBAPIError

from policies.board import RequestKind, RequestStatus, Status
from policies.messages import Entry
from storage.logbook import Query
from tests.databases import run_sql
from tests.storage.samples import NOON, take_out

HOUR = timedelta(hours=1)


def write(store, *entries):
    with store.transaction() as transaction:
        transaction.save(transaction.board, entries, [], {}, NOON)


def test_an_entry_reads_back_whole_and_in_utc(store):
    entry = Entry(
        NOON.astimezone(ZoneInfo("America/Chicago")), "bc1", "/mdo approve", "Approved", "Engine 22", "2", Status.OUT,
        "pump", True, NOON - HOUR, RequestKind.TRANSFER, RequestStatus.APPROVED, 61.5,
    )  # fmt: skip
    write(store, entry)
    (read,) = store.logbook(Query())
    assert read == entry
    assert read.at.utcoffset() == timedelta(0)


def test_queries_filter_and_keep_the_order_of_writing(store):
    rows = [(0, "a", "E1", "1"), (1, "b", "E2", "2"), (1, "c", "E1", "1"), (2, "d", "M1", "1"), (3, "e", None, None)]
    write(store, *(Entry(NOON + hours * HOUR, "bc1", "", what, unit, station) for hours, what, unit, station in rows))

    def found(**query):
        return "".join(entry.what for entry in store.logbook(Query(**query)))

    assert found() == "abcde"
    assert found(unit="E1") == "ac"
    assert found(station="1") == "acd"
    assert found(since=NOON + HOUR, until=NOON + 3 * HOUR) == "bcd"
    assert found(limit=3) == "cde"
    assert found(station="1", limit=2) == "cd"


@pytest.mark.parametrize("statement", ["UPDATE logbook SET who = 'nobody'", "DELETE FROM logbook"])
def test_the_database_itself_refuses_to_edit_it(url, store, statement):
    take_out(store, "Engine 91")
    with pytest.raises(DBAPIError, match="the logbook is never edited"):
        run_sql(url, statement)
    assert [entry.who for entry in store.logbook(Query())] == ["officer9"]
