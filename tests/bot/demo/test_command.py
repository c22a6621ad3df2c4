import re
import signal
import socket
import subprocess
import sys
import threading
from urllib.request import ProxyHandler, build_opener

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from bot.demo import server


def run(*arguments):
    return CliRunner().invoke(application("demo"), ["demo", *arguments])


def test_the_terminal_shift_runs_from_the_swap_to_the_page():
    result = run("--terminal")
    assert result.exit_code == 0
    assert re.search(
        r"running as.*\[Approve\].*\n1403\n.*@mdo /mdo approve\n.*#bulletin LOUD", result.output, re.DOTALL
    )
    assert "http" not in result.output


def test_an_unknown_template_gets_the_list():
    result = run("--template", "gotham")
    assert result.exit_code == 2
    assert "gotham" in result.output and "winchester" in result.output


def test_a_port_in_use_is_named_with_the_fix():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("--port", str(taken.getsockname()[1]))
    assert result.exit_code == 1
    assert "in use" in result.output and "--port" in result.output


def test_with_no_port_asked_for_it_finds_a_free_one_on_loopback(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(server, "USUAL_PORT", taken.getsockname()[1])
        with server.listen(None) as listener:
            host, port = listener.getsockname()
    assert host == "127.0.0.1" and port != server.USUAL_PORT


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize(
    ("terminal", "display", "opens"), [(True, ":0", True), (True, "", False), (False, ":0", False)]
)
def test_a_browser_opens_only_with_a_terminal_and_a_display(monkeypatch, terminal, display, opens):
    opened = []
    monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
    monkeypatch.setattr("webbrowser.open", opened.append)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
    monkeypatch.setenv("DISPLAY", display)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    server.open_browser("http://127.0.0.1:1/")
    assert bool(opened) == opens


@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGTERM])
def test_it_prints_the_shift_then_its_address_and_stops_cleanly(tmp_path, sign):
    command = [
        sys.executable,
        "-c",
        "from bot.cli.main import main; main()",
        "demo",
        "--template",
        "winchester",
        "--port",
        "0",
    ]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as demo:
        try:
            printed = ""
            while not (address := re.search(r"http://127\.0\.0\.1:\d+/", printed)):
                printed += (line := demo.stdout.readline())
                assert line, demo.stderr.read()
            assert "/mdo approve" in printed
            with build_opener(ProxyHandler({})).open(address[0] + "demo/events", timeout=20) as stream:
                assert b'"posts": []' in stream.readline()
                demo.send_signal(sign)
                _, errors = demo.communicate(timeout=20)
        finally:
            demo.kill()
    assert (demo.returncode, errors) == (0, "")
    assert list(tmp_path.iterdir()) == []
