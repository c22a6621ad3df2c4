"""`serve` is killed in the middle of a long batch, and the dispatch system sends the batch again."""

import json
from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler, Request, build_opener

from tests.commands.feed.events import event
from tests.faults.looking import saying, state_of, status_of
from tests.serving import CAD_TOKEN, ServeProcess

CALLS = 1000
BATCH = [
    event("E91", "dispatched", number="F1", location="10 Elm St", working=True),
    *(event("M95", status, number=f"E{call}") for call in range(CALLS) for status in ("dispatched", "available")),
    event("E71", "dispatched", number="F1"),
]


def post(serve):
    request = Request(f"{serve.address}/cad", json.dumps(BATCH).encode(), {"Authorization": f"Bearer {CAD_TOKEN}"})
    with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        return json.load(response)


def test_sending_it_again_finishes_it_and_pages_its_fire_once(folder, slack):
    with ServeProcess(folder, slack) as serve, ThreadPoolExecutor() as sender:
        first = sender.submit(post, serve)
        serve.until(lambda: status_of(serve, "Engine 91") == "committed")
        serve.kill()
        assert first.exception(), "a batch that is not finished gets no answer"
        serve.start()
        assert status_of(serve, "Engine 71") == "available"

        answer = post(serve)
        assert 0 < answer["applied"] == len(BATCH) - len(answer["ignored"]) < len(BATCH)
        assert {each["why"] for each in answer["ignored"]} == {"repeated id"}
        state = state_of(serve)
        assert [each["status"] for each in state["incidents"]] == ["working", *["closed"] * CALLS]
        assert {name for name, unit in state["units"].items() if unit["status"] == "committed"} == {
            "Engine 71",
            "Engine 91",
        }
        serve.until(lambda: saying(slack, "#bulletin", "10 Elm St"))
        assert serve.terminate() == 0
    assert len([page for page in saying(slack, "#bulletin", "10 Elm St") if page.pings]) == 1
