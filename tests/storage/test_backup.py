import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy.exc import DBAPIError

from storage.address import file_url
from storage.backup import back_up
from storage.logbook import Query
from storage.restore import Occupied, restore
from storage.store import BadDatabase, Store
from tests.databases import ENGINES, new_database, run_sql
from tests.storage.samples import in_order, take_out


@pytest.fixture
def backup(tmp_path):
    """Of a database in which only Tower 2 is out."""
    source, file = file_url(tmp_path / "source.db"), tmp_path / "backup.db"
    with Store.open(source) as store:
        take_out(store, "Tower 2")
    back_up(source, file)
    return file


@pytest.mark.parametrize("engine", ENGINES)
def test_a_department_moves_whole_between_any_two_engines_and_carries_on(url, store, engine, tmp_path):
    for unit in ("Engine 91", "Engine 22", "Tower 2"):
        take_out(store, unit)
    back_up(url, tmp_path / "backup.db")
    (folder := tmp_path / "new").mkdir()
    with new_database(engine, folder) as target:
        assert restore(target, tmp_path / "backup.db", folder) is None
        assert [file.name for file in folder.iterdir()] == (["watchdesk.db"] if engine == "sqlite" else [])
        with Store.open(target) as moved:
            assert in_order(moved.board()) == in_order(store.board())
            assert moved.logbook(Query()) == store.logbook(Query())
            take_out(moved, "Medic 1")
            waiting = moved.outbox.waiting()
            assert [(p.id, bool(p.flight)) for p in waiting] == [(1, True), (2, True), (3, True), (4, False)]
            with moved.transaction() as transaction:
                assert transaction.receipt("key Tower 2")
        with pytest.raises(DBAPIError, match="never edited"):
            run_sql(target, "DELETE FROM logbook")


def test_a_backup_taken_amid_writes_shows_one_moment(url, store, tmp_path, open_store):
    done = threading.Event()

    def write():
        while not done.wait(0.002):
            take_out(store, f"Engine {len(store.board().units)}")

    take_out(store, "Tower 2")
    with ThreadPoolExecutor(1) as threads:
        writer = threads.submit(write)
        try:
            back_up(url, tmp_path / "backup.db")
        finally:
            done.set()
        writer.result()
    copy = open_store(file_url(tmp_path / "backup.db"))
    assert list(copy.board().units) == [entry.unit for entry in copy.logbook(Query())]
    assert len(copy.board().units) == len(copy.outbox.waiting()) > 0


def test_restore_overwrites_only_when_told_to_and_keeps_what_was_there(url, store, backup, tmp_path, open_store):
    take_out(store, "Engine 91")
    with pytest.raises(Occupied):
        restore(url, backup, tmp_path)
    assert run_sql(url, "SELECT unit FROM logbook") == [("Engine 91",)]
    store.close()
    kept = restore(url, backup, tmp_path, overwrite=True)
    assert list(open_store(url).board().units) == ["Tower 2"]
    assert list(open_store(file_url(kept)).board().units) == ["Engine 91"]


def test_restore_refuses_while_the_database_is_served(url, store, backup, tmp_path):
    assert store.lead()
    with pytest.raises(BadDatabase, match="Stop it, then restore"):
        restore(url, backup, tmp_path, overwrite=True)


def test_restore_replaces_a_damaged_file_and_its_stale_log(backup, tmp_path, open_store):
    for name in ("watchdesk.db", "watchdesk.db-wal"):
        (tmp_path / name).write_bytes(b"junk" * 2000)
    url = file_url(tmp_path / "watchdesk.db")
    kept = restore(url, backup, tmp_path, overwrite=True)
    assert list(open_store(url).board().units) == ["Tower 2"]
    assert kept.read_bytes() == b"junk" * 2000


def test_a_live_file_restores_with_the_commits_that_are_still_in_its_log(tmp_path, open_store):
    take_out(open_store(file_url(tmp_path / "live.db")), "Engine 91")
    restore(file_url(tmp_path / "watchdesk.db"), tmp_path / "live.db", tmp_path)
    assert list(open_store(file_url(tmp_path / "watchdesk.db")).board().units) == ["Engine 91"]


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda file: file.unlink(), "There is no file"),
        (lambda file: file.write_bytes(b""), "not a watchdesk backup"),
        (lambda file: file.write_text("unit,type\n" * 99), "not a watchdesk backup"),
        (lambda file: file.write_bytes(file.read_bytes()[:20_000]), "damaged"),
        (lambda file: run_sql(file_url(file), "UPDATE record SET body = '{'"), "damaged"),
        (
            lambda file: run_sql(file_url(file), "UPDATE alembic_version SET version_num = '9999'"),
            "backup.db was .* newer",
        ),
    ],
)
def test_a_bad_backup_changes_nothing(backup, tmp_path, spoil, says):
    spoil(backup)
    before = sorted(tmp_path.iterdir())
    with pytest.raises(BadDatabase, match=says):
        restore(file_url(tmp_path / "source.db"), backup, tmp_path, overwrite=True)
    assert sorted(tmp_path.iterdir()) == before
    assert run_sql(file_url(tmp_path / "source.db"), "SELECT unit FROM logbook") == [("Tower 2",)]


def test_a_database_is_never_backed_up_over_itself(backup):
    with pytest.raises(BadDatabase, match="the database itself"):
        back_up(file_url(backup), backup)


def test_an_empty_place_has_nothing_to_back_up(url, tmp_path):
    with pytest.raises(BadDatabase, match="nothing to back up"):
        back_up(url, tmp_path / "backup.db")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_database_that_root_restores_belongs_to_the_owner_of_its_folder(backup, tmp_path):
    (folder := tmp_path / "service").mkdir()
    os.chown(folder, 10001, 10001)
    restore(file_url(folder / "watchdesk.db"), backup, folder)
    assert (folder / "watchdesk.db").stat().st_uid == 10001
