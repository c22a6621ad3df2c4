"""Opening a database: a new one is created, an older one backed up and migrated, and a newer one refused."""

import logging
import sqlite3
from pathlib import Path

from sqlalchemy import URL, insert
from sqlalchemy.exc import SQLAlchemyError

from storage.address import VARIABLE, shown
from storage.backup import back_up_before_migrating
from storage.database import Database
from storage.engines import use_wal
from storage.errors import BadDatabase, NotRecorded, cause
from storage.schema import PATIENCE_SECONDS, be_patient, revision_of, revisions, upgrade
from storage.tables import LEDGER, METADATA

log = logging.getLogger(__name__)


def open_database(url: URL, folder: Path) -> Database:
    """A backup before a migration goes beside a SQLite file, or for PostgreSQL into `folder`."""
    database = Database(url)
    try:
        _prepare(database, folder)
    except (SQLAlchemyError, sqlite3.Error, NotRecorded) as error:
        database.close()
        raise BadDatabase(f"Cannot open the database {shown(url)}: {cause(error)}. {_advice(database)}") from error
    except BaseException:
        database.close()
        raise
    return database


def _prepare(database: Database, folder: Path) -> None:
    if database.in_memory:
        with database.writing() as connection:
            METADATA.create_all(connection, checkfirst=False)
            connection.execute(insert(LEDGER).values(id=1, version=0, probes=0))
        return
    with database.engine.connect() as connection:
        be_patient(connection)
        current = revision_of(connection) == revisions()[-1]
    if database.file:
        use_wal(database.engine, PATIENCE_SECONDS)
    if not current:
        _migrate(database, folder)
    database.engine.dispose()  # no command may reuse the connection with the long lock timeout


def _migrate(database: Database, folder: Path) -> None:
    """One transaction, under a lock: it happens once however many start together, and whole or not at all."""
    with database.engine.connect() as connection:
        be_patient(connection)
        lock = "SELECT pg_advisory_xact_lock(hashtext('watchdesk'), 0)" if database.postgres else "BEGIN IMMEDIATE"
        connection.exec_driver_sql(lock)
        revision = revision_of(connection)
        if revision == revisions()[-1]:
            return
        if revision:
            connection.execute(LEDGER.select().with_only_columns(LEDGER.c.id).with_for_update())
            kept = back_up_before_migrating(database, revision, folder)
            log.warning("migrating the database; the old one is kept as %s", kept)
        upgrade(connection)
        connection.commit()


def _advice(database: Database) -> str:
    if database.file is None:
        return f"Check that PostgreSQL is running, and the address in {VARIABLE}."
    if not database.file.parent.is_dir():
        return f"Create the folder {database.file.parent} first."
    return (
        "Check that this user may write to it and its folder, and that the disk has room. "
        "If the file is damaged, move it away and run `watchdesk restore`."
    )
