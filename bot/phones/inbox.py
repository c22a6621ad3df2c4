"""Reads the replies to texts from Twilio's list of messages, for as long as anyone holds a code."""

import asyncio
import logging
import time
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qsl, urlsplit

from bot.async_desk import AsyncDesk
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.texting import Texting, answer_key
from bot.delivery.twilio import TwilioLine, is_before
from bot.delivery.unreachable import Unreachable
from bot.loops import Pace
from bot.slack.text import Json
from commands.inputs import Texted
from commands.phones.codes import expects_replies, listening_since

log = logging.getLogger(__name__)

SUBJECT = "replies"
CLOCKS_DIFFER = timedelta(minutes=2)
PAGE_SIZE, MOST_PAGES = 100, 20
FAILURES_BORNE = 5  # in a row, before dispatch is told


@dataclass(frozen=True, slots=True)
class Inbound:
    sid: str
    phone: str
    body: str


class Inbox:
    """The desk takes each text once, by its id, and the outbox keeps each answer, so a new leader repeats neither."""

    def __init__(
        self, async_desk: AsyncDesk, line: TwilioLine, texting: Texting, unreachable: Unreachable, pace: Pace
    ) -> None:
        self._async_desk, self._line, self._texting = async_desk, line, texting
        self._unreachable, self._pace = unreachable, pace
        self._taken: set[str] = set()
        self._failures = 0

    async def run(self) -> None:
        polled_at = None
        while True:
            view = await self._async_desk.view()
            rested = polled_at is None or time.monotonic() - polled_at >= self._pace.idle_poll
            if (since := listening_since(view)) is None:
                self._taken.clear()
            elif rested or expects_replies(view):
                polled_at = time.monotonic()
                await self._poll(since - CLOCKS_DIFFER)
            await asyncio.sleep(self._pace.poll)

    async def _poll(self, since: datetime) -> None:
        try:
            new = await self._new_since(since)
        except (Temporary, Permanent) as failure:
            self._failures += 1
            if self._failures == FAILURES_BORNE:
                self._unreachable.report(SUBJECT, self._async_desk.say("phone.deaf", code=failure.code))
            return
        self._failures = 0
        self._unreachable.mended(SUBJECT)
        sent = await self._async_desk.call(self._async_desk.desk.store.outbox.texts, since) if new else []
        answered = {text.key for text in sent}
        for inbound in reversed(new):
            answer = await self._async_desk.submit(Texted(inbound.phone, inbound.body, f"text:{inbound.sid}"))
            if not answer.ok:
                return  # it was not recorded, so the next poll finds it again
            if answer.text and answer_key(inbound.sid) not in answered:
                await self._texting.answer(inbound.sid, inbound.phone, answer)
            self._taken.add(inbound.sid)

    async def _new_since(self, since: datetime) -> list[Inbound]:
        """Newest first, as Twilio lists them. Its filter goes by whole days, in GMT."""
        query = {"To": self._line.sender, "DateSent>": f"{since.astimezone(UTC):%Y-%m-%d}", "PageSize": str(PAGE_SIZE)}
        new: dict[str, Inbound] = {}
        for _ in range(MOST_PAGES):
            page = await self._line.get("Messages", query)
            listed = [each for each in page.get("messages") or () if isinstance(each, dict)]
            fresh = [each for each in listed if each.get("sid") not in self._taken and not is_before(each, since)]
            for each in filter(_is_received, fresh):
                new[each["sid"]] = Inbound(each["sid"], each["from"], str(each.get("body") or ""))
            if not (fresh and page.get("next_page_uri")):
                break
            query = dict(parse_qsl(urlsplit(str(page["next_page_uri"])).query))
        return list(new.values())


def _is_received(message: Json) -> bool:
    whole = message.get("direction") == "inbound" and message.get("status") != "receiving"
    return whole and all(isinstance(message.get(name), str) for name in ("sid", "from"))
