"""The channels, people and phones that cannot be reached. Dispatch is told of each once, until it has been mended."""

import asyncio
import contextlib
import logging
from datetime import datetime, timedelta

from bot.async_desk import AsyncDesk
from bot.delivery.compose import named
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.journal import Journal
from bot.delivery.slack_codes import CAUSES, KNOWN, Cause
from bot.delivery.slack_line import POST, SlackLine
from bot.loops import Pace
from policies.wording import lines
from storage import marks

log = logging.getLogger(__name__)

MEMO = "unreachable"
UNKNOWN_CODE = "slack:"  # starts the subject of an error that we do not know
UNKNOWN_CODE_SHOWN = timedelta(hours=1)  # nothing can show that it is mended, so it lapses once it has stopped


class Unreachable:
    """A subject is "#channel", "@handle", a phone as "text:@handle", or a whole service, such as "twilio"."""

    def __init__(self, async_desk: AsyncDesk, slack_line: SlackLine, journal: Journal, pace: Pace) -> None:
        self._async_desk, self._slack_line, self._journal, self._pace = async_desk, slack_line, journal, pace
        self._reported: dict[str, str] = {}
        self._last_seen: dict[str, datetime] = {}  # of each unknown code

    async def load(self) -> None:
        self._reported = await self._async_desk.call(self._async_desk.desk.store.outbox.memos, MEMO)

    def refused(self, to: str, code: str) -> None:
        if code in ("channel_not_found", "is_archived"):
            self._slack_line.directory.forget(to)
        self.report(to, self._explain(to, code))

    def note_refusal(self, what: str, code: str) -> None:
        """Hears every error from Slack. A refused post is left to `refused`, which can say whom it was for."""
        if code not in KNOWN and what != POST:
            subject = UNKNOWN_CODE + code
            self._last_seen[subject] = self._async_desk.now()
            if subject not in self._reported:
                self.report(subject, self._async_desk.say("delivery.unknown_code", what=what, code=code))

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
        """Find the broken channels before an alert does. That also keeps the channels' ids fresh for the next page."""
        while True:
            for name, code in (await self._slack_line.directory.faults(self._async_desk.department.channels)).items():
                self.report(name, self._explain(name, code))
            await asyncio.sleep(self._pace.relist)

    async def run(self) -> None:
        """A channel that has been mended, or dropped from the files, stops being reported without a message to it."""
        while True:
            await asyncio.sleep(self._pace.recheck)
            for subject in list(self._reported):
                if not self._in_use(subject) or (subject.startswith("#") and await self._works(subject)):
                    self.mended(subject)

    def _explain(self, subject: str, code: str) -> str:
        to, cause = named(self._async_desk.department, subject), CAUSES.get(code, Cause.OTHER)
        match Cause.NO_ACCOUNT if subject.startswith("@") and cause is not Cause.OTHER else cause:
            case Cause.MISSING:
                return self._async_desk.say("delivery.missing", to=to)
            case Cause.ARCHIVED:
                return self._async_desk.say("delivery.archived", to=to)
            case Cause.NOT_JOINED:
                return self._async_desk.say("delivery.not_joined", to=to)
            case Cause.RESTRICTED:
                return self._async_desk.say("delivery.restricted", to=to, code=code)
            case Cause.NO_ACCOUNT:
                return self._async_desk.say("delivery.no_account", to=to)
            case Cause.OTHER:
                return self._async_desk.say("delivery.refused", to=to, code=code)

    def _in_use(self, subject: str) -> bool:
        department = self._async_desk.department
        if subject.startswith(UNKNOWN_CODE):
            now = self._async_desk.now()
            return now - self._last_seen.setdefault(subject, now) < UNKNOWN_CODE_SHOWN
        if "@" in subject:
            return subject.partition("@")[2] in department.people
        return subject in department.channels or not subject.startswith("#")

    async def _works(self, name: str) -> bool:
        seen_from_outside = ("channel_not_found", "is_archived", "not_in_channel")
        if self._reported.get(name) not in [self._explain(name, code) for code in seen_from_outside]:
            return False  # only a post can show that posting is allowed again
        with contextlib.suppress(Temporary, Permanent):
            answer = await self._slack_line.read("conversations.info", channel=await self._slack_line.address(name))
            channel = answer.get("channel") or {}
            return bool(channel.get("is_member")) and not channel.get("is_archived")
        return False
