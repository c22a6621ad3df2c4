"""The logbook, which is added to and never edited."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from pydantic import TypeAdapter
from sqlalchemy import Connection, insert, select

from policies.messages import Entry
from storage.columns import as_json
from storage.prepared import Prepared
from storage.tables import LOGBOOK

_ENTRY = TypeAdapter(Entry)
_COLUMNS = {"at", "who", "typed", "what", "unit", "station"}  # an entry's other fields are its details
_ADD = Prepared(insert(LOGBOOK).inline(), *_COLUMNS, "details")


@dataclass(frozen=True, slots=True)
class Query:
    unit: str | None = None
    station: str | None = None
    since: datetime | None = None
    until: datetime | None = None  # up to, but not including
    limit: int | None = None  # keeps the newest


def add(connection: Connection, entries: Sequence[Entry]) -> None:
    rows = [
        {name: getattr(entry, name) for name in _COLUMNS} | {"details": as_json(_ENTRY, entry, exclude=_COLUMNS)}
        for entry in entries
    ]
    _ADD.run(connection, rows)


def read(connection: Connection, query: Query) -> Iterator[Entry]:
    """Oldest first, and a batch at a time, so that years of entries need little memory."""
    column, statement = LOGBOOK.c, select(LOGBOOK)
    if query.unit is not None:
        statement = statement.where(column.unit == query.unit)
    if query.station is not None:
        statement = statement.where(column.station == query.station)
    if query.since:
        statement = statement.where(column.at >= query.since)
    if query.until:
        statement = statement.where(column.at < query.until)
    if query.limit is None:
        statement = statement.order_by(column.at, column.id).execution_options(yield_per=1000)
    else:
        newest = statement.order_by(column.at.desc(), column.id.desc()).limit(query.limit).subquery()
        statement = select(newest).order_by(newest.c.at, newest.c.id)
    with connection.execute(statement) as rows:
        for row in rows.mappings():
            yield _ENTRY.validate_python(json.loads(row["details"]) | {name: row[name] for name in _COLUMNS})
