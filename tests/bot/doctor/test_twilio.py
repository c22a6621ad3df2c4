import pytest

from tests.doubles.twilio import AUTH_TOKEN, SENDER


def test_a_sound_account_passes_with_no_text_and_registration_is_named(doctor, twilio):
    result = doctor(**twilio.environment())
    assert result.exit_code == 0 and not twilio.requests
    assert f"{SENDER} belongs to it" in result.output and "A2P 10DLC" in result.output


def test_without_twilio_nothing_is_said_of_it(doctor):
    assert "Twilio" not in doctor().output


@pytest.mark.parametrize(
    ("spoil", "said", "exit_code"),
    [
        (lambda twilio: twilio.account.update(status="suspended"), "account is suspended", 1),
        (lambda twilio: twilio.account.update(type="Trial"), "trial account", 0),
        (lambda twilio: twilio.numbers.clear(), "is not one of its numbers", 1),
        (lambda twilio: twilio.numbers[SENDER].update(sms=False), "cannot send texts", 1),
        (lambda twilio: twilio.read_faults.append((401, {"code": 20003})), "refused the account (20003)", 1),
        (lambda twilio: twilio.read_faults.append(503), "did not answer (HTTP 503)", 1),
    ],
)
def test_what_is_wrong_with_the_account_is_named(doctor, twilio, spoil, said, exit_code):
    spoil(twilio)
    result = doctor(**twilio.environment())
    assert result.exit_code == exit_code
    assert said in result.output and AUTH_TOKEN not in result.output
