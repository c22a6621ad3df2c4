"""How a command ends when it cannot go on: a plain message and an exit code, never a traceback."""

from pathlib import Path
from typing import NoReturn

import typer

from policies.department import Department
from storage.folder import BadDepartment, load_department


def fail(message: str, code: int = 1) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(code)


def department_or_exit(folder: Path) -> Department:
    """The department in a folder. Whatever had to be left out of its policy is said on standard error."""
    try:
        return load_department(folder, warn=lambda line: typer.echo(line, err=True))
    except BadDepartment as bad:
        fail(str(bad))
