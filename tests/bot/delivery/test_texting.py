"""Text messages, through respx."""

import asyncio

import httpx
import pytest
import respx
from hypothesis import given, settings, strategies

from bot.delivery.gsm import for_phone
from bot.delivery.slack_line import POST
from policies.messages import Button, Topic
from tests.doubles.outside import GSM_7, TWILIO, TwilioDouble
from tests.doubles.slack import Fault
from tests.serving import serving

DISPATCH, BC1, BC2, ON_CALL, OFF_DUTY, MDO = (f"+1410555010{number}" for number in range(6))


@pytest.fixture
def twilio():
    with respx.mock(assert_all_called=False) as router:
        yield TwilioDouble(router)


@pytest.fixture
async def shift(tmp_path, twilio):
    async with serving(tmp_path, environment=TWILIO) as shift:
        yield shift


def loud(shift, to, text="Station 9 has no engine", **more):
    return shift.message(to, text, Topic.PAGE, loud=True, **more)


def by_text(shift, to="@bc1", text="Hazmat at 10 Main St"):
    return shift.message(to, text, Topic.PAGE, sms=True)


async def all_texts_closed(shift):
    await shift.until(lambda: (texts := shift.store.outbox.texts(shift.clock())) and all(t.closed for t in texts))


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
    twilio.faults += [httpx.Response(429), httpx.Response(503), httpx.ConnectError("refused")]
    shift.send(by_text(shift))
    await all_texts_closed(shift)
    assert len(twilio.sent) == 1


async def test_a_hung_twilio_delays_nothing_and_the_text_outlives_a_restart(shift, twilio):
    twilio.faults.append(asyncio.Event().wait)
    shift.send(by_text(shift))
    await shift.delivered()
    await shift.until(lambda: twilio.requests)
    assert shift.posts("@bc1") and not twilio.sent
    await shift.restart()
    await shift.until(lambda: twilio.to(BC1))


async def test_a_text_whose_answer_was_lost_is_not_repeated_and_dispatch_is_told(shift, twilio):
    twilio.faults.append(httpx.ReadTimeout("no answer"))
    shift.send(by_text(shift))
    [post] = await shift.until(lambda: shift.posts("#dispatch"))
    assert post.text.startswith("A text message may not have reached Battalion 1. It said: Hazmat")
    assert twilio.requests == 1


@pytest.mark.parametrize(("code", "words"), [(21211, "does not work"), (21610, "STOP"), (20003, "20003")])
async def test_a_phone_that_twilio_refuses_is_reported_once_and_not_retried(shift, twilio, code, words):
    twilio.faults += [httpx.Response(400, json={"code": code})] * 2
    shift.send(by_text(shift), by_text(shift, text="Another"))
    await all_texts_closed(shift)
    await shift.delivered()
    [post] = shift.posts("#dispatch")
    assert "Battalion 1" in post.text and words in post.text
    assert twilio.requests == 2


@settings(derandomize=True, max_examples=200, deadline=None)
@given(strategies.text(), strategies.integers(1, 40))
def test_any_text_becomes_two_segments_of_gsm_7_at_most(text, times):
    body = for_phone(text * times)
    assert set(body) <= GSM_7 and len(body) <= 306


def test_a_text_keeps_its_sense():
    assert for_phone("Peña → Côte Rd…\n\n§2.1 · request 4") == "Peña -> Cote Rd...\n§2.1 - request 4"
