"""Timers, health, metrics, the heartbeat and reloads, on a `serve` in this process."""

import asyncio
import sqlite3
import threading
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
import respx
from prometheus_client.parser import text_string_to_metric_families

from policies.board import Status
from storage import database
from tests.doubles.slack import Fault
from tests.serving import BOARD_TOKEN, CAD_TOKEN, QUICK, START, serving


@pytest.fixture
async def shift(tmp_path):
    async with serving(tmp_path) as shift:
        yield shift


async def figures(shift):
    status, text = await shift.get("/metrics", params={"key": BOARD_TOKEN})
    assert status == 200
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    return {" ".join([sample.name, *sample.labels.values()]): sample.value for sample in samples}


@pytest.mark.parametrize("socket", [False, True])
async def test_a_report_brings_a_recommendation_which_escalates_on_the_passed_in_clock(tmp_path, socket):
    async with serving(tmp_path, socket=socket) as shift:
        ack = await shift.slack.member("officer9").command("/oos Engine 91 pump failure 3h")
        assert "Engine 91" in ack.text
        await shift.later(minutes=2)
        assert "Approve" in shift.posts("#chiefs")[0].buttons and not shift.posts("@oncall")
        await shift.later(minutes=1)
        assert "Approve" in shift.posts("@oncall")[0].buttons


async def test_the_scheduler_wakes_the_desk_with_nothing_else_to_stir_it(tmp_path):
    ahead = START - datetime.now(UTC)
    async with serving(tmp_path, clock=lambda: datetime.now(UTC) + ahead, pace=replace(QUICK, tick=600)) as shift:
        await shift.slack.member("officer9").command("/oos Engine 91 pump failure 3h")
        await shift.delivered()
        await shift.stop()
        ahead += timedelta(minutes=3, seconds=-1) - (shift.clock() - shift.store.board().pending()[0].opened_at)
        await shift.start()
        await shift.until(lambda: shift.posts("@oncall"))


async def test_it_starts_and_takes_commands_while_slacks_api_is_down(tmp_path):
    async with serving(tmp_path, before=lambda slack: slack.faults.add(Fault.SERVER_ERROR, times=None)) as shift:
        assert "Engine 11" in (await shift.slack.member("officer1").command("/oos Engine 11 flat tire 20m")).text
        health = await shift.until_health(lambda health: health["warnings"])
        assert health["code"] == 200 and "Slack is not taking messages" in health["warnings"][0]
        shift.slack.faults.clear()
        await shift.until(lambda: shift.posts("#dispatch") and shift.boards())
        await shift.until_health(lambda health: health["status"] == "ok")


async def test_a_wrong_bot_token_shows_from_the_start(tmp_path, caplog):
    async with serving(tmp_path, environment={"SLACK_BOT_TOKEN": "xoxb-wrong"}, before=lambda slack: None) as shift:
        health = await shift.until_health(lambda health: health["code"] == 503)
        assert "SLACK_BOT_TOKEN (invalid_auth)" in health["problems"][0]
        assert caplog.text.count("SLACK_BOT_TOKEN") == 1


async def test_healthz_fails_while_it_is_deaf(tmp_path):
    def no_socket(slack):
        slack.faults.add(Fault.SERVER_ERROR, "apps.connections.open", times=None)

    async with serving(tmp_path, socket=True, before=no_socket) as shift:
        health = await shift.health()
        assert health["code"] == 503 and "Socket Mode" in health["problems"][0]
        shift.slack.faults.clear()
        await shift.until_health(lambda health: health["code"] == 200)


