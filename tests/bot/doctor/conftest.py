import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from storage.folder import load_department, write_template
from tests.doubles.slack import SlackDouble
from tests.doubles.twilio import TWILIO, TwilioDouble
from tests.serving import QUICK, environment_for


@pytest.fixture
def folder(tmp_path):
    write_template(tmp_path, "howard")
    people = tmp_path / "people.csv"
    header, rows = people.read_text(encoding="utf-8").split("\n", 1)
    people.write_text(f"{header},email\n{rows}pat,Pat,,officer,9,,on,,Pat@example.org\n", encoding="utf-8")
    return tmp_path


@pytest.fixture
def slack(folder):
    with SlackDouble(load_department(folder)) as slack:
        yield slack


@pytest.fixture
def twilio():
    with TwilioDouble() as twilio:
        yield twilio


@pytest.fixture
def doctor(folder, slack, monkeypatch):
    monkeypatch.setattr("bot.cli.doctor.PACE", QUICK)

    def run(*options, **changed):
        environment = dict.fromkeys(("SLACK_SIGNING_SECRET", *TWILIO)) | environment_for(slack, socket=True) | changed
        result = CliRunner().invoke(application("doctor"), ["doctor", str(folder), *options], env=environment)
        assert isinstance(result.exception, SystemExit | None)
        return result

    return run
