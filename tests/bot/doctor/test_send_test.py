import pytest

from tests.doubles.web import WebDouble

BC1 = "+14105550101"


def test_one_marked_test_goes_by_each_way_to_that_person_alone(doctor, slack, twilio):
    result = doctor("--send-test", "@BC1", **twilio.environment())
    assert result.exit_code == 0
    assert "Slack posted the test to Battalion 1" in result.output and f"{BC1} was delivered" in result.output
    [post], [(phone, body)] = slack.posts("@bc1"), twilio.sent
    assert post.text.startswith("TEST") and body.startswith("TEST") and phone == BC1
    assert len(slack.called("chat.postMessage")) == 1


@pytest.mark.parametrize(
    ("ending", "said", "exit_code"),
    [
        (("undelivered", 30034), "ended as undelivered (30034)", 1),
        (("failed", 39999), "ended as failed (39999)", 1),
        (("queued", None), "has not been confirmed (queued)", 1),
        (("sent", None), "the carrier has not confirmed it", 0),
    ],
)
def test_a_text_is_reported_by_how_it_ended_and_not_by_its_acceptance(doctor, twilio, ending, said, exit_code):
    twilio.ending = ending
    result = doctor("--send-test", "bc1", **twilio.environment())
    assert result.exit_code == exit_code and said in result.output


def test_one_way_that_fails_does_not_stop_the_next(doctor, slack, twilio):
    slack.faults.add("brand_new_error", "chat.postMessage")
    twilio.faults.append((400, {"code": 21610}))
    result = doctor("--send-test", "@bc1", **twilio.environment())
    assert "brand_new_error" in result.output and "START" in result.output and "2 faults" in result.output


def test_a_deactivated_account_is_sent_nothing(doctor, slack):
    slack.member("bc1").user.deleted = True
    result = doctor("--send-test", "@bc1")
    assert "No test went by Slack" in result.output and "Twilio is not set up" in result.output
    assert not slack.posts("@bc1")


def test_a_stranger_is_refused_before_anything_is_asked(doctor, slack):
    result = doctor("--send-test", "@nobody")
    assert result.exit_code == 1 and "not in people.csv" in result.output and not slack.calls


def test_a_policy_that_rings_gets_a_test_call_and_needs_twilio(doctor, folder, twilio):
    with (folder / "policy.toml").open("a") as policy:
        policy.write('\n[pages.groups.night]\nroles = ["battalion-chief"]\ncall = true\n')
    assert "The policy rings people, but Twilio is not set up" in doctor().output
    assert f"call to {BC1} was picked up" in doctor("--send-test", "bc1", **twilio.environment()).output
    assert twilio.calls[0].said.count("TEST") == 2
    twilio.call_ending = "failed"
    assert doctor("--send-test", "bc1", **twilio.environment()).exit_code == 1


def test_an_alert_is_tested_and_its_address_is_never_shown(doctor, folder):
    (folder / "people.csv").write_text("handle,roles,slack_id,alert\nbc1,battalion-chief,U0BC1XXXXX,$BC1_ALERT\n")
    assert "$BC1_ALERT is not set" in doctor("--send-test", "bc1").output
    with WebDouble() as service:
        assert "took the test" in doctor("--send-test", "bc1", BC1_ALERT=service.alert_url("s3cret")).output
        assert service.alerts("s3cret")[0].startswith("TEST")
        service.faults["s3cret"] = 500
        output = doctor("--send-test", "bc1", BC1_ALERT=service.alert_url("s3cret")).output
    assert "test alert to bc1 failed" in output and "s3cret" not in output
