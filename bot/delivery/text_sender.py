"""Sends each stored text, through Twilio or to its person's alert, and tells dispatch of any that fails."""

import asyncio
import itertools
import logging
import re
from collections.abc import Mapping
from datetime import timedelta

from bot.async_desk import AsyncDesk
from bot.delivery.alerts import send_alert
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.journal import Journal
from bot.delivery.twilio import DELIVERED, TEXT_ENDED, TEXT_FAILED, WITH_CARRIER, Progress, TwilioLine
from bot.delivery.twilio_faults import ACCOUNT_FAULTS, explain
from bot.delivery.unreachable import Unreachable
from bot.loops import Pace, Tasks
from policies.wording import lines
from storage import marks
from storage.outbox import ALERT, Text

log = logging.getLogger(__name__)

STALE = timedelta(minutes=30)  # a text that has not left by then would only mislead
FOLLOWED = "followed-text"  # a memo for each text whose end is not yet known, so that a restart goes on asking
ACCOUNT = "twilio"  # the subject of a fault that stops the texts to everyone


class TextSender:
    def __init__(
        self,
        async_desk: AsyncDesk,
        line: TwilioLine | None,
        variables: Mapping[str, str],
        journal: Journal,
        unreachable: Unreachable,
        pace: Pace,
    ) -> None:
        self.line = line
        self._async_desk, self._variables, self._journal = async_desk, variables, journal
        self._unreachable, self._pace = unreachable, pace
        self._sending, self._following = Tasks(), Tasks()
        self.trouble: str | None = None

    @property
    def busy(self) -> bool:
        return bool(self._sending) and not self.trouble

    async def load(self) -> None:
        """Take up what the last leader left unsent, or was still following."""
        if not self.line:
            self._unreachable.mended(ACCOUNT)
        outbox = self._async_desk.desk.store.outbox
        followed = await self._async_desk.call(outbox.memos, FOLLOWED)
        for text in await self._async_desk.call(outbox.texts, self._async_desk.now() - STALE):
            if not text.closed:
                self.start(text)
            if self.line and (resource := followed.pop(text.key, None)):
                self._following.start(self._follow(self.line, text, Progress(resource)))
        self._journal.note(*(marks.memo(FOLLOWED, key, None) for key in followed))

    async def stop(self) -> None:
        await self._sending.cancel()
        await self._following.cancel()

    def start(self, text: Text) -> None:
        if text.phone == ALERT:
            self._sending.start(self._alert(text))
        elif self.line:
            self._sending.start(self._send(self.line, text))

    async def _alert(self, text: Text) -> None:
        department, say, subject = self._async_desk.department, self._async_desk.say, f"alert:@{text.handle}"
        if (person := department.people.get(text.handle)) and person.alert:
            try:
                await send_alert(person.alert, self._variables, department.policy.name, text.body, self._pace)
                self._unreachable.mended(subject)
            except (Temporary, Permanent) as failure:
                missed = say("delivery.text_missed", name=person.name, text=_quoted(text))
                report = say("phone.alert_failed", name=person.name, why=failure.code)
                self._unreachable.report(subject, report, for_dispatch=missed)
        self._journal.note(marks.text_closed(text))

    async def _send(self, line: TwilioLine, text: Text) -> None:
        for failures in itertools.count(1):
            try:
                accepted = await line.text(text.phone, text.body, text.at + STALE - self._async_desk.now())
            except Permanent as failure:
                self._failed(text, failure.code)
            except Temporary as failure:
                if failures == 1:
                    log.warning("a text message waits", extra={"to": text.handle, "error": failure.code})
                self.trouble = failure.code
                await asyncio.sleep(failure.wait or self._pace.retry(failures))
                # Twilio does not detect duplicates, so a text that may have gone is not sent again.
                if not failure.in_doubt and self._async_desk.now() - text.at < STALE:
                    continue
                self._in_doubt(text, failure.code)
            else:
                self.trouble = None
                self._journal.note(marks.memo(FOLLOWED, text.key, accepted.resource))
                self._following.start(self._follow(line, text, accepted))
            break
        self._journal.note(marks.text_closed(text))

    async def _follow(self, line: TwilioLine, text: Text, accepted: Progress) -> None:
        end = await line.follow(accepted, TEXT_ENDED)
        log.info("a text message ended", extra={"to": text.handle, "status": end.status, "error": end.code})
        if end.status in TEXT_FAILED:
            self._failed(text, end.reason)
        elif end.status in (DELIVERED, WITH_CARRIER) and not end.code:
            self._unreachable.mended(ACCOUNT)
            if end.status == DELIVERED:
                self._unreachable.mended(f"text:@{text.handle}")
        else:
            self._in_doubt(text, end.reason)
        self._journal.note(marks.memo(FOLLOWED, text.key, None))

    def _failed(self, text: Text, code: str) -> None:
        if not text.handle:
            return  # an answer to a stranger
        department = self._async_desk.department
        name = department.name_of(text.handle)
        self._unreachable.report(
            ACCOUNT if code in ACCOUNT_FAULTS else f"text:@{text.handle}",
            explain(department.policy, name, code),
            for_dispatch=self._async_desk.say("delivery.text_missed", name=name, text=_quoted(text)),
        )

    def _in_doubt(self, text: Text, code: str) -> None:
        say, name = self._async_desk.say, self._async_desk.department.name_of(text.handle)
        self.trouble = code
        if not text.handle:
            return
        self._journal.tell_dispatch(
            lines(say("delivery.text_lost", name=name, text=_quoted(text)), say("delivery.last_word", code=code))
        )


def _quoted(text: Text) -> str:
    """For dispatch, who must not be shown someone else's code."""
    return re.sub(r"\n.*\b(?:YES|ARRIVED) \d{4}\b.*", "", text.body)
