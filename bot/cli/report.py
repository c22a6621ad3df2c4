"""`watchdesk report`: downtime, and the wait for approvals."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from datetime import UTC, datetime, timedelta
from typing import Annotated

import typer
from rich.console import Console
from rich.table import Column, Table

from bot.cli.failure import fail
from bot.cli.reading import Folder, Since, Until, department_for_records, period, print_csv, printable, store_or_exit
from commands.screens.logbook_figures import Report, report_on
from storage.logbook import Query

NO_REASON = "no reason given"


def report(
    folder: Folder,
    since: Since = None,
    until: Until = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="The hours out of service, for a spreadsheet.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="All of it, for programs.")] = False,
) -> None:
    """Show downtime for each unit and each reason, and the wait for approvals."""
    if as_csv and as_json:
        fail("Choose one of --csv and --json.", 2)
    department = department_for_records(folder)
    start, end = period(since, until, department.zone)
    with store_or_exit(folder) as store:
        # A drill's database may run ahead of the real clock.
        now = max([datetime.now(UTC), *(e.at + timedelta(seconds=1) for e in store.logbook(Query(limit=1)))])
        end = min(end or now, now)
        figures = report_on(store.entries(Query()), start, end, department.units)
    if as_json:
        typer.echo(json.dumps(asdict(figures)))
    elif as_csv:
        rows = [
            (line.unit, line.reason or NO_REASON, line.outages, round(line.hours, 2), "yes" if line.still_out else "no")
            for line in figures.downtime
        ]
        print_csv(("unit", "reason", "outages", "hours", "still out"), rows)
    else:
        first = f"{start.astimezone(department.zone):%Y-%m-%d}" if start else "the first entry"
        typer.echo(f"From {first} to {(end - timedelta(seconds=1)).astimezone(department.zone):%Y-%m-%d %H%M}")
        _show(figures)


def _show(figures: Report) -> None:
    if figures.downtime:
        _table("Hours out of service, by unit", ("Unit", "Reason"), ("Outages", "Hours"), _unit_rows(figures))
        by_reason = [(reason or NO_REASON, f"{hours:.1f}") for reason, hours in figures.hours_by_reason().items()]
        _table("Hours out of service, by reason", ("Reason",), ("Hours",), by_reason)
    else:
        typer.echo("\nNo unit was out of service.")
    if figures.approvals:
        rows = [
            (a.kind, a.approved, a.denied, a.withdrawn, _minutes(a.median_minutes), _minutes(a.longest_minutes))
            for a in figures.approvals
        ]
        title = "Approvals, from first asking to the decision"
        _table(title, ("Request",), ("Approved", "Denied", "Withdrawn", "Median", "Longest"), rows)
    else:
        typer.echo("\nNo approval was decided.")


def _unit_rows(figures: Report) -> Iterator[tuple[object, ...]]:
    for unit, total in figures.hours_by_unit().items():
        lines = [line for line in figures.downtime if line.unit == unit]
        for line in lines:
            reason = (line.reason or NO_REASON) + (" (still out)" if line.still_out else "")
            yield unit, reason, line.outages, f"{line.hours:.1f}"
        if len(lines) > 1:
            yield "", "in all", "", f"{total:.1f}"


def _minutes(minutes: float | None) -> str:
    return "" if minutes is None else f"{minutes:.1f} min"


def _table(title: str, words: Sequence[str], figures: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    columns = [*(Column(name, overflow="fold") for name in words), *(Column(name, justify="right") for name in figures)]
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(printable(str(cell)) for cell in row))
    typer.echo(f"\n{title}")
    Console(markup=False, emoji=False, highlight=False).print(table)
