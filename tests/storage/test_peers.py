import queue
import time

import pytest

from storage.address import file_url
from storage.store import NotRecorded
from tests.databases import cut_connections, new_postgres
from tests.storage.samples import soon, take_out


def test_one_instance_leads_and_the_other_takes_over_when_it_closes(url, store, open_store):
    other = open_store(url)
    assert (store.lead(), other.lead(), store.lead()) == (True, False, True)
    store.close()
    soon(other.lead)
    assert not store.lead()


def test_a_listener_hears_of_commits_by_others_with_the_board_already_new(url, store, open_store):
    heard = queue.Queue()
    store.listen(lambda: heard.put(list(store.board().units)))
    take_out(store, "Engine 91")
    time.sleep(0.3)  # long enough for it to hear its own commit, which it must not
    take_out(open_store(url), "Engine 22")
    assert heard.get(timeout=10) == ["Engine 91", "Engine 22"]


def test_a_listener_hears_of_a_commit_that_its_own_transaction_noticed_first(url, store, open_store):
    other, heard = open_store(url), queue.Queue()
    store.listen(lambda: heard.put(True))
    take_out(other, "Engine 22")
    take_out(store, "Engine 91")
    assert heard.get(timeout=10)


def test_writing_listening_and_leading_all_recover_when_postgres_drops_every_connection(postgres_url, open_store):
    store, other, heard = open_store(postgres_url), open_store(postgres_url), queue.Queue()
    store.listen(lambda: heard.put(list(store.board().units)))
    take_out(store, "Engine 91")
    assert store.lead()
    assert cut_connections(postgres_url)
    take_out(other, "Engine 22")
    assert heard.get(timeout=10) == ["Engine 91", "Engine 22"]
    take_out(store, "Engine 31")
    soon(store.lead)
    assert not other.lead()


def test_two_departments_on_one_postgres_database_each_have_a_leader(postgres_url, open_store):
    with new_postgres() as second:
        assert open_store(postgres_url).lead()
        assert open_store(second).lead()


def test_the_probe_fails_once_the_file_is_deleted_under_it(tmp_path, open_store):
    store = open_store(file_url(tmp_path / "watchdesk.db"))
    store.probe()
    (tmp_path / "watchdesk.db").unlink()
    with pytest.raises(NotRecorded, match="deleted or replaced"):
        store.probe()


def test_the_probe_fails_while_nobody_can_take_the_lead(tmp_path, open_store):
    (tmp_path / "watchdesk.db-lead").mkdir()
    store = open_store(file_url(tmp_path / "watchdesk.db"))
    assert not store.lead()
    with pytest.raises(NotRecorded, match="nothing is delivered"):
        store.probe()
    (tmp_path / "watchdesk.db-lead").rmdir()
    assert store.lead()
    store.probe()
