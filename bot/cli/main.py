"""The `watchdesk` command. A command's module is imported only when it runs, which keeps the start quick."""

import importlib
import signal
import sys
from typing import Annotated

import typer

# A command is the function of its name in the module of its name. Its summary is repeated here so that `--help` need
# not import it; a test holds each one equal to the function's docstring.
COMMANDS = {
    "demo": "Try watchdesk in a browser, with no Slack account. Nothing is kept, and nothing is sent anywhere.",
    "init": "Write a department folder: a policy and three rosters to edit. Nothing is overwritten.",
    "check": "List every problem in a department folder, or read its policy back.",
    "drill": "Rehearse a shift against the policy, on a simulated clock.",
    "mail": "Teach watchdesk your dispatch system's mail, and see how it is read.",
    "replay": "Run a past dispatch log through the policy, and write a report of what its transfers would have done.",
    "manifest": "Print the Slack app's manifest, with the department's own command names.",
    "doctor": "Test the live set-up of Slack, Twilio, the mailbox and the weather. It sends nothing unless asked.",
    "serve": "Run the bot. It needs SLACK_BOT_TOKEN, and SLACK_APP_TOKEN or SLACK_SIGNING_SECRET.",
    "status": "Show the board. It needs neither Slack nor a running watchdesk.",
    "log": "Print the logbook, oldest first, in the department's local time.",
    "report": "Show downtime for each unit and each reason, and the wait for approvals.",
    "backup": "Copy the database to one file. It is safe while watchdesk is serving.",
    "restore": (
        "Make a backup the database. With WATCHDESK_DATABASE_URL set, this also moves a department to PostgreSQL."
    ),
}


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"watchdesk {version('watchdesk')}")
        raise typer.Exit


def _listed_only() -> None:
    """Stands in the list of commands for one that was not asked for, and so never runs."""


def application(*names: str) -> typer.Typer:
    """Every command is listed, but only those named are imported and can run."""
    # Plain help, since the boxed kind prints "<bool>" after each switch, as if it took a value.
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

    @app.callback()
    def watchdesk(
        _: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
    ) -> None:
        """Unit status, station coverage and paging for a fire and EMS department, in Slack."""

    for name, summary in COMMANDS.items():
        if name not in names:
            app.command(name, short_help=summary)(_listed_only)
        elif isinstance(command := getattr(importlib.import_module(f"bot.cli.{name}"), name), typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def main() -> None:
    if sys.argv[1:2] == ["serve"] and hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # a reload that comes while it starts must not end it
    asked_for = [word for word in sys.argv[1:] if word in COMMANDS][:1]
    application(*asked_for)()
