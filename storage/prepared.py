"""Statements that every command runs. On SQLite, SQLAlchemy's work round one takes longer than running it."""

import sqlite3
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from sqlalchemy import Connection, Delete, Insert, Select, TextClause, Update
from sqlalchemy.dialects import sqlite

from storage.errors import NotRecorded

_SQLITE = sqlite.dialect(paramstyle="named")


class Prepared:
    """Compiled once, and handed straight to SQLite's driver. PostgreSQL takes the usual way.

    Values going in are converted by their columns' types. Those coming out are not, so select only text and numbers.
    """

    def __init__(
        self, statement: Delete | Insert | Select[*tuple[Any, ...]] | TextClause | Update, *columns: str
    ) -> None:
        self._statement, self._columns = statement, columns

    def run(self, connection: Connection, rows: Sequence[Mapping[str, object]]) -> None:
        if rows and connection.dialect.name == "sqlite":
            self._on_sqlite(connection, rows)
        elif rows:
            connection.execute(self._statement, rows)

    def first(self, connection: Connection, **values: object) -> Sequence[Any] | None:
        if connection.dialect.name == "sqlite":
            return next(iter(self._on_sqlite(connection, [values])), None)
        return connection.execute(self._statement, values).first()

    def _on_sqlite(self, connection: Connection, rows: Sequence[Mapping[str, object]]) -> list[Any]:
        sql, fixed, converters = self._compiled
        bound = [{**fixed, **row} for row in rows]
        for row in bound:
            for name, convert in converters.items():
                row[name] = convert(row[name])
        driver: Any = connection.connection.dbapi_connection
        try:
            cursor: sqlite3.Cursor = (
                driver.execute(sql, bound[0]) if len(bound) == 1 else driver.executemany(sql, bound)
            )
            return cursor.fetchall()
        except sqlite3.Error as error:
            raise NotRecorded(str(error)) from error

    @cached_property
    def _compiled(self) -> tuple[str, dict[str, object], dict[str, Callable[[Any], Any]]]:
        compiled: Any = self._statement.compile(dialect=_SQLITE, column_keys=list(self._columns) or None)
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        converters = {name: bind.type.dialect_impl(_SQLITE).bind_processor(_SQLITE) for name, bind in binds.items()}
        fixed = {name: bind.value for name, bind in binds.items() if bind.value is not None}
        fixed |= {column.key: column.default.arg for column in compiled.insert_prefetch}
        return compiled.string, fixed, {name: convert for name, convert in converters.items() if convert}
