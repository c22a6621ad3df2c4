"""A department's database, with the committed board kept in memory."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Self

from sqlalchemy import Connection, Text, cast, select, update

from policies.board import Board
from policies.messages import Answer, Entry, Message
from policies.records import replace
from storage import logbook, outbox, receipts, records
from storage.address import database_url, parse
from storage.database import Database
from storage.errors import BadDatabase, NotRecorded, as_not_recorded
from storage.logbook import Query
from storage.opening import open_database
from storage.peers import peers_of
from storage.prepared import Prepared
from storage.records import Snapshot
from storage.tables import LEDGER

__all__ = ["BadDatabase", "NotRecorded", "Store", "Transaction", "database_url"]

_LEDGER = Prepared(select(LEDGER.c.version, cast(LEDGER.c.pruned_on, Text)))
_PROBE = update(LEDGER).values(probes=LEDGER.c.probes + 1)


class Transaction:
    def __init__(self, connection: Connection, snapshot: Snapshot, pruned_on: str | None) -> None:
        self.snapshot = snapshot
        self.wrote = False
        self._connection = connection
        self._pruned_on = pruned_on

    @property
    def board(self) -> Board:
        """Shared with every reader: change a copy, and save that."""
        return self.snapshot.board

    def receipt(self, key: str) -> Answer | None:
        with as_not_recorded():
            return receipts.find(self._connection, key)

    def logbook(self, query: Query) -> list[Entry]:
        with as_not_recorded():
            return list(logbook.read(self._connection, query))

    def save(
        self,
        board: Board,
        entries: Sequence[Entry],
        messages: Sequence[Message],
        answers: Mapping[str, Answer],
        now: datetime,
    ) -> None:
        before, self.snapshot = self.snapshot, records.save(self._connection, self.snapshot, board)
        if self.snapshot is before and not (entries or messages or answers):
            return
        self.wrote = True
        logbook.add(self._connection, entries)
        outbox.add(self._connection, messages)
        receipts.add(self._connection, answers, now)
        if self._pruned_on != str(now.date()):
            self._prune(now)

    def _prune(self, now: datetime) -> None:
        receipts.prune(self._connection, now)
        outbox.prune(self._connection, now)
        self._pruned_on = str(now.date())
        self._connection.execute(update(LEDGER).values(pruned_on=now.date()))


class Store:
    """Safe to use from any thread, and beside other processes on the same database."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.outbox = outbox.Outbox(database)
        with database.reading() as connection:
            self._snapshot = records.load(connection)
        self._own_commits = 0
        self._replacing = threading.Lock()
        self._peers = peers_of(database)

    @classmethod
    def open(cls, url: str, folder: Path = Path()) -> Self:
        """Create the database or bring it up to date. It raises `BadDatabase` when it cannot be used.

        Before PostgreSQL is migrated, it is backed up into `folder`.
        """
        database = open_database(parse(url), folder)
        try:
            return cls(database)
        except (BadDatabase, NotRecorded) as error:
            database.close()
            raise BadDatabase(str(error)) from error

    @classmethod
    def throwaway(cls) -> Self:
        return cls.open("sqlite://")

    def close(self) -> None:
        self._peers.close()
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def board(self) -> Board:
        """The latest committed board, or the last one known while the database is down. Never change it."""
        with suppress(NotRecorded):
            if self._peers.may_be_past(self._snapshot.version):
                self._catch_up()
        return self._snapshot.board

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """Holds the write lock. It commits on a clean exit, and rolls back on any exception."""
        with self.database.writing() as connection:
            version, pruned_on = _ledger(connection)
            snapshot = self._snapshot
            if snapshot.version != version:
                snapshot = records.load(connection)
                with self._replacing:
                    self._snapshot = snapshot
            transaction = Transaction(connection, snapshot, pruned_on)
            yield transaction
            if transaction.wrote:
                self.database.announce(connection)
                # The write turn is still held, so the next writer finds the cache as new as the database.
                with self._replacing:
                    connection.commit()
                    self._snapshot = replace(transaction.snapshot, version=version + 1)
                    self._own_commits += 1

    def logbook(self, query: Query) -> list[Entry]:
        return list(self.entries(query))

    def entries(self, query: Query) -> Iterator[Entry]:
        """The same as `logbook`, without holding them all in memory."""
        with self.database.reading() as connection:
            yield from logbook.read(connection, query)

    def probe(self) -> None:
        """Raise `NotRecorded` unless a write reaches the disk."""
        self._peers.verify()
        with self.database.writing() as connection:
            connection.execute(_PROBE)

    def lead(self) -> bool:
        """Whether this instance holds the right to deliver and poll, which it takes if nobody has it.

        It can be lost with the database's connection, so ask before each piece of such work.
        """
        return self._peers.lead()

    def listen(self, callback: Callable[[], object]) -> None:
        """Call back, from a thread, after another process has committed."""
        heard = self._commits_of_others()

        def check() -> None:
            nonlocal heard
            self._catch_up()
            if heard != (heard := self._commits_of_others()):
                callback()

        self._peers.follow(check)

    def _commits_of_others(self) -> int:
        with self._replacing:
            return self._snapshot.version - self._own_commits

    def _catch_up(self) -> None:
        with self.database.reading() as connection:
            version, _ = _ledger(connection)
            with self._replacing:
                if version > self._snapshot.version:
                    self._snapshot = records.load(connection)


def _ledger(connection: Connection) -> tuple[int, str | None]:
    row = _LEDGER.first(connection)
    if row is None:
        raise BadDatabase("The database is damaged: its ledger is empty. Restore the latest backup.")
    return row[0], row[1]
