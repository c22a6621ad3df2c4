import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from bot.slack.manifest import SCOPES
from storage.folder import write_template

SHIPPED = Path(__file__).parents[3] / "deploy" / "slack-manifest.json"


@pytest.fixture
def folder(tmp_path):
    write_template(tmp_path, "howard")
    return tmp_path


def manifest(folder, *options):
    return CliRunner().invoke(application("manifest"), ["manifest", str(folder), *options])


def test_the_shipped_manifest_is_the_one_that_it_prints(folder):
    assert manifest(folder).stdout == SHIPPED.read_text(encoding="utf-8")


def test_no_scope_is_needed_that_an_app_from_the_first_release_lacks():
    assert SCOPES.keys() <= {
        "app_mentions:read", "channels:history", "channels:join", "channels:manage", "channels:read", "chat:write",
        "commands", "groups:history", "groups:read", "im:history", "im:write", "pins:read", "pins:write", "users:read",
        "users:read.email",
    }  # fmt: skip


def test_commands_have_the_departments_names_and_fit_slacks_limits(folder):
    with (folder / "policy.toml").open("a", encoding="utf-8") as policy:
        policy.write('\n[words.commands]\noos = "outofservice"\n')
    commands = json.loads(manifest(folder).stdout)["features"]["slash_commands"]
    names = {command["command"] for command in commands}
    assert {"/outofservice", "/watchdesk"} <= names
    assert not names & {"/oos", "/status", "/who", "/remind"}
    assert len(commands) <= 25
    assert all(len(command["command"]) <= 32 and len(command["description"]) <= 100 for command in commands)


@pytest.mark.parametrize("name", ["msg", "/open"])
def test_a_name_of_slacks_that_the_first_release_took_still_loads_with_a_warning_and_is_left_out(folder, name):
    with (folder / "policy.toml").open("a", encoding="utf-8") as policy:
        policy.write(f'\n[words.commands]\npage = "{name}"\n')
    checked, printed = CliRunner().invoke(application("check"), ["check", str(folder)]), manifest(folder)
    assert checked.exit_code == printed.exit_code == 0
    assert all("Slack's own command" in said and "another name" in said for said in (checked.output, printed.stderr))
    names = {command["command"] for command in json.loads(printed.stdout)["features"]["slash_commands"]}
    assert "/watchdesk" in names and not names & {"/msg", "/open"}


@pytest.mark.parametrize("url", ["https://desk.example.org", "https://desk.example.org/slack/events/"])
def test_an_address_makes_it_an_http_app(folder, url):
    printed = json.loads(manifest(folder, "--url", url).stdout)
    settings = printed["settings"]
    urls = {command["url"] for command in printed["features"]["slash_commands"]}
    urls |= {settings["event_subscriptions"]["request_url"], settings["interactivity"]["request_url"]}
    assert urls == {"https://desk.example.org/slack/events"}
    assert not settings["socket_mode_enabled"]


def test_an_address_that_slack_would_not_call_is_refused(folder):
    result = manifest(folder, "--url", "desk.example.org")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "https://" in result.stderr
