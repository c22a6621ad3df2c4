import csv
import threading
import time
from urllib.parse import urlencode

import pytest

from bot.slack import reception
from storage.logbook import Query
from tests.bot.slack.shifts import status, told
from tests.doubles.slack import Fault, signed
from tests.serving import department_folder, serving


def by_email(folder, handle):
    with (folder / "people.csv").open(encoding="utf-8", newline="") as file:
        rows = [row | {"email": ""} for row in csv.DictReader(file)]
    next(row for row in rows if row["handle"] == handle).update(slack_id="", email=f"{handle}@example.org")
    with (folder / "people.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return folder


async def test_a_command_is_read_back_in_its_acknowledgement_and_a_repeat_changes_nothing(shift):
    crew = shift.slack.member("crew2")
    first = await crew.command("/oos E22 flat tire 30m")
    assert status(shift, "Engine 22") == "out"
    assert "Engine 22 out of service: flat tire, until 1430" in first.text
    assert first.body["response_type"] == "ephemeral"
    await crew.command("/watchdesk ins E22")
    assert (await shift.slack.again(first)).body == first.body
    assert status(shift, "Engine 22") == "available"


async def test_a_stranger_with_a_members_name_is_told_whom_to_ask(shift):
    stranger = shift.slack.member("visitor")
    stranger.user.name = "bc1"
    assert "dispatch" in (await stranger.command("/oos E22")).text
    assert "Engine" not in (await stranger.open_home()).shown
    assert status(shift, "Engine 22") == "available"


async def test_a_reason_is_kept_as_typed_and_pings_nobody(http):
    ack = await http.slack.member("crew2").command("/oos E22 @channel <!channel> R&amp;D *now*")
    [post] = await http.until(lambda: http.posts("#dispatch"))
    assert http.store.board().units["Engine 22"].reason == "@channel <!channel> R&amp;D *now*"
    assert not ack.pings
    assert not post.pings


async def test_a_person_named_in_a_command_is_found_by_slack_id(http):
    http.slack.workspace.users["pat"] = http.slack.workspace.users["bc2"]
    await http.slack.member("bc1").command("/page @pat call the station")
    await http.until(lambda: any("call the station" in post.text for post in http.posts("@bc2")))


async def test_a_command_of_over_4000_characters_is_refused(http):
    assert "4,000" in (await http.slack.member("crew2").command("/oos E22 " + "<&" * 2001)).text
    assert status(http, "Engine 22") == "available"


async def test_commands_go_by_the_departments_own_names(tmp_path):
    async with serving(tmp_path, policy='[words.commands]\noos = "down"\nwatchdesk = "desk"') as shift:
        await shift.slack.member("crew2").command("/down E22")
        await shift.slack.member("crew1").command("/desk oos E12")
        assert status(shift, "Engine 22") == status(shift, "Engine 12") == "out"


async def test_only_a_fresh_and_true_signature_is_taken(http, caplog):
    body = urlencode({"command": "/oos", "text": "E22", "user_id": "U0BC1XXXXX", "trigger_id": "1"})

    async def post(data, headers):
        async with http.http.post("/slack/events", data=data, headers=headers) as response:
            return response.status

    assert await post(body, {}) == 401
    assert await post(body, signed(body, secret="another")) == 401
    assert await post(body, signed(body, at=time.time() - 360)) == 401
    assert await post(body.replace("E22", "E21"), signed(body)) == 401
    for broken in (b"{", b"\xff\xfe", b"payload=7", b'{"user": 7, "authorizations": 7}'):
        assert await post(broken, {}) in (400, 401)
    assert http.store.logbook(Query(unit="Engine 22")) == []
    assert not any(record.exc_info for record in caplog.records)
    assert await post(body, signed(body)) == 200
    assert status(http, "Engine 22") == "out"


async def test_slack_can_verify_the_address_and_send_events_that_we_do_not_use(http):
    verified = await http.slack.deliver("events_api", {"type": "url_verification", "challenge": "abc"})
    assert verified.body == {"challenge": "abc"}
    assert (await http.slack.member("bc1").event({"type": "reaction_added"})).status == 200


async def test_it_starts_and_takes_commands_while_the_web_api_is_down(tmp_path, monkeypatch):
    monkeypatch.setenv("SLACK_CLIENT_ID", "left-over")  # these two would switch Bolt to OAuth
    monkeypatch.setenv("SLACK_CLIENT_SECRET", "left-over")
    monkeypatch.setenv("HOME", str(tmp_path))
    folder = by_email(department_folder(tmp_path), "crew1")
    async with serving(tmp_path, folder=folder, before=lambda s: s.faults.add(Fault.SERVER_ERROR, times=None)) as shift:
        assert "out of service" in (await shift.slack.member("crew2").command("/oos E22")).text
        assert "/oos Engine 21" in (await shift.slack.member("crew2").command("/oos")).text
        assert "by radio" in (await shift.slack.member("crew1").command("/oos E12")).text
        assert status(shift, "Engine 12") == "available"
        shift.slack.faults.clear()
        await shift.slack.member("crew1").command("/oos E12")
        assert shift.store.board().units["Engine 12"].changed_by == "crew1"


@pytest.mark.parametrize("broken", [None, "response_url"])
async def test_a_slow_commit_is_not_called_recorded_and_its_read_back_follows(http, monkeypatch, broken):
    release, handle = threading.Event(), http.desk.handle
    monkeypatch.setattr(reception, "ANSWER_SECONDS", 0.01)
    monkeypatch.setattr(http.desk, "handle", lambda received: release.wait(10) and handle(received))
    if broken:
        http.slack.faults.add(Fault.SERVER_ERROR, broken, times=None)
    crew = http.slack.member("crew2")
    assert (await crew.command("/oos E22")).text.startswith("Not recorded yet")
    release.set()
    await told(http, crew, "Engine 22 out of service")


async def test_a_board_too_long_for_one_answer_arrives_whole(tmp_path):
    folder = department_folder(tmp_path)
    with (folder / "units.csv").open("a", encoding="utf-8") as units:
        units.writelines(f"Utility Vehicle {number},utility,1,no,,,\n" for number in range(1000, 1900))
    async with serving(tmp_path, folder=folder) as shift:
        crew = shift.slack.member("crew1")
        assert "Station 11" not in (await crew.command("/board")).text
        await told(shift, crew, "Station 11")
        assert sum(post.text.count("Utility") for post in crew.user.private) == 900
