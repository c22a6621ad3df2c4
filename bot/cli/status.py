"""`watchdesk status`: the board, from the database."""

import json
from datetime import UTC, datetime
from typing import Annotated

import typer

from bot.cli.reading import Folder, department_for_records, printable, store_or_exit
from commands.descriptions import board_text
from commands.desk import Desk
from commands.state import state


def status(folder: Folder, as_json: Annotated[bool, typer.Option("--json", help="For programs.")] = False) -> None:
    """Show the board. It needs neither Slack nor a running watchdesk."""
    department = department_for_records(folder)
    with store_or_exit(folder) as store:
        view = Desk(department, store, lambda: datetime.now(UTC)).view()
    typer.echo(json.dumps(state(view)) if as_json else printable(board_text(view)))
