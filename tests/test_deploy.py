"""No test runs the files in deploy/, so at least what they name must exist."""

import json
import re
import shlex
from pathlib import Path

import typer

from bot.cli.main import application

ROOT = Path(__file__).parent.parent


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_unit_and_the_image_run_commands_that_exist():
    lines = [
        shlex.split(line) for line in re.findall(r"^Exec\w+=\S+/watchdesk (.+)", read("deploy/watchdesk.service"), re.M)
    ]
    lines.append(json.loads(re.search(r"^CMD (.+)", read("deploy/Dockerfile"), re.M)[1]))
    assert [name for name, *_ in lines] == ["serve", "check", "serve"]
    commands = typer.main.get_command(application("serve", "check")).commands
    for name, *arguments in lines:
        assert str(commands[name].make_context(name, arguments).params["folder"]).endswith("/department")


def test_the_image_copies_only_what_exists_and_is_sent_to_the_builder():
    copied = [
        name for line in re.findall(r"^COPY ([^-].*) \S+$", read("deploy/Dockerfile"), re.M) for name in line.split()
    ]
    assert sorted(copied) == sorted(re.findall(r"^!(.+)", read("deploy/Dockerfile.dockerignore"), re.M))
    assert [name for name in copied if not (ROOT / name).exists()] == []


def test_every_variable_in_the_example_is_one_that_is_read():
    readers = read("bot/environment.py") + read("storage/address.py") + read("deploy/compose.yaml")
    names = re.findall(r"^#?([A-Z_]+)=", read("deploy/watchdesk.env.example"), re.M)
    assert "SLACK_BOT_TOKEN" in names
    assert [name for name in names if name not in readers] == []


def test_every_test_that_the_promises_cite_exists():
    cited = re.findall(r"`(tests/\S+)`", read("docs/reliability.md"))
    assert cited
    assert [name for name in cited if not (ROOT / name).exists()] == []
