"""First answers by key, which make a repeated delivery harmless."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, delete, insert, select

from policies.messages import Answer
from storage.columns import as_json
from storage.tables import RECEIPT

KEPT = timedelta(days=30)  # Slack repeats for minutes; a dispatch system may resend days after an outage

_ANSWER = TypeAdapter(Answer)
_FIND = select(RECEIPT.c.answer).where(RECEIPT.c.key == bindparam("key"))
_ADD = insert(RECEIPT)


def find(connection: Connection, key: str) -> Answer | None:
    stored = connection.execute(_FIND, {"key": key}).scalar()
    return _ANSWER.validate_json(stored) if stored else None


def add(connection: Connection, answers: Mapping[str, Answer], now: datetime) -> None:
    if answers:
        connection.execute(_ADD, [{"key": k, "at": now, "answer": as_json(_ANSWER, a)} for k, a in answers.items()])


def prune(connection: Connection, now: datetime) -> None:
    connection.execute(delete(RECEIPT).where(RECEIPT.c.at < now - KEPT))
