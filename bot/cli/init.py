"""`watchdesk init`: a department folder to start from."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.failure import fail
from policies.wording import listed
from storage.folder import DEFAULT_TEMPLATE, TEMPLATES, BadDepartment, load_template, write_template
from storage.folder.reading import FILES
from storage.folder.zones import host_zone


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write.")],
    template: Annotated[str, typer.Option(metavar="NAME", help=f"One of: {', '.join(TEMPLATES)}.")] = DEFAULT_TEMPLATE,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help="Such as America/Chicago.")] = None,
) -> None:
    """Write a department folder: a policy and three rosters to edit. Nothing is overwritten."""
    try:
        zone, source = _zone(template, timezone)
        written = write_template(folder, template, zone)
    except BadDepartment as bad:
        fail(str(bad))
    typer.echo(f"Wrote {listed(written)} in {folder}, from the {template} template.")
    if kept := [file.partition(".")[0] for file in FILES if file not in written]:
        typer.echo(f"Kept your own {listed(kept)}.")
    typer.echo(f"Time zone: {zone} ({source}). If that is not the department's, change timezone in policy.toml.")
    policy, *rosters = written
    steps = [
        *([f"Put your own rows in {listed(rosters)}. The ones there are only illustrative."] if rosters else []),
        f"Read {policy}, and change what your written policy does differently.",
        f"Run: watchdesk check {shlex.quote(str(folder))}",
    ]
    typer.echo("\nNext:\n" + "\n".join(f"  {number}. {step}" for number, step in enumerate(steps, 1)))


def _zone(template: str, given: str | None) -> tuple[str, str]:
    """The time zone to write, and where it came from."""
    if given is not None:
        return given, "as given"
    if template.lower() != DEFAULT_TEMPLATE:
        return load_template(template).policy.timezone, "the template's"
    if zone := host_zone():
        return zone, "this computer's"
    return "UTC", "this computer's could not be told"
