"""`watchdesk check`: every problem in a department folder, then its policy in plain sentences."""

import shutil
import sys
import textwrap
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.calendars import fetched_calendars
from bot.cli.failure import fail
from policies.board import Board, CalendarCopy
from policies.checks.doubts import doubts
from policies.checks.duty import hours_with_nobody
from policies.checks.findings import Finding, Severity
from policies.department import Department
from policies.duty.lineup import Lineup
from policies.explain import explain
from policies.explain.phrases import count
from storage.calendars import BadCalendar, tours_or_fault
from storage.folder import BadDepartment
from storage.folder.problems import listing, without_echoes
from storage.folder.reading import Reading


def check(folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")]) -> None:
    """List every problem in a department folder, or read its policy back."""
    try:
        reading = Reading(folder)
    except BadDepartment as bad:
        fail(str(bad))
    department = reading.department
    lineup = _lineup(reading, department) if department else None
    for finding in (*doubts(lineup.department), *hours_with_nobody(lineup)) if lineup else ():
        reading.report(finding)
    problems = without_echoes(reading.problems)
    errors = sum(problem.severity.is_error for problem in problems)
    warnings = sum(problem.severity is Severity.WARNING for problem in problems)
    if problems:
        typer.echo(listing(problems) + "\n")
    if errors or department is None:
        typer.echo(
            f"Not ready: {count(errors, 'error')} and {count(warnings, 'warning')}. Mend the errors and check again."
        )
        raise typer.Exit(1)
    _read_back(department, lineup)
    typer.echo(f"OK: {_size(department)}." + (f" See the {count(warnings, 'warning')} above." if warnings else ""))


def _lineup(reading: Reading, department: Department) -> Lineup:
    """Who is on now by the files and the calendars alone."""
    board, now = Board(), datetime.now(UTC)
    for handle, fetched in fetched_calendars(department).items():
        tours = tours_or_fault(fetched, department.zone, now, now)
        if isinstance(tours, BadCalendar):
            fix = "Check its address or its file. Until it can be read, it puts nobody on duty."
            reading.report(Finding(("people", handle), f"The calendar of @{handle} cannot be read: {tours}.", fix))
        else:
            board.calendars[handle] = CalendarCopy(tours)
    return Lineup(department, board, now)


def _read_back(department: Department, lineup: Lineup | None) -> None:
    # A terminal gets whole words on each line; a pipe or a file gets one sentence a line.
    width = min(shutil.get_terminal_size().columns, 100) if sys.stdout.isatty() else sys.maxsize
    for topic in explain(department, lineup):
        typer.secho(topic.title, bold=True)
        for sentence in topic.sentences:
            typer.echo(
                textwrap.fill(sentence, width, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)
            )
        typer.echo()


def _size(department: Department) -> str:
    people = count(len(department.people), "person", "people")
    return f"{count(len(department.stations), 'station')}, {count(len(department.units), 'unit')}, {people}"
