"""`watchdesk doctor`"""

import asyncio
from pathlib import Path
from typing import Annotated

import typer
from slack_sdk.web.async_client import AsyncWebClient

from bot.cli.failure import department_or_exit, fail
from bot.environment import BadEnvironment, Environment
from bot.slack.checkup import Checkup, Verdict
from policies.department import Department

CALL_SECONDS = 15
COLOURS = {Verdict.OK: "green", Verdict.FIXED: "green", Verdict.NOTE: "yellow", Verdict.FAULT: "red"}


def doctor(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    fix: Annotated[bool, typer.Option("--fix", help="Create the missing channels, and join the others.")] = False,
) -> None:
    """Test the live Slack set-up: tokens, scopes, channels and people. It posts nothing."""
    department = department_or_exit(folder)
    try:
        environment = Environment.read()
    except BadEnvironment as bad:
        fail(str(bad))
    if faults := asyncio.run(_examine(department, environment, fix=fix)):
        fail(f"\n{faults} {'fault' if faults == 1 else 'faults'} to mend.")
    typer.echo("\nSlack is ready.")


async def _examine(department: Department, environment: Environment, *, fix: bool) -> int:
    client = AsyncWebClient(environment.bot_token, environment.slack_api_url, CALL_SECONDS, retry_handlers=[])
    faults, last_mend = 0, ""
    async for finding in Checkup(client, department, fix=fix).findings(environment):
        typer.echo(f"{typer.style(f'{finding.verdict:<5}', fg=COLOURS[finding.verdict])}  {finding.text}")
        if finding.mend not in ("", last_mend):
            typer.echo(f"       {finding.mend}")
        faults, last_mend = faults + (finding.verdict is Verdict.FAULT), finding.mend
    return faults
