"""Processes that share a SQLite file. The leader holds a lock on a file beside it, which dies with the process."""

import logging
import os
import sqlite3
import threading
from collections.abc import Callable
from pathlib import Path

from storage.errors import NotRecorded

log = logging.getLogger(__name__)

POLL_SECONDS = 0.1  # SQLite has no notifications


class FilePeers:
    def __init__(self, file: Path) -> None:
        self._file, self._opened = file, file.stat()
        self._cannot_lock: str | None = None
        self._reader = _connect(file)
        self._held: sqlite3.Connection | None = None
        self._using = threading.Lock()
        self._closed = threading.Event()
        self._threads: list[threading.Thread] = []

    def may_be_past(self, version: int) -> bool:
        return self._version() > version

    def lead(self) -> bool:
        with self._using:
            if not self._held and not self._closed.is_set():
                self._try_lock()
            return self._held is not None

    def verify(self) -> None:
        # SQLite goes on writing to a file that was deleted, and all of it would be lost at the next start.
        if not self._file.exists() or not os.path.samestat(self._file.stat(), self._opened):
            raise NotRecorded(f"{self._file} was deleted or replaced while in use")
        if self._cannot_lock:
            raise NotRecorded(f"nothing is delivered until {lead_file(self._file)} can be locked: {self._cannot_lock}")

    def follow(self, check: Callable[[], None]) -> None:
        thread = threading.Thread(target=self._poll, args=(check,), name="peers", daemon=True)
        self._threads.append(thread)
        thread.start()

    def close(self) -> None:
        self._closed.set()
        for thread in self._threads:
            thread.join()
        with self._using:
            self._reader.close()
            if self._held:
                self._held.close()
                self._held = None

    def _try_lock(self) -> None:
        """SQLite's own lock on an empty database works on every system, and needs no room on the disk."""
        connection = self._cannot_lock = None
        try:
            connection = _connect(lead_file(self._file))
            connection.executescript("PRAGMA journal_mode=OFF; BEGIN IMMEDIATE")
            self._held = connection
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                self._cannot_lock = str(error)
            if connection:
                connection.close()

    def _version(self) -> int:
        try:
            with self._using:
                return int(self._reader.execute("SELECT version FROM ledger").fetchall()[0][0])
        except sqlite3.Error as error:
            raise NotRecorded(str(error)) from error

    def _poll(self, check: Callable[[], None]) -> None:
        seen = None
        while not self._closed.wait(POLL_SECONDS):
            try:
                if (version := self._version()) != seen:
                    check()
                    seen = version
            except NotRecorded as error:
                log.debug("the database cannot be read: %s", error)
            except Exception:
                log.exception("following another process's commit failed")
                seen = version


def lead_file(database: Path) -> Path:
    return Path(f"{database.resolve()}-lead")


def _connect(file: Path) -> sqlite3.Connection:
    return sqlite3.connect(file, timeout=0, isolation_level=None, check_same_thread=False)
