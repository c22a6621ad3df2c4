import pytest

from storage.logbook import Query
from tests.bot.slack.shifts import decided, recommendation, status, told
from tests.doubles.slack import BOT_USER, Fault


async def test_a_mention_that_comes_as_two_events_and_is_retried_is_answered_once(shift):
    crew = shift.slack.member("crew2")
    as_message, as_mention = await crew.say("@watchdesk OOS E22 flat tire", "#station-2")
    assert status(shift, "Engine 22") == "out"
    await shift.slack.again(as_message)
    await shift.slack.again(as_mention)
    assert len(shift.store.logbook(Query(unit="Engine 22"))) == 1
    await shift.stop()
    [answer] = crew.user.private
    assert "Engine 22 out of service" in answer.text


async def test_a_direct_message_is_answered_where_it_was_written(shift):
    await shift.slack.member("crew2").say("`/oos Engine 22`")
    [answer] = await shift.until(lambda: shift.posts("@crew2"))
    assert "Undo" in answer.buttons
    assert status(shift, "Engine 22") == "out"


@pytest.mark.parametrize(("to", "text"), [("#chiefs", "Approved."), ("@bc1", "@watchdesk approve")])
async def test_a_reply_under_a_request_has_decided_it_by_the_acknowledgement(shift, to, text):
    post = await recommendation(shift, to)
    await shift.slack.member("bc1").say(text, thread=post)
    assert decided(shift) == ("approved", "bc1")


@pytest.mark.parametrize("text", ["go ahead", ":+1::skin-tone-3:"])
async def test_a_reply_that_sounds_like_a_decision_brings_a_private_button_that_makes_it(http, text):
    post, chief = await recommendation(http), http.slack.member("bc1")
    await http.slack.member("crew2").say(text, thread=post)
    await chief.say(text, thread=post)
    [offer] = await http.until(lambda: chief.user.private)
    assert decided(http) == ("pending", None)
    await chief.press(offer, "Approve")
    assert decided(http) == ("approved", "bc1") and not http.slack.member("crew2").user.private


async def test_talk_edits_and_bots_decide_nothing_and_get_no_answer(http):
    post, chief = await recommendation(http), http.slack.member("bc1")
    for text in ("who can approve", "approve?", "@watchdesk deny?"):
        await chief.say(text, thread=post)
    await chief.say("approve", "#chiefs")
    await http.slack.member("visitor").say("good luck", thread=post)
    reply = {"type": "message", "channel": post.channel, "thread_ts": post.ts, "user": chief.user.id, "text": "approve"}
    for number, unlike in enumerate(
        ({"subtype": "message_changed"}, {"edited": {"ts": "2.0"}}, {"bot_id": "B1"}, {"user": BOT_USER})
    ):
        await chief.event(reply | unlike | {"ts": f"1.{number}"})
    assert decided(http) == ("pending", None)
    await http.stop()
    assert not http.slack.called("chat.postEphemeral")


async def test_a_reply_with_no_authority_is_told_so_in_the_thread(http):
    post, crew = await recommendation(http), http.slack.member("crew2")
    await crew.say("approve", thread=post)
    assert (await told(http, crew, "Nothing was changed")).thread_ts == post.ts
    assert decided(http) == ("pending", None)


async def test_a_mention_under_a_request_may_be_any_command(http):
    await http.slack.member("bc1").say("@watchdesk oos Medic 15", thread=await recommendation(http))
    assert status(http, "Medic 15") == "out"


async def test_an_answer_that_cannot_be_shown_in_the_channel_comes_directly(http):
    http.slack.faults.add("unknown_method", "chat.postEphemeral", times=None)
    await http.slack.member("crew2").say("@watchdesk", "#station-2")
    [answer] = await http.until(lambda: http.posts("@crew2"))
    assert "/oos Engine 21" in answer.text


@pytest.mark.parametrize("traceable", [True, False])
async def test_a_decision_under_a_post_that_slack_never_confirmed_counts_or_is_refused_aloud(http, traceable):
    http.slack.faults.add(Fault.ACCEPT_THEN_HANG, "chat.postMessage", to="#chiefs")
    for method in ("conversations.history", *(() if traceable else ("conversations.replies",))):
        http.slack.faults.add(Fault.HANG, method, times=None)
    chief = http.slack.member("bc1")
    await http.slack.member("crew9").command("/oos Engine 91 pump 3h")
    post, *_ = await http.until(lambda: http.posts("#chiefs"))
    await chief.say("approve", thread=post)
    await told(http, chief, "Request 1 approved" if traceable else "cannot tell which request")
    assert decided(http) == (("approved", "bc1") if traceable else ("pending", None))


