"""How each engine is set up, so that a commit is durable and no wait is endless."""

import sqlite3
import time
from typing import Any

from sqlalchemy import URL, Engine, StaticPool, create_engine, event

from storage.address import file_of
from storage.errors import BadDatabase

LOCK_WAIT_MS = 250  # one try for the write lock; the caller decides how often to try

# The page cache is small since each connection has its own, and the system caches the file anyway.
_SQLITE_SESSION = """
    PRAGMA synchronous = FULL;
    PRAGMA foreign_keys = ON;
    PRAGMA journal_size_limit = 8388608;
    PRAGMA cache_size = -400
"""

# Both ends notice within seconds that the other's machine has gone.
POSTGRES_CLIENT = {
    "connect_timeout": 2,
    "keepalives_idle": 2,
    "keepalives_interval": 1,
    "keepalives_count": 2,
    "tcp_user_timeout": 4000,
    "application_name": "watchdesk",
}
_POSTGRES_SESSION = f"""
    SET lock_timeout = {LOCK_WAIT_MS};
    SET idle_in_transaction_session_timeout = '4s';
    SET default_transaction_isolation = 'read committed';
    SET timezone = 'UTC';
    SET datestyle = 'ISO';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
"""


def engine_for(url: URL) -> Engine:
    return _sqlite(url) if url.drivername == "sqlite" else _postgres(url)


def _sqlite(url: URL) -> Engine:
    # The driver's own transactions start too late to stop a lost update, so we say BEGIN ourselves.
    arguments = {"isolation_level": None, "check_same_thread": False, "timeout": LOCK_WAIT_MS / 1000}
    if not file_of(url):
        return create_engine(url, connect_args=arguments, hide_parameters=True, poolclass=StaticPool)
    engine = create_engine(url, connect_args=arguments, hide_parameters=True, max_overflow=-1)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.executescript(_SQLITE_SESSION)

    return engine


def use_wal(engine: Engine, patience: float) -> None:
    """Readers then never wait. The switch ignores the busy timeout, so two first starts at once take turns here."""
    give_up = time.monotonic() + patience
    with engine.connect() as connection:
        driver: Any = connection.connection.driver_connection
        while True:
            try:
                driver.execute("PRAGMA journal_mode=WAL").fetchall()
                return
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                    raise
                time.sleep(0.02)


def _postgres(url: URL) -> Engine:
    arguments = {name: value for name, value in POSTGRES_CLIENT.items() if name not in url.query}
    try:
        engine = create_engine(url, connect_args=arguments, hide_parameters=True, pool_pre_ping=True, max_overflow=-1)
    except ImportError:
        raise BadDatabase('PostgreSQL needs its driver. Install it with: pip install "psycopg[binary]"') from None

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        connection.execute(_POSTGRES_SESSION)
        connection.commit()

    return engine
