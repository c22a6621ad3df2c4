"""The schema. A change here needs a migration in migrations/versions/, and a test holds the two together."""

from datetime import date, datetime

from sqlalchemy import BigInteger, Index, Table, Text, text
from sqlmodel import Field, SQLModel

from storage.columns import Moment, Serial, Words


class Ledger(SQLModel, table=True):
    """One row. Writers lock it, and its version tells a process that its copy of the board is old."""

    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    version: int = Field(sa_type=BigInteger)
    probes: int = Field(sa_type=BigInteger)
    pruned_on: date | None = None


class Record(SQLModel, table=True):
    """One value on the board, such as a unit's state or a request."""

    part: str = Field(primary_key=True, sa_type=Text)
    key: str = Field(primary_key=True, sa_type=Text)
    position: int = Field(sa_type=BigInteger)
    body: str = Field(sa_type=Text)

    __table_args__ = ({"sqlite_with_rowid": False},)


class Deadline(SQLModel, table=True):
    key: str = Field(primary_key=True, sa_type=Text)
    position: int = Field(sa_type=BigInteger)
    due: datetime = Field(sa_type=Moment)
    body: str = Field(sa_type=Text)

    __table_args__ = ({"sqlite_with_rowid": False},)


class Logbook(SQLModel, table=True):
    """Triggers refuse every update and delete."""

    id: int | None = Field(default=None, primary_key=True, sa_type=Serial)
    at: datetime = Field(sa_type=Moment, index=True)
    who: str = Field(sa_type=Words)
    typed: str = Field(sa_type=Words)
    what: str = Field(sa_type=Words)
    unit: str | None = Field(sa_type=Words)
    station: str | None = Field(sa_type=Words)
    details: str = Field(sa_type=Text)

    __table_args__ = (Index("ix_logbook_unit", "unit", "at"), Index("ix_logbook_station", "station", "at"))


class Receipt(SQLModel, table=True):
    """The first answer to an input, which a repeated delivery gets again."""

    key: str = Field(primary_key=True, sa_type=Words)
    at: datetime = Field(sa_type=Moment)
    answer: str = Field(sa_type=Text)

    __table_args__ = ({"sqlite_with_rowid": False},)


_WAITING = text("closed_at IS NULL")


class Outbox(SQLModel, table=True):
    id: int | None = Field(default=None, primary_key=True, sa_type=Serial)
    at: datetime = Field(sa_type=Moment)
    message: str = Field(sa_type=Text)
    flown_to: str | None = Field(default=None, sa_type=Words)  # where the latest try went
    flown_thread: str | None = Field(default=None, sa_type=Words)
    texted: bool = False
    closed_at: datetime | None = Field(default=None, sa_type=Moment)  # sent, or given up
    failure: str | None = Field(default=None, sa_type=Words)  # why it was given up

    # Slack's copy of a message carries its id, so an id is never used twice.
    __table_args__ = (
        Index("ix_outbox_waiting", "id", sqlite_where=_WAITING, postgresql_where=_WAITING),
        {"sqlite_autoincrement": True},
    )


class Post(SQLModel, table=True):
    """Where a message with a `ref` stands in Slack, for later edits and for replies under it."""

    id: int | None = Field(default=None, primary_key=True, sa_type=Serial)
    at: datetime = Field(sa_type=Moment)
    recipient: str = Field(sa_type=Words)
    ref: str = Field(sa_type=Words)
    channel: str = Field(sa_type=Words)
    ts: str = Field(sa_type=Words)
    via: str = Field(sa_type=Words)
    parcel: int = Field(sa_type=BigInteger)
    part: int
    lost: bool

    __table_args__ = (Index("ix_post_ref", "ref", "recipient"), Index("ix_post_ts", "ts", "channel"))


class Sms(SQLModel, table=True):
    """A text message to one person."""

    id: int | None = Field(default=None, primary_key=True, sa_type=Serial)
    key: str = Field(sa_type=Text, index=True)
    at: datetime = Field(sa_type=Moment)
    handle: str = Field(sa_type=Words)
    phone: str = Field(sa_type=Words)
    body: str = Field(sa_type=Words)
    closed: bool


class Memo(SQLModel, table=True):
    """What delivery remembers over a restart: who cannot be reached, and where the pinned board is."""

    kind: str = Field(primary_key=True, sa_type=Text)
    subject: str = Field(primary_key=True, sa_type=Words)
    body: str = Field(sa_type=Words)


METADATA = SQLModel.metadata


def _table(model: type[SQLModel]) -> Table:
    return METADATA.tables[model.__name__.lower()]


# Statements are built on the tables: a session's bookkeeping would cost more than the commit.
LEDGER = _table(Ledger)
RECORD = _table(Record)
DEADLINE = _table(Deadline)
LOGBOOK = _table(Logbook)
RECEIPT = _table(Receipt)
OUTBOX = _table(Outbox)
POST = _table(Post)
SMS = _table(Sms)
MEMO = _table(Memo)
