"""Posting a new message: check for an earlier try, compose, find its thread, mark in flight, send, record."""

import asyncio
import logging
import time
from dataclasses import replace
from datetime import timedelta

from bot.async_desk import AsyncDesk
from bot.delivery import compose
from bot.delivery.backlog import Backlog, Job, Kind, Setback
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.fallbacks import write_with_fallbacks
from bot.delivery.journal import Journal
from bot.delivery.lookup import find_arrived
from bot.delivery.slack_codes import CAUSES
from bot.delivery.slack_line import POST, SlackLine
from bot.delivery.unreachable import Unreachable
from bot.loops import Pace
from bot.slack.blocks import render_parts
from bot.slack.labels import metadata
from bot.slack.text import Json
from commands.view import View
from policies.board import Board
from policies.messages import Message
from storage import marks
from storage.outbox import Flight, Post
from storage.store import NotRecorded

log = logging.getLogger(__name__)

LOOK_UPS = 3  # checks for an earlier try before a routine message risks a duplicate; an urgent one gets one
GIVE_UP_AFTER = timedelta(days=1)
HELD_UP = timedelta(minutes=1)  # a message that fails for this long while others get through is reported
STALLED = timedelta(minutes=2)  # /healthz fails when a message has waited this long, and Slack has taken none


