"""`watchdesk log`: the logbook, to read or for a spreadsheet."""

import re
from typing import Annotated

import typer

from bot.cli.failure import fail
from bot.cli.reading import Folder, Since, Until, department_for_records, period, print_csv, printable, store_or_exit
from policies.department import Department
from policies.messages import Entry
from policies.unit_names import spelling
from policies.wording import listed
from storage.logbook import Query
from storage.store import Store

HEADER = ("time", "utc offset", "who", "name", "unit", "station", "status", "reason", "what", "typed")


def log(
    folder: Folder,
    unit: Annotated[str | None, typer.Option("--unit", metavar="UNIT", help="As crews type it: E91.")] = None,
    station: Annotated[str | None, typer.Option("--station", metavar="N", help="Only this station.")] = None,
    since: Since = None,
    until: Until = None,
    last: Annotated[int | None, typer.Option(metavar="N", min=1, max=10**9, help="Only the newest N.")] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="For a spreadsheet.")] = False,
) -> None:
    """Print the logbook, oldest first, in the department's local time."""
    department = department_for_records(folder)
    start, end = period(since, until, department.zone)
    with store_or_exit(folder) as store:
        unit = _unit(department, store, unit) if unit else None
        station = _station(department, store, station) if station else None
        entries = store.entries(Query(unit, station, start, end, last))
        if as_csv:
            print_csv(HEADER, (_row(department, entry) for entry in entries))
            return
        entry = None
        for entry in entries:
            typer.echo(_line(department, entry))
        if entry is None:
            typer.echo("No entries.", err=True)


def _unit(department: Department, store: Store, text: str) -> str:
    """A unit that has left the roster still has its history."""
    names = department.names
    former = [name for name in store.board().retired if spelling(name) == spelling(text)]
    fitting = names.exactly(text) or former or names.fitting(text)
    if len(fitting) > 1:
        fail(f'"{text}" could be {listed(fitting, "or")}. Name one.', 2)
    if not fitting and not store.logbook(Query(unit=text, limit=1)):
        near = names.near(text)
        fail(f'There is no unit "{text}". ' + (f"Did you mean {listed(near, 'or')}?" if near else "See units.csv."), 2)
    return fitting[0] if fitting else text


def _station(department: Department, store: Store, text: str) -> str:
    bare = re.sub(r"(?i)^station[\s-]*", "", text.strip())
    for station in department.stations:
        if station.casefold() in (text.casefold(), bare.casefold()):
            return station
    if not store.logbook(Query(station=bare, limit=1)):
        fail(f'There is no station "{text}". The stations are {listed(department.stations)}.', 2)
    return bare


def _line(department: Department, entry: Entry) -> str:
    what = " · ".join(entry.what.splitlines())
    typed = f"  [{' '.join(entry.typed.split())}]" if entry.typed else ""
    return printable(f"{entry.at.astimezone(department.zone):%Y-%m-%d %H%M}  {entry.who:<12}  {what}{typed}")


def _row(department: Department, entry: Entry) -> tuple[object, ...]:
    local = entry.at.astimezone(department.zone)
    offset = local.utcoffset()
    return (
        f"{local:%Y-%m-%d %H:%M:%S}",
        offset.total_seconds() / 3600 if offset else 0,  # tells apart the hour that repeats in autumn
        entry.who,
        department.name_of(entry.who),
        entry.unit,
        entry.station,
        entry.status,
        entry.reason,
        entry.what,
        entry.typed,
    )
