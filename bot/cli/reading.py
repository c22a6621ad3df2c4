"""What `status`, `log` and `report` share: the database, the days asked for, and output that is safe to open."""

import csv
import io
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Annotated
from zoneinfo import ZoneInfo

import typer

from bot.cli.failure import fail
from policies.clock import local_time
from policies.department import Department
from storage.address import file_of, parse
from storage.folder import BadDepartment, load_department
from storage.folder.reading import Reading
from storage.folder.salvage import salvaged
from storage.folder.zones import host_zone
from storage.store import BadDatabase, NotRecorded, Store, database_url

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")]
Since = Annotated[str | None, typer.Option("--since", "--from", metavar="DAY", help="2026-03-02, today or 7d.")]
Until = Annotated[str | None, typer.Option("--until", "--to", metavar="DAY", help="The last day to include.")]

# A spreadsheet may split a line at any of these, and runs a cell that starts like a formula.
_FORMULA = re.compile(r"(?:^|(?<=[;\t\n]))(?=\s*[=+\-@＝＋－＠])")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


@contextmanager
def store_or_exit(folder: Path) -> Iterator[Store]:
    """Open the database for reading. A missing one is not created."""
    try:
        url = database_url(folder)
        file = file_of(parse(url))
        missing = file and not file.exists()
        if missing:
            typer.echo(f"Nothing is recorded yet: there is no database at {file}.", err=True)
        with Store.throwaway() if missing else Store.open(url, folder) as store:
            yield store
    except BadDatabase as bad:
        fail(str(bad))
    except NotRecorded as error:
        fail(f"The database cannot be read: {error}. Try again; if it is damaged, run `watchdesk restore`.")


def department_for_records(folder: Path) -> Department:
    """The records are needed most when something is wrong, so files with faults are read as far as they go."""
    try:
        return load_department(folder, warn=lambda line: typer.echo(line, err=True))
    except BadDepartment as bad:
        fault = str(bad)
    try:
        reading = Reading(folder)
    except BadDepartment:
        fail(fault)
    with store_or_exit(folder) as store:
        board = store.board()
    if not board.units:
        fail(fault)
    department = salvaged(reading, board, host_zone() or "UTC")
    typer.echo(
        f"warning: {fault}\nWhat follows is from the database, in {department.policy.timezone} time. "
        "Until the files are mended, which stations count as covered may be wrong.",
        err=True,
    )
    return department


def period(since: str | None, until: str | None, zone: ZoneInfo) -> tuple[datetime | None, datetime | None]:
    """From the start of one local day to the end of another."""
    today = datetime.now(zone).date()
    first = _day("--since", since, today) if since else None
    last = _day("--until", until, today) if until else None
    if first and last and first > last:
        fail(f"--since {first} is after --until {last}. Swap them.", 2)
    return (
        local_time(zone, first, time()) if first else None,
        local_time(zone, last + timedelta(days=1), time()) if last else None,
    )


def printable(text: str) -> str:
    """Without control characters, so that typed text cannot send commands to the terminal."""
    return _CONTROL.sub(" ", text)


def print_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    sys.stdout.write("\N{BYTE ORDER MARK}")  # without it, Excel misreads accents
    writer = csv.writer(sys.stdout)
    writer.writerow(header)
    for row in rows:
        writer.writerow([_FORMULA.sub("'", printable(cell)) if isinstance(cell, str) else cell for cell in row])


def _day(option: str, text: str, today: date) -> date:
    word = {"today": "0d", "yesterday": "1d"}.get(text.strip().lower(), text.strip().lower())
    if ago := re.fullmatch(r"(\d{1,4}) ?d(?:ays?)?", word):
        return today - timedelta(days=int(ago[1]))
    try:
        day = date.fromisoformat(word)
    except ValueError:
        day = date.min
    if not 1900 < day.year < 3000:
        fail(f'{option} "{text}" is not a day. Write it like {today}, today, yesterday or 7d.', 2)
    return day
