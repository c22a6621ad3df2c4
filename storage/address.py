"""Where a department's database is."""

import os
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from storage.errors import BadDatabase

VARIABLE = "WATCHDESK_DATABASE_URL"
_DRIVERS = {"sqlite": "sqlite", "postgresql": "postgresql+psycopg", "postgres": "postgresql+psycopg"}


def database_url(folder: Path) -> str:
    return os.environ.get(VARIABLE, "").strip() or file_url(folder / "watchdesk.db")


def file_url(path: Path) -> str:
    return URL.create("sqlite", database=str(path.absolute())).render_as_string()


def parse(url: str) -> URL:
    try:
        parsed = make_url(url)
        return parsed.set(drivername=_DRIVERS[parsed.get_backend_name()])
    except (ArgumentError, KeyError, ValueError):
        raise BadDatabase(
            f"{VARIABLE} is not a SQLite or PostgreSQL address. "
            "Write it like sqlite:////var/lib/watchdesk/watchdesk.db or postgresql://user:password@host/watchdesk."
        ) from None


def file_of(url: URL) -> Path | None:
    """None for PostgreSQL, and for SQLite in memory."""
    on_disk = url.drivername == "sqlite" and url.database not in (None, "", ":memory:")
    return Path(str(url.database)) if on_disk else None


def shown(url: URL) -> str:
    """Its name for people, with no password."""
    return str(file_of(url) or url.set(drivername=url.get_backend_name(), query={}).render_as_string())
