"""`watchdesk drill`: play a script on a simulated clock. It sends nothing anywhere."""

import json
import textwrap
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.calendars import fetched_calendars
from bot.cli.failure import department_or_exit, fail
from commands.grammar.drills import BadDrill
from commands.rehearsal import Result, play
from policies.messages import Button
from storage.store import BadDatabase, NotRecorded, Store

MALFORMED = 2


def drill(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The department's folder.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The script.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object per timed line.")] = False,
    db: Annotated[Path | None, typer.Option(help="Keep this SQLite file, and go on from what is in it.")] = None,
) -> None:
    """Rehearse a shift against the policy, on a simulated clock."""
    department, script = department_or_exit(folder), _read(file)
    try:
        with closing(Store.open(f"sqlite:///{db}") if db else Store.throwaway()) as store:
            for result in play(
                department, store, script, datetime.now(UTC), file.parent, calendars=fetched_calendars(department)
            ):
                print(json.dumps(result.as_json()) if as_json else _transcript(result))
    except BadDrill as problem:
        fail(f"{file}, {problem}", MALFORMED)
    except (BadDatabase, NotRecorded) as problem:
        fail(str(problem))


def _read(file: Path) -> str:
    try:
        data = file.read_bytes()
    except OSError as problem:
        fail(f"Cannot read {file}: {problem.strerror}. Give the path of a drill script.", MALFORMED)
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _block(lead: str, text: str, buttons: tuple[Button, ...]) -> str:
    shown = " ".join(f"[{button.label}]" for button in buttons)
    return f"  {lead}\n{textwrap.indent(f'{text}{chr(10)}{shown}'.strip(), '      ')}"


def _transcript(result: Result) -> str:
    zone, answer = result.view.department.zone, result.answer
    timers = [message for message in result.messages if message.at < result.step.at]
    parts = []
    for message in (*timers, None, *result.messages[len(timers) :]):
        if message is None:
            parts.append(f"{result.step.at.astimezone(zone):%a %H:%M:%S} {result.step.text}".rstrip())
            parts += [_block("answer" if answer.ok else "refused", answer.text, answer.buttons)] if answer.text else []
        elif not message.edit:
            notes = "".join(
                f", {note}" for note, holds in (("LOUD", message.loud), ("in thread", message.thread)) if holds
            )
            parts.append(
                _block(f"{message.at.astimezone(zone):%H:%M} to {message.to}{notes}", message.text, message.buttons)
            )
    return "\n".join(parts) + "\n"
