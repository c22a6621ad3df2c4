"""An edit does not count, and its writer is told so."""

import pytest

from tests.bot.slack.shifts import decided, recommendation, status


async def edit(shift, member, channel, text):
    """Edit the member's latest message in a channel, and give what they are then told of edits."""
    where = shift.slack.workspace.channels[channel]
    post = next(post for post in reversed(where.posts) if post.user == member.user.id)
    before = post.json()
    after = before | {"text": text(post.text), "edited": {"user": member.user.id, "ts": "2.0"}}
    changed = {"subtype": "message_changed", "channel": where.id, "message": after, "previous_message": before}
    await shift.slack.again(await member.event({"type": "message", "ts": "2.0"} | changed))
    await shift.stop()
    return [each for each in member.user.private if "Edits do not count" in each.text]


async def test_an_edited_report_changes_nothing_and_is_answered_once(http):
    crew = http.slack.member("crew2")
    await crew.say("@watchdesk oos E22 flat tire", "#station-2")
    assert len(await edit(http, crew, "#station-2", lambda text: text.replace("E22", "E21"))) == 1
    assert (status(http, "Engine 21"), status(http, "Engine 22")) == ("available", "out")


@pytest.mark.parametrize(("first", "then", "told"), [("aprv it", "approve", 1), ("on my way", "on my way in", 0)])
async def test_under_a_request_only_an_edited_decision_is_answered(http, first, then, told):
    post, chief = await recommendation(http), http.slack.member("bc1")
    await chief.say(first, thread=post)
    assert len(await edit(http, chief, "#chiefs", lambda _: then)) == told
    assert decided(http) == ("pending", None)


@pytest.mark.parametrize(("first", "then"), [("lunch?", "approve"), ("@watchdesk board", None)])
async def test_edited_talk_and_an_added_link_preview_get_no_answer(http, first, then):
    crew = http.slack.member("crew2")
    await crew.say(first, "#station-2")
    assert not await edit(http, crew, "#station-2", lambda text: then or text)
