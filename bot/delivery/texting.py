"""Text messages: at once where the policy asks for them, and when a loud one is slow to reach Slack."""

import asyncio
import hashlib
import itertools
import logging
from collections.abc import Iterable
from datetime import datetime, timedelta

from bot.async_desk import AsyncDesk
from bot.delivery import compose
from bot.delivery.audience import audience
from bot.delivery.backlog import Backlog, Job, Kind
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.gsm import for_phone
from bot.delivery.journal import Journal
from bot.delivery.twilio import BAD_NUMBER, SENT_STOP, TwilioLine
from bot.delivery.unreachable import Unreachable
from bot.loops import Pace, Tasks
from commands.view import View
from policies.messages import Message
from storage import marks
from storage.outbox import Text

log = logging.getLogger(__name__)

STALE = timedelta(minutes=30)  # a text that Twilio has not taken by then would only mislead


class Texting:
    def __init__(
        self,
        async_desk: AsyncDesk,
        line: TwilioLine,
        journal: Journal,
        backlog: Backlog,
        unreachable: Unreachable,
        pace: Pace,
    ) -> None:
        self._async_desk, self._line, self._journal, self._backlog = async_desk, line, journal, backlog
        self._unreachable, self._pace = unreachable, pace
        self._known: dict[str, datetime] = {}
        self._sending = Tasks()
        self.trouble: str | None = None

    @property
    def busy(self) -> bool:
        return bool(self._sending) and not self.trouble

    async def load(self) -> None:
        for text in await self._async_desk.call(
            self._async_desk.desk.store.outbox.texts, self._async_desk.now() - STALE
        ):
            self._start(text)

    async def stop(self) -> None:
        await self._sending.cancel()

    def consider(self, view: View, jobs: Iterable[Job]) -> None:
        """Text at once those that the policy marks, and the loud ones that have had to go elsewhere."""
        for job in jobs:
            message = self._current(job)
            if not job.texted and (message.sms or (message.loud and job.refused_by)):
                self._text(view, job, message)

    async def run(self) -> None:
        """Slack gets one round to take an old message, as after a restart, before anyone is texted."""
        while True:
            earlier = set(self._untaken())
            await asyncio.sleep(self._pace.tick)
            if earlier:
                view = await self._async_desk.view()
                patience = timedelta(seconds=view.policy.pages.text_after_seconds)
                for job in self._untaken():
                    if job in earlier and view.now - job.message.at >= patience:
                        self._text(view, job, self._current(job))

    def _untaken(self) -> list[Job]:
        waiting = (
            job for route in self._backlog.routes() if route.kind is Kind.URGENT for job in self._backlog.on(route)
        )
        return [job for job in waiting if not job.texted and self._current(job).loud]

    def _current(self, job: Job) -> Message:
        edits = self._backlog.edits_of(job)
        return compose.folded(job.message, edits[-1].message if edits else None)

    def _text(self, view: View, job: Job, message: Message) -> None:
        self._known = {key: at for key, at in self._known.items() if view.now - at < STALE}
        body = for_phone(view.say("delivery.text", time=view.clock(message.at), text=message.text))
        # A chief who is asked in person and in the channel gets one text, not two.
        news = f"{message.ref or message.text} {message.at.isoformat()}"
        texts = {
            (key := _key(person.phone, news)): Text(key, view.now, person.handle, person.phone, body)
            for person in audience(view, message.to)
        }
        new = [text for key, text in texts.items() if key not in self._known]
        job.texted = True
        self._journal.note(marks.texted(job.id, new))
        for text in new:
            self._start(text)

    def _start(self, text: Text) -> None:
        self._known[text.key] = text.at
        if not text.closed:
            self._sending.start(self._send(text))

    async def _send(self, text: Text) -> None:
        for failures in itertools.count(1):
            try:
                await self._line.send(text.phone, text.body)
            except Permanent as failure:
                self._refused(text, failure.code)
            except Temporary as failure:
                if failures == 1:
                    log.warning("a text message waits", extra={"to": text.handle, "error": failure.code})
                self.trouble = failure.code
                await asyncio.sleep(failure.wait or self._pace.retry(failures))
                # Twilio does not detect duplicates, so a text that may have gone is not sent again.
                if not failure.in_doubt and self._async_desk.now() - text.at < STALE:
                    continue
                name = self._async_desk.department.name_of(text.handle)
                self._journal.tell_dispatch(self._async_desk.say("delivery.text_lost", name=name, text=text.body))
            else:
                log.info("sent a text message", extra={"to": text.handle})
                self.trouble = None
                self._unreachable.mended(f"text:@{text.handle}")
            break
        self._journal.note(marks.text_closed(text))

    def _refused(self, text: Text, code: str) -> None:
        name = self._async_desk.department.name_of(text.handle)
        if code == BAD_NUMBER:
            why = self._async_desk.say("delivery.bad_number", name=name)
        elif code == SENT_STOP:
            why = self._async_desk.say("delivery.sent_stop", name=name)
        else:
            why = self._async_desk.say("delivery.text_refused", name=name, code=code)
        self._unreachable.report(f"text:@{text.handle}", why)


def _key(phone: str, news: str) -> str:
    return hashlib.sha256(f"{phone} {news}".encode(errors="replace")).hexdigest()[:24]
