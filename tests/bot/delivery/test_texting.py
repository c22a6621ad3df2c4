"""Text messages, from the outbox to their end."""

from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies

from bot.delivery.gsm import for_phone
from bot.delivery.slack_line import POST
from bot.delivery.text_sender import FOLLOWED
from policies.messages import Button, Topic
from tests.doubles.loopback import DROP, HANG
from tests.doubles.slack import Fault
from tests.doubles.twilio import GSM_7, TwilioDouble
from tests.serving import QUICK, serving

DISPATCH, BC1, BC2, ON_CALL, OFF_DUTY, MDO = (f"+1410555010{number}" for number in range(6))


@pytest.fixture
def twilio():
    with TwilioDouble() as twilio:
        yield twilio


@pytest.fixture
async def shift(tmp_path, twilio):
    async with serving(tmp_path, environment=twilio.environment()) as shift:
        yield shift


def loud(shift, to, text="Station 9 has no engine", **more):
    return shift.message(to, text, Topic.PAGE, loud=True, **more)


def by_text(shift, to="@bc1", text="Hazmat at 10 Main St"):
    return shift.message(to, text, Topic.PAGE, sms=True)


async def all_texts_closed(shift):
    await shift.until(lambda: (texts := shift.store.outbox.texts(shift.clock())) and all(t.closed for t in texts))


async def all_texts_ended(shift):
    await shift.delivered()
    await all_texts_closed(shift)
    await shift.until(lambda: not shift.store.outbox.memos(FOLLOWED))
    await shift.delivered()


async def slack_is_down_for(shift, *messages, seconds=30):
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
    shift.send(*messages)
    shift.jump(seconds=seconds)
    # Enough tries for the texting loop to have come round several times.
    await shift.until(lambda: len(shift.slack.called(POST)) > 8 * len(messages))


async def test_a_message_that_the_policy_marks_goes_by_text_at_once_and_to_slack(shift, twilio):
    shift.send(by_text(shift, text="Hazmat at “Joe’s” – 10 Main St 🚒"))
    await all_texts_closed(shift)
    await shift.restart()
    await shift.delivered()
    assert twilio.sent == [(BC1, 'Hazmat at "Joe\'s" - 10 Main St\n(watchdesk 1400)')]
    assert len(shift.posts("@bc1")) == 1


async def test_a_loud_message_that_slack_takes_is_never_texted(shift, twilio):
    shift.send(loud(shift, "@bc1"))
    await shift.later(minutes=1)
    await slack_is_down_for(shift, shift.message("@bc1", "a quiet line"))
    assert not twilio.requests


async def test_a_loud_message_is_texted_once_when_slack_has_not_taken_it_in_thirty_seconds(shift, twilio):
    await slack_is_down_for(shift, loud(shift, "@bc1"), seconds=29)
    assert not twilio.requests
    shift.jump(seconds=1)
    await all_texts_closed(shift)
    await shift.restart()
    shift.slack.faults.clear()
    await shift.delivered()
    assert twilio.sent == [(BC1, "Station 9 has no engine\n(watchdesk 1400)")]
    assert len(shift.posts("@bc1")) == 1


@pytest.mark.parametrize(
    ("channel", "phones"),
    [
        ("#dispatch", [DISPATCH]),
        ("#chiefs", [BC1, BC2, ON_CALL, MDO]),
        ("#station-9", [BC1]),
        ("#bulletin", [DISPATCH, BC1, BC2, ON_CALL, MDO]),
    ],
)
async def test_a_channels_message_is_texted_to_those_it_is_for_who_are_not_off_duty(shift, twilio, channel, phones):
    await slack_is_down_for(shift, loud(shift, channel))
    await all_texts_closed(shift)
    assert sorted(phone for phone, _ in twilio.sent) == phones


async def test_a_loud_message_for_a_broken_channel_is_texted_at_once(shift, twilio):
    shift.slack.workspace.remove("#station-9")
    shift.send(loud(shift, "#station-9"))
    await all_texts_closed(shift)
    assert [phone for phone, _ in twilio.sent] == [BC1]


async def test_a_chief_who_is_asked_in_person_and_in_the_channel_gets_one_text(shift, twilio):
    await slack_is_down_for(shift, *(loud(shift, to, ref="request:1") for to in ("#chiefs", "@bc1")))
    await all_texts_closed(shift)
    assert len(twilio.to(BC1)) == 1


async def test_a_request_that_was_decided_meanwhile_is_not_texted(shift, twilio):
    request = loud(shift, "@bc1", ref="request:1", buttons=(Button("Approve", "/bc approve 1"),))
    decided = shift.message("@bc1", "Approved", ref="request:1", edit=True)
    await slack_is_down_for(shift, request, decided, loud(shift, "@bc2"))
    await all_texts_closed(shift)
    assert [phone for phone, _ in twilio.sent] == [BC2]


async def test_twilio_is_tried_again_when_it_is_busy_or_down(shift, twilio):
    twilio.faults += [(429, {"code": 20429}), 503]
    shift.send(by_text(shift))
    await all_texts_closed(shift)
    assert len(twilio.sent) == 1


async def test_a_hung_twilio_delays_nothing_and_the_text_outlives_a_restart(shift, twilio):
    twilio.faults.append(HANG)
    shift.send(by_text(shift))
    await shift.delivered()
    await shift.until(lambda: twilio.requests)
    assert shift.posts("@bc1") and not twilio.sent
    await shift.restart()
    await shift.until(lambda: twilio.to(BC1))


