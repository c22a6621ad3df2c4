from dataclasses import replace
from types import SimpleNamespace

import pytest
from slack_sdk.web.async_client import AsyncWebClient

from bot.slack import directory as directory_module
from bot.slack.directory import Directory, LookupFailed
from storage.folder import load_template
from tests.doubles.slack import BOT_TOKEN, Fault, SlackDouble

HOWARD = load_template("howard")
BY_EMAIL = replace(HOWARD.people["bc1"], slack_id="", email="Chief@example.org")
DEPARTMENT = replace(HOWARD, people={**HOWARD.people, "bc1": BY_EMAIL})


@pytest.fixture
def slack():
    with SlackDouble(DEPARTMENT) as slack:
        yield slack


@pytest.fixture
async def directory(slack, monkeypatch):
    monkeypatch.setattr(directory_module, "PATIENCE", 10)
    monkeypatch.setattr(directory_module, "AFTER_FAILURE", 0)
    client = AsyncWebClient(BOT_TOKEN, slack.api_url, retry_handlers=[])
    directory = Directory(client, SimpleNamespace(department=DEPARTMENT))
    yield directory
    directory.close()


async def test_channels_are_found_past_empty_pages_and_listed_once(slack, directory):
    for number in range(220):
        last = slack.workspace.add_channel(f"#extra-{number}")
    assert await directory.channel_id(last.name, 10) == last.id
    pages = len(slack.calls)
    assert await directory.channel_id("#chiefs", 10) == slack.workspace.channel("#chiefs").id
    assert await directory.channel_id("#nowhere", 10) == "#nowhere"
    assert len(slack.calls) == pages


@pytest.mark.parametrize("fault", [Fault.HANG, Fault.SERVER_ERROR, Fault.RATE_LIMITED, "unknown_method"])
async def test_without_look_ups_it_gives_what_can_still_be_posted_to(slack, directory, fault):
    slack.faults.add(fault, times=None)
    assert await directory.conversation("#chiefs", 0.1) == "#chiefs"
    assert await directory.conversation("@bc2", 0.1) == HOWARD.people["bc2"].slack_id


async def test_a_roster_id_needs_no_call_to_slack(slack, directory):
    assert await directory.handle_of(HOWARD.people["bc2"].slack_id) == "bc2"
    assert await directory.user_id("bc2") == HOWARD.people["bc2"].slack_id
    assert slack.calls == []


@pytest.mark.parametrize("broken", ["users.list", "users.info"])
async def test_a_sender_is_matched_by_email_by_whichever_method_works(slack, directory, broken):
    slack.faults.add("unknown_method", broken, times=None)
    assert await directory.handle_of(slack.member("bc1").user.id) == "bc1"
    assert await directory.handle_of(slack.member("visitor").user.id) is None


@pytest.mark.parametrize("broken", ["users.list", "users.lookupByEmail"])
async def test_a_recipient_is_found_by_email_by_whichever_method_works(slack, directory, broken):
    slack.faults.add("unknown_method", broken, times=None)
    assert await directory.conversation("@bc1", 10) == slack.workspace.channel("@bc1").id


async def test_someone_whom_slack_lacks_has_no_conversation(slack, directory):
    slack.member("bc1").user.deleted = True
    assert await directory.conversation("@bc1") is None
    assert await directory.conversation("@nobody") is None


async def test_an_outage_makes_nobody_a_stranger(slack, directory):
    slack.faults.add(Fault.SERVER_ERROR, times=None)
    with pytest.raises(LookupFailed):
        await directory.handle_of(slack.member("bc1").user.id)
    slack.faults.clear()
    assert await directory.handle_of(slack.member("bc1").user.id) == "bc1"


async def test_people_learnt_at_the_start_are_known_through_an_outage(slack, directory):
    await directory.prepare()
    slack.faults.add(Fault.SERVER_ERROR, times=None)
    assert await directory.handle_of(slack.member("bc1").user.id) == "bc1"
