"""`watchdesk mail learn` and `watchdesk mail read`."""

import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import department_or_exit, fail
from bot.cli.reading import Folder, printable
from policies.board import MailPart
from policies.department import Department
from policies.explain.mail import one_format
from policies.mail import parts
from policies.mail.learning import formats
from policies.mail.learning.example import CannotLearn, Values
from policies.mail.learning.guesses import guess
from policies.mail.letters import LARGEST, BadMail, Letter, open_letter
from policies.mail.reading import Outcome, Reading, read_as, read_letter, turned_away
from policies.mail.senders import Verdict
from policies.mail.unit_lists import roster_unit
from policies.settings.mail import Mail
from storage.folder.mail_file import write_format
from storage.folder.problems import BadFile

mail = typer.Typer(no_args_is_help=True, help="Teach watchdesk your dispatch system's mail, and see how it is read.")

LINES_SHOWN = 60


@mail.command()
def learn(
    folder: Folder,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="One saved message: .eml or plain text.")],
    incident: Annotated[str, typer.Option(metavar="N", help="The incident's number, as the message has it.")] = "",
    kind: Annotated[str, typer.Option("--type", metavar="T", help="The type of call.")] = "",
    address: Annotated[str, typer.Option(metavar="A", help="The address, without the town.")] = "",
    box: Annotated[str, typer.Option(metavar="B", help="The box.")] = "",
    units: Annotated[str, typer.Option(metavar="U,U", help="Every unit that is sent, neighbours' too.")] = "",
    cleared: Annotated[str, typer.Option(metavar="U,U", help="Every unit shown as cleared or cancelled.")] = "",
    closed: Annotated[bool, typer.Option("--closed", help="It says that the incident is closed.")] = False,
    alarm: Annotated[str, typer.Option(metavar="TEXT", help="What its alarm level's field holds, if it has one.")] = "",
    sender: Annotated[str, typer.Option(metavar="ADDRESS", help="Who sends it, if the file does not say.")] = "",
) -> None:
    """Learn a format, and its sender, from one message and the values in it. It adds to DIR/mail.toml."""
    department, letter = department_or_exit(folder), _example(file, sender)
    rules = department.mail or Mail()
    values = Values(incident, kind, address, box, alarm, _listed(units), _listed(cleared), closed)
    asking = values == Values() and sys.stdin.isatty()
    if asking:
        values = _ask(letter, guess(department, letter))
    elif values == Values():
        fail(f"Give the values that are in the message. They may be:\n  {_as_flags(guess(department, letter))}", 2)
    try:
        lesson = formats.learn(department, rules, letter, values)
    except CannotLearn as fault:
        fail(f"{printable(str(fault))}\nNothing was changed.")
    _show(*one_format(lesson.format), "", "This message is read as:")
    reading = read_as(department, rules, lesson.format, letter)
    _show(*_described(department, reading), "")
    if asking and not typer.confirm("Keep this?", default=True):
        fail("Nothing was changed.")
    try:
        path = write_format(folder, lesson.format, lesson.amends)
    except BadFile as bad:
        fail(f"{bad.problem}\nNothing was changed.")
    except OSError as error:
        fail(f"mail.toml cannot be written in {folder}: {error.strerror}. Check that you may write there.")
    _show(f"Saved in {path}. Try other messages with `watchdesk mail read`.", *_advice(letter, reading))


@mail.command()
def read(
    folder: Folder,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Saved messages, in the order they came.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object per message.")] = False,
) -> None:
    """Show how each message would be read. It changes nothing."""
    department, now = department_or_exit(folder), datetime.now(UTC)
    if not (rules := department.mail):
        fail(f"{folder} has no mail.toml yet. Teach it a format with `watchdesk mail learn`.")
    waiting: list[tuple[MailPart, ...]] = []
    refused = False
    for file, raw in [(file, _contents(file)) for file in files]:
        try:
            reading = _next_reading(department, rules, open_letter(raw), waiting, now)
        except BadMail as bad:
            typer.echo(f"{file} is refused: {bad}.", err=True)
            refused, reading = True, Reading(Outcome.UNREADABLE)
        if as_json:
            typer.echo(json.dumps({"file": file.name, **_as_json(reading)}))
        else:
            _show(f"{file}:", *_described(department, reading))
    if refused:
        raise typer.Exit(1)


