"""`watchdesk manifest`"""

import json
import re
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import department_or_exit, fail
from bot.slack.manifest import app_manifest


def manifest(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    url: Annotated[str | None, typer.Option(help="The public address of `serve`. Unset: Socket Mode.")] = None,
) -> None:
    """Print the Slack app's manifest, with the department's own command names."""
    policy = department_or_exit(folder).policy
    if url is not None and not re.fullmatch(r"https://[^\s/?#]+[^\s?#]*", url):
        fail("Slack sends only to an https:// address. Write it in full, such as https://watchdesk.example.org.", 2)
    typer.echo(json.dumps(app_manifest(policy, url), indent=2))