async def test_a_locked_database_fails_healthz_and_the_sender_is_told_to_use_the_radio(shift, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE", 0.05)
    with closing(sqlite3.connect(shift.folder / "watchdesk.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        ack = await shift.slack.member("officer1").command("/oos Engine 11")
        assert "not recorded, tell dispatch by radio" in ack.text.lower()
        health = await shift.until_health(lambda health: health["code"] == 503)
        assert health["problems"] == ["The database cannot be written."]
    await shift.until_health(lambda health: health["code"] == 200)
    assert shift.store.board().units["Engine 11"].status is Status.AVAILABLE


async def test_a_stalled_timer_loop_fails_healthz_and_stops_the_heartbeat(tmp_path):
    url, freed = "http://127.0.0.1/heartbeat", threading.Event()
    with respx.mock() as router:
        beats = router.get(url).respond(200)
        options = {"environment": {"WATCHDESK_HEARTBEAT_URL": url}, "pace": replace(QUICK, stall=0.5)}
        async with serving(tmp_path, **options) as shift:
            await shift.until(lambda: beats.call_count >= 2)
            advance = shift.desk.advance
            shift.desk.advance = lambda: freed.wait(30) and advance()
            shift.jump(days=1)
            health = await shift.until_health(lambda health: health["code"] == 503)
            assert health["problems"] == ["The timer loop has stalled."]
            before = beats.call_count
            await asyncio.sleep(6 * QUICK.heartbeat)
            assert beats.call_count <= before + 1
            freed.set()
            await shift.until(lambda: beats.call_count > before + 2)


async def test_metrics_give_the_outboxs_age_behind_the_boards_token(shift):
    assert (await shift.get("/metrics"))[0] == (await shift.get("/metrics", params={"key": CAD_TOKEN}))[0] == 401
    shift.slack.faults.add(Fault.SERVER_ERROR, times=None)
    await shift.slack.member("officer1").command("/oos Engine 11 flat tire 20m")
    shift.jump(seconds=90)
    seen = await figures(shift)
    assert (seen["watchdesk_outbox_age_seconds"], seen["watchdesk_outbox_waiting"]) == (90, 1)
    assert seen["watchdesk_units out"] == seen["watchdesk_inputs_total applied"] == seen["watchdesk_healthy"] == 1
    shift.slack.faults.clear()
    await shift.delivered()
    assert (await figures(shift))["watchdesk_outbox_age_seconds"] == 0


async def test_a_route_whose_token_is_not_set_does_not_exist(tmp_path):
    async with serving(tmp_path, environment={"WATCHDESK_CAD_TOKEN": "", "WATCHDESK_BOARD_TOKEN": " "}) as shift:
        for path in ("/cad", "/metrics", "/board", "/api/state"):
            assert (await shift.get(path, params={"key": ""}))[0] == 404


async def test_a_reload_keeps_the_old_files_until_the_new_ones_are_sound(shift):
    units = shift.folder / "units.csv"
    sound = units.read_text()
    units.write_text(f"{sound}Engine 99,engine,404,no,,4,\n")
    await shift.server.reloading.reload()
    [notice] = await shift.until(lambda: shift.posts("#dispatch"))
    assert "could not be loaded" in notice.text and "units.csv" in notice.text
    assert "reload" in (await shift.health())["warnings"][0]
    assert "Engine 99" not in shift.desk.department.units

    units.write_text(f"{sound}Engine 99,engine,9,no,,4,\n")
    await shift.server.reloading.reload()
    await shift.slack.member("officer9").command("/oos Engine 99")
    assert shift.store.board().units["Engine 99"].status is Status.OUT
    assert (await shift.health())["status"] == "ok"


async def test_stopping_answers_the_command_in_hand_and_lets_its_message_leave(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, grace=10)) as shift:
        begun, freed, handle = threading.Event(), threading.Event(), shift.desk.handle
        shift.desk.handle = lambda received: begun.set() or (freed.wait(30) and handle(received))
        command = asyncio.create_task(shift.slack.member("officer1").command("/oos Engine 11 flat tire 20m"))
        await shift.until(begun.is_set)
        asyncio.get_running_loop().call_later(0.1, freed.set)
        await shift.stop()
        assert "Engine 11" in (await command).text
        assert "flat tire" in shift.posts("#dispatch")[0].text
