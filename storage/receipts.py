"""The first answer to each input, by its key, which makes handling a repeated input idempotent."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, delete, insert, select

from policies.messages import Answer
from storage.columns import as_json
from storage.prepared import Prepared
from storage.tables import RECEIPT

KEPT = timedelta(days=30)  # Slack repeats for minutes; a dispatch system may resend days after an outage

_ANSWER = TypeAdapter(Answer)
_FIND = Prepared(select(RECEIPT.c.answer).where(RECEIPT.c.key == bindparam("key")))
_ADD = Prepared(insert(RECEIPT))


def find(connection: Connection, key: str) -> Answer | None:
    stored = _FIND.first(connection, key=key)
    return _ANSWER.validate_json(stored[0]) if stored else None


def add(connection: Connection, answers: Mapping[str, Answer], now: datetime) -> None:
    _ADD.run(connection, [{"key": k, "at": now, "answer": as_json(_ANSWER, a)} for k, a in answers.items()])


def prune(connection: Connection, now: datetime) -> None:
    connection.execute(delete(RECEIPT).where(RECEIPT.c.at < now - KEPT))
