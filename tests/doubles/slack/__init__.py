"""A strict Slack on loopback, with the app installed from our own manifest.

It serves from a thread of its own, so it suits a `serve` in this process or in another, and sync or async tests.

    with SlackDouble(department) as slack:               # its channels and people
        start_serve(slack.environment(socket=False))
        slack.events_url = f"{address}/slack/events"     # left unset, requests go by Socket Mode
        ack = await slack.member("officer9").command("/oos E91")
        [post] = await slack.until(lambda: slack.posts("#chiefs"))
        await slack.member("bc1").press(post, "Approve")

In a sync test, wrap each of those coroutines in `slack.run(...)`.

    slack.faults.add(Fault.RATE_LIMITED, "chat.postMessage", to="#dispatch", times=2)
    slack.faults.add(Fault.SERVER_ERROR, times=None)     # the whole Web API, until slack.faults.clear()
    slack.workspace.channel("#station-9").archived = True        # or .joined = False; or workspace.remove(name)
"""

from tests.doubles.slack.faults import Fault
from tests.doubles.slack.limits import Rejected, check_blocks, check_message, check_view
from tests.doubles.slack.member import Member
from tests.doubles.slack.server import APP_TOKEN, BOT_TOKEN, SIGNING_SECRET, Ack, SlackDouble, signed
from tests.doubles.slack.workspace import BOT_USER, Post

__all__ = [
    "APP_TOKEN", "BOT_TOKEN", "BOT_USER", "SIGNING_SECRET", "Ack", "Fault", "Member", "Post", "Rejected", "SlackDouble",
    "check_blocks", "check_message", "check_view", "signed",
]  # fmt: skip
