"""Instances that share a PostgreSQL database. One connection hears notifications and holds the leader's lock."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

import psycopg
from sqlalchemy.exc import SQLAlchemyError

from storage.database import CHANNEL, Database
from storage.errors import NotRecorded, cause

log = logging.getLogger(__name__)

BEAT_SECONDS = 0.25
# A leader that is frozen or cut off stops trusting its lock before the server takes it away.
LEASE_SECONDS = 2.5
SILENCE_SECONDS = 3.5

# Keyed by the table, so that departments in different schemas of one database each have a leader.
_TRY_LOCK = "SELECT pg_try_advisory_lock('ledger'::regclass::oid::bigint)"


class ServerPeers:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._checks: list[Callable[[], None]] = []
        self._behind = False
        self._wants_lead = False
        self._lease_ends = 0.0
        self._tried = threading.Event()
        self._closed = threading.Event()
        self._starting = threading.Lock()
        self._thread = threading.Thread(target=self._run, name="peers", daemon=True)

    def may_be_past(self, version: int) -> bool:
        return not self._checks  # once `follow` is running, notifications report each commit

    def lead(self) -> bool:
        self._wants_lead = True
        if self._start():
            self._tried.wait(LEASE_SECONDS)
        return time.monotonic() < self._lease_ends

    def verify(self) -> None:
        if self._thread.ident and not self._thread.is_alive():
            raise NotRecorded("this instance no longer follows the database")

    def follow(self, check: Callable[[], None]) -> None:
        self._checks.append(check)
        self._behind = True
        self._start()

    def close(self) -> None:
        self._closed.set()
        if self._thread.ident:
            self._thread.join()

    def _start(self) -> bool:
        with self._starting:
            if not self._thread.ident and not self._closed.is_set():
                self._thread.start()
        return not self._closed.is_set()

    def _run(self) -> None:
        complained = False
        while not self._closed.is_set():
            try:
                with self._connect() as connection:
                    complained = False
                    try:
                        self._attend(connection)
                    finally:
                        self._lease_ends = 0.0
            except (psycopg.Error, SQLAlchemyError) as error:
                if not complained:
                    log.warning("lost PostgreSQL, and will keep trying: %s", cause(error))
                complained = True
                self._tried.set()
                self._closed.wait(BEAT_SECONDS)

    def _connect(self) -> psycopg.Connection[Any]:
        pooled = self._database.engine.raw_connection()
        connection: Any = pooled.driver_connection
        pooled.detach()
        connection.autocommit = True
        assert isinstance(connection, psycopg.Connection)
        return connection

    def _attend(self, connection: psycopg.Connection[Any]) -> None:
        connection.execute(f"SET idle_session_timeout = {SILENCE_SECONDS * 1000:.0f}; LISTEN {CHANNEL}")
        self._behind, leading = True, False
        while not self._closed.is_set():
            asked_at, wanted = time.monotonic(), self._wants_lead
            if wanted and not leading:
                leading = connection.execute(_TRY_LOCK).fetchall()[0][0]
            else:
                connection.execute("SELECT 1")
            if leading:
                self._lease_ends = asked_at + LEASE_SECONDS
            if wanted:
                self._tried.set()
            if self._behind:
                self._tell()
            if list(connection.notifies(timeout=BEAT_SECONDS, stop_after=1)):
                self._behind = True
        self._lease_ends = 0.0
        connection.execute("SELECT pg_advisory_unlock_all()")

    def _tell(self) -> None:
        self._behind = False
        for check in self._checks:
            try:
                check()
            except NotRecorded:
                self._behind = True
            except Exception:
                log.exception("following another instance's commit failed")
