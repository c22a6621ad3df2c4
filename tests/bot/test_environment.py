"""The environment, and keeping its secrets out of the log."""

import json
import logging
import re
import sys

import pytest

from bot.environment import BadEnvironment, Environment
from bot.serve.logs import LogFormatter
from tests.doubles.twilio import AUTH_TOKEN, TWILIO
from tests.serving import ROOT

SLACK = {"SLACK_BOT_TOKEN": "xoxb-1", "SLACK_APP_TOKEN": "xapp-1"}


def line(text, *, as_json, secrets=(), **fields):
    return LogFormatter(secrets, as_json=as_json).format(
        logging.makeLogRecord({"msg": text, "levelname": "INFO", **fields})
    )


@pytest.mark.parametrize(
    ("environment", "words"),
    [
        ({"SLACK_BOT_TOKEN": " "}, "SLACK_BOT_TOKEN is not set"),
        ({"SLACK_APP_TOKEN": ""}, "SLACK_APP_TOKEN .* or SLACK_SIGNING_SECRET"),
        ({"SLACK_BOT_TOKEN": "xapp-1", "SLACK_APP_TOKEN": "xoxb-1"}, "needs the bot token.*\n.*needs an app-level"),
        ({"SLACK_BOT_TOKEN": '"xoxb-1"'}, "a quote"),
        ({"TWILIO_FROM": "+14105550000"}, "also need TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN"),
        ({"SLACK_API_URL": "127.0.0.1/api"}, "SLACK_API_URL is not a web address"),
        ({"WATCHDESK_HEARTBEAT_URL": "http://127.0.0.1:port"}, "WATCHDESK_HEARTBEAT_URL is not a web address"),
        ({"WATCHDESK_LOG_LEVEL": "loud"}, "Choose one of: debug"),
    ],
)
def test_a_bad_variable_is_named_with_its_fix(environment, words):
    with pytest.raises(BadEnvironment, match=words):
        Environment.read(SLACK | environment).require_slack()


def test_slacks_address_works_with_or_without_its_last_slash():
    for address in ("http://127.0.0.1:1/api", "http://127.0.0.1:1/api/"):
        assert Environment.read({"SLACK_API_URL": address}).slack_api_url == "http://127.0.0.1:1/api/"


def test_the_environment_never_shows_its_secrets():
    environment = Environment.read(SLACK | TWILIO | {"WATCHDESK_CAD_TOKEN": "sesame"})
    assert set(environment.secrets) == {"xoxb-1", "xapp-1", "sesame", AUTH_TOKEN}
    assert not any(secret in repr(environment) for secret in environment.secrets)


def test_every_variable_is_in_the_manual_and_the_example_file():
    sources = "".join((ROOT / name).read_text() for name in ("bot/environment.py", "storage/address.py"))
    variables = set(re.findall(r'"((?:SLACK|TWILIO|WATCHDESK)_[A-Z_]+)"', sources))
    manual, example = (ROOT / "docs/serve.md").read_text(), (ROOT / "deploy/watchdesk.env.example").read_text()
    assert not {name for name in variables if f"{name}=" not in example}
    assert len(variables) > 10 and not {name for name in variables if f"`{name}`" not in manual}


@pytest.mark.parametrize("as_json", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "the token is sesame",
        "GET /board?key=hush-hush&theme=dark",
        "wss://127.0.0.1/link?ticket=hush-hush",
        "Authorization: Bearer hush-hush",
        "xoxb-hush-hush",
        "postgresql://watchdesk:hush@hush@127.0.0.1/watchdesk",
    ],
)
def test_no_secret_reaches_a_message_a_field_or_a_traceback(text, as_json):
    try:
        raise ValueError(text)
    except ValueError:
        logged = line(text, as_json=as_json, secrets=["sesame"], address=text, exc_info=sys.exc_info())
    assert logged.count("[hidden]") == 3 and "sesame" not in logged and "hush" not in logged


def test_someones_text_cannot_forge_a_line():
    text = "flat tire\n2026-03-02 error forged\x1b[2J"
    assert line(text, as_json=False).isprintable()
    assert json.loads(line(text, as_json=True, to="#dispatch")).items() >= {"message": text, "to": "#dispatch"}.items()
