"""Lost answers, restarts and poisoned messages: at least once, and exactly once when Slack answers the look-up."""

import asyncio
import random
from dataclasses import replace

import pytest

from bot.delivery import posting
from bot.delivery.slack_line import POST
from policies.messages import Topic
from storage.store import NotRecorded, Store
from tests.doubles.slack import Fault, Rejected, methods
from tests.serving import QUICK, serving

LONG = "\n".join(f"Engine {number} is out of service for a long list of reasons" for number in range(200))


def texts(shift, to="#dispatch"):
    return [post.text for post in shift.posts(to)]


def lines(shift, to="#dispatch"):
    return [line for text in texts(shift, to) for line in text.splitlines()]


@pytest.mark.parametrize("to", ["#dispatch", "@bc1"])
async def test_a_message_whose_answer_was_lost_is_not_sent_again(shift, to):
    shift.slack.faults.add(Fault.ACCEPT_THEN_DROP, POST)
    shift.send(shift.message(to, "request", ref="request:1"))
    await shift.delivered()
    [post] = shift.posts(to)
    assert shift.store.outbox.ref_at(post.channel, post.ts) == "request:1"


@pytest.mark.parametrize("fault", [Fault.DROP, Fault.SERVER_ERROR, "internal_error"])
async def test_a_message_that_did_not_arrive_is_sent_again(shift, fault):
    shift.slack.faults.add(fault, POST)
    shift.send(shift.message("#dispatch", "line"))
    await shift.delivered()
    assert texts(shift) == ["line"]


async def test_a_hung_request_is_given_up_and_tried_again(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, answer=0.5)) as shift:
        shift.slack.faults.add(Fault.HANG, POST)
        shift.send(shift.message("#dispatch", "line"))
        await shift.delivered()
        assert texts(shift) == ["line"]


async def test_a_new_leader_gives_the_last_ones_post_a_moment_to_show_before_it_looks(shift):
    shift.slack.faults.add(Fault.ACCEPT_THEN_HANG, POST, to="#bulletin")
    shift.send(shift.message("#bulletin", "fire", Topic.PAGE, loud=True))
    await shift.until(lambda: shift.posts("#bulletin"))
    await shift.stop()
    stored = shift.slack.workspace.channel("#bulletin").posts
    shift.pace, slow = replace(QUICK, settle=1), stored.pop()
    with Store.open(shift.url) as last_leader:
        assert last_leader.lead()
        await shift.start()
        assert not (await shift.health())["delivering"]
    asyncio.get_running_loop().call_later(0.3, stored.append, slow)
    await shift.delivered()
    assert shift.posts("#bulletin") == [slow] and stored == [slow]


@pytest.mark.parametrize("fault", [Fault.SERVER_ERROR, "missing_scope", "unknown_method"])
async def test_when_the_look_up_fails_twice_beats_never(shift, fault):
    shift.slack.faults.add(Fault.ACCEPT_THEN_DROP, POST)
    shift.slack.faults.add(fault, "conversations.history", times=None)
    shift.send(shift.message("#dispatch", "line"))
    await shift.delivered()
    assert texts(shift) == ["line", "line"]


async def test_a_routine_line_asks_again_before_it_risks_coming_twice(shift):
    shift.slack.faults.add(Fault.ACCEPT_THEN_DROP, POST)
    shift.slack.faults.add(Fault.SERVER_ERROR, "conversations.history", times=2)
    shift.send(shift.message("#dispatch", "line"))
    await shift.delivered()
    assert texts(shift) == ["line"]


async def test_a_reply_is_looked_for_in_its_thread(shift):
    shift.send(shift.message("#bulletin", "fire", ref="incident:1"))
    await shift.delivered()
    shift.slack.faults.add(Fault.ACCEPT_THEN_DROP, POST)
    shift.send(shift.message("#bulletin", "second alarm", thread="incident:1"))
    await shift.delivered()
    assert texts(shift, "#bulletin") == ["fire", "second alarm"]


async def test_the_look_up_reads_past_a_page_of_talk(shift):
    shift.slack.faults.add(Fault.ACCEPT_THEN_HANG, POST)
    shift.send(shift.message("#dispatch", "line"))
    [post] = await shift.until(lambda: shift.posts("#dispatch"))
    workspace = shift.slack.workspace
    talk = [replace(post, ts=workspace.new_ts(), user="U0DISPATCH", metadata=None) for _ in range(150)]
    workspace.channel("#dispatch").posts += talk
    shift.slack.faults.clear()
    await shift.delivered()
    assert texts(shift) == ["line"]


