"""Transactions on either engine: one writer at a time, and readers that see one moment and wait for nobody."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from sqlalchemy import URL, Connection, select, text, update
from sqlalchemy.exc import OperationalError, SQLAlchemyError

from storage.address import file_of
from storage.engines import engine_for
from storage.errors import NotRecorded, as_not_recorded, cause
from storage.prepared import Prepared
from storage.tables import LEDGER
from storage.turns import Turns

PATIENCE = 2.0  # seconds: Slack waits 3 for an answer, and "not recorded" must reach the sender too
CHANNEL = "watchdesk"

# A reader holds up nobody, so it may be as slow as a backup or a pager.
_READ_ON_POSTGRES = (
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; SET LOCAL idle_in_transaction_session_timeout = 0"
)
_LOCK = select(LEDGER.c.id).with_for_update()
_NEXT_VERSION = Prepared(update(LEDGER).values(version=LEDGER.c.version + 1))
_NOTIFY = text(f"NOTIFY {CHANNEL}")


class Database:
    """Every failure of the database comes out as `NotRecorded`."""

    def __init__(self, url: URL) -> None:
        self.url = url
        self.engine = engine_for(url)
        self.file = file_of(url)
        self.postgres = url.drivername != "sqlite"
        self.in_memory = not self.postgres and not self.file
        self._turn = Turns()
        self._writer: Connection | None = None

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Holds the write lock. It commits on a clean exit, and rolls back on any exception."""
        give_up = time.monotonic() + PATIENCE
        if self._turn.mine:
            raise RuntimeError("a transaction was opened inside another")
        if not self._turn.take(-1 if self.in_memory else PATIENCE):
            raise NotRecorded("the database is busy")
        try:
            connection = self._begin(give_up)
            try:
                yield connection
                connection.commit()
            except BaseException:
                self._abandon()
                raise
        except SQLAlchemyError as error:
            raise NotRecorded(cause(error)) from error
        finally:
            self._turn.pass_on()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        if self.in_memory:  # it has one connection for all
            with nullcontext(self._writer) if self._writer and self._turn.mine else self.writing() as connection:
                yield connection
            return
        with as_not_recorded(), self.engine.connect() as connection:
            connection.exec_driver_sql(_READ_ON_POSTGRES if self.postgres else "BEGIN")
            yield connection

    def announce(self, connection: Connection) -> None:
        """Have other processes notice this transaction once it commits."""
        _NEXT_VERSION.run(connection, [{}])
        if self.postgres:
            connection.execute(_NOTIFY)

    def close(self) -> None:
        self._turn.take()
        try:
            if self._writer:
                self._writer.close()
                self._writer = None
            self.engine.dispose()
        finally:
            self._turn.pass_on()

    def _begin(self, give_up: float) -> Connection:
        """Trying again covers both a lock that another process holds and a connection that has died."""
        while True:
            try:
                self._writer = self._writer or self.engine.connect()
                if self.postgres:
                    self._writer.execute(_LOCK)
                else:
                    self._writer.exec_driver_sql("BEGIN IMMEDIATE")
                return self._writer
            except SQLAlchemyError as error:
                passing = isinstance(error, OperationalError) or getattr(error, "connection_invalidated", False)
                self._abandon()
                if not passing or time.monotonic() > give_up:
                    raise
                time.sleep(0.02)

    def _abandon(self) -> None:
        if not self._writer:
            return
        with suppress(SQLAlchemyError):
            self._writer.rollback()
        if not self.in_memory:
            # After a failed commit the driver may still hold the lock; going back to the pool resets it.
            writer, self._writer = self._writer, None
            with suppress(SQLAlchemyError):
                writer.close()
