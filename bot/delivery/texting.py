"""Text messages and alerts: at once where the policy asks for them, and when a loud one is slow to reach Slack."""

import asyncio
import hashlib
import logging
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from functools import partial

from bot.async_desk import AsyncDesk
from bot.delivery import compose
from bot.delivery.audience import audience
from bot.delivery.backlog import Backlog, Job, Kind
from bot.delivery.gsm import for_phone
from bot.delivery.journal import Journal
from bot.delivery.text_sender import TextSender
from bot.delivery.woken import REMEMBERED, Woken, labelled
from bot.loops import Pace
from commands.phones.codes import must_be_whole, questions_in, reply_lines
from commands.view import View
from policies.board import Board, Question
from policies.messages import Answer, Message
from policies.roster import Person
from storage import marks
from storage.outbox import ALERT, Text
from storage.store import NotRecorded

log = logging.getLogger(__name__)


class Texting:
    def __init__(
        self, async_desk: AsyncDesk, sender: TextSender, journal: Journal, backlog: Backlog, pace: Pace
    ) -> None:
        self._async_desk, self._sender, self._journal, self._backlog = async_desk, sender, journal, backlog
        self._pace = pace
        self._woken = Woken()

    @property
    def in_use(self) -> bool:
        return self._sender.line is not None or self._async_desk.department.has_alerts

    async def load(self) -> None:
        outbox = self._async_desk.desk.store.outbox
        for text in await self._async_desk.call(outbox.texts, self._async_desk.now() - REMEMBERED):
            self._woken.add(text)

    async def consider(self, view: View, jobs: Iterable[Job]) -> None:
        """Text at once those that the policy marks, and the loud ones that have had to go elsewhere."""
        for job in jobs:
            message = self._current(job)
            if not job.texted and (message.sms or (message.loud and job.refused_by)):
                await self._text(view, job, message)
            if message.corrects:
                self._text_correction(view, job.message)

    async def run(self) -> None:
        """Slack gets one round to take an old message, as after a restart, before anyone is texted."""
        while True:
            earlier = set(self._untaken() if self.in_use else ())
            await asyncio.sleep(self._pace.tick)
            if earlier:
                view = await self._async_desk.view()
                patience = timedelta(seconds=view.policy.pages.text_after_seconds)
                for job in self._untaken():
                    if job in earlier and not job.texted and view.now - job.message.at >= patience:
                        await self._text(view, job, self._current(job))

    async def answer(self, sid: str, phone: str, answer: Answer) -> None:
        """Answer the text message that has this id."""
        owners = [person for person in self._async_desk.department.people.values() if person.phone == phone]
        questions = questions_in(answer.buttons)
        handle, ending = next(iter((await self._reply_lines(questions, owners)).items()), ("", ""))
        handle = handle or (owners[0].handle if owners else "")
        body = for_phone(answer.text, ending, whole=must_be_whole(await self._async_desk.view(), questions))
        text = Text(answer_key(sid), self._async_desk.now(), handle, phone, body)
        if text.key not in self._woken:
            self._journal.note(marks.text_added(text))
            self._start(text)

    def _untaken(self) -> list[Job]:
        waiting = (
            job for route in self._backlog.routes() if route.kind is Kind.URGENT for job in self._backlog.on(route)
        )
        untexted = [job for job in waiting if not job.texted]
        needless = {correction for job in untexted for correction in self._backlog.corrections_folded_into(job)}
        return [job for job in untexted if job not in needless and self._current(job).loud]

    def _current(self, job: Job) -> Message:
        edits = self._backlog.edits_of(job)
        view = View(self._async_desk.department, Board(), self._async_desk.now())
        return compose.current(view, job, edits[-1].message if edits else None)

    async def _text(self, view: View, job: Job, message: Message) -> None:
        job.texted, people = True, audience(view, message.to)
        questions = questions_in(message.buttons)
        reply_line = await self._reply_lines(questions, people)
        # Someone who is not told how to answer may text "cancel", which unsubscribes their phone.
        elsewhere = view.say("delivery.answer_elsewhere") if message.buttons else ""
        said = view.say("delivery.text", time=view.clock(message.at), text=message.text)
        texts: dict[str, Text] = {}
        # Where people share a phone, its one text goes to someone who can answer.
        for person in sorted(people, key=lambda person: person.handle not in reply_line):
            body = for_phone(said, reply_line.get(person.handle, elsewhere), whole=must_be_whole(view, questions))
            phones = [person.phone] if person.phone and self._sender.line else []
            for phone in (*phones, *([ALERT] if person.alert else [])):
                key = _key(phone or person.handle, message)
                texts.setdefault(key, Text(key, view.now, person.handle, phone, body))
        new = [text for key, text in texts.items() if key not in self._woken]
        self._journal.note(marks.texted(job.id, new))
        for text in new:
            self._start(text)

    def _text_correction(self, view: View, message: Message) -> None:
        body = for_phone(view.say("delivery.text", time=view.clock(message.at), text=message.text))
        for earlier in self._woken.by_pages_in(message):
            if (key := _key(earlier.phone or earlier.handle, message)) not in self._woken:
                text = replace(earlier, key=key, at=view.now, body=body, closed=False)
                self._journal.note(marks.text_added(text))
                self._start(text)

    async def _reply_lines(self, questions: list[Question], people: list[Person]) -> dict[str, str]:
        """The codes are stored before they are sent. If they cannot be, the text goes without."""
        handles = [person.handle for person in people if person.phone]
        if not (self._sender.line and handles and questions):
            return {}
        try:
            return await self._async_desk.perform(partial(reply_lines, questions=questions, handles=handles))
        except NotRecorded as error:
            log.error("a text message goes without its code: %s", error)
            return {}

    def _start(self, text: Text) -> None:
        self._woken.add(text)
        self._sender.start(text)


def answer_key(sid: str) -> str:
    return f"answer:{sid}"


def _key(phone: str, message: Message) -> str:
    """A chief who is told in person and in the channel gets one text, not two."""
    subject = message.text.partition("\n")[0] if message.corrects else message.ref or message.text
    news = f"{phone} {subject} {message.at.isoformat()}"
    return labelled(hashlib.sha256(news.encode(errors="replace")).hexdigest()[:24], message.ref)
