import asyncio
import resource
import sys
from contextlib import contextmanager

import pytest

from storage.address import file_url
from tests.databases import locked, run_sql
from tests.faults.looking import saying, status_of
from tests.serving import ServeProcess

CREWS = [f"officer{number}" for number in range(1, 11)]


@contextmanager
def disk_full(serve):
    """The kernel refuses every write to a file by that one process, its log included."""
    before = resource.prlimit(serve.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(serve.process.pid, resource.RLIMIT_FSIZE, (0, before[1]))
    yield
    resource.prlimit(serve.process.pid, resource.RLIMIT_FSIZE, before)


def refuses_and_recovers(serve, url, fault):
    slack = serve.slack

    async def everyone_reports():
        return await asyncio.gather(*(slack.member(crew).command("/oos Tanker 3 flat tire 2h") for crew in CREWS))

    with fault:
        for ack in slack.run(everyone_reports()):
            assert "not recorded" in ack.text.lower()
            assert "dispatch by radio" in ack.text
        serve.until(lambda: serve.health()["code"] == 503)
        assert status_of(serve, "Tanker 3") == "available"
        board = slack.run(slack.member("officer3").command("/board station 3")).text
        assert "Tanker 3 available" in board and "cannot save" in board
    assert "brakes" in slack.run(slack.member("officer2").command("/oos Engine 22 brakes 2h")).text
    serve.until(lambda: saying(slack, "#dispatch", "brakes") and serve.health()["code"] == 200)
    assert not saying(slack, "#dispatch", "flat tire")
    assert run_sql(url, "SELECT unit FROM logbook WHERE typed LIKE '/oos%'") == [("Engine 22",)]


def test_while_the_database_is_locked_every_sender_is_told_to_use_the_radio(folder, slack, url):
    with ServeProcess(folder, slack, environment={"WATCHDESK_DATABASE_URL": url}) as serve:
        refuses_and_recovers(serve, url, locked(url))


@pytest.mark.skipif(sys.platform != "linux", reason="it sets another process's limits, as only Linux can")
def test_while_the_disk_is_full_every_sender_is_told_to_use_the_radio(folder, slack):
    with ServeProcess(folder, slack) as serve:
        refuses_and_recovers(serve, file_url(folder / "watchdesk.db"), disk_full(serve))
