import pytest

from tests.doubles.microsoft import MicrosoftDouble
from tests.dovecot import PASSWORD, Dovecot, require_dovecot
from tests.mailing import MAIL_TOML, dispatch, message


@pytest.fixture(scope="module")
def microsoft():
    with MicrosoftDouble() as microsoft:
        yield microsoft


@pytest.fixture(scope="module")
def dovecot(microsoft):
    require_dovecot()
    with Dovecot(microsoft.token_info) as dovecot:
        dovecot.deliver(message(dispatch()))
        dovecot.deliver(message("Buy now", sender="shop@elsewhere.example"))
        yield dovecot


def test_it_signs_in_and_says_how_the_latest_messages_would_be_read(doctor, folder, dovecot, microsoft):
    assert "No sender of dispatch mail has been learnt" in doctor(**dovecot.environment).output
    (folder / "mail.toml").write_text(MAIL_TOML)
    for environment in (dovecot.environment, dovecot.environment | microsoft.environment):
        shown = doctor(**environment).output
        assert "INBOX holds 2 messages" in shown
        assert "a dispatch, 1; not from a learnt sender, 1" in shown


def test_each_fault_is_named_with_its_fix(doctor, dovecot, microsoft):
    url = dovecot.environment["WATCHDESK_IMAP_URL"]
    for changed, words in (
        ({"WATCHDESK_IMAP_PASSWORD": "wrong"}, "app password"),
        ({"WATCHDESK_IMAP_CA_FILE": ""}, "certificate is not trusted"),
        ({"WATCHDESK_IMAP_URL": url.replace("INBOX", "Calls")}, "folder does not exist"),
        (microsoft.environment | {"WATCHDESK_IMAP_CLIENT_SECRET": "old"}, "A secret expires"),
    ):
        result = doctor(**dovecot.environment | changed)
        assert (result.exit_code, words in result.output, PASSWORD in result.output) == (1, True, False), result.output


@pytest.mark.parametrize(
    ("variables", "words"),
    [
        ({"WATCHDESK_IMAP_URL": "imap://me@127.0.0.1/INBOX", "WATCHDESK_IMAP_PASSWORD": "x"}, "must be imaps://"),
        ({"WATCHDESK_IMAP_URL": "imaps://me:hunter2@127.0.0.1"}, "a variable of its own"),
        ({"WATCHDESK_IMAP_URL": "imaps://me@127.0.0.1"}, "needs WATCHDESK_IMAP_PASSWORD"),
        ({"WATCHDESK_IMAP_URL": "imaps://me@127.0.0.1", "WATCHDESK_IMAP_TENANT": "t"}, "WATCHDESK_IMAP_CLIENT_ID"),
        ({"WATCHDESK_IMAP_PASSWORD": "hunter2"}, "WATCHDESK_IMAP_URL is not"),
    ],
)
def test_variables_that_cannot_work_are_refused_before_any_connection(doctor, variables, words):
    result = doctor(**variables)
    assert (result.exit_code, words in result.output, "hunter2" in result.output) == (1, True, False)
