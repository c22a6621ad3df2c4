"""The `watchdesk` command. A command's module is imported only when it runs, which keeps the start quick."""

import importlib
import signal
import sys
from typing import Annotated

import typer

# A command is the function of its name in the module of its name.
COMMANDS = (
    "demo", "init", "check", "drill", "replay", "manifest", "doctor", "serve", "status", "log", "report", "backup",
    "restore",
)  # fmt: skip


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"watchdesk {version('watchdesk')}")
        raise typer.Exit


def application(*names: str) -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

    @app.callback()
    def watchdesk(
        _: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
    ) -> None:
        """Unit status, station coverage and paging for a fire and EMS department, in Slack."""

    for name in names or COMMANDS:
        app.command(name)(getattr(importlib.import_module(f"bot.cli.{name}"), name))
    return app


def main() -> None:
    if sys.argv[1:2] == ["serve"] and hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # a reload that comes while it starts must not end it
    application(*(name for name in sys.argv[1:2] if name in COMMANDS))()
