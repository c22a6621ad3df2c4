import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from storage import schema
from storage.address import database_url, file_url
from storage.logbook import Query
from storage.store import BadDatabase, Store
from storage.tables import METADATA
from tests.databases import run_sql
from tests.storage.samples import take_out


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Call it to install a release with one more migration."""

    def install(*statements):
        head, migrations = schema.revisions()[-1], shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
        body = "".join(f"    op.execute({statement!r})\n" for statement in statements)
        script = f"from alembic import op\nrevision = '9999'\ndown_revision = {head!r}\ndef upgrade():\n{body}"
        (migrations / "versions" / "9999_next.py").write_text(script)
        monkeypatch.setattr(schema, "MIGRATIONS", migrations)

    return install


def test_the_migrations_build_exactly_the_tables(store):
    with store.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_the_names_of_the_migrations_give_their_order():
    scripts = ScriptDirectory(str(schema.MIGRATIONS)).walk_revisions()
    assert [script.revision for script in scripts][::-1] == schema.revisions()


def test_an_up_to_date_database_opens_without_alembic(tmp_path, open_store):
    url = file_url(tmp_path / "watchdesk.db")
    open_store(url)
    code = (
        "import sys; from storage.store import Store; Store.open(sys.argv[1]); Store.throwaway(); print(*sys.modules)"
    )
    modules = subprocess.run([sys.executable, "-c", code, url], capture_output=True, text=True, check=True).stdout
    assert "sqlmodel" in modules.split()
    assert "alembic" not in modules.split()


def test_sqlite_commits_are_durable(tmp_path, open_store):
    with open_store(file_url(tmp_path / "watchdesk.db")).database.writing() as connection:
        pragmas = [connection.exec_driver_sql(f"PRAGMA {name}").scalar() for name in ("journal_mode", "synchronous")]
    assert pragmas == ["wal", 2]


def test_several_first_starts_at_once_all_succeed(url, open_store):
    with ThreadPoolExecutor(3) as threads:
        stores = list(threads.map(open_store, [url] * 3))
    take_out(stores[0], "Engine 91")
    assert [list(store.board().units) for store in stores] == [["Engine 91"]] * 3


def test_a_migration_backs_up_first(url, store, tmp_path, open_store, next_release):
    take_out(store, "Engine 91")
    before = schema.revisions()[-1]
    next_release("ALTER TABLE record ADD COLUMN colour TEXT")
    assert open_store(url).board() == store.board()
    assert run_sql(url, "SELECT colour FROM record") == [(None,)]
    (kept,) = tmp_path.glob(f"watchdesk-schema-{before}-*.db")
    assert run_sql(file_url(kept), "SELECT version_num, unit FROM alembic_version, logbook") == [(before, "Engine 91")]


def test_a_migration_that_fails_changes_nothing(url, store, tmp_path, next_release):
    take_out(store, "Engine 91")
    before = schema.revisions()[-1]
    next_release("DROP TABLE record", "SELECT * FROM nothing_at_all")
    with pytest.raises(BadDatabase):
        Store.open(url, tmp_path)
    assert run_sql(url, "SELECT version_num, key FROM alembic_version, record") == [(before, "Engine 91")]


def test_a_newer_database_is_refused(url, store):
    run_sql(url, "UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(BadDatabase, match=r"written by a newer watchdesk .* Upgrade watchdesk"):
        Store.open(url)


def test_another_programs_database_is_left_alone(url):
    run_sql(url, "CREATE TABLE payroll (name TEXT)")
    with pytest.raises(BadDatabase, match="another program's tables"):
        Store.open(url)


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    file = tmp_path / "watchdesk.db"
    file.write_text("unit,type,station\n" * 100)
    with pytest.raises(BadDatabase, match=r"file is not a database.*restore"):
        Store.open(file_url(file))
    assert file.read_text() == "unit,type,station\n" * 100


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(BadDatabase, match=r"Create the folder .*nowhere"):
        Store.open(file_url(tmp_path / "nowhere" / "watchdesk.db"))


def test_a_folder_may_have_any_name(tmp_path, monkeypatch, open_store):
    monkeypatch.delenv("WATCHDESK_DATABASE_URL", raising=False)
    folder = tmp_path / "Fire & EMS #2? 100%25 é"
    folder.mkdir()
    store = open_store(database_url(folder))
    take_out(store, "Engine 91")
    assert (folder / "watchdesk.db").is_file()
    assert len(store.logbook(Query())) == 1


@pytest.mark.parametrize("url", ["watchdesk.db", "mysql://chief:hunter2@127.0.0.1/x", "postgresql://a:hunter2@b:port/"])
def test_a_bad_address_gets_examples_and_shows_no_password(url):
    with pytest.raises(BadDatabase, match="Write it like sqlite:") as refusal:
        Store.open(url)
    assert "hunter2" not in str(refusal.value)


def test_a_server_that_is_down_is_named_without_its_password():
    pytest.importorskip("psycopg")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(BadDatabase, match="Check that PostgreSQL is running") as refusal:
            Store.open(f"postgres://chief:hunter2@127.0.0.1:{closed.getsockname()[1]}/watchdesk?password=hunter2")
    assert "hunter2" not in str(refusal.value)