class Posting:
    def __init__(
        self,
        async_desk: AsyncDesk,
        slack_line: SlackLine,
        journal: Journal,
        backlog: Backlog,
        unreachable: Unreachable,
        pace: Pace,
    ) -> None:
        self._async_desk, self._slack_line, self._journal, self._backlog = async_desk, slack_line, journal, backlog
        self._unreachable, self._pace = unreachable, pace
        self._settled_at = time.monotonic() + pace.settle

    @property
    def stalled(self) -> str | None:
        """Slack's code, when it has for some time been taking no post at all."""
        cutoff = self._async_desk.now() - STALLED
        if self._slack_line.last_post > cutoff:
            return None
        overdue = (job for job in self._backlog if job.message.at <= cutoff and not job.suspect)
        return next((job.setback.code for job in overdue if job.setback), None)

    async def deliver(self, load: list[Job]) -> None:
        """Jobs that are neither closed nor rerouted stay in the backlog for a retry. Raises `Temporary`."""
        if await self._look_up(load):
            return
        try:
            channel = await self._slack_line.address(load[0].via)
            flight = Flight(load[0].via, await self._thread(load[0]))
            await self._mark_in_flight(load, flight)
            await self._send(load, channel, flight)
        except Permanent as failure:
            self._go_elsewhere(load, failure.code)
        except Temporary as failure:
            self._report_if_held_up(load[0], failure.code)
            if load[0].suspect and failure.answered and self._too_old(load[0]):
                self._give_up(load[0], failure.code)
            else:
                raise

    async def _look_up(self, load: list[Job]) -> bool:
        """Close jobs that an earlier try delivered; return whether any were. If Slack cannot say, risk a duplicate."""
        for flight in {job.doubt for job in load if job.doubt}:
            await asyncio.sleep(self._settled_at - time.monotonic())
            try:
                arrived = await find_arrived(self._slack_line, flight, load, self._pace.look_up)
            except (Temporary, Permanent) as failure:
                log.info("could not look for an earlier try", extra={"to": flight.to, "error": failure.code})
                load[0].failed_look_ups += 1
                can_wait = load[0].kind is Kind.ROUTINE and load[0].failed_look_ups < LOOK_UPS
                if can_wait and isinstance(failure, Temporary) and failure.wait <= self._pace.longest_retry:
                    raise Temporary(failure.code, wait=failure.wait) from None
            else:
                load[0].failed_look_ups = 0
                if arrived:
                    self._close(arrived)
                    return True
        return False

    async def _thread(self, job: Job) -> str | None:
        """A reply whose thread cannot be found is posted in the channel itself."""
        if not job.message.thread:
            return None
        posts = await self._journal.posts(job.message.to, job.message.thread)
        return next((post.ts for post in posts if post.via == job.via and not post.lost), None)

    async def _mark_in_flight(self, load: list[Job], flight: Flight) -> None:
        if any(job.marked != flight for job in load):
            self._journal.note(marks.in_flight([job.id for job in load], flight))
            for job in load:
                job.marked = flight
        try:
            await self._journal.flush()
        except NotRecorded:
            # A full disk holds back routine lines, but not a page: a duplicate is better than a delay.
            if not load[0].message.urgent:
                raise

    async def _send(self, load: list[Job], channel: str, flight: Flight) -> None:
        edits = self._backlog.edits_of(load[0]) if not load[0].posts else []
        message = self._compose(load, edits[-1].message if edits else None)
        # If Slack could not say whether an earlier try arrived, that may have woken people.
        corrections = [] if load[0].failed_look_ups else self._backlog.corrections_folded_into(load[0])
        parts = render_parts(message)
        where: Json = {"channel": channel}
        if flight.thread_ts:
            where |= {"thread_ts": flight.thread_ts, "reply_broadcast": message.loud}
        for number, part in enumerate(parts):
            if number in load[0].posts:
                continue
            label = metadata([job.tag for job in load], number, len(parts), message.ref)
            try:
                answer = await write_with_fallbacks(self._slack_line, POST, part | where | {"metadata": label})
            except Temporary as failure:
                for job in load if failure.in_doubt else ():
                    job.doubt = flight
                raise
            for job in load:
                job.posts[number] = Post(answer.get("channel", channel), answer.get("ts", ""), job.via, job.id, number)
        # Slack takes a post for an account that is gone. Asking only now holds up no page, however large its group.
        if flight.to.startswith("@") and await self._slack_line.directory.is_deactivated(channel):
            raise Permanent("user_disabled")
        for correction in corrections:
            correction.message = replace(correction.message, loud=False)
        for edit in edits:
            edit.shown_in |= {post.ts for post in load[0].posts.values()}
        self._unreachable.mended(flight.to)
        self._close(load)

    def _compose(self, load: list[Job], edit: Message | None) -> Message:
        view = View(self._async_desk.department, Board(), self._async_desk.now())
        messages = [compose.current(view, job, edit) for job in load]
        return compose.addressed(view, compose.merged(view, messages), load[0].via)

    def _close(self, jobs: list[Job], failure: str | None = None) -> None:
        now = self._async_desk.now()
        for job in jobs:
            self._backlog.remove(job)
            if job.message.ref:
                posts = [post for _, post in sorted(job.posts.items())] or [Post("", "", job.via, job.id, lost=True)]
                self._journal.note(marks.posted(job.message.to, job.message.ref, posts, now))
        if jobs:
            self._journal.note(marks.closed([job.id for job in jobs], now, failure))
            log.debug("closed", extra={"to": jobs[0].via, "outbox": [job.id for job in jobs]})

    def _set_back(self, job: Job, code: str) -> Setback:
        if not job.setback or job.setback.code != code:
            job.setback = Setback(code, self._async_desk.now())
        return job.setback

    def _report_if_held_up(self, job: Job, code: str) -> None:
        setback = self._set_back(job, code)
        overtaken = self._slack_line.last_post > setback.since
        if overtaken and not setback.reported and self._async_desk.now() - setback.since >= HELD_UP:
            setback.reported = True
            to = compose.named(self._async_desk.department, job.via)
            self._unreachable.report(job.via, self._async_desk.say("delivery.held_up", to=to, code=code))

    def _go_elsewhere(self, load: list[Job], code: str) -> None:
        """Reroute to dispatch, then the chiefs, then the bulletin. If all fail, wait and start over."""
        channels, via = self._async_desk.department.policy.channels, load[0].via
        log.warning("Slack refused a message", extra={"to": via, "error": code})
        # Any other code may be about the message, so the channels that it is passed on to are not blamed.
        if code in CAUSES or via == load[0].message.to:
            self._unreachable.refused(via, code)
        for job in load:
            self._set_back(job, code)
            job.refused_by.add(via)
            job.posts, job.doubt = {}, None
            untried = (to for to in (channels.dispatch, channels.chiefs, channels.bulletin) if to not in job.refused_by)
            if elsewhere := next(untried, None):
                self._backlog.move(job, via=elsewhere)
            elif self._too_old(job):
                self._give_up(job, code)
            else:
                wait = self._pace.longest_retry if job.message.loud else self._pace.recheck
                job.refused_by, job.not_before = set(), time.monotonic() + wait
                self._backlog.move(job, via=job.message.to)

    def _too_old(self, job: Job) -> bool:
        return self._async_desk.now() - job.message.at > GIVE_UP_AFTER

    def _give_up(self, job: Job, code: str) -> None:
        log.error("gave up a message", extra={"to": job.message.to, "outbox": job.id, "error": code})
        self._close([job], code)
