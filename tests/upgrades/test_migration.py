import sqlite3
from contextlib import closing
from pathlib import Path

from storage.address import file_url
from storage.schema import revisions
from storage.store import Store
from tests.databases import run_sql

RELEASED = Path(__file__).parents[1] / "released" / "0.1.0.sql"


def test_the_first_releases_database_is_kept_as_a_backup_and_migrated_with_every_row(tmp_path):
    url = file_url(tmp_path / "watchdesk.db")
    with closing(sqlite3.connect(tmp_path / "watchdesk.db")) as database:
        database.executescript(RELEASED.read_text(encoding="utf-8"))

    def rows(url):
        return [run_sql(url, f"SELECT * FROM {table}") for table in ("record", "deadline", "logbook", "outbox")]

    before = rows(url)
    Store.open(url, tmp_path).close()
    (kept,) = tmp_path.glob("watchdesk-schema-0001-*.db")
    assert rows(url) == rows(file_url(kept)) == before
    assert run_sql(url, "SELECT version_num FROM alembic_version") == [(revisions()[-1],)]
    assert run_sql(file_url(kept), "SELECT version_num FROM alembic_version") == [("0001",)]