async def test_merged_lines_are_found_after_a_restart_and_newer_ones_still_go(shift):
    shift.slack.faults.add(Fault.ACCEPT_THEN_HANG, POST)
    shift.send(*(shift.message("#dispatch", f"line {number}") for number in range(10)))
    await shift.until(lambda: shift.posts("#dispatch"))
    shift.send(shift.message("#dispatch", "line 10"))
    await shift.restart()
    await shift.delivered()
    assert lines(shift) == [f"line {number}" for number in range(11)]


async def test_a_split_message_goes_on_from_the_part_that_slack_has(shift):
    shift.slack.faults.add(Fault.ACCEPT_THEN_HANG, POST)
    shift.send(shift.message("#bulletin", LONG, Topic.DIGEST))
    await shift.until(lambda: shift.posts("#bulletin"))
    await shift.restart()
    await shift.delivered()
    assert len(texts(shift, "#bulletin")) == 3
    assert "\n".join(texts(shift, "#bulletin")) == LONG


async def test_the_same_id_from_a_replaced_database_is_not_taken_for_this_message(shift, tmp_path):
    shift.send(shift.message("#dispatch", "from the old database"))
    await shift.delivered()
    shift.url = f"sqlite:///{tmp_path}/new.db"
    await shift.restart()
    shift.jump(seconds=30)
    shift.slack.faults.add(Fault.DROP, POST)
    shift.send(shift.message("#dispatch", "from the new one"))
    await shift.delivered()
    assert texts(shift) == ["from the old database", "from the new one"]


async def test_every_line_arrives_once_through_a_storm_of_faults(shift):
    for fault in (Fault.SERVER_ERROR, Fault.DROP, Fault.ACCEPT_THEN_DROP):
        shift.slack.faults.add(fault, POST, times=None, chance=0.15)
    chance, sent = random.Random(1), {"#dispatch": [], "#chiefs": [], "@bc1": []}
    for number in range(120):
        to, ref = chance.choice(list(sent)), f"notice:{number}" if chance.random() < 0.3 else None
        sent[to].append(f"line {number}")
        shift.send(shift.message(to, f"line {number}", ref=ref))
    await shift.delivered()
    assert {to: lines(shift, to) for to in sent} == sent


async def test_a_message_on_which_slack_always_breaks_stops_no_other(shift, monkeypatch):
    post, scope = methods.METHODS[POST]

    def choke(slack, args):
        if "poison" in args["text"]:
            raise Rejected("internal_error")
        return post(slack, args)

    monkeypatch.setitem(methods.METHODS, POST, (choke, scope))
    shift.send(*(shift.message("#dispatch", text) for text in ("a", "poison", "b", "c", "d")))
    await shift.until(lambda: sorted(lines(shift)) == ["a", "b", "c", "d"])
    await shift.until(lambda: [parcel.message.text for parcel in shift.store.outbox.waiting()] == ["poison"])
    shift.jump(hours=25)
    await shift.delivered()


async def test_a_message_that_cannot_be_rendered_stops_no_other(shift, monkeypatch):
    render = posting.render_parts
    monkeypatch.setattr(posting, "render_parts", lambda message: 1 / 0 if "poison" in message.text else render(message))
    shift.send(*(shift.message("#chiefs", text, Topic.PAGE) for text in ("poison", "next")))
    await shift.until(lambda: texts(shift, "#chiefs") == ["next"])
    shift.send(shift.message("#dispatch", "poison", Topic.PAGE), shift.message("#dispatch", "routine"))
    await shift.until(lambda: texts(shift) == ["routine"])


async def test_a_page_leaves_though_the_database_takes_no_more_writes(shift, monkeypatch):
    def full(marks):
        raise NotRecorded("database or disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(shift.store.outbox, "record", full)
        shift.send(shift.message("#dispatch", "line"), shift.message("#bulletin", "fire", Topic.PAGE))
        await shift.until(lambda: shift.posts("#bulletin"))
        assert not shift.posts("#dispatch")
    await shift.delivered()
    assert (texts(shift), texts(shift, "#bulletin")) == (["line"], ["fire"])


async def test_only_the_instance_that_leads_delivers(shift):
    standby = type(shift)(shift.folder, shift.slack, clock=shift.clock)
    await standby.start()
    try:
        standby.send(standby.message("#dispatch", "first"))
        await standby.delivered()
        assert [(await each.health())["delivering"] for each in (shift, standby)] == [True, False]
        await shift.stop()
        standby.send(standby.message("#dispatch", "second"))
        await standby.delivered()
        assert texts(standby) == ["first", "second"]
        assert len(standby.boards()) == 1
    finally:
        await standby.stop()
