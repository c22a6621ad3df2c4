"""Text messages: at once where the policy asks for them, and when a loud one is slow to reach Slack."""

import asyncio
import hashlib
import itertools
import logging
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from bot.async_desk import AsyncDesk
from bot.delivery import compose
from bot.delivery.audience import audience
from bot.delivery.backlog import Backlog, Job, Kind
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.gsm import for_phone
from bot.delivery.journal import Journal
from bot.delivery.twilio import DELIVERED, TEXT_ENDED, TEXT_FAILED, WITH_CARRIER, Progress, TwilioLine
from bot.delivery.twilio_faults import ACCOUNT_FAULTS, explain
from bot.delivery.unreachable import Unreachable
from bot.delivery.woken import REMEMBERED, Woken, labelled
from bot.loops import Pace, Tasks
from commands.view import View
from policies.messages import Message
from policies.wording import lines
from storage import marks
from storage.outbox import Text

log = logging.getLogger(__name__)

STALE = timedelta(minutes=30)  # a text that has not left by then would only mislead
FOLLOWED = "followed-text"  # a memo for each text whose end is not yet known, so that a restart goes on asking
ACCOUNT = "twilio"  # the subject of a fault that stops the texts to everyone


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
        self._woken = Woken()
        self._sending, self._following = Tasks(), Tasks()
        self.trouble: str | None = None

    @property
    def busy(self) -> bool:
        return bool(self._sending) and not self.trouble

    async def load(self) -> None:
        outbox = self._async_desk.desk.store.outbox
        for text in await self._async_desk.call(outbox.texts, self._async_desk.now() - REMEMBERED):
            self._woken.add(text)
        followed = await self._async_desk.call(outbox.memos, FOLLOWED)
        for text in await self._async_desk.call(outbox.texts, self._async_desk.now() - STALE):
            self._start(text)
            if resource := followed.pop(text.key, None):
                self._following.start(self._follow(text, Progress(resource)))
        self._journal.note(*(marks.memo(FOLLOWED, key, None) for key in followed))

    async def stop(self) -> None:
        await self._sending.cancel()
        await self._following.cancel()

    def consider(self, view: View, jobs: Iterable[Job]) -> None:
        """Text at once those that the policy marks, and the loud ones that have had to go elsewhere."""
        for job in jobs:
            message = self._current(job)
            if not job.texted and (message.sms or (message.loud and job.refused_by)):
                self._text(view, job, message)
            if message.corrects:
                self._text_correction(view, message)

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
        untexted = [job for job in waiting if not job.texted]
        needless = {correction for job in untexted for correction in self._backlog.corrections_folded_into(job)}
        return [job for job in untexted if job not in needless and self._current(job).loud]

    def _current(self, job: Job) -> Message:
        edits = self._backlog.edits_of(job)
        return compose.folded(job.message, edits[-1].message if edits else None)

    def _text(self, view: View, job: Job, message: Message) -> None:
        self._known = {key: at for key, at in self._known.items() if view.now - at < STALE}
        # Someone who is not told how to answer may text "cancel", which unsubscribes their phone.
        how_to_answer = view.say("delivery.answer_elsewhere") if message.buttons else ""
        body = for_phone(view.say("delivery.text", time=view.clock(message.at), text=message.text), how_to_answer)
        texts = {
            (key := _key(person.phone, message)): Text(key, view.now, person.handle, person.phone, body)
            for person in audience(view, message.to)
        }
        new = [text for key, text in texts.items() if key not in self._known]
        job.texted = True
        self._journal.note(marks.texted(job.id, new))
        for text in new:
            self._start(text)

    def _text_correction(self, view: View, message: Message) -> None:
        body = for_phone(view.say("delivery.text", time=view.clock(message.at), text=message.text))
        for earlier in self._woken.by_pages_in(message):
            if (key := _key(earlier.phone, message)) not in self._woken:
                text = replace(earlier, key=key, at=view.now, body=body, closed=False)
                self._journal.note(marks.text_added(text))
                self._start(text)

    def _start(self, text: Text) -> None:
        self._woken.add(text)
        self._known[text.key] = text.at
        if not text.closed:
            self._sending.start(self._send(text))

    async def _send(self, text: Text) -> None:
        for failures in itertools.count(1):
            try:
                accepted = await self._line.text(text.phone, text.body, text.at + STALE - self._async_desk.now())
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
                self._following.start(self._follow(text, accepted))
            break
        self._journal.note(marks.text_closed(text))

    async def _follow(self, text: Text, accepted: Progress) -> None:
        end = await self._line.follow(accepted, TEXT_ENDED)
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
        department = self._async_desk.department
        name = department.name_of(text.handle)
        self._unreachable.report(
            ACCOUNT if code in ACCOUNT_FAULTS else f"text:@{text.handle}",
            explain(department.policy, name, code),
            for_dispatch=self._async_desk.say("delivery.text_missed", name=name, text=text.body),
        )

    def _in_doubt(self, text: Text, code: str) -> None:
        say, name = self._async_desk.say, self._async_desk.department.name_of(text.handle)
        self.trouble = code
        self._journal.tell_dispatch(
            lines(say("delivery.text_lost", name=name, text=text.body), say("delivery.last_word", code=code))
        )


def _key(phone: str, message: Message) -> str:
    """A chief who is told in person and in the channel gets one text, not two."""
    subject = message.text.partition("\n")[0] if message.corrects else message.ref or message.text
    news = f"{phone} {subject} {message.at.isoformat()}"
    return labelled(hashlib.sha256(news.encode(errors="replace")).hexdigest()[:24], message.ref)
