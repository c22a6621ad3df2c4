import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from storage.folder import load_department, write_template
from tests.doubles.slack import Fault, SlackDouble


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
def doctor(folder, slack):
    def run(*options, **changed):
        environment = {"SLACK_SIGNING_SECRET": None, **slack.environment(socket=True), **changed}
        result = CliRunner().invoke(application("doctor"), ["doctor", str(folder), *options], env=environment)
        assert isinstance(result.exception, SystemExit | None)
        return result

    return run


def test_a_sound_workspace_passes_with_no_post_and_no_connection(doctor, slack):
    result = doctor()
    assert result.exit_code == 0
    assert "14 of its 14 channels" in result.output
    assert "29 of the roster's 29 people" in result.output
    assert not slack.called("chat.postMessage")
    assert slack.sockets.connections == 0


def test_it_names_every_fault_at_once_with_its_mend_and_changes_nothing(doctor, slack):
    slack.scopes.remove("pins:write")
    slack.workspace.remove("#station-9")
    slack.workspace.channel("#chiefs").joined = False
    slack.workspace.channel("#bulletin").archived = True
    slack.member("pat").user.email = "other@example.org"
    slack.member("bc2").user.deleted = True
    result = doctor(SLACK_APP_TOKEN="xapp-revoked")
    assert result.exit_code == 1
    faults = ["lacks pins:write", "refused SLACK_APP_TOKEN", "#station-9 is missing", "not in #chiefs"]
    faults += ["#bulletin is archived", "@bc2 cannot be reached", "@pat cannot be reached", "7 faults"]
    mends = ["reinstall", "connections:write", "--fix", "Unarchive", "people.csv"]
    assert [text for text in faults + mends if text not in result.output] == []
    assert "xapp-revoked" not in result.output
    assert not slack.called("conversations.create") + slack.called("conversations.join")


def test_fix_creates_and_joins_the_channels_through_a_rate_limit(doctor, slack):
    slack.workspace.remove("#station-9")
    slack.workspace.channel("#chiefs").joined = False
    slack.faults.add(Fault.RATE_LIMITED, "conversations.create", retry_after=0)
    result = doctor("--fix")
    assert result.exit_code == 0
    assert "14 of its 14 channels" in result.output
    assert slack.workspace.channel("#station-9").joined
    assert slack.workspace.channel("#chiefs").joined


def test_a_private_channel_needs_an_invitation(doctor, slack):
    chiefs = slack.workspace.channel("#chiefs")
    chiefs.private, chiefs.joined = True, False
    result = doctor("--fix")
    assert result.exit_code == 1
    assert "It exists, so type `/invite @watchdesk`" in result.output
    chiefs.joined = True
    assert doctor().exit_code == 0


@pytest.mark.parametrize(
    ("changed", "said"),
    [
        ({"SLACK_BOT_TOKEN": None}, "SLACK_BOT_TOKEN is not set"),
        ({"SLACK_BOT_TOKEN": "xoxb-revoked"}, "Slack refused SLACK_BOT_TOKEN (invalid_auth)"),
        ({"SLACK_APP_TOKEN": None}, "Set SLACK_APP_TOKEN"),
    ],
)
def test_a_missing_or_wrong_token_is_named(doctor, changed, said):
    result = doctor(**changed)
    assert result.exit_code == 1
    assert said in result.output


@pytest.mark.parametrize("method", ["auth.test", "conversations.list", "users.list"])
@pytest.mark.parametrize("fault", [Fault.DROP, Fault.SERVER_ERROR])
def test_an_outage_is_told_apart_from_a_wrong_set_up(doctor, slack, method, fault):
    slack.faults.add(fault, method, times=None)
    result = doctor()
    assert result.exit_code == 1
    assert "Slack did not" in result.output
    assert "1 fault" in result.output
