"""Messages on their way out. They are added in the transaction that caused them, and delivered after it."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, delete, func, insert, select, update

from policies.messages import Message
from storage.columns import as_json
from storage.database import Database
from storage.tables import OUTBOX, POST

log = logging.getLogger(__name__)

CLOSED_KEPT = timedelta(days=7)
POSTS_KEPT = timedelta(days=366)

_MESSAGE = TypeAdapter(Message)
_ADD = insert(OUTBOX).inline()
_IS_WAITING = OUTBOX.c.closed_at.is_(None)
_WAITING = select(OUTBOX).where(_IS_WAITING).order_by(OUTBOX.c.id)
_CLOSE_ALL = update(OUTBOX).where(_IS_WAITING).values(closed_at=OUTBOX.c.at)


@dataclass(frozen=True, slots=True)
class Parcel:
    id: int
    message: Message
    attempts: int = 0
    in_flight: bool = False  # a try began and its outcome is unknown: look for it in Slack before sending again
    not_before: datetime | None = None
    texted: bool = False


@dataclass(frozen=True, slots=True)
class Post:
    channel: str  # Slack's id
    ts: str


class Outbox:
    """Every method blocks, and raises `NotRecorded` when the database fails."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, messages: Sequence[Message]) -> None:
        with self._database.writing() as connection:
            add(connection, messages)
            self._database.announce(connection)

    def waiting(self) -> list[Parcel]:
        """Oldest first. One that cannot be read is given up, so that it stops no other."""
        with self._database.reading() as connection:
            parcels, unreadable = _waiting(connection)
        if unreadable:
            log.error("messages %s in the outbox cannot be read, and are given up", unreadable)
            self._mark(unreadable, closed_at=OUTBOX.c.at, failure="unreadable")
        return parcels

    def drain(self) -> list[Message]:
        """All that is waiting, in order, marked as sent: delivery for drills, the demo and replay."""
        with self._database.writing() as connection:
            parcels, unreadable = _waiting(connection)
            if parcels or unreadable:
                connection.execute(_CLOSE_ALL)
        return [parcel.message for parcel in parcels]

    def oldest_waiting(self) -> datetime | None:
        with self._database.reading() as connection:
            oldest: datetime | None = connection.execute(select(func.min(OUTBOX.c.at)).where(_IS_WAITING)).scalar()
            return oldest

    def mark_in_flight(self, ids: Iterable[int]) -> None:
        """Call it before each try, so that a crash in the middle is known afterwards."""
        self._mark(ids, in_flight=True, attempts=OUTBOX.c.attempts + 1)

    def mark_sent(self, parcels: Sequence[Parcel], now: datetime, posts: Sequence[Post] = ()) -> None:
        """`posts` are the new Slack messages that carry these parcels."""
        named = dict.fromkeys((p.message.to, p.message.ref) for p in parcels if p.message.ref)
        rows = [
            {"at": now, "recipient": to, "ref": ref, "channel": post.channel, "ts": post.ts}
            for to, ref in named
            for post in posts
        ]
        with self._database.writing() as connection:
            _set(connection, (parcel.id for parcel in parcels), closed_at=now, in_flight=False)
            if rows:
                connection.execute(insert(POST), rows)

    def retry_later(self, ids: Iterable[int], not_before: datetime, *, in_flight: bool) -> None:
        """Leave `in_flight` true unless Slack said that it did not take the message."""
        self._mark(ids, not_before=not_before, in_flight=in_flight)

    def give_up(self, ids: Iterable[int], now: datetime, why: str) -> None:
        self._mark(ids, closed_at=now, in_flight=False, failure=why)

    def mark_texted(self, ids: Iterable[int]) -> None:
        self._mark(ids, texted=True)

    def posts(self, to: str, ref: str) -> list[Post]:
        """Oldest first."""
        found = select(POST.c.channel, POST.c.ts).where(POST.c.ref == ref, POST.c.recipient == to).order_by(POST.c.id)
        with self._database.reading() as connection:
            return [Post(channel, ts) for channel, ts in connection.execute(found)]

    def ref_at(self, channel: str, ts: str) -> str | None:
        with self._database.reading() as connection:
            found = select(POST.c.ref).where(POST.c.ts == ts, POST.c.channel == channel)
            ref: str | None = connection.execute(found).scalar()
            return ref

    def _mark(self, ids: Iterable[int], **values: object) -> None:
        with self._database.writing() as connection:
            _set(connection, ids, **values)


def add(connection: Connection, messages: Sequence[Message]) -> None:
    if messages:
        connection.execute(_ADD, [{"at": message.at, "message": as_json(_MESSAGE, message)} for message in messages])


def prune(connection: Connection, now: datetime) -> None:
    connection.execute(delete(OUTBOX).where(OUTBOX.c.closed_at < now - CLOSED_KEPT))
    connection.execute(delete(POST).where(POST.c.at < now - POSTS_KEPT))


def _set(connection: Connection, ids: Iterable[int], **values: object) -> None:
    connection.execute(update(OUTBOX).where(OUTBOX.c.id.in_(list(ids))).values(**values))


def _waiting(connection: Connection) -> tuple[list[Parcel], list[int]]:
    parcels, unreadable = [], []
    for row in connection.execute(_WAITING).all():
        try:
            message = _MESSAGE.validate_json(row.message)
        except ValidationError:
            unreadable.append(row.id)
        else:
            parcels.append(Parcel(row.id, message, row.attempts, row.in_flight, row.not_before, row.texted))
    return parcels, unreadable
