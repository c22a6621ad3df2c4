"""`POST /cad` and its bad input. The drills hold the rules behind it."""

import gzip
import io
import json
import re

import pytest

from policies.board import Status
from storage.store import NotRecorded
from tests.serving import BOARD_TOKEN, CAD_TOKEN, ROOT, serving


def event(id="cad-1", unit="E71", status="dispatched", **more):
    return {"id": id, "unit": unit, "status": status, **more}


def status(shift, unit="Engine 71"):
    return shift.store.board().units[unit].status


@pytest.fixture
async def shift(tmp_path):
    async with serving(tmp_path) as shift:
        yield shift


async def test_an_event_is_committed_before_its_answer_and_a_repeat_is_ignored(shift):
    assert await shift.cad(event()) == (200, {"applied": 1, "ignored": []})
    assert status(shift) is Status.COMMITTED
    code, answer = await shift.cad([event(), event("cad-2", status="available"), event("cad-3", "Engine 999")])
    assert (code, answer["applied"]) == (200, 1)
    assert [ignored["id"] for ignored in answer["ignored"] if ignored["why"]] == ["cad-1", "cad-3"]
    assert await shift.cad([]) == (200, {"applied": 0, "ignored": []})


async def test_the_manuals_example_pages_a_working_fire(shift):
    body = re.search(r"curl .* -d '([^']+)'", (ROOT / "docs/dispatch-feed.md").read_text())[1]
    answer = await shift.cad(data=body, headers={"Content-Type": "application/x-www-form-urlencoded"})
    assert answer == (200, {"applied": 1, "ignored": []})
    page, *_ = await shift.until(lambda: shift.posts("#bulletin"))
    assert page.pings and "kitchen fire" in page.text.lower()


async def test_only_the_feeds_own_token_as_a_bearer_token_is_taken(shift):
    for token in ("", "wrong", CAD_TOKEN[:-1], BOARD_TOKEN, "tökén"):
        assert (await shift.cad(event(), token=token))[0] == 401
    assert (await shift.cad(event(), headers={"Authorization": f"Basic {CAD_TOKEN}"}))[0] == 401
    assert (await shift.cad(event(), token="", params={"key": CAD_TOKEN}))[0] == 401
    assert status(shift) is Status.AVAILABLE


async def test_a_malformed_body_names_its_fault_and_applies_nothing(shift):
    good = json.dumps(event())
    bodies = {
        "": "not JSON",
        "{": "not JSON",
        b"\xff\xfe\x00": "not JSON",
        "[" * 100_000: "not JSON",
        '{"id": "\\ud800", "unit": "E71", "status": "out"}': "not JSON",
        f'{good[:-1]}, "x": {"[" * 50}{"]" * 50}}}': "nested",
        "null": "Event 1: Input should be an object",
        f"[{good}, 7]": "Event 2: Input should be an object",
        f'[{good}, {{"id": "2", "status": "out"}}]': "Event 2, unit: Field required",
        json.dumps(event(status="napping")): "'dispatched', 'hospital', 'available' or 'out'",
        json.dumps(event(at="yesterday")): "Event 1, at",
        json.dumps(event(unit=["E71"])): "Event 1, unit",
        json.dumps(event(incident={"alarm": "big"})): "Event 1, incident, alarm",
    }
    for body, fault in bodies.items():
        code, answer = await shift.cad(data=body)
        assert code == 400 and fault in answer["error"], (body[:50], answer)
    assert status(shift) is Status.AVAILABLE


async def test_dispatch_hears_loudly_of_a_body_that_is_cut_short_and_of_the_fire_in_it(shift):
    body = json.dumps([event(incident={"location": "10 Elm St", "working": True}), event("cad-2")])[:-20]
    for _ in range(2):
        assert (await shift.cad(data=body))[0] == 400
    await shift.delivered()
    assert [(post.pings, "10 Elm St" in post.text) for post in shift.posts("#dispatch")] == [(True, True)]


async def test_a_body_over_a_megabyte_is_refused_however_it_is_sent(shift):
    body = json.dumps(event(note="x" * 1_100_000)).encode()

    async def chunks():
        yield body

    assert (await shift.cad(data=io.BytesIO(body)))[0] == 413
    assert (await shift.cad(data=chunks()))[0] == 413
    assert (await shift.cad(data=gzip.compress(body), headers={"Content-Encoding": "gzip"}))[0] == 413
    assert status(shift) is Status.AVAILABLE


async def test_bodies_as_windows_programs_send_them_are_read(shift):
    marked = b"\xef\xbb\xbf" + json.dumps(event(1)).encode()
    assert (await shift.cad(data=marked))[1]["applied"] == 1
    latin = json.dumps(event(2, "E11", incident={"location": "Peña Rd"}), ensure_ascii=False).encode("latin-1")
    assert (await shift.cad(data=latin, headers={"Content-Type": "text/plain; charset=iso-8859-1"}))[1]["applied"] == 1


@pytest.mark.parametrize("at", ["2999-01-01T00:00:00Z", "9999-12-31T23:59:59-12:00", "0001-01-01T00:00:00+14:00"])
async def test_an_absurd_time_blocks_no_later_event(shift, at):
    assert (await shift.cad(event(at=at)))[0] == 200
    assert (await shift.cad(event("cad-2", status="hospital")))[1]["applied"] == 1


async def test_a_batch_that_was_not_recorded_is_asked_for_again(shift, monkeypatch):
    def full():
        raise NotRecorded("database or disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(shift.store, "transaction", full)
        assert (await shift.cad(event()))[0] == 503
    assert (await shift.cad(event()))[1]["applied"] == 1
