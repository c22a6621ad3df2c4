"""What delivery writes down. Each function gives a mark, and `Outbox.record` commits many at once."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime

from sqlalchemy import Connection, Executable, delete, insert, update

from policies.messages import Message
from storage import outbox
from storage.outbox import Flight, Mark, Post, Text
from storage.tables import MEMO, OUTBOX, POST, SMS


def added(message: Message) -> Mark:
    return lambda connection: outbox.add(connection, [message])


def in_flight(ids: Sequence[int], flight: Flight) -> Mark:
    """Commit it before the try, so that a crash in the middle is known afterwards."""
    return _mark(_set(ids, flown_to=flight.to, flown_thread=flight.thread_ts))


def closed(ids: Sequence[int], now: datetime, failure: str | None = None) -> Mark:
    """Sent; or, with a failure, given up."""
    return _mark(_set(ids, closed_at=now, failure=failure))


def posted(to: str, ref: str, posts: Sequence[Post], now: datetime) -> Mark:
    return _mark(*(insert(POST).values(at=now, recipient=to, ref=ref, **asdict(post)) for post in posts))


def lost(post: Post) -> Mark:
    return _mark(update(POST).where(POST.c.ts == post.ts, POST.c.channel == post.channel).values(lost=True))


def texted(parcel: int, texts: Sequence[Text]) -> Mark:
    return _mark(_set([parcel], texted=True), *(insert(SMS).values(**asdict(text)) for text in texts))


def text_closed(text: Text) -> Mark:
    return _mark(update(SMS).where(SMS.c.key == text.key).values(closed=True))


def memo(kind: str, subject: str, body: str | None) -> Mark:
    """With no body, it is forgotten."""
    forget = delete(MEMO).where(MEMO.c.kind == kind, MEMO.c.subject == subject)
    return _mark(forget) if body is None else _mark(forget, insert(MEMO).values(kind=kind, subject=subject, body=body))


def _set(ids: Sequence[int], **values: object) -> Executable:
    return update(OUTBOX).where(OUTBOX.c.id.in_(ids)).values(**values)


def _mark(*statements: Executable) -> Mark:
    def write(connection: Connection) -> None:
        for statement in statements:
            connection.execute(statement)

    return write