async def test_a_text_whose_answer_was_lost_is_not_repeated_and_dispatch_is_told(shift, twilio):
    twilio.faults.append(DROP)
    shift.send(by_text(shift))
    [post] = await shift.until(lambda: shift.posts("#dispatch"))
    assert post.text.startswith("A text message may not have reached Battalion 1. It said: Hazmat")
    assert twilio.requests == 1


@pytest.mark.parametrize(("code", "words"), [(21211, "roster"), (21614, "roster"), (21610, "STOP"), (29999, "refuses")])
async def test_a_phone_that_twilio_refuses_is_reported_once_and_not_retried(shift, twilio, code, words):
    twilio.faults += [(400, {"code": code})] * 2
    shift.send(by_text(shift), by_text(shift, text="Another"))
    await all_texts_closed(shift)
    await shift.delivered()
    [post] = shift.posts("#dispatch")
    assert "Battalion 1" in post.text and words in post.text and str(code) in post.text
    assert twilio.requests == 2


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        (("undelivered", 30034), ("A2P 10DLC", "30034")),
        (("undelivered", 30003), ("Battalion 1", "switched off", "30003")),
        (("failed", 39999), ("Battalion 1", "39999")),
        (("failed", None), ("Battalion 1", "failed")),
        (("queued", None), ("may not have", "queued")),
        (("impounded", None), ("may not have", "impounded")),
    ],
)
async def test_a_text_that_is_accepted_and_never_arrives_is_reported_until_one_does(shift, twilio, ending, words):
    twilio.ending = ending
    shift.send(by_text(shift))
    await all_texts_ended(shift)
    [post] = shift.posts("#dispatch")
    [warning] = (await shift.until_health(lambda health: health["warnings"]))["warnings"]
    assert all(word in post.text and word in warning for word in words)
    assert "Hazmat" in post.text and "Hazmat" not in warning
    twilio.ending = ("delivered", None)
    shift.send(by_text(shift, text="Another"))
    await shift.until_health(lambda health: health["status"] == "ok")


@pytest.mark.parametrize("at_once", [True, False])
async def test_a_fault_of_the_account_is_one_notice_however_many_texts_it_stops(shift, twilio, at_once):
    twilio.faults += [(401, {"code": 20003})] * 5 * at_once
    twilio.ending = ("undelivered", 30034)
    shift.send(by_text(shift, "#bulletin"))
    await all_texts_ended(shift)
    [post] = shift.posts("#dispatch")
    assert twilio.requests == 5 and post.text.startswith("No text message") and "roster" not in post.text


async def test_a_text_that_is_only_accepted_clears_no_warning(shift, twilio):
    for number, ending in enumerate([("undelivered", 30005), ("sent", None)]):
        twilio.ending = ending
        shift.send(by_text(shift, text=f"Text {number}"))
        await all_texts_ended(shift)
    assert len(twilio.sent) == 2 and len(shift.posts("#dispatch")) == 1
    assert "text:@bc1" in shift.store.outbox.memos("unreachable")


async def test_a_status_that_cannot_be_read_is_asked_for_again_and_at_last_reported(shift, twilio):
    twilio.read_faults += [503, DROP]
    shift.send(by_text(shift))
    await all_texts_ended(shift)
    assert not shift.posts("#dispatch")
    twilio.read_faults += [(403, {"code": 20403})] * len(QUICK.follow_ups)
    shift.send(by_text(shift, text="Another"))
    await all_texts_ended(shift)
    assert "20403" in shift.posts("#dispatch")[0].text


async def test_a_text_is_still_followed_after_a_restart_and_is_not_sent_again(shift, twilio):
    twilio.ending, shift.pace = ("undelivered", 30034), replace(QUICK, follow_ups=(60,))
    await shift.restart()
    shift.send(by_text(shift))
    await all_texts_closed(shift)
    shift.pace = QUICK
    await shift.restart()
    await all_texts_ended(shift)
    assert "30034" in shift.posts("#dispatch")[0].text and twilio.requests == 1


async def test_twilio_may_hold_a_text_only_for_what_is_left_of_thirty_minutes(shift, twilio):
    twilio.faults.append(HANG)
    shift.send(by_text(shift))
    await shift.until(lambda: twilio.requests)
    shift.jump(minutes=10)
    await shift.restart()
    [text] = await shift.until(lambda: twilio.texts)
    assert text.validity == 20 * 60


async def test_a_text_that_asks_something_says_how_to_answer_however_long_it_is(shift, twilio):
    shift.send(shift.message("@bc1", "Hazmat. " * 60, Topic.PAGE, sms=True, buttons=(Button("Coming", "/page yes"),)))
    [body] = await shift.until(lambda: twilio.to(BC1))
    assert body.endswith("...\nAnswer in Slack or by radio; replies are not read.") and len(body) <= 306


@settings(derandomize=True, max_examples=200, deadline=None)
@given(strategies.text(), strategies.integers(1, 40))
def test_any_text_becomes_two_segments_of_gsm_7_at_most(text, times):
    body = for_phone(text * times)
    assert set(body) <= GSM_7 and len(body) <= 306


def test_a_text_keeps_its_sense():
    assert for_phone("Peña → Côte Rd…\n\n§2.1 · request 4") == "Peña -> Cote Rd...\n§2.1 - request 4"
