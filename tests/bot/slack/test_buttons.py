import pytest

from policies.messages import Button
from tests.bot.slack.shifts import decided, recommendation, status, told
from tests.doubles.slack import Fault
from tests.doubles.slack.limits import options


def choices(member, name):
    [block] = [block for block in member.user.modal.blocks if block.get("block_id") == name]
    return [option["value"] for option in options(block["element"])]


async def test_a_button_decides_with_the_pressers_authority_and_a_late_press_hears_who_did(shift):
    post = await recommendation(shift)
    buttons, crew, late = post.buttons, shift.slack.member("crew2"), shift.slack.member("bc2")
    await crew.press(post, "Approve")
    await told(shift, crew, "battalion chief")
    assert (decided(shift), post.edits) == (("pending", None), 0)
    await shift.slack.member("bc1").press(post, "Approve")
    assert decided(shift) == ("approved", "bc1")
    await late.press(post, buttons["Deny"])
    await told(shift, late, "Battalion 1")
    await late.press(post, buttons["Modify"])
    await shift.until(lambda: len(late.user.private) == 2)
    assert (decided(shift), late.user.modal) == (("approved", "bc1"), None)


async def test_which_one_is_settled_by_a_tap_and_undone_by_another(http):
    crew = http.slack.member("crew2")
    await crew.command("/oos Engine 2 pump & valve 20m")
    [question] = crew.user.private
    await crew.press(question, "Engine 22")
    assert http.store.board().units["Engine 22"].reason == "pump & valve"
    await http.until(lambda: "Undo" in question.buttons)
    await crew.press(question, "Undo")
    assert status(http, "Engine 22") == "available"


async def test_bare_oos_opens_a_form_whose_errors_stand_beside_their_field(shift):
    crew = shift.slack.member("crew9")
    assert (await crew.command("/oos")).body == {}
    assert choices(crew, "unit")[0] == "Engine 91"
    refused = await crew.submit(unit="Medic 95", stand_in="Medic 95")
    assert list(refused.body["errors"]) == ["stand_in"]
    refused = await crew.submit(unit="Medic 95", stand_in="Engine 22")
    assert "only one of them is an ambulance" in refused.body["errors"]["stand_in"]
    assert status(shift, "Medic 95") == "available"
    await crew.submit(unit="Medic 95", reason="brakes", time="2h", stand_in="Ambulance 16")
    assert shift.store.board().units["Ambulance 16"].runs_as == "Medic 95"
    await told(shift, crew, "brakes, until 1600")


async def test_modify_offers_only_units_that_could_go_and_approves_the_one_chosen(shift):
    await shift.slack.member("crew1").command("/unit E12 committed 10m")
    post, chief = await recommendation(shift), shift.slack.member("bc1")
    await chief.press(post, "Modify")
    offered = choices(chief, "unit")
    assert "Engine 62" in offered
    assert not {"Engine 91", "Engine 12", "Medic 15"} & set(offered)
    await chief.submit(unit="Engine 62")
    assert decided(shift) == ("approved", "bc1")
    assert [(t.move.unit, t.move.to) for t in shift.store.board().transfers.values()] == [("Engine 62", "9")]


async def test_a_form_meets_the_authority_check_when_it_is_sent(http):
    post, chief, crew = await recommendation(http), http.slack.member("bc1"), http.slack.member("crew2")
    await crew.press(post, "Modify")
    assert crew.user.modal is None
    await chief.press(post, "Modify")
    await chief.command("/duty off")
    assert "off duty" in (await chief.submit(unit="Engine 62")).body["errors"]["unit"]
    assert decided(http) == ("pending", None)


async def test_a_form_that_slack_will_not_open_gives_way_to_words(http):
    post, chief = await recommendation(http), http.slack.member("bc1")
    http.slack.faults.add(Fault.SERVER_ERROR, "views.open", times=None)
    await chief.press(post, "Modify")
    await told(http, chief, "/bc modify 1")


async def test_home_puts_a_unit_out_and_back_and_is_redrawn_each_time(shift):
    crew = shift.slack.member("crew9")
    before = await crew.open_home()
    await crew.press(before, "Out")
    await crew.submit(reason="pump")
    await shift.until(lambda: "Engine 91 out of service: pump" in crew.user.home.shown)
    await crew.press(before, "Out")
    await shift.until(lambda: "Nothing was changed" in crew.user.home.shown)
    assert crew.user.modal is None
    await crew.press(crew.user.home, "In")
    assert status(shift, "Engine 91") == "available"
    await shift.until(lambda: "Engine 91 out" not in crew.user.home.shown)


async def test_a_chief_decides_from_home_and_hears_back_even_if_it_cannot_be_redrawn(http):
    chief = http.slack.member("oncall")
    await chief.open_home()
    await recommendation(http)
    await chief.press(chief.user.home, "Refresh")
    await http.until(lambda: "Approve" in chief.user.home.buttons)
    http.slack.faults.add(Fault.SERVER_ERROR, "views.publish", times=None)
    await chief.press(chief.user.home, "Approve")
    assert decided(http) == ("approved", "oncall")
    await http.until(lambda: http.posts("@oncall"))


@pytest.mark.parametrize("in_thread", [True, False])
async def test_a_press_in_a_thread_is_answered_there_or_failing_that_in_the_channel(http, in_thread):
    request, crew = await recommendation(http), http.slack.member("crew2")
    http.send(http.message("#chiefs", "Still open", thread="request:1", buttons=(Button("Yes", "/bc approve 1"),)))
    [reply] = await http.until(lambda: [post for post in http.posts("#chiefs") if "Yes" in post.buttons])
    http.slack.faults.add("user_not_in_channel", "chat.postEphemeral", times=0 if in_thread else None)
    await crew.press(reply, "Yes")
    assert (await told(http, crew, "battalion chief")).thread_ts == (request.ts if in_thread else None)
