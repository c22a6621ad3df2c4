"""Which revision of the schema a database has, and the migrations that bring it up to date."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from storage.address import shown
from storage.errors import BadDatabase

MIGRATIONS = Path(__file__).with_name("migrations")
PATIENCE_SECONDS = 30  # another instance may be migrating


def revisions() -> list[str]:
    """Oldest first. They are read from the files' names, since importing Alembic would slow every start."""
    return sorted(file.name.partition("_")[0] for file in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def revision_of(connection: Connection, name: str = "") -> str | None:
    """None for an empty database. One that this release cannot use raises `BadDatabase`."""
    tables, name = inspect(connection).get_table_names(), name or shown(connection.engine.url)
    if not tables:
        return None
    if not {"alembic_version", "logbook"} <= set(tables):
        raise BadDatabase(f"{name} holds another program's tables. Give watchdesk a database of its own.")
    revision = str(connection.execute(text("SELECT version_num FROM alembic_version")).scalar())
    if revision not in revisions():
        raise BadDatabase(
            f"{name} was written by a newer watchdesk (schema {revision}; this one knows up to {revisions()[-1]}). "
            "Upgrade watchdesk, or restore the backup that was made before the upgrade. Nothing was changed."
        )
    return revision


def upgrade(connection: Connection, to: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, to)


def be_patient(connection: Connection) -> None:
    """Lengthen the lock timeout, for work that no sender is waiting on."""
    wait = PATIENCE_SECONDS * 1000
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql(f"PRAGMA busy_timeout = {wait}")
    else:
        connection.exec_driver_sql(
            f"SET LOCAL lock_timeout = {wait}; SET LOCAL idle_in_transaction_session_timeout = 0"
        )
