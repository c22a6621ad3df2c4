from storage.address import file_url
from tests.doubles.slack import Fault
from tests.dovecot import require_dovecot
from tests.faults.looking import saying, status_of
from tests.faults.ordeal import ordeal
from tests.serving import ServeProcess

FIRE = "/incident working fire box 9-1 at 10 Main St"


def test_what_was_acknowledged_survives_kills_at_random_moments_and_reaches_slack_once(folder):
    found = ordeal(folder, file_url(folder / "watchdesk.db"), kills=3)
    assert found.acknowledged and found.replies
    assert found.broken_promises() == {}


def test_kills_during_a_stream_of_mail_lose_and_double_nothing(folder):
    require_dovecot()
    found = ordeal(folder, file_url(folder / "watchdesk.db"), kills=3, mail=True, seed=1)
    assert found.mails >= 4
    assert found.broken_promises() == {}


def test_a_page_that_slack_took_just_before_the_kill_is_not_sent_again_and_one_that_it_did_not_is(folder, slack, send):
    slack.faults.add(Fault.ACCEPT_THEN_HANG, "chat.postMessage", to="#bulletin")
    slack.faults.add(Fault.HANG, "chat.postMessage", to="#chiefs")
    with ServeProcess(folder, slack) as serve:
        first = slack.run(slack.member("officer9").command("/oos Engine 91 pump failure 3h"))
        send("dispatch", FIRE)
        serve.until(lambda: {Fault.HANG, Fault.ACCEPT_THEN_HANG} <= {call.error for call in slack.calls})
        serve.kill()
        slack.faults.clear()
        serve.start()
        assert status_of(serve, "Engine 91") == "out"
        assert slack.run(slack.again(first)).text == first.text
        serve.until(lambda: saying(slack, "#chiefs", "Station 9"))
        assert serve.terminate() == 0
    assert len(saying(slack, "#bulletin", "10 Main St")) == 1
    assert len(saying(slack, "#chiefs", "Station 9")) == 1
    assert len(saying(slack, "#dispatch", "pump failure")) == 1


def test_a_page_is_sent_again_when_slack_cannot_say_whether_it_arrived(folder, slack, send):
    slack.faults.add(Fault.ACCEPT_THEN_HANG, "chat.postMessage", to="#bulletin")
    with ServeProcess(folder, slack) as serve:
        send("dispatch", FIRE)
        serve.until(lambda: saying(slack, "#bulletin", "10 Main St"))
        serve.kill()
        slack.faults.add(Fault.SERVER_ERROR, "conversations.history", times=None)
        serve.start()
        assert serve.until(lambda: len(saying(slack, "#bulletin", "10 Main St")) == 2)
