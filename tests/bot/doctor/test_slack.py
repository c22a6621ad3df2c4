import pytest

from tests.doubles.slack import Fault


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


@pytest.mark.parametrize("method", ["auth.test", "conversations.list", "conversations.members", "users.list"])
@pytest.mark.parametrize("fault", [Fault.DROP, Fault.SERVER_ERROR])
def test_an_outage_is_told_apart_from_a_wrong_set_up(doctor, slack, method, fault):
    slack.faults.add(fault, method, times=None)
    result = doctor()
    assert result.exit_code == 1
    assert "Slack did not" in result.output
    assert "1 fault" in result.output


def test_empty_channels_are_faults_until_fix_has_added_their_people(doctor, slack):
    for channel in slack.workspace.channels.values():
        channel.members.clear()
    result = doctor()
    assert result.exit_code == 1 and "Slack is ready" not in result.output
    assert "Pages in #dispatch do not reach @dispatch" in result.output and "14 faults" in result.output
    assert doctor("--fix").exit_code == 0
    assert doctor().exit_code == 0
    assert slack.member("pat").user.id in slack.workspace.channel("#station-9").members
    assert slack.member("pat").user.id not in slack.workspace.channel("#chiefs").members


def test_fix_adds_nobody_to_a_private_channel(doctor, slack):
    chiefs = slack.workspace.channel("#chiefs")
    chiefs.private = True
    chiefs.members.remove(slack.member("bc2").user.id)
    result = doctor("--fix")
    assert result.exit_code == 1 and "#chiefs do not reach @bc2, who is not in it" in result.output
    assert not slack.called("conversations.invite")


def test_a_channel_that_nobody_on_the_roster_reads_must_still_hold_someone(doctor, slack, folder):
    people = folder / "people.csv"
    kept = [row for row in people.read_text(encoding="utf-8").splitlines() if ",4," not in row]
    people.write_text("\n".join(kept), encoding="utf-8")
    slack.workspace.channel("#station-4").members.clear()
    assert "#station-4 holds only watchdesk" in doctor().output


def test_someone_who_was_invited_and_never_signed_in_is_not_counted(doctor, slack):
    slack.member("bc1").user.invited = True
    result = doctor()
    assert result.exit_code == 1
    assert "@bc1 cannot be reached: they were invited" in result.output and "28 of the roster's 29" in result.output


def test_those_with_do_not_disturb_hours_are_named(doctor, slack):
    slack.member("bc1").user.do_not_disturb = True
    assert "Do Not Disturb hours silence pages to @bc1." in doctor().output


def test_an_app_without_the_optional_scope_passes_and_hears_what_it_would_add(doctor, slack):
    slack.scopes.remove("dnd:read")
    result = doctor()
    assert result.exit_code == 0 and "The optional scope dnd:read would let" in result.output
