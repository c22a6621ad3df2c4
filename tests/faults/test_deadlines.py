from datetime import UTC, datetime, timedelta

from commands.desk import Desk
from commands.inputs import Typed
from policies.board import Deadline
from policies.clock import Simulated
from storage.address import file_url
from storage.folder import load_department
from storage.store import Store
from tests.faults.looking import saying, state_of
from tests.serving import ServeProcess, posts


def left_behind(folder, ago, *lines, deadlines=()):
    """The database of a `serve` that took these commands, delivered their messages, and died."""
    then = datetime.now(UTC) - ago
    with Store.open(file_url(folder / "watchdesk.db")) as store:
        desk = Desk(load_department(folder), store, Simulated(then))
        desk.open()
        for handle, typed in lines:
            assert desk.handle(Typed(handle, typed)).ok
            desk.advance()
        store.outbox.drain()
        with store.transaction() as transaction:
            board = transaction.board.copy()
            board.deadlines |= {f"{kind}:{subject}": Deadline(kind, subject, then) for kind, subject in deadlines}
            transaction.save(board, [], [], {}, then)


def test_deadlines_missed_in_three_days_down_fire_once_in_order_and_say_that_they_are_late(folder, slack):
    left_behind(
        folder,
        timedelta(days=3),
        ("officer9", "/oos Engine 91 pump failure 5 days"),
        ("officer4", "/oos Medic 45 flat tire 2h"),
        ("officer4", "/oos Brush 47 winch 1h"),
    )
    with ServeProcess(folder, slack) as serve:
        serve.until(lambda: saying(slack, "@oncall", "Station 9") and saying(slack, "#station-4", "Medic 45"))
        serve.terminate()
        serve.start().terminate()
    # Three days of repeats and digests stay unsent. Today's digest may have just fallen due.
    everywhere = [post for to in slack.workspace.channels if to != "#bulletin" for post in posts(slack, to)]
    assert len(everywhere) == 3
    assert len(posts(slack, "#bulletin")) <= 1
    assert all("Late: this was due" in post.shown for post in everywhere)
    assert ["Brush 47" in post.shown for post in posts(slack, "#station-4")] == [True, False]


def test_a_poisoned_deadline_is_reported_and_stops_no_other(folder, slack, send):
    poison = [("no-such-kind", "1"), ("estimate", "No such unit")]
    left_behind(folder, timedelta(minutes=4), ("officer9", "/oos Engine 91 pump failure 3h"), deadlines=poison)
    with ServeProcess(folder, slack) as serve:
        serve.until(lambda: saying(slack, "@oncall", "Station 9"))
        send("oncall", "/bc approve")
        assert [transfer["status"] for transfer in state_of(serve)["transfers"]] == ["alerted"]
        assert serve.health()["code"] == 200
        serve.until(lambda: all(saying(slack, "#dispatch", f"{kind}:{subject}") for kind, subject in poison))
