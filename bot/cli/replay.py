"""`watchdesk replay`: what the policy would have done with a past dispatch log."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import department_or_exit, fail
from bot.replay import EXAMPLE, suggestion, suggestion_text, summary
from bot.replay.columns import chosen_headers, read_table
from bot.replay.cores import part_of
from bot.replay.day_order import Ambiguous, order_of
from bot.replay.history import History, history_of
from bot.replay.html_report import page
from bot.replay.stamps import Order
from bot.replay.study import off_the_map, study_of
from bot.replay.words import counted
from policies.checks.findings import some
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
    compare: Annotated[Path | None, typer.Option(metavar="OTHER_DIR", help="Set another policy beside it.")] = None,
    suggest: Annotated[bool, typer.Option("--suggest", help="Work out settings for the worth rule instead.")] = False,
) -> None:
    """Run a past dispatch log through the policy, and write a report of what its transfers would have done."""
    if (log is None) != example:
        fail("Name a LOG, or add --example to play a made-up one; not both.", 2)
    if suggest and compare:
        fail("--suggest works on one folder. Leave out --compare, and use it afterwards to try the settings.", 2)
    try:
        chosen = chosen_headers(column or ())
    except ValueError as error:
        fail(str(error), 2)
    if output.suffix.lower() not in (".html", ".htm") or not output.parent.is_dir():
        fail(
            f"No report can go to {output}. Give --output a name that ends in .html, in a folder that exists.",
            2,
        )
    folders = [folder, compare] if compare else [folder]
    departments = [department_or_exit(each) for each in folders]
    if example:
        typer.echo(f"The example is {EXAMPLE}", err=True)
    histories = _histories(departments, log or EXAMPLE, chosen, day_first)
    if suggest:
        _suggest(departments[0], histories[0], as_json)
        return
    progress = _progress(len(histories[0].responses))
    studies = [
        study_of(str(each), departments[at], histories[at], part_of(progress, at, len(folders)))
        for at, each in enumerate(folders)
    ]
    progress(1)
    typer.echo(json.dumps(summary.as_json(*studies), indent=2) if as_json else summary.as_text(*studies))
    try:
        output.write_text(page(*studies), encoding="utf-8")
    except OSError as error:
        fail(f"The report could not be written to {output}: {error.strerror}. Choose another place with --output.")
    typer.echo(f"Report: {output}", err=as_json)


def _suggest(department: Department, history: History, as_json: bool) -> None:
    if lost := off_the_map(department):
        fail(f"The worth rule needs every station's place. Give stations.csv a lat and lon for Station {some(lost)}.")
    progress = _progress(len(history.responses))
    found = suggestion.suggest(department, history, progress)
    progress(1)
    for line in summary.skipped_rows(history):
        typer.echo(f"Skipped {line}", err=True)
    typer.echo(json.dumps(suggestion_text.as_json(found), indent=2) if as_json else suggestion_text.as_text(found))


def _histories(
    departments: list[Department], log: Path, chosen: dict[str, str], day_first: bool | None
) -> list[History]:
    """The log as each department's roster reads it."""
    try:
        sheet = read_table(log, chosen)
        order = _order(sheet, day_first)
    except BadSheet as bad:
        fail(str(bad))
    for warning in sheet.warnings:
        typer.echo(str(warning), err=True)
    histories = [history_of(sheet, department, order) for department in departments]
    for history, whose in zip(histories, ("", " with the roster that --compare names"), strict=False):
        if not history.responses:
            why = summary.skipped_rows(history) or ["It has a header and no rows."]
            fail("\n  ".join([f"{sheet.name}: No row can be played{whose}.", *why]))
    return histories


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
            line = f"Playing {counted(rows, 'row')}: {percent}%"
            typer.echo(f"\r{line}" if live else line, err=True, nl=not live or percent == 100)

    return show
