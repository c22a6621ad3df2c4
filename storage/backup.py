"""A backup is one SQLite file, whichever engine it came from. It is taken at one moment, while `serve` runs."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, DateTime, MetaData, delete, insert, select
from sqlalchemy.exc import SQLAlchemyError

from storage.address import file_url, parse, shown
from storage.columns import Moment
from storage.database import Database
from storage.errors import BadDatabase, NotRecorded, cause
from storage.schema import revision_of, upgrade

FAILURES = (OSError, sqlite3.Error, SQLAlchemyError, NotRecorded)


def back_up(url: str, file: Path) -> None:
    """The database is not migrated or changed. `file` is replaced only by a whole and checked copy."""
    with closing(Database(parse(url))) as database:
        name = shown(database.url)
        if database.file and not database.file.is_file():
            raise BadDatabase(f"There is no database at {name} yet, so there is nothing to back up.")
        if database.file and file.resolve() in (database.file.resolve(), *side_files(database.file.resolve())):
            raise BadDatabase(f"{file} is the database itself. Name another file for the backup.")
        write_copy(database, file)


def back_up_before_migrating(database: Database, revision: str, folder: Path) -> Path:
    file = unused_name(home_of(database, folder), f"schema-{revision}")
    write_copy(database, file)
    return file


def home_of(database: Database, folder: Path) -> Path:
    """The file beside which safety copies go. A service may have its department's folder read-only."""
    if database.file:
        return database.file.resolve()
    return (folder if os.access(folder, os.W_OK) else Path()).absolute() / "watchdesk.db"


def write_copy(database: Database, file: Path) -> None:
    try:
        with draft_of(file) as draft, database.reading() as source:
            if database.postgres:
                _copy_tables(source, draft)
            else:
                copy_file(source.connection.driver_connection, draft)
            put_in_place(draft, file)
    except FAILURES as error:
        raise BadDatabase(f"Cannot back {shown(database.url)} up to {file}: {cause(error)}.") from error


def copy_file(source: sqlite3.Connection | None, draft: Path) -> None:
    assert source
    with closing(sqlite3.connect(draft, isolation_level=None)) as copy:
        source.backup(copy)
        copy.execute("PRAGMA journal_mode=DELETE").fetchall()  # so that the one file is all of it
        if copy.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
            raise sqlite3.DatabaseError("the database is damaged")


def copy_rows(source: Connection, target: Connection) -> None:
    """Between two databases of one revision. The tables are read from the target, since it may be an old one."""
    schema = MetaData()
    schema.reflect(target)
    for table in schema.sorted_tables:
        for column in table.columns:
            if isinstance(column.type, DateTime):
                column.type = Moment()
        if target.execute(select(table).limit(1)).first():
            target.execute(delete(table))  # what the migrations put there
        for rows in source.execute(select(table).execution_options(yield_per=2000)).mappings().partitions():
            target.execute(insert(table), [dict(row) for row in rows])


@contextmanager
def draft_of(file: Path) -> Iterator[Path]:
    """A private file on the same disk, which is gone afterwards unless it was put in place."""
    with tempfile.TemporaryDirectory(prefix=".watchdesk-", dir=file.parent) as folder:
        draft = Path(folder) / "draft.db"
        draft.touch(0o600)
        yield draft


def put_in_place(draft: Path, file: Path) -> None:
    draft.replace(file)
    if os.name == "posix":  # a new name outlasts a power cut only once its folder is on the disk
        folder = os.open(file.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def side_files(file: Path) -> list[Path]:
    return [Path(f"{file}-{end}") for end in ("wal", "shm", "journal")]


def unused_name(beside: Path, label: str) -> Path:
    stem, copies = f"{beside.stem}-{label}-{datetime.now(UTC):%Y%m%dT%H%M%SZ}", 1
    file = beside.with_name(f"{stem}.db")
    while file.exists():
        copies += 1
        file = beside.with_name(f"{stem}-{copies}.db")
    return file


def _copy_tables(source: Connection, draft: Path) -> None:
    revision = revision_of(source)
    if revision is None:
        raise BadDatabase(f"{shown(source.engine.url)} is empty, so there is nothing to back up.")
    with closing(Database(parse(file_url(draft)))) as copy, copy.writing() as target:
        upgrade(target, revision)
        copy_rows(source, target)
