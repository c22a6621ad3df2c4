"""Messages on their way out. They are added in the transaction that caused them, and delivered after it."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import datetime, timedelta

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, bindparam, delete, func, insert, select, update

from policies.messages import Message
from storage.columns import as_json
from storage.database import Database
from storage.prepared import Prepared
from storage.tables import MEMO, OUTBOX, POST, SMS

log = logging.getLogger(__name__)

CLOSED_KEPT = timedelta(days=7)
POSTS_KEPT = timedelta(days=366)
ALERT = ""  # in place of a phone: the text goes to its person's alert

Mark = Callable[[Connection], None]  # one thing that delivery has done; storage.marks makes them


@dataclass(frozen=True, slots=True)
class Flight:
    """Where a try went. Until its outcome is known, look there before sending again."""

    to: str  # "#channel" or "@handle"
    thread_ts: str | None = None


@dataclass(frozen=True, slots=True)
class Parcel:
    id: int
    message: Message
    flight: Flight | None = None
    texted: bool = False


@dataclass(frozen=True, slots=True)
class Post:
    channel: str  # Slack's id
    ts: str
    via: str  # the "#channel" or "@handle" it was posted to; not the message's `to` if it was rerouted
    parcel: int
    part: int = 0  # of a message that was split
    lost: bool = False  # deleted, out of reach, or never delivered


@dataclass(frozen=True, slots=True)
class Text:
    key: str  # the same news to the same phone has the same key
    at: datetime
    handle: str
    phone: str  # or ALERT
    body: str
    closed: bool = False


_MESSAGE = TypeAdapter(Message)
_ADD = Prepared(insert(OUTBOX).inline(), "at", "message", "texted")
_IS_WAITING = OUTBOX.c.closed_at.is_(None)
_WAITING = select(OUTBOX).where(_IS_WAITING, OUTBOX.c.id > bindparam("after")).order_by(OUTBOX.c.id)
_CLOSE_ALL = update(OUTBOX).where(_IS_WAITING).values(closed_at=OUTBOX.c.at)
_POSTS = (
    select(*(POST.c[field.name] for field in fields(Post)))
    .where(POST.c.ref == bindparam("ref"), POST.c.recipient == bindparam("to"))
    .order_by(POST.c.id)
)
_TEXTS = select(*(SMS.c[field.name] for field in fields(Text))).order_by(SMS.c.id)


class Outbox:
    """Every method blocks, and raises `NotRecorded` when the database fails."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, messages: Sequence[Message]) -> None:
        with self._database.writing() as connection:
            add(connection, messages)
            self._database.announce(connection)

    def waiting(self, after: int = 0) -> list[Parcel]:
        """Oldest first, from after an id. One that cannot be read is given up, so that it stops no other."""
        with self._database.reading() as connection:
            parcels, unreadable = _waiting(connection, after)
        if unreadable:
            log.error("messages %s in the outbox cannot be read, and are given up", unreadable)
            with self._database.writing() as connection:
                connection.execute(_CLOSE_ALL.where(OUTBOX.c.id.in_(unreadable)).values(failure="unreadable"))
        return parcels

    def drain(self) -> list[Message]:
        """All that is waiting, in order, marked as sent: delivery for drills, the demo and replay."""
        with self._database.writing() as connection:
            parcels, unreadable = _waiting(connection, 0)
            if parcels or unreadable:
                connection.execute(_CLOSE_ALL)
        return [parcel.message for parcel in parcels]

    def record(self, marks: Iterable[Mark]) -> None:
        """All in one commit, so that delivery seldom stands between a sender and the disk."""
        with self._database.writing() as connection:
            for mark in marks:
                mark(connection)

    def count_waiting(self) -> int:
        with self._database.reading() as connection:
            return connection.execute(select(func.count()).where(_IS_WAITING)).scalar_one()

    def oldest_waiting(self) -> datetime | None:
        with self._database.reading() as connection:
            oldest: datetime | None = connection.execute(select(func.min(OUTBOX.c.at)).where(_IS_WAITING)).scalar()
            return oldest

    def posts(self, to: str, ref: str) -> list[Post]:
        """Oldest first."""
        with self._database.reading() as connection:
            return [Post(*row) for row in connection.execute(_POSTS, {"ref": ref, "to": to})]

    def ref_at(self, channel: str, ts: str) -> str | None:
        with self._database.reading() as connection:
            found = select(POST.c.ref).where(POST.c.ts == ts, POST.c.channel == channel)
            ref: str | None = connection.execute(found).scalar()
            return ref

    def texts(self, since: datetime) -> list[Text]:
        with self._database.reading() as connection:
            return [Text(*row) for row in connection.execute(_TEXTS.where(SMS.c.at >= since))]

    def memos(self, kind: str) -> dict[str, str]:
        with self._database.reading() as connection:
            return {row.subject: row.body for row in connection.execute(select(MEMO).where(MEMO.c.kind == kind))}


def add(connection: Connection, messages: Sequence[Message]) -> None:
    rows = [{"at": message.at, "message": as_json(_MESSAGE, message), "texted": False} for message in messages]
    _ADD.run(connection, rows)


def prune(connection: Connection, now: datetime) -> None:
    connection.execute(delete(OUTBOX).where(OUTBOX.c.closed_at < now - CLOSED_KEPT))
    connection.execute(delete(SMS).where(SMS.c.at < now - CLOSED_KEPT))
    connection.execute(delete(POST).where(POST.c.at < now - POSTS_KEPT))


def _waiting(connection: Connection, after: int) -> tuple[list[Parcel], list[int]]:
    parcels, unreadable = [], []
    for row in connection.execute(_WAITING, {"after": after}).all():
        try:
            message = _MESSAGE.validate_json(row.message)
        except ValidationError:
            unreadable.append(row.id)
        else:
            flight = Flight(row.flown_to, row.flown_thread) if row.flown_to else None
            parcels.append(Parcel(row.id, message, flight, row.texted))
    return parcels, unreadable
