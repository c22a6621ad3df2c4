import pytest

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
