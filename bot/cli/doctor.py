"""`watchdesk doctor`"""

import asyncio
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Annotated

import typer
from slack_sdk.web.async_client import AsyncWebClient

from bot.cli.failure import department_or_exit, fail
from bot.doctor.findings import Finding, Setup, Verdict
from bot.doctor.mailbox import check_mailbox
from bot.doctor.send_test import send_test
from bot.doctor.slack import check_slack
from bot.doctor.twilio import check_twilio
from bot.doctor.weather import check_weather
from bot.environment import BadEnvironment, Environment
from bot.http_client import HttpClient
from bot.loops import Pace
from policies.department import Department
from policies.roster import Person

CALL_SECONDS = 15
PACE = Pace()
CHECKS = (check_slack, check_twilio, check_mailbox, check_weather)
COLOURS = {Verdict.OK: "green", Verdict.FIXED: "green", Verdict.NOTE: "yellow", Verdict.FAULT: "red"}


def doctor(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    fix: Annotated[
        bool, typer.Option("--fix", help="Create or join the channels, and add the people who are missing from them.")
    ] = False,
    test_for: Annotated[
        str | None,
        typer.Option(
            "--send-test", metavar="@PERSON", help="Send a test by each way of reaching them, and say how each ended."
        ),
    ] = None,
) -> None:
    """Test the live set-up of Slack, Twilio, the mailbox and the weather. It sends nothing unless asked."""
    department = department_or_exit(folder)
    person = None if test_for is None else _on_roster(department, test_for)
    try:
        environment = Environment.read()
    except BadEnvironment as bad:
        fail(str(bad))
    slack = AsyncWebClient(environment.bot_token, environment.slack_api_url, CALL_SECONDS, retry_handlers=[])
    setup = Setup(department, environment, slack, HttpClient(CALL_SECONDS), PACE, fix)
    if faults := asyncio.run(_examine(setup, person)):
        fail(f"\n{faults} {'fault' if faults == 1 else 'faults'} to mend.")
    typer.echo("\nSlack is ready.")


def _on_roster(department: Department, handle: str) -> Person:
    if not (person := department.people.get(handle.strip().removeprefix("@").casefold())):
        fail(f'"{handle}" is not in people.csv. Give a handle from it, such as @{next(iter(department.people))}.')
    return person


async def _examine(setup: Setup, person: Person | None) -> int:
    try:
        faults = sum([await _show(check(setup)) for check in CHECKS])
        if person:
            typer.echo(f"\nSending tests to {person.name}. Following each to its end can take two minutes.")
            faults += await _show(send_test(setup, person))
        return faults
    finally:
        await setup.http.close()


async def _show(findings: AsyncIterator[Finding]) -> int:
    """Print each as it comes, and count the faults."""
    faults, last_mend = 0, ""
    async for finding in findings:
        typer.echo(f"{typer.style(f'{finding.verdict:<5}', fg=COLOURS[finding.verdict])}  {finding.text}")
        if finding.mend not in ("", last_mend):
            typer.echo(f"       {finding.mend}")
        faults, last_mend = faults + (finding.verdict is Verdict.FAULT), finding.mend
    return faults