def _next_reading(
    department: Department, rules: Mail, letter: Letter, waiting: list[tuple[MailPart, ...]], now: datetime
) -> Reading:
    if why := turned_away(rules, letter):
        return Reading(why)
    if part := parts.part_of(letter, now):
        at = parts.belongs_with(part, waiting)
        gathered = parts.added(() if at is None else waiting.pop(at), part)
        if len(gathered) < part.total:
            waiting.insert(len(waiting) if at is None else at, gathered)
            return Reading(Outcome.DISPATCH)
        letter = parts.joined(gathered)
    return read_letter(department, rules, letter)


def _contents(file: Path) -> bytes:
    try:
        with file.open("rb") as opened:
            return opened.read(LARGEST + 1)
    except OSError as error:
        fail(f"Cannot read {file}: {error.strerror}. Give the path of a saved message.")


def _example(file: Path, sender: str) -> Letter:
    try:
        letter = open_letter(_contents(file))
    except BadMail as bad:
        fail(f"{file} is refused: {bad}. Save one dispatch as an .eml file, or paste it into a text file.")
    if part := parts.part_of(letter, datetime.now(UTC)):
        letter = replace(letter, text=part.text, subject=part.subject)
    if sender and "@" not in sender:
        fail(f'--sender "{sender}" is no address. Write one such as cad@county.example.')
    return replace(letter, sender=sender.strip().lower()) if sender else letter


def _listed(units: str) -> tuple[str, ...]:
    return tuple(unit.strip() for unit in units.split(",") if unit.strip())


def _ask(letter: Letter, guessed: Values) -> Values:
    _show(f"Subject: {letter.subject}", *letter.text.split("\n")[:LINES_SHOWN], "")
    _show("Press Enter to take a guess, type the value as the message has it, or type - for none.")

    def answer(question: str, default: str) -> str:
        typed = str(typer.prompt(question, default=default or "-")).strip()
        return "" if typed == "-" else typed

    return Values(
        incident=answer("Incident number", guessed.incident),
        type=answer("Type of call", guessed.type),
        address=answer("Address, without the town", guessed.address),
        box=answer("Box", guessed.box),
        units=_listed(answer("Units sent", ",".join(guessed.units))),
        cleared=_listed(answer("Units cleared", "")),
        closed=typer.confirm("Does it say that the incident is closed?"),
    )


def _as_flags(values: Values) -> str:
    given = values.texts | {"units": ",".join(values.units)}
    return (
        printable(" ".join(f'--{name} "{value}"' for name, value in given.items() if value))
        or "--address ... --units ..."
    )


def _advice(letter: Letter, reading: Reading) -> Iterator[str]:
    if reading.major and not reading.closed:
        yield "This message would be paged. If it should not be, name the alarm's field with --alarm, or set [words]."
    if not letter.sender:
        yield "The file names no sender. To read such mail from a mailbox, run this again with --sender ADDRESS."
    if letter.verdict is Verdict.FAILED:
        yield (
            "Warning: your mail server marked this sender as forged, so such mail will be turned away. Ask the "
            'dispatch centre to mend its SPF or DKIM, or add sender_check = "off" to the format.'
        )


def _as_json(reading: Reading) -> dict[str, object]:
    if reading.outcome is not Outcome.DISPATCH:
        return {"dispatch": False}
    said = {
        name: getattr(reading, name) for name in ("incident", "type", "address", "box", "units", "cleared", "working")
    }
    said |= {"alarm": reading.alarm > 1 and reading.alarm}
    closed = {} if reading.closed is None else {"closed": reading.closed}
    return {"dispatch": True, **{name: value for name, value in said.items() if value}, **closed}


def _described(department: Department, reading: Reading) -> Iterator[str]:
    if reading.outcome is not Outcome.DISPATCH:
        yield f"  No dispatch: {reading.outcome}."
        return
    if not reading.format:
        yield "  One part of a split text. It waits for the rest."

    def named(units: tuple[str, ...]) -> str:
        return ", ".join(f"{unit} ({roster_unit(department, unit) or 'not ours'})" for unit in units)

    rows = {
        "incident": reading.incident,
        "type": reading.type,
        "address": reading.address,
        "box": reading.box,
        "units": named(reading.units),
        "cleared": named(reading.cleared),
        "closed": "yes" if reading.closed else "",
        "working": "yes" if reading.working else "",
        "alarm": reading.alarm if reading.alarm > 1 else "",
    }
    yield from (f"  {name:<9} {value}" for name, value in rows.items() if value)


def _show(*lines: str) -> None:
    typer.echo(printable("\n".join(lines)))
