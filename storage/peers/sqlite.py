"""Processes that share a SQLite file. The leader holds a lock on a file beside it, which dies with the process."""

import logging
import sqlite3
import threading
from collections.abc import Callable
from pathlib import Path

from storage.errors import NotRecorded

log = logging.getLogger(__name__)

POLL_SECONDS = 0.1  # SQLite has no notifications


class FilePeers:
    def __init__(self, file: Path) -> None:
        self._lead_file = Path(f"{file.resolve()}-lead")
        self._reader = sqlite3.connect(file, timeout=0, isolation_level=None, check_same_thread=False)
        self._held: sqlite3.Connection | None = None
        self._using = threading.Lock()
        self._closed = threading.Event()
        self._threads: list[threading.Thread] = []

    def may_be_past(self, version: int) -> bool:
        return self._version() > version

    def lead(self) -> bool:
        with self._using:
            if not self._held and not self._closed.is_set():
                self._held = _lock(self._lead_file)
            return self._held is not None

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


def _lock(file: Path) -> sqlite3.Connection | None:
    """SQLite's own lock on an empty database works on every system, and needs no room on the disk."""
    connection = None
    try:
        connection = sqlite3.connect(file, timeout=0, isolation_level=None, check_same_thread=False)
        connection.executescript("PRAGMA journal_mode=OFF; BEGIN IMMEDIATE")
    except sqlite3.Error as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            log.error("nothing can be delivered until %s can be locked: %s", file, error)
        if connection:
            connection.close()
        return None
    return connection
