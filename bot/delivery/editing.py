"""An edit's way to Slack: only the latest is sent, to each post that carried the original."""

from dataclasses import replace

from bot.async_desk import AsyncDesk
from bot.delivery import compose
from bot.delivery.backlog import Backlog, Job, Kind
from bot.delivery.failures import Permanent
from bot.delivery.fallbacks import write_with_fallbacks
from bot.delivery.journal import Journal
from bot.delivery.slack_line import SlackLine
from bot.slack.blocks import render
from commands.view import View
from policies.board import Board
from storage import marks
from storage.outbox import Post


class Editing:
    def __init__(self, async_desk: AsyncDesk, slack_line: SlackLine, journal: Journal, backlog: Backlog) -> None:
        self._async_desk, self._slack_line, self._journal, self._backlog = async_desk, slack_line, journal, backlog

    async def deliver(self, load: list[Job]) -> None:
        """Send the latest of these successive edits of one message. Raises `Temporary`."""
        *overtaken, latest = load
        posts = await self._journal.posts(latest.message.to, latest.message.ref or "")
        originals = [post for post in posts if post.parcel < latest.id]
        standing = [post for post in originals if not post.lost and await self._rewrite(post, latest)]
        if originals and not standing:
            # The original is gone, so this becomes a message of its own.
            latest.message = replace(latest.message, loud=False)
            self._backlog.move(latest, kind=Kind.ROUTINE)
            load = overtaken
        for job in load:
            self._backlog.remove(job)
        self._journal.note(marks.closed([job.id for job in load], self._async_desk.now()))

    async def _rewrite(self, post: Post, job: Job) -> bool:
        """Edit one post, and return whether it still exists."""
        if post.ts in job.shown_in:
            return True
        view = View(self._async_desk.department, Board(), self._async_desk.now())
        message = compose.addressed(view, job.message, post.via)
        if post.part:  # an edit can be far longer than a post, so the first part takes it all
            message = replace(message, text=view.say("delivery.see_above"), buttons=())
        try:
            await write_with_fallbacks(
                self._slack_line, "chat.update", render(message) | {"channel": post.channel, "ts": post.ts}
            )
        except Permanent:
            self._journal.note(marks.lost(post))
            return False
        job.shown_in.add(post.ts)
        return True
