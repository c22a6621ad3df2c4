import asyncio
import sys
from pathlib import Path

import pytest

from storage.address import file_url
from tests.databases import locked, run_sql
from tests.faults.looking import saying, state_of, status_of
from tests.serving import ServeProcess


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def drop_rows(file, unwanted):
    file.write_text("".join(line for line in file.read_text().splitlines(True) if not unwanted(line.split(","))))


async def test_sigterm_answers_the_command_in_hand_and_delivers_its_page(folder, slack):
    url = file_url(folder / "watchdesk.db")
    with ServeProcess(folder, slack) as serve:
        with locked(url):  # which keeps the command in hand
            fire = asyncio.create_task(slack.member("dispatch").command("/incident working fire box 9-1 at 10 Main St"))
            await asyncio.sleep(0.4)
            serve.process.terminate()
            serve.until(lambda: '"stopping"' in serve.log)
            assert not fire.done()
        assert "10 Main St" in (await fire).text
        assert serve.process.wait(30) == 0
    assert len(saying(slack, "#bulletin", "10 Main St")) == 1
    assert run_sql(url, "SELECT count(*) FROM outbox WHERE closed_at IS NULL") == [(0,)]


def test_sighup_keeps_the_old_files_while_the_new_are_broken_and_then_follows_every_removal(folder, slack, send):
    with ServeProcess(folder, slack) as serve:
        send("officer9", "/oos Engine 91 pump failure 3h")
        send("officer3", "/oos Tanker 3 flat tire 2h")
        serve.until(lambda: saying(slack, "@bc1", "Station 9"))

        edit(folder / "units.csv", "Squad 1,squad,1", "Squad 1,squad,99")
        serve.reload()
        [told] = serve.until(lambda: saying(slack, "#dispatch", "units.csv"))
        assert "99" in told.shown
        assert (serve.health()["code"], serve.health()["status"]) == (200, "degraded")
        assert "brakes" in send("officer1", "/oos Squad 1 brakes 2h")

        # The unit that was to move, and both chiefs who were asked, leave while the request is open.
        edit(folder / "units.csv", "Squad 1,squad,99", "Squad 1,squad,1")
        edit(folder / "units.csv", "Tanker 3,tanker,3,no,,2,", "Tender 3,tanker,3,no,,2,Tanker 3")
        drop_rows(folder / "units.csv", lambda cells: cells[0] == "Engine 22")
        drop_rows(folder / "people.csv", lambda cells: cells[0] in ("bc1", "bc2"))
        serve.reload()
        serve.until(lambda: saying(slack, "@oncall", "Station 9"))
        [request] = serve.until(lambda: [r for r in state_of(serve)["requests"] if r["status"] == "pending"])
        assert request["asking"] == ["oncall"]
        assert [move["unit"] for move in request["moves"]] == ["Engine 12"]
        assert status_of(serve, "Tender 3") == status_of(serve, "Squad 1") == "out"
        assert serve.health()["status"] == "ok"
        send("bc1", "/bc approve")
        assert state_of(serve)["transfers"] == []

        # Then the station itself closes, with the transfer to it under way.
        send("oncall", "/bc approve")
        assert [transfer["status"] for transfer in state_of(serve)["transfers"]] == ["alerted"]
        close_station_9(folder)
        serve.reload()
        serve.until(lambda: [transfer["status"] for transfer in state_of(serve)["transfers"]] == ["cancelled"])
        assert state_of(serve)["units"]["Engine 12"]["station"] == "1"
        assert "Traceback" not in serve.log
    assert run_sql(file_url(folder / "watchdesk.db"), "SELECT who FROM logbook WHERE typed LIKE '%pump%'") == [
        ("officer9",)
    ]


def close_station_9(folder):
    drop_rows(folder / "stations.csv", lambda cells: cells[0] == "9")
    drop_rows(folder / "units.csv", lambda cells: cells[2] == "9")
    drop_rows(folder / "people.csv", lambda cells: cells[4] == "9")
    edit(folder / "stations.csv", " 9", "")
    edit(folder / "policy.toml", "5, 9]", "5]")
    edit(folder / "policy.toml", "[9, 10]", "[10]")


@pytest.mark.skipif(sys.platform != "linux", reason="it watches the start through /proc")
def test_a_reload_that_comes_while_it_starts_does_not_end_it(folder, slack):
    with ServeProcess(folder, slack) as serve:
        serve.kill()
        serve.start(wait=False)
        serve.until(lambda: "pydantic" in Path(f"/proc/{serve.process.pid}/maps").read_text())
        serve.reload()
        assert serve.ready().terminate() == 0
