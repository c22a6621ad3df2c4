"""What leaves first, and what is merged."""

from dataclasses import replace

from bot.delivery.slack_line import POST
from policies.messages import Button, Topic
from tests.doubles.slack import Fault
from tests.serving import QUICK, serving


def lines(shift, to="#dispatch"):
    return [line for post in shift.posts(to) for line in post.text.splitlines() if line]


def routine(shift, count, to="#dispatch"):
    return [shift.message(to, f"line {number}") for number in range(count)]


def page(shift, to="#dispatch", text="Mayday", **more):
    return shift.message(to, text, Topic.PAGE, loud=True, **more)


def failures(shift, method=POST):
    return [call for call in shift.slack.called(method) if call.error]


async def test_a_few_lines_go_one_by_one_in_order(shift):
    shift.send(*routine(shift, 3))
    await shift.delivered()
    assert [post.text for post in shift.posts("#dispatch")] == ["line 0", "line 1", "line 2"]


async def test_a_backlog_is_merged_into_few_messages_in_order(shift):
    shift.send(*routine(shift, 300))
    await shift.delivered()
    assert lines(shift) == [f"line {number}" for number in range(300)]
    assert len(shift.posts("#dispatch")) == 6


async def test_a_message_with_a_ref_or_buttons_is_never_merged_and_keeps_its_place(shift):
    named = shift.message("#dispatch", "named", ref="notice:1")
    asking = shift.message("#dispatch", "asking", buttons=(Button("Back in service", "/ins Engine 91"),))
    shift.send(*routine(shift, 5), named, *routine(shift, 5), asking, *routine(shift, 5))
    await shift.delivered()
    five = "\n".join(f"line {number}" for number in range(5))
    assert [post.text for post in shift.posts("#dispatch")] == [five, "named", five, "asking", five]


async def test_a_page_overtakes_the_backlog_of_its_own_channel(shift):
    shift.send(*routine(shift, 200), page(shift))
    await shift.delivered()
    first, *rest = shift.posts("#dispatch")
    assert first.text.startswith("Mayday") and first.pings
    assert rest and not any(post.pings for post in rest)


async def test_a_page_overtakes_a_backlog_of_requests(shift):
    asked = [shift.message("#chiefs", f"request {n}", Topic.APPROVAL, ref=f"request:{n}") for n in range(8)]
    shift.send(*asked, page(shift, "#chiefs"))
    await shift.delivered()
    assert lines(shift, "#chiefs") == ["Mayday <!channel>", *(f"request {n}" for n in range(8))]


async def test_a_page_leaves_while_other_channels_are_limited_hung_and_down(shift):
    shift.slack.faults.add(Fault.RATE_LIMITED, POST, to="#dispatch", times=None, retry_after=600)
    shift.slack.faults.add(Fault.HANG, POST, to="#chiefs", times=None)
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, to="#station-1", times=None)
    shift.send(*(page(shift, to) for to in ("#dispatch", "#chiefs", "#station-1")))
    await shift.until(lambda: len(failures(shift)) >= 3)
    shift.send(page(shift, "#bulletin"))
    await shift.until(lambda: shift.posts("#bulletin"), seconds=QUICK.answer / 2)


async def test_a_page_does_not_wait_for_what_hangs_in_its_own_channel(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, answer=600, overtake=0.05)) as shift:
        shift.slack.faults.add(Fault.HANG, POST, times=2)
        shift.send(*routine(shift, 1))
        await shift.until(lambda: len(failures(shift)) == 1)
        shift.send(page(shift, text="first"), page(shift, text="second"))
        await shift.until(lambda: lines(shift) == ["second <!channel>"])


async def test_retry_after_is_obeyed_by_every_message_to_that_channel(shift):
    shift.slack.faults.add(Fault.RATE_LIMITED, POST, to="#dispatch", retry_after=600)
    shift.send(*routine(shift, 1))
    await shift.until(lambda: failures(shift))
    shift.send(page(shift), *(page(shift, "#chiefs") for _ in range(5)))
    await shift.until(lambda: len(shift.posts("#chiefs")) == 5)
    assert not shift.posts("#dispatch")


async def test_after_retry_after_the_page_goes_before_the_line_that_was_refused(shift):
    shift.slack.faults.add(Fault.RATE_LIMITED, POST, to="#dispatch")
    shift.send(*routine(shift, 1))
    await shift.until(lambda: failures(shift))
    shift.send(page(shift))
    await shift.delivered()
    assert lines(shift) == ["Mayday <!channel>", "line 0"]


async def test_routine_lines_keep_to_slacks_rate(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, post_gap=600)) as shift:
        shift.send(*(shift.message("#chiefs", f"notice {n}", ref=f"notice:{n}") for n in range(10)))
        await shift.until(lambda: len(shift.posts("#chiefs")) == 3)
        shift.send(page(shift, "#chiefs"))
        await shift.until(lambda: "Mayday <!channel>" in lines(shift, "#chiefs"))
        assert len(shift.posts("#chiefs")) == 4


async def test_lines_are_merged_rather_than_left_to_wait_their_turn(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, post_gap=600)) as shift:
        for _ in range(2):
            shift.send(*routine(shift, 2))
            await shift.delivered()
        assert [post.text for post in shift.posts("#dispatch")] == ["line 0", "line 1", "line 0\nline 1"]


async def test_order_is_kept_through_an_outage(shift):
    shift.slack.faults.add(Fault.SERVER_ERROR, times=5)
    shift.send(*routine(shift, 3))
    await shift.delivered()
    assert lines(shift) == ["line 0", "line 1", "line 2"]


async def test_after_a_long_outage_the_page_still_goes_first(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, tick=0.1, longest_retry=0.1)) as shift:
        shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=5 + 2 * 3)  # from the sixth on, each try brings a trial
        shift.send(*routine(shift, 5), page(shift))
        await shift.delivered()
        assert lines(shift) == ["Mayday <!channel>", *(f"line {number}" for number in range(5))]


async def test_a_message_that_comes_late_says_when_it_is_from(shift):
    one, backlog = page(shift, "#bulletin", "Working fire"), routine(shift, 4)
    shift.jump(minutes=10)
    shift.send(one, *backlog)
    await shift.delivered()
    assert lines(shift, "#bulletin") == ["Working fire", "Delayed: this is from 1400. <!channel>"]
    assert lines(shift) == [f"1400 line {number}" for number in range(4)]
