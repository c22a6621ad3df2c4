"""`watchdesk init`: a department folder to start from."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import fail
from storage.folder import DEFAULT_TEMPLATE, TEMPLATES, BadDepartment, load_template, write_template


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write.")],
    template: Annotated[str, typer.Option(help=f"One of: {', '.join(TEMPLATES)}.")] = DEFAULT_TEMPLATE,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help="Such as America/Chicago.")] = None,
) -> None:
    """Write a department folder: a policy and three rosters to edit."""
    try:
        write_template(folder, template, timezone)
    except BadDepartment as bad:
        fail(str(bad))
    typer.echo(f"Time zone: {timezone or load_template(template).policy.timezone}")
    typer.echo(f"Next: watchdesk check {shlex.quote(str(folder))}")
