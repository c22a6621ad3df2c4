import asyncio
import json
import re
from datetime import timedelta

import pytest
from aiohttp.test_utils import TestClient, TestServer

from bot.wallboard import events
from commands.state import state
from storage.folder import load_template
from storage.store import NotRecorded
from tests.bot.wallboard.firehouse import BOARD, KEY, Firehouse
from tests.serving import BOARD_TOKEN, serving
from tests.shift_work import shift_folder

GUARDED = ("/board", "/board/events", "/api/state")


@pytest.fixture
def house():
    return Firehouse(load_template("howard"))


@pytest.fixture
async def client(house):
    async with TestClient(TestServer(house.app())) as client:
        yield client


async def next_frame(stream):
    async with asyncio.timeout(20):
        return json.loads((await stream.content.readuntil(b"\n\n")).removeprefix(b"data: "))


@pytest.mark.parametrize("token", [None, ""])
async def test_with_no_token_set_nothing_exists(house, token):
    async with TestClient(TestServer(house.app(token))) as client:
        for path in (*GUARDED, "/board/assets/board.js"):
            assert (await client.get(path, params={"key": ""})).status == 404


async def test_a_missing_or_wrong_key_gets_401_and_the_fix(client):
    attempts = (
        {},
        {"params": {"key": KEY[:-1]}},
        {"params": {"key": "clé"}},
        {"headers": {"Authorization": "Bearer wrong"}},
        {"headers": {"Authorization": f"Basic {KEY}"}},
    )
    for path in GUARDED:
        for attempt in attempts:
            response = await client.get(path, **attempt)
            assert response.status == 401
            assert "WATCHDESK_BOARD_TOKEN" in await response.text()


async def test_the_key_works_encoded_pasted_or_as_a_bearer_token(client):
    for path in GUARDED:
        assert (await client.get(path, params={"key": KEY})).status == 200
        assert (await client.get(f"{path}?key={KEY}")).status == 200
        assert (await client.get(path, headers={"Authorization": f"bearer {KEY}"})).status == 200


async def test_every_route_is_read_only(house):
    assert {route.method for route in house.app().router.routes()} == {"GET", "HEAD"}


async def test_the_api_gives_the_same_state_as_a_drill(client, house):
    house.say("officer9", "/oos Engine 91 pump failure 3h")
    given = await (await client.get("/api/state", params={"key": KEY})).json()
    assert given == state(house.sandbox.desk.view())
    assert given["uncovered"]["engine"] == ["9"]


async def test_the_page_loads_only_its_own_files_and_never_repeats_its_key(client):
    response = await client.get(BOARD)
    html, policy = await response.text(), response.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    assert response.headers["Referrer-Policy"] == "no-referrer"
    assert "s3cret" not in html
    files = re.findall(r'(?:src|href)="([^"]+)"', html)
    assert files and [(await client.get(f"/{name}")).status for name in files] == [200] * len(files)


async def test_a_commit_is_pushed_without_waiting_for_a_beat(client, house, monkeypatch):
    monkeypatch.setattr(events, "BEAT_SECONDS", 3600)
    stream = await client.get("/board/events", params={"key": KEY})
    assert "Nothing open" in (await next_frame(stream))["attention"]
    house.say("dispatch", "/page road Route 32 closed")
    frame = await next_frame(stream)
    assert "closed" in frame["attention"]
    assert "stations" not in frame


async def test_a_command_in_slack_reaches_the_board_of_a_real_serve(tmp_path):
    async with serving(tmp_path) as shift, shift.http.get("/board/events", params={"key": BOARD_TOKEN}) as stream:
        await next_frame(stream)
        await shift.slack.member("officer9").command("/oos E91 pump failure 3h")
        while "stations" not in (frame := await next_frame(stream)):
            pass
        assert "No engine" in frame["stations"]


async def test_a_beat_says_so_when_the_timers_have_stopped(client, house, monkeypatch):
    monkeypatch.setattr(events, "BEAT_SECONDS", 0)
    house.say("officer9", "/oos Engine 91 pump failure 3h")
    stream = await client.get("/board/events", params={"key": KEY})
    assert (await next_frame(stream))["stale"] == ""
    house.sandbox.clock.at += timedelta(minutes=5)
    while "stale" not in (frame := await next_frame(stream)):
        pass
    assert "timers" in frame["stale"]


async def test_the_board_is_stale_while_the_database_cannot_be_read(client, house, monkeypatch):
    def unreachable():
        raise NotRecorded("connection refused")

    monkeypatch.setattr(house.sandbox.desk.store.database, "reading", unreachable)
    frame = await next_frame(await client.get("/board/events", params={"key": KEY}))
    assert "database" in frame["stale"]


async def test_an_open_stream_does_not_hold_up_a_shutdown(client):
    stream = await client.get("/board/events", params={"key": KEY})
    await next_frame(stream)
    async with asyncio.timeout(20):
        await client.server.close()
        await stream.read()
    assert stream.content.at_eof()


async def test_the_page_says_who_is_on_and_follows_the_relief(tmp_path):
    async with serving(tmp_path, folder=shift_folder(tmp_path)) as shift:
        for name, until in (("Chief Ames", "Tue"), ("Chief Boyd", "Wed")):
            _, page = await shift.get("/board", params={"key": BOARD_TOKEN})
            assert re.search(rf"<b>{name}</b> on duty until\s{until}\s0700", page)
            await shift.later(hours=18)
