"""The channels, people and phones that cannot be reached. Dispatch is told of each once, until it has been mended."""

import asyncio
import contextlib
import logging
from enum import Enum, auto

from bot.async_desk import AsyncDesk
from bot.delivery.compose import named
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.journal import Journal
from bot.delivery.slack_line import SlackLine
from bot.loops import Pace
from policies.wording import lines
from storage import marks

log = logging.getLogger(__name__)

MEMO = "unreachable"


class Cause(Enum):
    MISSING = auto()
    ARCHIVED = auto()
    NOT_JOINED = auto()
    RESTRICTED = auto()
    NO_ACCOUNT = auto()


# Slack's errors that are about where a message was sent.
CAUSES = {
    "channel_not_found": Cause.MISSING,
    "is_archived": Cause.ARCHIVED,
    "not_in_channel": Cause.NOT_JOINED,
    "restricted_action": Cause.RESTRICTED,
    "restricted_action_read_only_channel": Cause.RESTRICTED,
    "user_not_found": Cause.NO_ACCOUNT,
    "user_disabled": Cause.NO_ACCOUNT,
    "cannot_dm_bot": Cause.NO_ACCOUNT,
}


class Unreachable:
    """A subject is "#channel", "@handle", a phone as "text:@handle", or a whole service, such as "twilio"."""

    def __init__(self, async_desk: AsyncDesk, slack_line: SlackLine, journal: Journal, pace: Pace) -> None:
        self._async_desk, self._slack_line, self._journal, self._pace = async_desk, slack_line, journal, pace
        self._reported: dict[str, str] = {}

    async def load(self) -> None:
        self._reported = await self._async_desk.call(self._async_desk.desk.store.outbox.memos, MEMO)

    def refused(self, to: str, code: str) -> None:
        if code in ("channel_not_found", "is_archived"):
            self._slack_line.directory.forget(to)
        cause = Cause.NO_ACCOUNT if to.startswith("@") else CAUSES[code]
        self.report(to, self._explain(cause, named(self._async_desk.department, to)))

    def report(self, subject: str, text: str, *, for_dispatch: str = "") -> None:
        """Anyone may read `text` in /healthz, so what a lost message said belongs in `for_dispatch`."""
        if self._reported.get(subject) != text:
            log.error("%s", text)
            self._reported[subject] = text
            self._journal.note(marks.memo(MEMO, subject, text))
            self._journal.tell_dispatch(lines(text, for_dispatch))

    def mended(self, subject: str) -> None:
        if self._reported.pop(subject, None):
            log.info("%s is no longer unreachable", subject)
            self._journal.note(marks.memo(MEMO, subject, None))

    async def survey(self) -> None:
        """Find the broken channels before an alert does. That also spares the first page the wait for the list."""
        for name, code in (await self._slack_line.directory.faults(self._async_desk.department.channels)).items():
            self.report(name, self._explain(CAUSES[code], name))

    async def run(self) -> None:
        """A channel that has been mended, or dropped from the files, stops being reported without a message to it."""
        while True:
            await asyncio.sleep(self._pace.recheck)
            for subject in list(self._reported):
                if not self._in_use(subject) or (subject.startswith("#") and await self._works(subject)):
                    self.mended(subject)

    def _explain(self, cause: Cause, to: str) -> str:
        match cause:
            case Cause.MISSING:
                return self._async_desk.say("delivery.missing", to=to)
            case Cause.ARCHIVED:
                return self._async_desk.say("delivery.archived", to=to)
            case Cause.NOT_JOINED:
                return self._async_desk.say("delivery.not_joined", to=to)
            case Cause.RESTRICTED:
                return self._async_desk.say("delivery.restricted", to=to)
            case Cause.NO_ACCOUNT:
                return self._async_desk.say("delivery.no_account", to=to)

    def _in_use(self, subject: str) -> bool:
        department = self._async_desk.department
        if "@" in subject:
            return subject.partition("@")[2] in department.people
        return subject in department.channels or not subject.startswith("#")

    async def _works(self, name: str) -> bool:
        if self._reported.get(name) == self._async_desk.say("delivery.restricted", to=name):
            return False  # only a post can show that posting is allowed again
        with contextlib.suppress(Temporary, Permanent):
            answer = await self._slack_line.read("conversations.info", channel=await self._slack_line.address(name))
            channel = answer.get("channel") or {}
            return bool(channel.get("is_member")) and not channel.get("is_archived")
        return False
