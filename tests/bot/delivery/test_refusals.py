"""However Slack refuses, and whether or not we know the code, somebody gets to see it."""

from dataclasses import replace

import pytest

from bot.delivery.slack_line import POST
from policies.messages import Button, Topic
from tests.doubles.slack import Fault
from tests.serving import QUICK, department_folder, serving

UNKNOWN = "brand_new_error"


def page(shift, to="#station-2", text="Working fire at 10 Main St"):
    return shift.message(to, text, Topic.PAGE, loud=True, buttons=(Button("Coming", "/page yes"),), ref="page:1")


def told(shift, words):
    return [line for post in shift.posts("#dispatch") for line in post.text.splitlines() if words in line]


async def health_with(shift, code):
    return await shift.until_health(lambda health: code in str(health["warnings"] + health["problems"]))


@pytest.mark.parametrize(
    "code", ["accesslimited", "org_login_required", "team_added_to_org", "message_limit_exceeded", UNKNOWN]
)
async def test_when_every_post_is_refused_healthz_has_the_code_then_fails_and_the_page_follows_the_cure(tmp_path, code):
    async with serving(tmp_path, pace=replace(QUICK, recheck=600)) as shift:
        shift.slack.faults.add(code, POST, times=None)
        shift.send(page(shift))
        await health_with(shift, code)
        shift.jump(minutes=3)
        health = await shift.until_health(lambda health: health["code"] == 503)
        assert code in health["problems"][0]
        shift.slack.faults.clear()
        await shift.until(lambda: any(post.pings for c in shift.slack.workspace.channels.values() for post in c.posts))
        await shift.until_health(lambda health: health["code"] == 200)


async def test_a_quiet_night_is_no_failure(shift):
    await shift.later(hours=1)
    assert (await shift.health())["status"] == "ok"


@pytest.mark.parametrize("code", ["ekm_access_denied", "restricted_action_thread_only_channel", UNKNOWN])
async def test_one_channel_that_refuses_is_reported_with_the_code_until_it_takes_a_post(shift, code):
    to = "#station-2"
    shift.slack.faults.add(code, POST, to=to, times=None)
    shift.send(page(shift, to), page(shift, to, "Second alarm"))
    await shift.until(lambda: len(told(shift, f"Not delivered to {to}")) == 2)
    await shift.delivered()
    assert (await health_with(shift, code))["warnings"] == told(shift, code)
    assert to in told(shift, code)[0]
    shift.slack.faults.clear()
    shift.send(page(shift, to))
    await shift.until_health(lambda health: health["status"] == "ok")


async def test_one_channel_that_keeps_failing_while_others_work_is_reported(shift):
    shift.slack.faults.add(Fault.SERVER_ERROR, POST, to="#station-2", times=None)
    shift.send(page(shift))
    await health_with(shift, "server_error")
    shift.jump(seconds=70)
    shift.send(shift.message("#dispatch", "A line"))
    [line] = await shift.until(lambda: told(shift, "server_error"))
    assert "#station-2" in line and line in (await shift.health())["warnings"]


async def test_an_unknown_code_that_costs_a_message_its_buttons_is_reported_for_an_hour(shift):
    shift.slack.faults.add(UNKNOWN, POST)
    shift.send(page(shift))
    await shift.until(lambda: told(shift, UNKNOWN))
    assert not shift.posts("#station-2")[0].buttons
    await health_with(shift, UNKNOWN)
    shift.jump(minutes=61)
    await shift.until_health(lambda health: health["status"] == "ok")


@pytest.mark.parametrize("method", ["conversations.open", "views.open"])
async def test_an_unknown_code_from_any_other_call_is_reported_once(shift, method):
    shift.slack.faults.add(UNKNOWN, method, times=None)
    for _ in range(2):
        shift.send(page(shift, "@bc1"))
        await shift.slack.member("officer1").command("/oos")
    await health_with(shift, UNKNOWN)
    await shift.delivered()
    [line] = told(shift, UNKNOWN)
    assert method in line and len(shift.posts("@bc1")) == 2


async def test_a_page_to_an_account_that_has_been_deactivated_goes_to_dispatch(shift):
    await shift.slack.member("dispatch").command("/page @mdo call the desk now")
    await shift.until(lambda: shift.posts("@mdo"))
    shift.slack.member("mdo").user.deleted = True
    await shift.slack.member("dispatch").command("/page @mdo call the desk again")
    await shift.until(lambda: told(shift, "Not delivered to Medical duty officer"))
    await health_with(shift, "cannot reach Medical duty officer")
    shift.slack.member("mdo").user.deleted = False
    await shift.slack.member("dispatch").command("/page @mdo welcome back")
    await shift.until_health(lambda health: health["status"] == "ok")


@pytest.mark.parametrize("fault", [Fault.RATE_LIMITED, Fault.HANG])
async def test_a_page_to_sixty_waits_for_no_look_up_and_still_finds_who_has_been_deactivated(tmp_path, fault):
    folder, team = department_folder(tmp_path), [f"tech{number}" for number in range(60)]
    with (folder / "people.csv").open("a", encoding="utf-8") as people:
        people.writelines(f"{handle},{handle},U9{handle.upper()},crew,9,,on,\n" for handle in team)
    async with serving(tmp_path, folder=folder) as shift:
        shift.send(*(page(shift, f"@{handle}") for handle in team))
        await shift.delivered()
        shift.slack.member("tech59").user.deleted = True
        for method in ("conversations.open", "users.info"):
            shift.slack.faults.add(fault, method, times=None, retry_after=60)
        opened = len(shift.slack.called("conversations.open"))
        shift.send(*(page(shift, f"@{handle}", "Second alarm") for handle in team))
        await shift.delivered()
        assert len(shift.slack.called("conversations.open")) == opened
        assert all(len(shift.posts(f"@{handle}")) == 2 for handle in team[:-1])
        assert told(shift, "Not delivered") == ["Not delivered to tech59: Second alarm"]


async def test_pages_and_the_board_follow_a_name_that_has_passed_to_another_channel(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, relist=0.05)) as shift:
        for name in ("#station-2", "#dispatch"):
            shift.slack.workspace.add_channel("#new")
            shift.slack.workspace.rename(name, f"{name}-old")
            shift.slack.workspace.rename("#new", name)
        lists = len(shift.slack.called("conversations.list"))
        await shift.until(lambda: len(shift.slack.called("conversations.list")) > lists + 4)
        shift.send(page(shift))
        await shift.slack.member("officer1").command("/oos Engine 11 flat tire 20m")
        await shift.until(lambda: shift.posts("#station-2") and shift.boards())
        assert not shift.posts("#station-2-old")


async def test_an_edit_that_fails_inside_slack_is_tried_again(shift):
    shift.send(page(shift))
    await shift.delivered()
    shift.slack.faults.add("update_failed", "chat.update", to="#station-2", times=3)
    shift.send(shift.message("#station-2", "Under control", ref="page:1", edit=True))
    await shift.delivered()
    assert [post.text for post in shift.posts("#station-2")] == ["Under control"]
