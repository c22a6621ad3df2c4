"""Edits and threads."""

from dataclasses import replace

from bot.delivery.slack_line import POST
from policies.messages import Button, Topic
from tests.doubles.slack import Fault

APPROVE = (Button("Approve", "/bc approve 1"),)


def request(shift, to="#chiefs"):
    return shift.message(to, "Move Engine 22?", Topic.APPROVAL, loud=True, buttons=APPROVE, ref="request:1")


def edit(shift, text, to="#chiefs", ref="request:1", **more):
    return shift.message(to, text, Topic.APPROVAL, ref=ref, edit=True, **more)


async def sent(shift, *messages):
    shift.send(*messages)
    await shift.delivered()


def updates(shift, to):
    channel = shift.slack.workspace.channel(to).id
    return [call for call in shift.slack.called("chat.update") if call.args["channel"] == channel]


async def test_an_edit_rewrites_every_post_of_its_ref_in_that_channel_alone(shift):
    await sent(shift, request(shift), request(shift), request(shift, "@bc1"))
    await sent(shift, edit(shift, "Approved"))
    assert [(post.shown, post.buttons) for post in shift.posts("#chiefs")] == [("Approved", {})] * 2
    assert "Approve" in shift.posts("@bc1")[0].buttons


async def test_a_request_decided_while_it_waited_is_sent_neither_open_nor_loud(shift):
    shift.slack.faults.add(Fault.SERVER_ERROR, times=None)
    officer, chief = shift.slack.member("officer9"), shift.slack.member("bc1")
    await officer.command("/oos Engine 91 pump failure")
    await shift.until(lambda: shift.store.board().pending())
    await chief.command("/bc deny not tonight")
    await shift.restart()
    shift.slack.faults.clear()
    await shift.delivered()
    for post in (*shift.posts("#chiefs"), *shift.posts("@bc2")):
        assert not post.buttons and not post.pings
    assert "not tonight" in shift.posts("#chiefs")[0].text
    assert not updates(shift, "#chiefs")


async def test_a_page_that_was_updated_while_it_waited_is_still_loud(shift):
    page = shift.message("#bulletin", "Working fire", Topic.PAGE, loud=True, ref="incident:1")
    await sent(shift, page, edit(shift, "Second alarm", "#bulletin", "incident:1"))
    [post] = shift.posts("#bulletin")
    assert post.text.startswith("Second alarm") and post.pings


async def test_a_request_that_was_reworded_while_it_waited_is_still_loud(shift):
    await sent(shift, request(shift), edit(shift, "Move Engine 22? Now with the on-call chief", buttons=APPROVE))
    [post] = shift.posts("#chiefs")
    assert post.pings and "on-call" in post.text and "Approve" in post.buttons


async def test_an_edit_follows_an_original_whose_answer_was_lost(shift):
    shift.slack.faults.add(Fault.ACCEPT_THEN_HANG, POST)
    shift.send(request(shift))
    await shift.until(lambda: shift.posts("#chiefs"))
    shift.send(edit(shift, "Approved"))
    shift.slack.faults.clear()
    await shift.delivered()
    assert [post.shown for post in shift.posts("#chiefs")] == ["Approved"]


async def test_successive_edits_collapse_into_the_last(shift):
    await sent(shift, request(shift))
    await sent(shift, *(edit(shift, f"{count} coming") for count in range(20)))
    [post] = shift.posts("#chiefs")
    assert (post.text, post.edits) == ("19 coming", 1)


async def test_an_edit_leaves_a_later_message_alone(shift):
    await sent(shift, request(shift))
    shift.slack.faults.add(Fault.SERVER_ERROR, "chat.update", to="#chiefs", times=3)
    await sent(shift, edit(shift, "Older news"), replace(request(shift), text="Still waiting"))
    assert [post.text.removesuffix(" <!channel>") for post in shift.posts("#chiefs")] == ["Older news", "Still waiting"]


async def test_edits_that_are_rate_limited_hold_up_no_post(shift):
    await sent(shift, request(shift))
    shift.slack.faults.add(Fault.RATE_LIMITED, "chat.update", times=None, retry_after=600)
    shift.send(edit(shift, "Approved"), shift.message("#chiefs", "line"))
    await shift.until(lambda: len(shift.posts("#chiefs")) == 2)


async def test_an_edit_with_no_original_posts_nothing(shift):
    await sent(shift, edit(shift, "Approved"))
    assert not shift.posts("#chiefs")


async def test_an_edit_of_a_deleted_message_is_posted_quietly_and_takes_later_edits(shift):
    await sent(shift, request(shift))
    shift.slack.workspace.channel("#chiefs").posts.clear()
    await sent(shift, edit(shift, "Asked again", buttons=APPROVE))
    [post] = shift.posts("#chiefs")
    assert post.text == "Asked again" and not post.pings
    await sent(shift, edit(shift, "Approved"))
    assert [post.text for post in shift.posts("#chiefs")] == ["Approved"]


async def test_an_edit_of_a_split_message_leaves_no_part_stale(shift):
    await sent(shift, replace(request(shift), text="A long list of moves.\n" * 250))
    await sent(shift, edit(shift, "Approved"))
    assert [(post.text, post.buttons) for post in shift.posts("#chiefs")] == [("Approved", {}), ("(See above.)", {})]


async def test_blocks_that_slack_refuses_give_way_to_plain_text(shift):
    shift.slack.faults.add("invalid_blocks", POST)
    await sent(shift, request(shift))
    [post] = shift.posts("#chiefs")
    assert not post.blocks and post.pings and post.text.startswith("Move Engine 22?")


async def test_an_edit_whose_blocks_are_refused_still_takes_the_buttons_away(shift):
    await sent(shift, request(shift))
    shift.slack.faults.add("invalid_blocks", "chat.update", to="#chiefs")
    await sent(shift, edit(shift, "Approved"))
    assert [(post.shown, post.buttons) for post in shift.posts("#chiefs")] == [("Approved", {})]


async def test_a_reply_goes_under_its_message_and_a_loud_one_shows_in_the_channel_too(shift):
    head = shift.message("#bulletin", "Brush fire", Topic.INCIDENT, ref="incident:1")
    quiet = shift.message("#bulletin", "Units added", Topic.INCIDENT, thread="incident:1")
    await sent(shift, head, quiet, replace(quiet, text="Mayday", loud=True))
    first, loud, later = shift.posts("#bulletin")
    assert (first.text, first.thread_ts) == ("Brush fire", None)
    assert (loud.thread_ts, loud.broadcast, loud.pings) == (first.ts, True, True)
    assert (later.thread_ts, later.broadcast) == (first.ts, False)


async def test_a_reply_with_no_thread_to_join_stands_by_itself(shift):
    await sent(shift, shift.message("#bulletin", "Under control", thread="incident:7"))
    assert [(post.text, post.thread_ts) for post in shift.posts("#bulletin")] == [("Under control", None)]
