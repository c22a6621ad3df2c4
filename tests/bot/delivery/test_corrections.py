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


def pinged(shift, to):
    return [bool(post.pings) for post in shift.posts(to)]


async def held_up(shift, *commands, restart=False):
    """Slack takes none of what these send until all have been given."""
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
    for command in commands:
        await shift.slack.member("dispatch").command(command)
    if restart:
        await shift.restart()
    tries = len(shift.slack.called(POST))
    await shift.until(lambda: len(shift.slack.called(POST)) > tries + 20)
    shift.slack.faults.clear()
    await shift.delivered()


@pytest.mark.parametrize("ending", ["/incident close", "/incident cancel", "/page cancel"])
async def test_a_companys_page_that_is_held_up_past_its_end_wakes_nobody(shift, ending):
    await shift.slack.member("dispatch").command(DECLARED)
    await shift.delivered()
    await held_up(shift, "/page station 3 crew needed at 120 Main St", ending)
    assert pinged(shift, "#station-3") == [False, False]


async def test_a_groups_page_and_a_correction_that_are_held_up_past_the_close_say_that_it_is_over(shift, twilio):
    await shift.slack.member("dispatch").command(DECLARED)
    await shift.later(minutes=15)
    late = ("/incident correct address 410 Oak Ave", "/page @chief3 come to 410 Oak Ave", "/incident close")
    await held_up(shift, *late, restart=True)
    (correction,) = [post for post in shift.posts("#bulletin") if "CORRECTION" in post.text]
    (page,) = shift.posts("@chief3")
    assert correction.text.startswith("Over now") and page.text.startswith("Over now")
    assert not (correction.pings or twilio.sent)


async def test_a_cancel_is_loud_for_those_whom_any_page_has_reached(shift):
    for command in (DECLARED, "/page station 3 crew needed at 120 Main St"):
        await shift.slack.member("dispatch").command(command)
    await shift.delivered()
    await held_up(shift, "/page station 3 second crew to 120 Main St", "/incident cancel")
    assert [post.text.split()[0] for post in shift.posts("#station-3") if post.pings][1:] == ["CANCELLED,"]


async def test_a_corrected_type_is_texted_to_those_whom_a_text_woke(shift, twilio):
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
    await shift.slack.member("dispatch").command(DECLARED)
    shift.jump(seconds=30)
    await shift.until(lambda: texted(twilio, "notified to respond") and texted(twilio, "FYI"))
    await shift.slack.member("dispatch").command("/incident correct type gas leak")
    await shift.until(lambda: texted(twilio, "gas leak") == texted(twilio, "FYI"))
