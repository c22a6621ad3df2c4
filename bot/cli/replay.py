"""`watchdesk replay`: what the policy would have done with a past dispatch log."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import department_or_exit, fail
from bot.replay import EXAMPLE, summary
from bot.replay.columns import chosen_headers, read_table
from bot.replay.day_order import Ambiguous, order_of
from bot.replay.figures import figures_of
from bot.replay.history import History, history_of
from bot.replay.html_report import page
from bot.replay.playback import play_back
from bot.replay.stamps import Order
from policies.department import Department
from storage.folder.sheets import BadSheet, Sheet

REPORT = Path("replay.html")


def replay(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    log: Annotated[Path | None, typer.Argument(metavar="LOG", help="CSV or XLSX: a row per unit per call.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
    column: Annotated[list[str] | None, typer.Option(metavar="NAME=HEADER", help='Such as unit="Unit ID".')] = None,
    output: Annotated[Path, typer.Option(metavar="FILE", help="Where to write the report.")] = REPORT,
    day_first: Annotated[bool | None, typer.Option("--day-first/--month-first", help="How to read 03/04/2026.")] = None,
    example: Annotated[bool, typer.Option("--example", help="Play a made-up log for the starting roster.")] = False,
) -> None:
    """Run a past dispatch log through the policy, and write a report of what its transfers would have done."""
    if (log is None) != example:
        fail("Name a LOG, or add --example to play a made-up one; not both.", 2)
    try:
        chosen = chosen_headers(column or ())
    except ValueError as error:
        fail(str(error), 2)
    if output.suffix.lower() not in (".html", ".htm") or not output.parent.is_dir():
        fail(
            f"No report can go to {output}. Give --output a name that ends in .html, in a folder that exists.",
            2,
        )
    department = department_or_exit(folder)
    if example:
        typer.echo(f"The example is {EXAMPLE}", err=True)
    history = _history(department, log or EXAMPLE, chosen, day_first)
    figures = figures_of(department, history, play_back(department, history, _progress(len(history.responses))))
    typer.echo(json.dumps(summary.as_json(figures), indent=2) if as_json else summary.as_text(figures))
    try:
        output.write_text(page(department, figures), encoding="utf-8")
    except OSError as error:
        fail(f"The report could not be written to {output}: {error.strerror}. Choose another place with --output.")
    typer.echo(f"Report: {output}", err=as_json)


def _history(department: Department, log: Path, chosen: dict[str, str], day_first: bool | None) -> History:
    try:
        sheet = read_table(log, chosen)
        history = history_of(sheet, department, _order(sheet, day_first))
    except BadSheet as bad:
        fail(str(bad))
    for warning in sheet.warnings:
        typer.echo(str(warning), err=True)
    if not history.responses:
        why = summary.skipped_rows(history) or ["It has a header and no rows."]
        fail("\n  ".join([f"{sheet.name}: No row can be played.", *why]))
    return history


def _order(sheet: Sheet, day_first: bool | None) -> Order:
    if day_first is None:
        try:
            return order_of(sheet)
        except Ambiguous as ambiguous:
            if not sys.stdin.isatty():
                raise
            day_first = typer.confirm(f"{ambiguous.problem.fault} Is the day first?", default=None, err=True)
    return Order.DAY_FIRST if day_first else Order.MONTH_FIRST


def _progress(rows: int) -> Callable[[float], None]:
    """One line that counts up at a terminal, and a line for each quarter anywhere else."""
    live = sys.stderr.isatty()
    step, shown = 1 if live else 25, -1

    def show(share: float) -> None:
        nonlocal shown
        if (percent := int(100 * share) // step * step) > shown:
            shown = percent
            line = f"Playing {summary.counted(rows, 'row')}: {percent}%"
            typer.echo(f"\r{line}" if live else line, err=True, nl=not live or percent == 100)

    return show
