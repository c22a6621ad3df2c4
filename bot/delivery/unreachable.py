"""The channels, people and phones that cannot be reached. Dispatch is told of each once, until it has been mended."""

import asyncio
import contextlib
import logging

from bot.async_desk import Watch
from bot.delivery.compose import named
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.journal import Journal
from bot.delivery.wire import Wire
from bot.loops import Pace
from storage import marks

log = logging.getLogger(__name__)

MEMO = "unreachable"

# Slack's errors that are about where a message was sent, and the phrase that explains each.
CAUSES = {
    "channel_not_found": "delivery.missing",
    "is_archived": "delivery.archived",
    "not_in_channel": "delivery.not_joined",
    "restricted_action": "delivery.restricted",
    "restricted_action_read_only_channel": "delivery.restricted",
    "user_not_found": "delivery.no_account",
    "user_disabled": "delivery.no_account",
    "cannot_dm_bot": "delivery.no_account",
}


class Unreachable:
    """A subject is "#channel", "@handle", or a phone as "text:@handle"."""

    def __init__(self, watch: Watch, wire: Wire, journal: Journal, pace: Pace) -> None:
        self._watch, self._wire, self._journal, self._pace = watch, wire, journal, pace
        self._reported: dict[str, str] = {}

    async def load(self) -> None:
        self._reported = await self._watch.call(self._watch.desk.store.outbox.memos, MEMO)

    def refused(self, to: str, code: str) -> None:
        if code in ("channel_not_found", "is_archived"):
            self._wire.directory.forget(to)
        cause = "delivery.no_account" if to.startswith("@") else CAUSES[code]
        self.report(to, self._watch.say(cause, to=named(self._watch.department, to)))

    def report(self, subject: str, text: str) -> None:
        if subject not in self._reported:
            log.error("%s", text)
            self._reported[subject] = text
            self._journal.note(marks.memo(MEMO, subject, text))
            self._journal.tell_dispatch(text)

    def mended(self, subject: str) -> None:
        if self._reported.pop(subject, None):
            log.info("%s is no longer unreachable", subject)
            self._journal.note(marks.memo(MEMO, subject, None))

    async def survey(self) -> None:
        """Find the broken channels before an alert does. That also spares the first page the wait for the list."""
        for name, code in (await self._wire.directory.faults(self._watch.department.channels)).items():
            self.report(name, self._watch.say(CAUSES[code], to=name))

    async def run(self) -> None:
        """A channel that has been mended, or dropped from the files, stops being reported without a message to it."""
        while True:
            await asyncio.sleep(self._pace.recheck)
            for subject in list(self._reported):
                if not self._in_use(subject) or (subject.startswith("#") and await self._works(subject)):
                    self.mended(subject)

    def _in_use(self, subject: str) -> bool:
        department = self._watch.department
        if not subject.startswith("#"):
            return subject.partition("@")[2] in department.people
        return subject in department.channels

    async def _works(self, name: str) -> bool:
        if self._reported.get(name) == self._watch.say("delivery.restricted", to=name):
            return False  # only a post can show that posting is allowed again
        with contextlib.suppress(Temporary, Permanent):
            answer = await self._wire.read("conversations.info", channel=await self._wire.address(name))
            channel = answer.get("channel") or {}
            return bool(channel.get("is_member")) and not channel.get("is_archived")
        return False
