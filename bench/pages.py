"""From a signed `/incident working fire` to its page arriving at the Slack double."""

import time
from statistics import median

from bench.rig import Sender, department, percentile, served, verdict
from tests.serving import ServeProcess

FIRES, GOAL = 40, 0.100


def run() -> None:
    with department() as folder, served(folder) as serve:
        sender = Sender(serve.address)
        answers, pages = zip(*(_fire(serve, sender, number) for number in range(1, FIRES + 1)), strict=True)
    page = median(pages)
    print(f"the sender's answer: median {median(answers) * 1000:.1f} ms")
    print(
        f"the page: median {page * 1000:.1f} ms, {page / median(answers):.1f}× the answer, "
        f"p99 {percentile(pages, 0.99) * 1000:.1f} ms (median under {GOAL * 1000:.0f} ms: {verdict(page < GOAL)})"
    )


def _fire(serve: ServeProcess, sender: Sender, number: int) -> tuple[float, float]:
    place, sent = f"at {number} Main St", time.monotonic()
    answered = sender.command(f"/incident working fire box 9-1 {place}")
    page = serve.until(lambda: [post for post in serve.slack.posts("#bulletin") if f"{number} Main St" in post.shown])[
        0
    ]
    sender.command(f"/incident {number} close")
    time.sleep(0.1)  # so that the next page does not ride on this one's wake-up
    return answered, page.arrived - sent
