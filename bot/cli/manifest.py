"""`watchdesk manifest`"""

import json
import re
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import department_or_exit, fail
from bot.slack.manifest import app_manifest
from policies.checks.doubts import commands_taken_by_slack


def manifest(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help="The public address of `serve`. Unset: Socket Mode.")
    ] = None,
) -> None:
    """Print the Slack app's manifest, with the department's own command names."""
    department = department_or_exit(folder)
    if url is not None and not re.fullmatch(r"https://[^\s/?#]+[^\s?#]*", url):
        fail("Slack sends only to an https:// address. Write it in full, such as https://watchdesk.example.org.", 2)
    typer.echo(json.dumps(app_manifest(department.policy, url), indent=2))
    for doubt in commands_taken_by_slack(department):
        typer.echo(f"warning: {doubt.fault}\n    {doubt.fix}", err=True)
