"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
MOMENT = sa.DateTime(timezone=True)
NEVER_EDITED = "the logbook is never edited"


def upgrade() -> None:
    _board()
    _logbook()
    _outbox()
    _delivery()


def _board() -> None:
    ledger = op.create_table(
        "ledger",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("version", sa.BigInteger, nullable=False),
        sa.Column("probes", sa.BigInteger, nullable=False),
        sa.Column("pruned_on", sa.Date),
    )
    op.bulk_insert(ledger, [{"id": 1, "version": 0, "probes": 0}])
    op.create_table(
        "record",
        sa.Column("part", sa.Text, primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("position", sa.BigInteger, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "deadline",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("position", sa.BigInteger, nullable=False),
        sa.Column("due", MOMENT, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "receipt",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("answer", sa.Text, nullable=False),
        sqlite_with_rowid=False,
    )


def _logbook() -> None:
    op.create_table(
        "logbook",
        sa.Column("id", SERIAL, primary_key=True),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("who", sa.Text, nullable=False),
        sa.Column("typed", sa.Text, nullable=False),
        sa.Column("what", sa.Text, nullable=False),
        sa.Column("unit", sa.Text),
        sa.Column("station", sa.Text),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_index("ix_logbook_at", "logbook", ["at"])
    op.create_index("ix_logbook_unit", "logbook", ["unit", "at"])
    op.create_index("ix_logbook_station", "logbook", ["station", "at"])
    if op.get_bind().dialect.name == "sqlite":
        for change in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER logbook_no_{change} BEFORE {change} ON logbook "
                f"BEGIN SELECT RAISE(ABORT, '{NEVER_EDITED}'); END"
            )
    else:
        op.execute(
            "CREATE OR REPLACE FUNCTION logbook_refuse() RETURNS trigger LANGUAGE plpgsql "
            f"AS $$ BEGIN RAISE EXCEPTION '{NEVER_EDITED}'; END $$"
        )
        op.execute(
            "CREATE TRIGGER logbook_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON logbook "
            "EXECUTE FUNCTION logbook_refuse()"
        )


def _outbox() -> None:
    op.create_table(
        "outbox",
        sa.Column("id", SERIAL, primary_key=True),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("flown_to", sa.Text),
        sa.Column("flown_thread", sa.Text),
        sa.Column("texted", sa.Boolean, nullable=False),
        sa.Column("closed_at", MOMENT),
        sa.Column("failure", sa.Text),
        sqlite_autoincrement=True,
    )
    waiting = sa.text("closed_at IS NULL")
    op.create_index("ix_outbox_waiting", "outbox", ["id"], sqlite_where=waiting, postgresql_where=waiting)
    op.create_table(
        "post",
        sa.Column("id", SERIAL, primary_key=True),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("recipient", sa.Text, nullable=False),
        sa.Column("ref", sa.Text, nullable=False),
        sa.Column("channel", sa.Text, nullable=False),
        sa.Column("ts", sa.Text, nullable=False),
        sa.Column("via", sa.Text, nullable=False),
        sa.Column("parcel", sa.BigInteger, nullable=False),
        sa.Column("part", sa.Integer, nullable=False),
        sa.Column("lost", sa.Boolean, nullable=False),
    )
    op.create_index("ix_post_ref", "post", ["ref", "recipient"])
    op.create_index("ix_post_ts", "post", ["ts", "channel"])


def _delivery() -> None:
    op.create_table(
        "sms",
        sa.Column("id", SERIAL, primary_key=True),
        sa.Column("key", sa.Text, nullable=False),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("handle", sa.Text, nullable=False),
        sa.Column("phone", sa.Text, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sa.Column("closed", sa.Boolean, nullable=False),
    )
    op.create_index("ix_sms_key", "sms", ["key"])
    op.create_table(
        "memo",
        sa.Column("kind", sa.Text, primary_key=True),
        sa.Column("subject", sa.Text, primary_key=True),
        sa.Column("body", sa.Text, nullable=False),
    )
