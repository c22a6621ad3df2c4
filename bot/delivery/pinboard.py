"""One status board, pinned in the dispatch channel and edited in place."""

import asyncio
import contextlib
import json
import logging
from dataclasses import asdict, dataclass, replace

from bot.async_desk import AsyncDesk
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.fallbacks import write_with_fallbacks
from bot.delivery.journal import Journal
from bot.delivery.lookup import our_posts
from bot.delivery.slack_codes import CAUSES, GONE
from bot.delivery.slack_line import POST, SlackLine
from bot.delivery.unreachable import Unreachable
from bot.loops import Bell, Pace
from bot.slack.blocks import render
from bot.slack.labels import metadata
from bot.slack.text import Json, pieces
from commands.descriptions import board_text
from policies.messages import Message, Topic
from storage import marks

log = logging.getLogger(__name__)

MEMO = TAG = SUBJECT = "pinned-board"
LONGEST = 3600  # past this it shows only what needs attention, so that all of it fits the text of one edit


@dataclass(frozen=True, slots=True)
class Place:
    channel: str
    ts: str
    pinned: bool = False


class Pinboard:
    def __init__(
        self, async_desk: AsyncDesk, slack_line: SlackLine, journal: Journal, unreachable: Unreachable, pace: Pace
    ) -> None:
        self._async_desk, self._slack_line, self._journal, self._pace = async_desk, slack_line, journal, pace
        self._unreachable = unreachable
        self._places: dict[str, Place] = {}  # by the channel's name, which a reload may change
        self._shown: tuple[str, str] | None = None
        self._in_doubt = False
        self._bell = Bell()

    def stir(self) -> None:
        self._bell.ring()

    async def run(self) -> None:
        memos = await self._async_desk.call(self._async_desk.desk.store.outbox.memos, MEMO)
        self._places = {name: Place(**json.loads(body)) for name, body in memos.items()} | self._places
        while True:
            message = await self._async_desk.call(self._message)
            try:
                busy = await self._show(message)
            except Temporary as failure:
                await asyncio.sleep(max(failure.wait, self._pace.board_gap))
            except Permanent as failure:
                log.warning("Slack refused the pinned board", extra={"to": message.to, "error": failure.code})
                if failure.code in CAUSES:
                    self._unreachable.refused(message.to, failure.code)
                else:
                    self._unreachable.report(SUBJECT, self._async_desk.say("delivery.board_stuck", code=failure.code))
                await asyncio.sleep(self._pace.recheck)
            else:
                await asyncio.sleep(self._pace.board_gap if busy else self._pace.board_gap / 3)
                await self._bell.sleep(self._pace.recheck)

    def _message(self) -> Message:
        view = self._async_desk.desk.view()
        whole, *more = pieces(board_text(view), LONGEST)
        text = view.say("delivery.board", board=whole)
        if more:
            news, *more = pieces(board_text(view, only_out=True), LONGEST)
            text = (
                view.say("delivery.board_in_part", board=news)
                if more
                else view.say("delivery.board_of_news", board=news)
            )
        return Message(view.now, view.policy.channels.dispatch, Topic.DIGEST, text)

    async def _show(self, message: Message) -> bool:
        """Bring the pinned board up to date, and return whether that took a call to Slack."""
        name, stale = message.to, self._shown != (message.to, message.text)
        if stale:
            content = _content(message)
            place = await self._known_place(name) or await self._find(name)
            if not place or not await self._rewrite(place, content):
                self._remember(name, None)
                place = await self._post(name, content)
            self._remember(name, place)
            self._shown = (name, message.text)
            self._unreachable.mended(SUBJECT)
        if not self._places[name].pinned:
            await self._pin(name, self._places[name])
        return stale

    async def _known_place(self, name: str) -> Place | None:
        """None, too, when the name has passed to another channel."""
        place = self._places.get(name)
        return place if place and await self._slack_line.address(name) in (name, place.channel) else None

    async def _find(self, name: str) -> Place | None:
        """A board that the database does not know of: its answer was lost, or the database is new."""
        channel = await self._slack_line.address(name, self._pace.look_up)
        with contextlib.suppress(Permanent, Temporary):
            for item in (await self._slack_line.read("pins.list", channel=channel)).get("items") or ():
                pinned = item.get("message") or {}
                if any(block.get("block_id") == TAG for block in pinned.get("blocks") or ()):
                    return Place(channel, pinned["ts"], pinned=True)
        # The board is never urgent, so after a lost answer it waits for the look-up.
        with contextlib.suppress(Permanent) if self._in_doubt else contextlib.suppress(Permanent, Temporary):
            async for found in our_posts(self._slack_line, channel, None, self._async_desk.now().timestamp()):
                if TAG in found.tags:
                    return Place(channel, found.ts)
        return None

    async def _rewrite(self, place: Place, content: Json) -> bool:
        try:
            await write_with_fallbacks(
                self._slack_line, "chat.update", content | {"channel": place.channel, "ts": place.ts}
            )
        except Permanent as failure:
            if failure.code in GONE or failure.code in ("channel_not_found", "is_archived"):
                with contextlib.suppress(Permanent, Temporary):  # it still says that it is up to date
                    await self._slack_line.write("pins.remove", channel=place.channel, timestamp=place.ts)
                return False
            raise
        return True

    async def _post(self, name: str, content: Json) -> Place:
        channel = await self._slack_line.address(name)
        try:
            answer = await write_with_fallbacks(
                self._slack_line, POST, content | {"channel": channel, "metadata": metadata([TAG])}
            )
        except Temporary as failure:
            self._in_doubt |= failure.in_doubt
            raise
        self._in_doubt = False
        return Place(answer.get("channel", channel), answer["ts"])

    async def _pin(self, name: str, place: Place) -> None:
        try:
            await self._slack_line.write("pins.add", channel=place.channel, timestamp=place.ts)
        except Permanent as failure:
            if failure.code != "already_pinned":
                log.warning("could not pin the board; pin it by hand", extra={"to": name, "error": failure.code})
        self._remember(name, replace(place, pinned=True))

    def _remember(self, name: str, place: Place | None) -> None:
        if self._places.get(name) == place:
            return
        if place:
            self._places[name] = place
        else:
            del self._places[name]
        self._journal.note(marks.memo(MEMO, name, json.dumps(asdict(place)) if place else None))


def _content(message: Message) -> Json:
    content = render(message)
    content["blocks"][0]["block_id"] = TAG
    return content
