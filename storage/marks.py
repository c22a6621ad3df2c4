"""Delivery's updates to the outbox. Each function returns one, a `Mark`, and `Outbox.record` commits many at once."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime

from sqlalchemy import Connection, Executable, bindparam, delete, insert, update

from policies.messages import Message
from storage import outbox
from storage.outbox import Flight, Mark, Post, Text
from storage.tables import MEMO, OUTBOX, POST, SMS

# Built once: making a statement costs more than running it. The columns to set come with each run.
_SET = update(OUTBOX).where(OUTBOX.c.id.in_(bindparam("ids", expanding=True)))
_ADD_POST, _ADD_TEXT = insert(POST).inline(), insert(SMS).inline()


def added(message: Message) -> Mark:
    return lambda connection: outbox.add(connection, [message])


def in_flight(ids: Sequence[int], flight: Flight) -> Mark:
    """Commit it before the try, so that a crash in the middle is known afterwards."""
    return _run(_SET, {"ids": ids, "flown_to": flight.to, "flown_thread": flight.thread_ts})


def closed(ids: Sequence[int], now: datetime, failure: str | None = None) -> Mark:
    """Sent; or, with a failure, given up."""
    return _run(_SET, {"ids": ids, "closed_at": now, "failure": failure})


def posted(to: str, ref: str, posts: Sequence[Post], now: datetime) -> Mark:
    return _all(*(_run(_ADD_POST, {"at": now, "recipient": to, "ref": ref, **asdict(post)}) for post in posts))


def lost(post: Post) -> Mark:
    return _run(update(POST).where(POST.c.ts == post.ts, POST.c.channel == post.channel), {"lost": True})


def texted(parcel: int, texts: Sequence[Text]) -> Mark:
    return _all(_run(_SET, {"ids": [parcel], "texted": True}), *map(text_added, texts))


def text_added(text: Text) -> Mark:
    return _run(_ADD_TEXT, asdict(text))


def text_closed(text: Text) -> Mark:
    return _run(update(SMS).where(SMS.c.key == text.key), {"closed": True})


def memo(kind: str, subject: str, body: str | None) -> Mark:
    """Save a memo, or delete it if `body` is None."""
    forget = _run(delete(MEMO).where(MEMO.c.kind == kind, MEMO.c.subject == subject), {})
    return (
        forget if body is None else _all(forget, _run(insert(MEMO), {"kind": kind, "subject": subject, "body": body}))
    )


def _run(statement: Executable, values: Mapping[str, object]) -> Mark:
    return lambda connection: connection.execute(statement, values).close()


def _all(*marks: Mark) -> Mark:
    def write(connection: Connection) -> None:
        for mark in marks:
            mark(connection)

    return write
