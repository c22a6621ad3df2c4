import asyncio
import threading
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import pytest

from bot.serve import rivals
from bot.slack import socket_mode
from tests.bot.slack.shifts import status
from tests.doubles.slack import Fault
from tests.serving import QUICK, Serving, serving


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(socket_mode, "FIRST_WAIT", 0.01)
    monkeypatch.setattr(socket_mode, "LONGEST_WAIT", 0.02)


async def hears(shift, unit="Engine 22"):
    await shift.until_health(lambda health: health["code"] == 200)
    await shift.until(lambda: shift.slack.sockets.open)
    await shift.slack.member("crew2").command(f"/oos {unit}")
    return status(shift, unit) == "out"


async def test_it_is_deaf_and_says_so_until_slack_is_back(tmp_path):
    async with serving(tmp_path, socket=True, before=lambda s: s.faults.add(Fault.SERVER_ERROR, times=None)) as shift:
        await shift.until(lambda: len(shift.slack.called("apps.connections.open")) > 2)
        assert (await shift.health())["code"] == 503
        shift.slack.faults.clear()
        assert await hears(shift)


async def test_an_open_socket_takes_commands_while_the_web_api_is_down(tmp_path):
    async with serving(tmp_path, socket=True) as shift:
        shift.slack.faults.add(Fault.HANG, times=None)
        assert await hears(shift)
        async with shift.http.post("/slack/events") as response:
            assert response.status == 404


async def test_each_try_after_a_lost_connection_asks_for_a_new_address(tmp_path, caplog):
    async with serving(tmp_path, socket=True) as shift:
        shift.slack.sockets.refuse = 2
        shift.slack.faults.add(Fault.RATE_LIMITED, "apps.connections.open", retry_after=0)
        await shift.slack.disconnect(None)
        assert await hears(shift)
        assert "ticket" not in caplog.text


async def test_a_line_that_goes_silent_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(socket_mode, "PING_SECONDS", 0.05)
    async with serving(tmp_path, socket=True) as shift:
        before, shift.slack.sockets.silent = shift.slack.sockets.connections, True
        await shift.until(lambda: shift.slack.sockets.connections > before)


@pytest.mark.parametrize("meanwhile", ["refresh", "stop"])
async def test_a_command_in_hand_is_still_acknowledged(tmp_path, monkeypatch, meanwhile):
    async with serving(tmp_path, socket=True) as shift:
        taken, release, handle = threading.Event(), threading.Event(), shift.desk.handle
        monkeypatch.setattr(shift.desk, "handle", lambda typed: taken.set() or (release.wait(10) and handle(typed)))
        sent = asyncio.create_task(shift.slack.member("crew1").command("/oos E12"))
        await shift.until(taken.is_set)
        if meanwhile == "refresh":
            await shift.slack.disconnect()
            await shift.until(lambda: shift.slack.sockets.open)
            release.set()
            assert await hears(shift)
        else:
            asyncio.get_running_loop().call_later(0.05, release.set)
            await shift.stop()
        assert "Engine 12 out of service" in (await sent).text


async def test_a_connection_that_is_turned_away_is_tried_ever_more_slowly_and_the_reason_shows(tmp_path, monkeypatch):
    waits = []

    async def sleep(seconds):
        waits.append(seconds)
        await asyncio.sleep(0.001)

    monkeypatch.setattr(socket_mode, "asyncio", SimpleNamespace(**vars(asyncio) | {"sleep": sleep}))
    async with serving(tmp_path, socket=True) as shift:
        shift.slack.sockets.turn_away = "too_many_websockets"
        await shift.slack.disconnect(None)
        await shift.until(lambda: socket_mode.LONGEST_WAIT_TURNED_AWAY in waits)
        assert all(later >= earlier for earlier, later in pairwise(waits))
        assert "too_many_websockets" in (await shift.health())["problems"][0]
        await shift.until(lambda: any("too_many_websockets" in post.text for post in shift.posts("#dispatch")))
        shift.slack.sockets.turn_away = None
        assert await hears(shift)


async def test_another_program_on_the_same_app_is_a_warning_until_it_has_gone(tmp_path):
    def leave_a_trial_running(slack):
        slack.sockets.elsewhere = 1

    async with serving(tmp_path, socket=True, before=leave_a_trial_running, pace=replace(QUICK, relist=0.1)) as shift:
        health = await shift.until_health(lambda health: health["warnings"])
        assert "other copy of watchdesk" in health["warnings"][0]
        shift.slack.sockets.elsewhere = 0
        await shift.until_health(lambda health: health["status"] == "ok")
        await shift.until(lambda: len(shift.slack.sockets.open) == 1)
        assert await hears(shift)


async def test_a_second_instance_on_the_same_database_is_no_rival(tmp_path):
    async with serving(tmp_path, socket=True) as shift:
        await shift.until(lambda: shift.store.outbox.memos(rivals.MEMO))
        second = Serving(shift.folder, shift.slack, socket=True, clock=shift.clock)
        await second.start()
        try:
            await second.until_health(lambda health: health["code"] == 200)
            await shift.until(lambda: len(shift.store.outbox.memos(rivals.MEMO)) == 2)
            assert len(shift.slack.sockets.open) == 2 and (await second.health())["status"] == "ok"
        finally:
            await second.stop()
