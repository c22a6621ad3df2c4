import asyncio
import json

import pytest
from aiohttp.test_utils import TestClient, TestServer

from bot.demo.routes import demo_app
from storage.folder import load_template
from tests.serving import serving

OUTAGE = {"does": "type", "handle": "crew1", "room": "#dispatch", "text": "/oos Medic 1 brakes 2h"}


@pytest.fixture
async def client():
    async with TestClient(TestServer(demo_app(load_template("winchester")))) as client:
        yield client


async def frames(client):
    async with asyncio.timeout(20), client.get("/demo/events") as stream:
        while True:
            yield json.loads((await stream.content.readuntil(b"\n\n")).removeprefix(b"data: "))


async def now_showing(client):
    stream = frames(client)
    frame = await anext(stream)
    await stream.aclose()
    return frame


async def test_other_origins_and_other_names_for_this_machine_are_refused(client):
    foreign = (
        {"Origin": "https://example.org"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{client.port + 1}"},
        {"Host": f"example.org:{client.port}", "Origin": f"http://example.org:{client.port}"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe"},
        {"Sec-Fetch-Site": "same-site"},
    )
    for headers in foreign:
        assert (await client.post("/demo/act", json=OUTAGE, headers=headers)).status == 403
        for path in ("/", "/demo/events", "/board"):
            assert (await client.get(path, headers=headers)).status == 403
    assert (await now_showing(client))["posts"] == []


async def test_a_link_from_another_site_may_open_the_page_but_its_form_may_not_post(client):
    headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert (await client.get("/", headers=headers)).status == 200
    assert (await client.post("/demo/act", json=OUTAGE, headers=headers)).status == 403


async def test_none_of_the_demos_own_routes_exists_in_serve(client, tmp_path):
    routes = [(route.method, route.resource.canonical) for route in client.app.router.routes()]
    own = [(method, path) for method, path in routes if not path.startswith(("/board", "/api/state"))]
    assert ("POST", "/demo/act") in own
    async with serving(tmp_path) as shift:
        for method, path in own:
            async with shift.http.request(method, path) as response:
                assert response.status == 404, path


async def test_a_malformed_act_gets_400_and_changes_nothing(client):
    bodies = (
        b"",
        b"\xff",
        b"[]",
        *(json.dumps(OUTAGE | bad) for bad in ({"does": "x"}, {"minutes": -1}, {"text": "\ud800"})),
    )
    for body in bodies:
        assert (await client.post("/demo/act", data=body)).status == 400
    assert (await now_showing(client))["posts"] == []


async def test_a_double_click_takes_one_step(client):
    for _ in range(2):
        await client.post("/demo/act", json=OUTAGE | {"does": "step", "step": 1})
    assert (await now_showing(client))["guide"]["number"] == 2


async def test_the_clock_runs_by_itself(client, monkeypatch):
    monkeypatch.setattr("bot.wallboard.events.BEAT_SECONDS", 0)
    stream = frames(client)
    start = (await anext(stream))["time"]["now"]
    while "time" not in (frame := await anext(stream)):
        pass
    await stream.aclose()
    assert frame["time"]["now"] > start


async def test_a_policy_with_no_digest_jumps_to_its_morning_report(client):
    assert (await now_showing(client))["morning"] == "0700 report"
    result = await (await client.post("/demo/act", json=OUTAGE | {"does": "morning"})).json()
    assert result["seat"]["room"].startswith("#station-")
