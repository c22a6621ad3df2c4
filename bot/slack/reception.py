"""What every listener needs: who is speaking, what they typed, and the desk's answer in time for Slack."""

import asyncio
import contextlib
from collections.abc import Callable

from bot.async_desk import AsyncDesk
from bot.slack.blocks import render_answer
from bot.slack.directory import Directory, LookupFailed
from bot.slack.escapes import as_typed, mentioned
from bot.slack.replies import Origin, Replies
from commands.inputs import Input
from policies.messages import Answer

ANSWER_SECONDS = 2.7  # of Slack's 3
MOST_LOOKUPS = 10


class Reception:
    def __init__(self, async_desk: AsyncDesk, directory: Directory, replies: Replies) -> None:
        self.async_desk, self._directory, self._replies = async_desk, directory, replies

    async def handle_of(self, user: str) -> str:
        """A stranger gets a handle that no roster can hold, and the desk turns them away."""
        return await self._directory.handle_of(user) or f"slack user {user}"

    async def typed(self, text: str) -> str:
        users = mentioned(text)[:MOST_LOOKUPS]
        handles = await asyncio.gather(*map(self._known_handle, users))
        return as_typed(text, {user: handle for user, handle in zip(users, handles, strict=True) if handle})

    async def answer(self, origin: Origin, said_by: Callable[[str], Input]) -> Answer:
        """The answer after the commit. If that would come too late for Slack, it says so, and the real one follows."""
        work = asyncio.ensure_future(self._submit(origin, said_by))
        await asyncio.wait([work], timeout=ANSWER_SECONDS)
        if work.done():
            return work.result()
        self._replies.later(self._follow_up(origin, work))
        return Answer(ok=False, text=self.async_desk.say("slack.slow"))

    def reply(self, origin: Origin, answer: Answer, *, replace: bool = False) -> None:
        """It follows the acknowledgement. An empty answer is silence."""
        if parts := render_answer(answer):
            self._replies.later(self._replies.send(origin, parts, replace=replace))

    async def _submit(self, origin: Origin, said_by: Callable[[str], Input]) -> Answer:
        try:
            handle = await self.handle_of(origin.user)
        except LookupFailed:
            return Answer(ok=False, text=self.async_desk.say("slack.unidentified"))
        return await self.async_desk.submit(said_by(handle))

    async def _follow_up(self, origin: Origin, work: asyncio.Future[Answer]) -> None:
        await self._replies.send(origin, render_answer(await work))

    async def _known_handle(self, user: str) -> str | None:
        with contextlib.suppress(LookupFailed):
            return await self._directory.handle_of(user)
        return None
