import asyncio
import signal
import time
from contextlib import ExitStack
from copy import copy
from functools import partial

import pytest

from storage.logbook import Query
from storage.store import Store
from tests.databases import own_postgres, run_sql
from tests.faults.looking import saying, state_of, status_of
from tests.serving import ServeProcess


@pytest.fixture
def pair(folder, slack):
    """Starts two instances together on one database. The first that it gives is the one that delivers."""
    with ExitStack() as stack:

        def start(url):
            both = [ServeProcess(folder, slack, environment={"WATCHDESK_DATABASE_URL": url}) for _ in range(2)]
            for serve in both:
                stack.push(serve.start(wait=False))
            for serve in both:
                serve.ready()
            return both[0].until(lambda: leader_first(both))

        yield start


def leader_first(both):
    leading = [serve for serve in both if serve.health()["delivering"]]
    return len(leading) == 1 and (*leading, *(serve for serve in both if serve not in leading))


def turn_to(serve):
    serve.slack.events_url = f"{serve.address}/slack/events"


def test_both_take_commands_one_delivers_and_the_survivor_of_a_kill_takes_over_in_five_seconds(url, pair, slack, send):
    leader, standby = pair(url)
    turn_to(standby)
    first = slack.run(slack.member("officer3").command("/oos Tanker 3 flat tire 2h"))
    turn_to(leader)
    assert slack.run(slack.again(first)).text == first.text
    send("officer2", "/oos Engine 22 brakes 2h")
    standby.until(lambda: status_of(standby, "Engine 22") == "out" and saying(slack, "#dispatch", "brakes"))

    leader.kill()
    killed = time.monotonic()
    turn_to(standby)
    send("dispatch", "/incident working fire box 9-1 at 10 Main St")
    [page] = standby.until(lambda: saying(slack, "#bulletin", "10 Main St"))
    assert page.arrived - killed < 5
    assert standby.terminate() == 0
    assert [len(saying(slack, "#dispatch", words)) for words in ("flat tire", "brakes")] == [1, 1]
    assert run_sql(url, "SELECT count(*) FROM logbook WHERE unit = 'Tanker 3'") == [(1,)]


def test_of_approve_and_deny_pressed_together_exactly_one_wins(url, pair, slack, send):
    first, second = pair(url)

    def through(serve):
        """The same Slack, with its requests going to this instance."""
        turn_to(serve)
        return copy(slack)

    async def race(request, one, other):
        approve, deny = through(one).member("bc1"), through(other).member("bc2")
        await asyncio.gather(approve.press(request, "Approve"), deny.press(request, "Deny"))

    for number, instances in enumerate([(first, second), (second, first), (first, first)] * 2, 1):
        send("officer9", "/oos Engine 91 pump failure 3h")
        [request] = first.until(partial(saying, slack, "#chiefs", f"request {number}"))
        slack.run(race(request, *instances))
        send("officer9", "/ins Engine 91")
    state = state_of(first)
    outcomes = [(request["status"], request["by"]) for request in state["requests"]]
    assert len(outcomes) == 6
    assert set(outcomes) <= {("approved", "bc1"), ("denied", "bc2")}
    assert len(state["transfers"]) == outcomes.count(("approved", "bc1"))
    with Store.open(url) as store:
        assert [(entry.outcome, entry.who) for entry in store.logbook(Query()) if entry.outcome] == outcomes


def test_on_postgres_they_outlive_a_crash_of_the_server_and_a_frozen_leader(pair, slack, send):
    with own_postgres() as (url, crash_and_restart):
        both = pair(url)
        send("officer3", "/oos Tanker 3 flat tire 2h")
        crash_and_restart()
        assert "brakes" in send("officer2", "/oos Engine 22 brakes 2h")
        both[0].until(lambda: saying(slack, "#dispatch", "brakes"))
        leader, standby = both[0].until(lambda: leader_first(both))

        leader.process.send_signal(signal.SIGSTOP)
        standby.until(lambda: standby.health()["delivering"])
        turn_to(standby)
        send("dispatch", "/incident working fire box 9-1 at 10 Main St")
        leader.process.send_signal(signal.SIGCONT)
        leader.until(lambda: leader_first(both) == (standby, leader))
        assert [serve.terminate() for serve in both] == [0, 0]
    sent = [("#dispatch", "flat tire"), ("#dispatch", "brakes"), ("#bulletin", "10 Main St")]
    assert [len(saying(slack, *message)) for message in sent] == [1, 1, 1]
