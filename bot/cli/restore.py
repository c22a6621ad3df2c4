"""`watchdesk restore`: a backup becomes the database, in SQLite or PostgreSQL."""

from pathlib import Path
from typing import Annotated

import typer

import storage.restore
from bot.cli.failure import fail
from storage.address import parse, shown
from storage.store import BadDatabase, database_url


def restore(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A file that `watchdesk backup` wrote.")],
    force: Annotated[bool, typer.Option("--force", help="Replace an existing database. It is kept in a file.")] = False,
) -> None:
    """Make a backup the database. With WATCHDESK_DATABASE_URL set, this also moves a department to PostgreSQL."""
    if not folder.is_dir():
        fail(f"There is no folder {folder}. Put the department's policy and rosters there first.")
    url = database_url(folder)
    try:
        kept = storage.restore.restore(url, file, folder, overwrite=force)
    except storage.restore.Occupied as occupied:
        fail(f"{occupied} Nothing was changed. To replace it, stop watchdesk and add --force.")
    except BadDatabase as bad:
        fail(str(bad))
    typer.echo(f"Restored {file} to {shown(parse(url))}.")
    if kept:
        typer.echo(f"The database that was there is kept as {kept}.")
    typer.echo("The board is as it was at the backup: have dispatch check it.")
