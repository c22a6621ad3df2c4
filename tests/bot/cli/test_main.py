import importlib
import subprocess
import sys

import pytest
import typer

from bot.cli.main import COMMANDS

# Pydantic is not listed: Typer itself imports it to read an option.
HEAVY = {"commands", "policies", "storage", "aiohttp", "jinja2", "slack_bolt", "slack_sdk", "sqlalchemy"}
LIST_IMPORTS = """
import atexit, sys
from bot.cli.main import main
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
main()
"""


def watchdesk(*words):
    return subprocess.run([sys.executable, "-c", LIST_IMPORTS, *words], capture_output=True, text=True, check=True)


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_import_no_command_and_nothing_heavy(option):
    modules = set(watchdesk(option).stderr.split())
    assert {name for name in modules if name.startswith("bot.")} == {"bot.cli", "bot.cli.main"}
    assert not modules & HEAVY


@pytest.mark.parametrize("name", COMMANDS)
def test_each_summary_is_the_commands_own_docstring(name):
    command = getattr(importlib.import_module(f"bot.cli.{name}"), name)
    assert COMMANDS[name] == (command.info.help if isinstance(command, typer.Typer) else command.__doc__)


def test_a_command_is_loaded_even_when_it_is_not_the_first_word():
    assert "bot.cli.manifest" in watchdesk("--", "manifest", "--help").stderr.split()


def test_help_gives_each_summary_whole_and_no_switch_a_value():
    shown = " ".join(watchdesk("--help").stdout.split())
    assert [name for name, summary in COMMANDS.items() if summary not in shown] == []
    assert "--version Show the version." in shown
