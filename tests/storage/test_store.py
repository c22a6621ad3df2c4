from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import get_args, get_type_hints

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from policies.board import Board
from policies.messages import Answer
from storage.address import file_url
from storage.logbook import Query
from storage.store import BadDatabase, NotRecorded, Store
from tests.databases import locked, run_sql
from tests.storage.samples import NOON, in_order, save_board, take_out

QUICK = settings(deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck))


def test_all_of_a_transaction_is_there_after_a_restart(url, store, open_store):
    take_out(store, "Engine 91")
    again = open_store(url)
    assert again.board() == store.board()
    assert again.board().next_due() == NOON
    assert [(entry.at, entry.reason) for entry in again.logbook(Query())] == [(NOON, "brakes")]
    assert [message.text for message in again.outbox.drain()] == ["Engine 91 out: brakes"]
    with again.transaction() as transaction:
        assert transaction.receipt("key Engine 91") == Answer(True, "Engine 91 is out")
        assert transaction.receipt("another key") is None


def test_none_of_a_transaction_is_kept_when_it_raises(url, store, open_store):
    with pytest.raises(ZeroDivisionError), store.transaction() as transaction:
        transaction.save(Board(counters={"requests": 1}), [], [], {"key": Answer(True, "done")}, NOON)
        raise ZeroDivisionError
    assert store.board() == open_store(url).board() == Board()
    with store.transaction() as transaction:
        assert transaction.receipt("key") is None


def test_a_second_receipt_for_one_key_is_refused_with_its_whole_transaction(store):
    take_out(store, "Engine 91")
    with pytest.raises(NotRecorded):
        take_out(store, "Engine 91", "pump")
    assert store.board().units["Engine 91"].reason == "brakes"
    assert len(store.logbook(Query())) == 1


def test_every_part_of_the_board_reads_back_as_it_was_saved(url, store, open_store):
    st.register_type_strategy(
        datetime, st.datetimes(datetime(2000, 1, 1), datetime(2100, 1, 1), timezones=st.just(UTC))
    )
    st.register_type_strategy(float, st.floats(0, 1e6))  # minutes, which are always finite
    keys = {str: st.text("ab: é1", max_size=3), int: st.integers(0, 99)}
    parts = {
        part: st.dictionaries(keys[get_args(hint)[0]], st.from_type(get_args(hint)[1]), min_size=1, max_size=2)
        for part, hint in get_type_hints(Board).items()
    }

    @settings(QUICK, max_examples=5)
    @given(st.builds(Board, **parts))
    def check(board):
        save_board(store, board)
        assert in_order(open_store(url).board()) == in_order(store.board()) == in_order(board)

    check()


def test_a_reloaded_board_iterates_in_the_order_of_the_cached_one(url, store, open_store):
    other = open_store(url)

    @settings(QUICK, max_examples=40)
    @given(st.lists(st.sampled_from("abcdef"), unique=True), st.booleans())
    def check(names, swap):
        writer, reader = (other, store) if swap else (store, other)
        save_board(writer, Board(counters=dict.fromkeys(names, 1)))
        assert list(writer.board().counters) == list(reader.board().counters) == names

    check()


def test_only_the_changed_record_is_written_and_no_change_writes_nothing(tmp_path, open_store):
    store = open_store(file_url(tmp_path / "watchdesk.db"))
    for number in range(5):
        take_out(store, f"Engine {number}")

    def rows_written():
        with store.database.writing() as connection:
            return connection.exec_driver_sql("SELECT total_changes()").scalar()

    before, board = rows_written(), store.board().copy()
    save_board(store, board)
    assert rows_written() == before
    board.units["Engine 2"] = replace(board.units["Engine 2"], reason="pump")
    del board.units["Engine 0"]
    save_board(store, board)
    assert rows_written() == before + 3  # those two, and the version


@pytest.mark.filterwarnings("ignore:Pydantic serializer")
def test_a_value_that_could_not_be_read_back_is_never_stored(url, store, open_store):
    with pytest.raises(ValueError, match="valid datetime"):
        save_board(store, Board(marks={"digest": None}))
    assert open_store(url).board() == Board()


@pytest.mark.parametrize(
    ("reason", "kept"),
    [("'); DROP TABLE logbook; -- 100% :x", None), ("pompe à eau 🚒", None), ("half \ud83d emoji", "half ? emoji")],
    ids=["sql", "unicode", "broken"],
)
def test_any_text_is_kept_as_text(store, reason, kept):
    take_out(store, "Engine 91", reason)
    assert store.board().units["Engine 91"].reason == store.logbook(Query())[0].reason == (kept or reason)


def test_a_nul_costs_no_report(store):
    take_out(store, "Engine 91", "a\0b")
    assert store.logbook(Query())[0].typed == "/oos Engine 91 a�b"


def test_two_stores_with_two_threads_each_lose_no_update(url, store, open_store):
    def count(one):
        for _ in range(15):
            with one.transaction() as transaction:
                board = Board(counters={"n": transaction.board.counters.get("n", 0) + 1})
                transaction.save(board, [], [], {}, NOON)

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(count, [store, open_store(url)] * 2))
    assert store.board().counters == {"n": 60}


def test_a_locked_database_refuses_writes_but_can_be_read_and_recovers(url, store, monkeypatch):
    monkeypatch.setattr("storage.database.PATIENCE", 0.01)
    take_out(store, "Engine 91")
    with locked(url):
        with pytest.raises(NotRecorded, match="lock"):
            take_out(store, "Engine 22")
        with pytest.raises(NotRecorded):
            store.probe()
        assert list(store.board().units) == [entry.unit for entry in store.logbook(Query())] == ["Engine 91"]
    take_out(store, "Engine 22")
    assert len(store.board().units) == 2


def test_old_receipts_and_sent_messages_are_pruned_but_never_the_logbook_or_what_waits(url, store):
    take_out(store, "Engine 1")
    store.outbox.drain()
    take_out(store, "Engine 2")
    take_out(store, "Engine 3", now=NOON + timedelta(days=2))
    take_out(store, "Engine 4", now=NOON + timedelta(days=31))
    assert run_sql(url, "SELECT key FROM receipt ORDER BY key") == [("key Engine 3",), ("key Engine 4",)]
    assert run_sql(url, "SELECT id FROM outbox ORDER BY id") == [(2,), (3,), (4,)]
    assert len(store.logbook(Query())) == 4


def test_a_damaged_record_is_named(url, store):
    take_out(store, "Engine 91")
    run_sql(url, "UPDATE record SET body = 'nonsense'")
    with pytest.raises(BadDatabase, match=r'"Engine 91" among its units cannot be read\. Restore'):
        Store.open(url)


def test_a_throwaway_store_works_from_any_thread():
    with Store.throwaway() as store, ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda number: (take_out(store, f"Engine {number}"), store.logbook(Query())), range(20)))
        assert len(store.board().units) == len(store.outbox.drain()) == 20
        assert store.outbox.drain() == []


def test_postgres_cuts_off_a_frozen_writer_but_never_a_slow_reader(postgres_url, open_store):
    database = open_store(postgres_url).database
    for _ in range(10):  # the driver treats a statement differently once it has seen it a few times
        with database.writing() as writer, database.reading() as reader:
            limits = [c.exec_driver_sql("SHOW idle_in_transaction_session_timeout").scalar() for c in (writer, reader)]
        assert limits == ["4s", "0"]
