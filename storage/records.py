"""The board as rows. Its parts are read from `Board` itself, so a new part or field needs nothing here."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_type_hints

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, bindparam, delete, literal, select, text, union_all

from policies.board import Board
from storage.columns import Moment, as_json
from storage.errors import BadDatabase
from storage.prepared import Prepared
from storage.tables import DEADLINE, LEDGER, RECORD

_PARTS = {part: get_args(hint) for part, hint in get_type_hints(Board).items()}
_DEADLINES = "deadlines"

_VERSION = select(LEDGER.c.version)
_ALL = union_all(
    select(RECORD.c.part, RECORD.c.key, RECORD.c.position, RECORD.c.body),
    select(literal(_DEADLINES), DEADLINE.c.key, DEADLINE.c.position, DEADLINE.c.body),
).order_by("position")
# Both engines spell an upsert alike.
_PUT = Prepared(
    text(
        "INSERT INTO record (part, key, position, body) VALUES (:part, :key, :position, :body) "
        "ON CONFLICT (part, key) DO UPDATE SET position = excluded.position, body = excluded.body"
    )
)
_PUT_DEADLINE = Prepared(
    text(
        "INSERT INTO deadline (key, position, due, body) VALUES (:key, :position, :due, :body) "
        "ON CONFLICT (key) DO UPDATE SET position = excluded.position, due = excluded.due, body = excluded.body"
    ).bindparams(bindparam("due", type_=Moment))
)
_DROP = Prepared(delete(RECORD).where(RECORD.c.part == bindparam("part"), RECORD.c.key == bindparam("key")))
_DROP_DEADLINE = Prepared(delete(DEADLINE).where(DEADLINE.c.key == bindparam("key")))

_Rows = dict[Prepared, list[dict[str, object]]]  # by the statement that takes them


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A board exactly as the database has it. Positions keep each part's order, on which ties are broken."""

    version: int
    board: Board
    positions: dict[str, dict[Any, int]]


def load(connection: Connection) -> Snapshot:
    board = Board()
    positions: dict[str, dict[Any, int]] = {part: {} for part in _PARTS}
    for part, stored_key, position, body in connection.execute(_ALL).all():
        if part not in _PARTS:
            continue
        try:
            key = _PARTS[part][0](stored_key)
            getattr(board, part)[key] = _adapter(part).validate_json(body)
        except (ValidationError, ValueError):
            raise BadDatabase(
                f'The database is damaged: "{stored_key}" among its {part} cannot be read. Restore the latest backup.'
            ) from None
        positions[part][key] = position
    return Snapshot(connection.execute(_VERSION).scalar_one(), board, positions)


def save(connection: Connection, before: Snapshot, board: Board) -> Snapshot:
    """Write what differs. When nothing does, `before` itself comes back."""
    rows: _Rows = defaultdict(list)
    parts, positions = {}, dict(before.positions)
    for part in _PARTS:
        old, new = getattr(before.board, part), getattr(board, part)
        if old == new and (len(old) < 2 or list(old) == list(new)):
            parts[part] = old
        else:
            parts[part], positions[part] = _differences(part, old, new, positions[part], rows)
    for statement, values in rows.items():
        statement.run(connection, values)
    return Snapshot(before.version, Board(**parts), positions) if rows else before


def _differences(
    part: str, old: dict[Any, Any], new: dict[Any, Any], placed: dict[Any, int], rows: _Rows
) -> tuple[dict[Any, Any], dict[Any, int]]:
    positions = _positions(placed, list(new))
    moved = set() if positions is placed else {key for key, _ in positions.items() - placed.items()}
    kept = dict(new)
    for key, value in [(key, value) for key, value in new.items() if value is not old.get(key) or key in moved]:
        if key not in moved and value == old[key]:
            kept[key] = old[key]
            continue
        body = as_json(_adapter(part), value)
        # Keep what a restart would read. A value that cannot be read back fails here, and is never stored.
        kept[key] = _adapter(part).validate_json(body)
        row = {"key": str(key), "position": positions[key], "body": body}
        if part == _DEADLINES:
            rows[_PUT_DEADLINE].append(row | {"due": value.due})
        else:
            rows[_PUT].append(row | {"part": part})
    for key in () if positions is placed else old.keys() - new.keys():
        rows[_DROP_DEADLINE if part == _DEADLINES else _DROP].append({"part": part, "key": str(key)})
    return kept, positions


def _positions(placed: dict[Any, int], keys: list[Any]) -> dict[Any, int]:
    """A position for each key, in rising order. As many as possible keep their old value."""
    if keys == list(placed):
        return placed
    positions, last = {}, -1
    for key in keys:
        was = placed.get(key, -1)
        last = positions[key] = was if was > last else last + 1
    return positions


@cache
def _adapter(part: str) -> TypeAdapter[Any]:
    return TypeAdapter(_PARTS[part][1])
