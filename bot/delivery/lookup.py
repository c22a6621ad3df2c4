"""Each post carries its outbox ids, so that after a crash or a lost answer we can ask Slack whether it arrived."""

from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass

from bot.delivery.backlog import Job
from bot.delivery.slack_line import SlackLine
from bot.slack.labels import label_of
from storage.outbox import Flight, Post

MOST_PAGES = 5
CLOCKS_DIFFER = 300  # seconds by which Slack's clock may be behind ours


@dataclass(frozen=True, slots=True)
class Found:
    ts: str
    tags: frozenset[str]
    part: int
    parts: int


async def find_arrived(slack_line: SlackLine, flight: Flight, load: Sequence[Job], patience: float) -> list[Job]:
    """Ask Slack which parts of an unconfirmed try arrived, and note them. Returns the jobs that arrived whole."""
    doubted = {job.tag: job for job in load if job.doubt == flight}
    since = min(job.message.at for job in doubted.values()).timestamp()
    channel, whole = await slack_line.address(flight.to, patience), set()
    async for found in our_posts(slack_line, channel, flight.thread_ts, since):
        for job in (doubted[tag] for tag in found.tags & doubted.keys()):
            job.posts[found.part] = Post(channel, found.ts, flight.to, job.id, found.part)
            if len(job.posts) >= found.parts:
                whole.add(job)
        if len(whole) == len(doubted):
            break
    for job in doubted.values():
        job.doubt, job.failed_look_ups = None, 0
    return [job for job in load if job in whole]


async def our_posts(slack_line: SlackLine, channel: str, thread_ts: str | None, since: float) -> AsyncIterator[Found]:
    """What we have posted in a channel or a thread, back to a time at least."""
    method, where = ("conversations.replies", {"ts": thread_ts}) if thread_ts else ("conversations.history", {})
    for _ in range(MOST_PAGES):
        page = await slack_line.read(method, channel=channel, limit="200", include_all_metadata="true", **where)
        messages = page.get("messages") or []
        for message in messages:
            if ours := label_of(message):
                yield Found(message["ts"], frozenset(ours["outbox"].split()), int(ours["part"]), int(ours["parts"]))
        cursor = (page.get("response_metadata") or {}).get("next_cursor")
        # A channel is read from its newest message, and a thread from its oldest.
        far_enough = not thread_ts and messages and float(messages[-1]["ts"]) < since - CLOCKS_DIFFER
        if not cursor or far_enough:
            return
        where["cursor"] = cursor
