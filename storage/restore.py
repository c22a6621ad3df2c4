"""Putting a backup in a database's place, on either engine. What was there is kept in a file."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

from sqlalchemy import MetaData, func, select

from storage import marks, records
from storage.address import file_url, parse, shown
from storage.backup import (
    FAILURES,
    copy_file,
    copy_rows,
    draft_of,
    home_of,
    put_in_place,
    side_files,
    unused_name,
    write_copy,
)
from storage.database import Database
from storage.errors import BadDatabase, cause
from storage.outbox import Flight, Outbox
from storage.peers import peers_of
from storage.peers.sqlite import lead_file
from storage.schema import be_patient, revision_of, upgrade
from storage.tables import METADATA


class Occupied(BadDatabase):
    """There is a database there already."""


def restore(url: str, backup: Path, folder: Path, *, overwrite: bool = False) -> Path | None:
    """Gives the file in which the replaced database is kept: beside it, or for PostgreSQL in `folder`."""
    with closing(Database(parse(url))) as database:
        home = home_of(database, folder)
        try:
            with draft_of(home) as draft:
                _prepare(backup, draft)
                occupied = _occupied(database)
                if occupied and not overwrite:
                    raise Occupied(f"There is already a database at {shown(database.url)}.")
                if occupied and _served(database):
                    raise BadDatabase(f"watchdesk is serving {shown(database.url)}. Stop it, then restore.")
                kept = unused_name(home, "replaced")
                if database.postgres:
                    _into_server(draft, database, kept if occupied else None)
                else:
                    _into_file(draft, home, kept)
                return kept if occupied else None
        except FAILURES as error:
            raise BadDatabase(f"Cannot restore to {shown(database.url)}: {cause(error)}.") from error


def _prepare(backup: Path, draft: Path) -> None:
    """Check a copy of the backup and bring it up to date, before anything is touched."""
    if not backup.is_file():
        raise BadDatabase(f"There is no file {backup}. Name one that `watchdesk backup` wrote.")
    # A real backup may lie on a read-only disk. A database that was only copied has its last commits beside it.
    mode = "mode=ro" if any(side.exists() for side in side_files(backup.resolve())) else "immutable=1"
    unusable = f"{backup} is not a watchdesk backup, or it is damaged. Try an earlier one."
    try:
        with closing(sqlite3.connect(f"{backup.resolve().as_uri()}?{mode}", uri=True)) as source:
            copy_file(source, draft)
    except sqlite3.OperationalError:
        raise
    except sqlite3.DatabaseError:
        raise BadDatabase(unusable) from None
    with closing(Database(parse(file_url(draft)))) as copy:
        with copy.writing() as connection:
            if revision_of(connection, name=str(backup)) is None:
                raise BadDatabase(unusable)
            upgrade(connection)
            records.load(connection)
        # Messages waiting in the backup have probably been sent since, so delivery must check Slack first.
        outbox = Outbox(copy)
        outbox.record([marks.in_flight([p.id], p.flight or Flight(p.message.to)) for p in outbox.waiting()])


def _occupied(database: Database) -> bool:
    if database.file:
        return any(file.exists() and file.stat().st_size for file in (database.file, *side_files(database.file)))
    with database.reading() as connection:
        return revision_of(connection) is not None


def _served(database: Database) -> bool:
    if database.file and not (database.file.exists() and lead_file(database.file).exists()):
        return False
    with closing(peers_of(database)) as peers:
        return not peers.lead()


def _into_file(draft: Path, file: Path, kept: Path) -> None:
    """Renaming works even when the old file is damaged. Its side files go with it, or they would spoil the new one."""
    if os.name == "posix" and os.geteuid() == 0:  # after a restore under sudo, the service must still own it
        owner = (file if file.exists() else file.parent).stat()
        os.chown(draft, owner.st_uid, owner.st_gid)
    for old, aside in zip((file, *side_files(file)), (kept, *side_files(kept)), strict=True):
        if old.exists():
            old.rename(aside)
    put_in_place(draft, file)


def _into_server(draft: Path, database: Database, kept: Path | None) -> None:
    """One transaction, so a failure leaves the old database as it was."""
    if kept:
        write_copy(database, kept)
    with closing(Database(parse(file_url(draft)))) as copy, copy.reading() as source, database.engine.begin() as target:
        be_patient(target)
        old = MetaData()
        old.reflect(target, only=lambda name, _: name in METADATA.tables or name == "alembic_version")
        old.drop_all(target)
        upgrade(target)
        copy_rows(source, target)
        for table in METADATA.tables.values():
            if (serial := table.autoincrement_column) is not None:
                sequence = func.pg_get_serial_sequence(table.name, serial.name)
                target.execute(select(func.setval(sequence, func.max(serial))))
