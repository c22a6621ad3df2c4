"""A correction follows its page by whichever way that went, and a page that is too late wakes nobody."""

import pytest

from bot.delivery.slack_line import POST
from tests.doubles.slack import Fault
from tests.doubles.twilio import TwilioDouble
from tests.serving import serving

MARSHAL, HAZMAT = "+14105550104", "+14105550105"
DECLARED = "/incident second alarm house fire box 3-9 at 120 Main St"


@pytest.fixture
def twilio():
    with TwilioDouble() as twilio:
        yield twilio


@pytest.fixture
async def shift(tmp_path, twilio):
    async with serving(tmp_path, "carroll", environment=twilio.environment()) as shift:
        yield shift


def texted(twilio, words):
    return sorted(phone for phone, body in twilio.sent if words in body)


async def test_those_whom_a_text_woke_get_one_text_of_the_correction_though_slack_is_back(shift, twilio):
    dispatch = shift.slack.member("dispatch")
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
    await dispatch.command(DECLARED)
    shift.jump(seconds=30)
    await shift.until(lambda: texted(twilio, "notified to respond") and texted(twilio, "FYI"))
    shift.slack.faults.clear()
    await shift.delivered()
    await shift.restart()
    await dispatch.command("/incident correct address 410 Oak Ave")
    await shift.delivered()
    await shift.until(lambda: texted(twilio, "410 Oak Ave") == texted(twilio, "FYI"))
    assert MARSHAL in texted(twilio, "410 Oak Ave")


async def test_a_correction_is_not_texted_to_those_whom_slack_reached(shift, twilio):
    dispatch = shift.slack.member("dispatch")
    await dispatch.command(DECLARED)
    await shift.delivered()
    await dispatch.command("/incident cancel")
    await shift.delivered()
    assert [post.pings for post in shift.posts("#bulletin")][-1]
    assert not twilio.sent


@pytest.mark.parametrize("ending", ["close", "cancel"])
async def test_a_page_that_slack_could_not_take_until_its_fire_was_over_goes_out_quietly(shift, twilio, ending):
    dispatch = shift.slack.member("dispatch")
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
    await dispatch.command(DECLARED)
    await shift.until(lambda: shift.slack.called(POST))
    await dispatch.command(f"/incident {ending}")
    shift.jump(seconds=40)
    tries = len(shift.slack.called(POST))
    await shift.until(lambda: len(shift.slack.called(POST)) > tries + 20)
    shift.slack.faults.clear()
    await shift.delivered()
    assert "120 Main St" in shift.posts("#bulletin")[0].text
    assert not [post for post in shift.posts("#bulletin") if post.pings]
    assert not twilio.sent


async def test_the_correct_button_opens_a_form_that_corrects_the_page(shift):
    dispatch = shift.slack.member("dispatch")
    await dispatch.command(DECLARED)
    page, *_ = await shift.until(lambda: shift.posts("#bulletin"))
    await dispatch.press(page, "Correct")
    await shift.until(lambda: dispatch.user.modal)
    await dispatch.submit(value="410 Oak Ave")
    await shift.delivered()
    assert "410 Oak Ave" in page.text
    assert [(post.pings, post.broadcast) for post in shift.posts("#bulletin")[1:]] == [(True, True)]
