"""Places the calls that the board says are due, follows each to its end, and hangs up once nobody need answer."""

import asyncio
import contextlib
import logging
import time
from datetime import timedelta
from functools import partial

from bot.async_desk import AsyncDesk
from bot.delivery.failures import Permanent, Temporary, with_retries
from bot.delivery.twilio import Progress, TwilioLine, is_before
from bot.delivery.unreachable import Unreachable
from bot.loops import Pace, Tasks
from bot.phones.twiml import CALL_ENDED, call_fields
from commands.phones.calls import call_accepted, call_ended, call_not_placed, dial, next_calls, to_be_rung
from policies.board import Ring, RingStage
from storage.store import NotRecorded

log = logging.getLogger(__name__)

UNKNOWN = "unknown"
CLOCKS_DIFFER = timedelta(seconds=30)  # at most; and it is less than the usual time between two calls
TRIES = 4  # to place one call, while it is certain that Twilio has not taken it


class Calling:
    """Lives while this instance is the leader. The next one takes up its calls from the board."""

    def __init__(self, async_desk: AsyncDesk, line: TwilioLine | None, unreachable: Unreachable, pace: Pace) -> None:
        self._async_desk, self._line, self._unreachable, self._pace = async_desk, line, unreachable, pace
        self._in_hand: set[int] = set()

    async def run(self) -> None:
        calls = Tasks()
        try:
            while True:
                in_hand, view = set(self._in_hand), await self._async_desk.view()
                dialling = (ring for ring in view.board.rings.values() if ring.stage is RingStage.DIALLING)
                for ring in (*dialling, *next_calls(view)):
                    if ring.id not in in_hand:
                        self._in_hand.add(ring.id)
                        calls.start(self._see_through(ring))
                await asyncio.sleep(self._pace.tick)
        finally:
            await calls.cancel()
            self._in_hand.clear()

    async def _see_through(self, ring: Ring) -> None:
        try:
            if ring.stage is RingStage.DIALLING:
                status = await (self._follow(ring, Progress(ring.call)) if ring.call else self._recover(ring))
            else:
                speech = await self._async_desk.perform(partial(dial, number=ring.id))
                status = await self._place(ring, speech) if speech else None
            if status:
                await self._async_desk.perform(partial(call_ended, number=ring.id, status=status))
        except NotRecorded as error:
            log.error("a call waits for the database: %s", error)
        except Exception:
            log.exception("a call failed")
        finally:
            self._in_hand.discard(ring.id)

    async def _recover(self, ring: Ring) -> str | None:
        """A call that was claimed and never heard of again counts as placed, unless Twilio has no such call."""
        await asyncio.sleep(self._pace.poll)  # the last leader's request may still be on its way
        view = await self._async_desk.view()
        person = view.department.people.get(ring.handle)
        if not (self._line and person and person.phone):
            return UNKNOWN
        try:
            page = await self._line.get("Calls", {"To": person.phone, "From": self._line.sender})
        except (Temporary, Permanent):
            return UNKNOWN
        if not isinstance(listed := page.get("calls"), list):
            return UNKNOWN
        claimed = view.board.calls[ring.handle][-1]
        if placed := next((call for call in listed if not is_before(call, claimed - CLOCKS_DIFFER)), None):
            return await self._follow(ring, Progress.read(f"Calls/{placed.get('sid')}", placed))
        await self._async_desk.perform(partial(call_not_placed, number=ring.id))
        return None

    async def _place(self, ring: Ring, speech: str) -> str:
        person, say = self._async_desk.department.people[ring.handle], self._async_desk.say
        if not self._line:
            self._unreachable.report(f"call:@{ring.handle}", say("call.no_twilio", name=person.name))
            return "no Twilio"
        create = partial(self._line.create, "Calls", person.phone, call_fields(speech))
        try:
            accepted = await with_retries(create, TRIES, self._pause)
        except Temporary as failure:
            return failure.code
        except Permanent as failure:
            self._unreachable.report(f"call:@{ring.handle}", say("call.refused", name=person.name, code=failure.code))
            return failure.code
        self._unreachable.mended(f"call:@{ring.handle}")
        await self._async_desk.perform(partial(call_accepted, number=ring.id, call=accepted.resource))
        return await self._follow(ring, accepted)

    def _pause(self, failure: Temporary, failures: int) -> float:
        return min(failure.wait, self._pace.longest_retry) or self._pace.retry(failures)

    async def _follow(self, ring: Ring, progress: Progress) -> str:
        line, give_up = self._line, time.monotonic() + self._pace.longest_call
        while line and progress.status not in CALL_ENDED and time.monotonic() < give_up:
            await asyncio.sleep(self._pace.poll)
            with contextlib.suppress(Temporary, Permanent):
                progress = Progress.read(progress.resource, await line.get(progress.resource))
            if progress.status not in CALL_ENDED and not await self._is_wanted(ring):
                with contextlib.suppress(Temporary, Permanent):
                    # Unlike "canceled", this ends a call whether or not it has been picked up.
                    await line.post(progress.resource, {"Status": "completed"})
                return "canceled"
        return progress.status if progress.status in CALL_ENDED else UNKNOWN

    async def _is_wanted(self, ring: Ring) -> bool:
        view = await self._async_desk.view()
        current = view.board.rings.get(ring.id)
        return current is not None and (current.handle, current.question) in to_be_rung(view)