async def test_go_ahead_under_a_post_that_slack_has_yet_to_confirm_still_brings_its_button(http):
    http.slack.faults.add(Fault.ACCEPT_THEN_HANG, "chat.postMessage", to="#chiefs")
    http.slack.faults.add(Fault.HANG, "conversations.history", times=None)
    chief = http.slack.member("bc1")
    await chief.say("go ahead", thread=await recommendation(http))
    [offer] = await http.until(lambda: chief.user.private)
    assert "Approve" in offer.buttons


@pytest.mark.parametrize("channel", [None, "#station-9"])
async def test_a_report_that_slack_retries_late_does_not_undo_a_newer_one(http, channel):
    crew = http.slack.member("crew9")
    await crew.command("/oos Engine 91 pump failed again")
    await crew.say("@watchdesk ins Engine 91", channel, seconds_ago=300)
    [answer, *_] = await http.until(lambda: [p for p in crew.user.private + http.posts("@crew9") if "late" in p.text])
    assert status(http, "Engine 91") == "out"
    assert "Your message of 135" in answer.text and "out of service: pump failed" in answer.text


@pytest.mark.parametrize(
    ("repeated", "late", "stays"), [("/oos E22 pump failed", "ins E22", "out"), ("/ins E22", "oos E22", "available")]
)
async def test_a_late_report_does_not_undo_a_newer_one_that_only_repeated_the_board(http, repeated, late, stays):
    crew = http.slack.member("crew2")
    await crew.command(repeated)
    http.jump(minutes=10)
    await crew.command(repeated)
    await crew.say(late, seconds_ago=300)
    assert status(http, "Engine 22") == stays


async def test_late_reports_that_nothing_has_overtaken_count_in_the_order_written(http):
    crew = http.slack.member("crew2")
    for text, seconds_ago, then in (
        ("oos E22", 300, "out"),
        ("ins E22", 100, "available"),
        ("oos E22", 200, "available"),
    ):
        await crew.say(text, seconds_ago=seconds_ago)
        assert status(http, "Engine 22") == then


async def test_a_late_approval_does_not_decide_a_request_that_is_newer(http):
    await recommendation(http)
    await http.slack.member("bc1").say("approve", seconds_ago=300)
    await http.until(lambda: any("request 1 is newer" in post.text for post in http.posts("@bc1")))
    assert decided(http) == ("pending", None)


async def test_a_late_approval_does_not_decide_a_plan_that_has_changed_since(http):
    await recommendation(http)
    http.jump(seconds=60)
    await http.slack.member("crew2").command("/oos Engine 22 flat tire 3h")
    await http.until(lambda: 2 in http.store.board().requests)
    http.jump(seconds=60)
    await http.slack.member("bc1").say("approve", seconds_ago=90)
    await http.until(lambda: any("request 2 is newer" in post.text for post in http.posts("@bc1")))
    assert decided(http, 2) == ("pending", None)


async def test_a_late_fire_is_still_paged(http):
    await http.slack.member("crew2").command("/unit Engine 22 out-of-district 30m")
    await http.slack.member("bc1").say("incident working fire at 10 Main St", seconds_ago=300)
    await http.slack.member("bc1").say("incident add Engine 22", seconds_ago=290)
    await http.until(lambda: http.posts("#bulletin"))
    assert status(http, "Engine 22") == "committed"


@pytest.mark.parametrize(
    ("text", "outcome"), [("approve 👍", "approved"), ("approve 👎", "pending"), ("👎", "pending")]
)
async def test_an_emoji_that_arrives_as_its_name_means_what_the_picture_does(http, text, outcome):
    await http.slack.member("bc1").say(text, thread=await recommendation(http))
    assert decided(http)[0] == outcome


async def test_an_emoji_is_no_part_of_a_report(http):
    crew = http.slack.member("crew2")
    await crew.command("/oos Engine 22 👍")
    assert "+1" not in http.store.board().units["Engine 22"].reason and status(http, "Engine 22") == "out"
    await crew.command("/ins Engine 22 👍")
    assert status(http, "Engine 22") == "available"
