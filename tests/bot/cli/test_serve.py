"""`watchdesk serve` as a process."""

import json
import socket
import subprocess

import pytest

from storage.folder import load_department
from tests.doubles.slack import BOT_TOKEN, SIGNING_SECRET, SlackDouble
from tests.serving import (
    BOARD_TOKEN,
    CAD_TOKEN,
    ROOT,
    ServeProcess,
    department_folder,
    environment_for,
    outside_environment,
    posts,
    watchdesk,
)


@pytest.fixture
def folder(tmp_path):
    return department_folder(tmp_path)


@pytest.fixture
def slack(folder):
    with SlackDouble(load_department(folder)) as slack:
        yield slack


def refusal(folder, environment, *arguments):
    command, environment = watchdesk("serve", folder, *arguments), outside_environment() | environment
    ended = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 1 and "Traceback" not in ended.stderr
    return ended.stderr


def test_with_no_tokens_it_says_which_and_makes_no_database(folder, slack):
    said = refusal(folder, {"SLACK_API_URL": slack.api_url})
    assert "SLACK_BOT_TOKEN" in said and "SLACK_SIGNING_SECRET" in said
    assert not (folder / "watchdesk.db").exists()


def test_a_taken_port_is_named_and_nothing_is_sent(folder, slack):
    port = slack.address.rpartition(":")[2]
    assert f"Port {port} is already in use" in refusal(folder, environment_for(slack), "--port", port)
    assert not slack.calls


def test_it_serves_on_loopback_reloads_on_sighup_finishes_on_sigterm_and_logs_no_secret(folder, slack):
    with ServeProcess(folder, slack, environment={"WATCHDESK_LOG_LEVEL": "debug"}) as serve:
        assert serve.address.startswith("http://127.0.0.1:")
        assert serve.get(f"/metrics?key={BOARD_TOKEN}")[0] == 200
        with socket.create_connection(("127.0.0.1", int(serve.address.rpartition(":")[2]))) as connection:
            connection.sendall(f"GET /board?key={BOARD_TOKEN} NOT-HTTP\r\n\r\n".encode())
            assert b" 400 " in connection.recv(100)

        with (folder / "units.csv").open("a") as units:
            units.write("Engine 99,engine,9,no,,4,\n")
        serve.reload()
        serve.until(lambda: "reloaded" in serve.log)
        for minutes in range(10, 16):
            slack.run(slack.member("officer9").command(f"/oos Engine 99 flat tire {minutes}m"))
        assert serve.terminate() == 0

        assert "\n".join(post.text for post in posts(slack, "#dispatch")).count("flat tire") == 6
        assert all(json.loads(line)["level"] for line in serve.log.splitlines())
        assert not any(
            hidden in serve.log for hidden in (BOT_TOKEN, SIGNING_SECRET, BOARD_TOKEN, CAD_TOKEN, "Traceback")
        )
