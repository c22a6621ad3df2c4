"""Channels and people that cannot be reached."""

import pytest

from bot.delivery.slack_line import POST
from policies.messages import Button, Topic
from tests.doubles.slack import Fault
from tests.serving import serving


def alert(shift, to="#station-2"):
    buttons = (Button("Responding", "/transfer ack Engine 22"),)
    return shift.message(to, "Engine 22: go to Station 9", Topic.TRANSFER, loud=True, buttons=buttons, ref="transfer:1")


def told(shift, words, to="#dispatch"):
    return [line for post in shift.posts(to) for line in post.text.splitlines() if words in line]


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (lambda workspace: workspace.remove("#station-2"), "cannot find #station-2"),
        (lambda workspace: setattr(workspace.channel("#station-2"), "archived", True), "#station-2 is archived"),
        (lambda workspace: setattr(workspace.channel("#station-2"), "joined", False), "is not in #station-2"),
    ],
)
async def test_an_alert_for_a_broken_channel_reaches_dispatch_loudly_and_the_cause_is_told_once(shift, mishap, cause):
    mishap(shift.slack.workspace)
    shift.send(alert(shift))
    await shift.delivered()
    await shift.restart()
    shift.send(shift.message("#station-2", "Engine 22 is released"))
    await shift.delivered()
    loud, quiet = (post for post in shift.posts("#dispatch") if "Engine 22" in post.text)
    assert loud.text.startswith("Not delivered to #station-2: Engine 22: go to Station 9\nPass it on")
    assert loud.pings and "Responding" in loud.buttons and not quiet.pings
    assert len(told(shift, cause)) == 1
    health = await shift.health()
    assert (health["code"], health["status"], health["warnings"]) == (200, "degraded", told(shift, cause))


async def test_a_channel_that_is_mended_leaves_healthz_and_gets_its_messages_again(shift):
    channel = shift.slack.workspace.channel("#station-2")
    channel.joined = False
    shift.send(alert(shift))
    await shift.until_health(lambda health: health["warnings"])
    channel.joined = True
    await shift.until_health(lambda health: health["status"] == "ok")
    shift.send(alert(shift))
    await shift.until(lambda: shift.posts("#station-2"))


async def test_an_edit_follows_a_message_that_went_elsewhere(shift):
    shift.slack.workspace.remove("#station-2")
    shift.send(alert(shift))
    await shift.delivered()
    shift.send(shift.message("#station-2", "Engine 22 is responding", ref="transfer:1", edit=True))
    await shift.delivered()
    assert told(shift, "Engine 22") == ["Not delivered to #station-2: Engine 22 is responding"]


async def test_a_message_that_went_elsewhere_is_looked_for_there_after_a_restart(shift):
    shift.slack.workspace.remove("#station-2")
    shift.send(shift.message("#station-2", "line"))
    await shift.delivered()
    shift.slack.faults.add(Fault.ACCEPT_THEN_HANG, POST, to="#dispatch")
    shift.send(alert(shift))
    await shift.until(lambda: told(shift, "Engine 22"))
    await shift.restart()
    await shift.delivered()
    assert len(told(shift, "Engine 22")) == 1


async def test_a_person_whom_slack_lacks_is_reported_and_their_message_goes_to_dispatch(shift):
    del shift.slack.workspace.users["bc1"]
    shift.send(alert(shift, "@bc1"))
    await shift.delivered()
    assert told(shift, "Not delivered to Battalion 1: Engine 22")
    assert len(told(shift, "cannot reach Battalion 1")) == 1


async def test_when_dispatch_itself_is_broken_the_chiefs_hear(shift):
    shift.slack.workspace.channel("#dispatch").archived = True
    shift.slack.workspace.remove("#station-2")
    shift.send(alert(shift))
    await shift.delivered()
    assert any(post.pings and "Engine 22" in post.text for post in shift.posts("#chiefs"))
    assert len(told(shift, "#dispatch is archived", "#chiefs")) == 1


async def test_with_no_channel_at_all_a_message_is_kept_until_there_is_one(shift):
    channels = [shift.slack.workspace.channel(name) for name in ("#station-2", "#dispatch", "#chiefs", "#bulletin")]
    for channel in channels:
        channel.joined = False
    shift.send(alert(shift))
    await shift.until_health(lambda health: len(health["warnings"]) == 4)
    channels[0].joined = True
    [post] = await shift.until(lambda: shift.posts("#station-2"))
    assert post.pings


async def test_a_refused_token_fails_healthz_and_loses_nothing(shift):
    shift.slack.faults.add("invalid_auth", times=None)
    shift.send(alert(shift))
    health = await shift.until_health(lambda health: health["code"] == 503)
    assert "SLACK_BOT_TOKEN" in health["problems"][0]
    shift.slack.faults.clear()
    await shift.until(lambda: shift.posts("#station-2"))
    await shift.until_health(lambda health: health["status"] == "ok")


@pytest.mark.parametrize("fault", ["unknown_method", Fault.SERVER_ERROR])
async def test_a_slack_that_can_only_post_still_gets_everything(tmp_path, fault):
    def break_the_rest(slack):
        for method in ("conversations.list", "conversations.open", "conversations.history", "pins.add", "pins.list"):
            slack.faults.add(fault, method, times=None)

    async with serving(tmp_path, before=break_the_rest) as shift:
        shift.send(alert(shift), alert(shift, "@bc1"))
        await shift.delivered()
        shift.send(shift.message("#station-2", "Responding", ref="transfer:1", edit=True))
        await shift.delivered()
        assert [post.text for post in shift.posts("#station-2")] == ["Responding"]
        assert len(shift.posts("@bc1")) == len(await shift.until(shift.boards)) == 1


async def test_broken_channels_are_reported_at_the_start_before_anything_is_sent_to_them(shift):
    shift.slack.workspace.remove("#chiefs")
    shift.slack.workspace.channel("#station-5").joined = False
    await shift.restart()
    await shift.until(lambda: told(shift, "cannot find #chiefs") and told(shift, "is not in #station-5"))
    await shift.until_health(lambda health: len(health["warnings"]) == 2)
