"""`watchdesk backup`: the whole database as one file, taken while `serve` runs."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import fail
from storage.backup import back_up, unused_name
from storage.store import BadDatabase, database_url


def backup(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write, or a folder for a dated file.")],
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Copy the database to one file. It is safe while watchdesk is serving."""
    if file.is_dir():
        file = unused_name(file / "watchdesk.db", "backup")
    if not file.parent.is_dir():
        fail(f"There is no folder {file.parent}. Create it first, or name another file.")
    # Someone who meant `restore` must not lose their only backup.
    if file.exists() and file.stat().st_size and not force:
        fail(f"{file} already exists. Name a new file, or add --force to replace it.")
    if file.exists() and not file.is_file():
        fail(f"{file} is not an ordinary file. Name a new file.")
    try:
        back_up(database_url(folder), file)
    except BadDatabase as bad:
        fail(str(bad))
    typer.echo(f"Backed up to {file}. The policy and rosters are not in it: keep a copy of them too.")
