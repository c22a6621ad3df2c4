"""Mentions, direct messages, and replies in a request's thread. All other talk is left alone."""

import asyncio
import contextlib
import time
from collections import deque
from datetime import datetime, timedelta

from slack_sdk.web.async_client import AsyncWebClient

from bot.slack import api
from bot.slack.escapes import mentioned, without_address
from bot.slack.labels import label_of
from bot.slack.reception import Reception
from bot.slack.replies import Origin
from bot.slack.text import Json
from commands.door import is_for_us
from commands.inputs import Replied, Typed
from policies.messages import Answer

# Kinds of message that a person has just written. The rest are edits, deletions, joins and bots.
WRITTEN = (None, "thread_broadcast", "file_share")
LATE = timedelta(seconds=3)  # a smaller age may be only the difference between Slack's clock and ours
ANSWERS_KEPT = 1000
TRACE_SECONDS = 1
UNRECORDED_SECONDS = 60  # a post this new may still await Slack's word that it was taken
RECORD_WAIT = 0.5  # for the moment between a post and the record of it


class _Untraced(Exception):
    """Neither the database nor Slack says what a decision is a reply to."""


class Talk:
    def __init__(self, client: AsyncWebClient, reception: Reception) -> None:
        self._client, self._reception, self._async_desk = client, reception, reception.async_desk
        self._answered: deque[tuple[str, int]] = deque(maxlen=ANSWERS_KEPT)

    async def hear(self, body: Json, event: Json) -> None:
        bot = (body.get("authorizations") or [{}])[0].get("user_id")  # the app has no token but the bot's
        if not _is_new_from_a_person(event, bot):
            await self._hear_edit(event, bot)
            return
        raw, key = event.get("text") or "", f"slack:{event['channel']}:{event['ts']}"
        written_at = self._written_at(event["ts"])
        addressed = _is_direct(event) or event["type"] == "app_mention" or bot in mentioned(raw)
        raw = without_address(raw, bot) if bot or event["type"] == "app_mention" else raw
        origin, answer = Origin(event["user"], event["channel"], event.get("thread_ts")), Answer(ok=True, text="")
        try:
            request = await self._request_above(event, bot, raw)
        except _Untraced:
            request, answer = None, Answer(ok=False, text=self._async_desk.say("slack.untraced"))
        if not addressed and request is None and not answer.text:
            return
        text = await self._reception.typed(raw)
        if request is not None:
            answer = await self._reception.answer(origin, lambda handle: Replied(handle, request, text, key))
        # Under a request, a question decides nothing even when it is put to the bot.
        if addressed and not answer.text and (request is None or "?" not in text):
            answer = await self._reception.answer(origin, lambda handle: Typed(handle, text or "help", key, written_at))
        self._reply_once(origin, key, answer)

    async def _hear_edit(self, event: Json, bot: str | None) -> None:
        """An edit changes nothing, but whoever edits a report or a decision will think that it has."""
        mention = event["type"] == "app_mention"
        message = event if mention else event.get("message") or {}
        texts = (message.get("text") or "", (event.get("previous_message") or {}).get("text") or "")
        # Slack also reports a change when it adds a link's preview, or a reply to a thread.
        if not (message.get("edited") and _is_from_a_person(message, bot)) or texts[0] == texts[1]:
            return
        for_us = _is_direct(event) or mention or any(bot in mentioned(text) for text in texts)
        if not for_us and (decision := next(filter(is_for_us, texts), None)):
            with contextlib.suppress(_Untraced):
                for_us = await self._request_above(message | {"channel": event["channel"]}, bot, decision) is not None
        if for_us:
            thread = message.get("thread_ts") if message.get("thread_ts") != message["ts"] else None
            key = f"edit:{event['channel']}:{message['ts']}:{message['edited'].get('ts')}"
            answer = Answer(ok=False, text=self._async_desk.say("slack.edited"))
            self._reply_once(Origin(message["user"], event["channel"], thread), key, answer)

    def _reply_once(self, origin: Origin, key: str, answer: Answer) -> None:
        """One message may come as two events, and each may be retried."""
        if (said := (key, hash(answer.text))) not in self._answered:
            self._answered.append(said)
            self._reception.reply(origin, answer)

    def _written_at(self, ts: str) -> datetime | None:
        """None for a message that has come straight through."""
        age = timedelta(seconds=time.time() - float(ts))
        return self._async_desk.now() - age if age > LATE else None

    async def _request_above(self, event: Json, bot: str | None, text: str) -> int | None:
        """Raises `_Untraced`."""
        thread, parent = event.get("thread_ts"), event.get("parent_user_id")
        if not thread or thread == event["ts"] or (bot and parent and parent != bot):
            return None
        ref = await self._recorded(event["channel"], thread)
        if ref is None and is_for_us(text):
            ref = await self._traced(event["channel"], thread)
        elif ref is None and float(event["ts"]) - float(thread) < UNRECORDED_SECONDS:
            with contextlib.suppress(_Untraced):  # it may be "go ahead", or only talk
                ref = await self._traced(event["channel"], thread)
        kind, _, number = (ref or "").partition(":")
        return int(number) if kind == "request" and number.isdecimal() else None

    async def _recorded(self, channel: str, ts: str) -> str | None:
        return await self._async_desk.call(self._async_desk.desk.store.outbox.ref_at, channel, ts)

    async def _traced(self, channel: str, ts: str) -> str | None:
        """A chief may reply under a post whose answer from Slack is late or lost. Its own label says what it is."""
        thread = {"channel": channel, "ts": ts, "limit": "1", "include_all_metadata": "true"}
        with contextlib.suppress(*api.FAILURES):
            page = await asyncio.wait_for(api.call(self._client, "conversations.replies", **thread), TRACE_SECONDS)
            if head := next((message for message in page.get("messages") or () if message.get("ts") == ts), None):
                return label_of(head).get("ref")
        await asyncio.sleep(RECORD_WAIT)
        if ref := await self._recorded(channel, ts):
            return ref
        raise _Untraced


def _is_from_a_person(message: Json, bot: str | None) -> bool:
    return message.get("user") not in (None, bot) and not message.get("bot_id")


def _is_direct(event: Json) -> bool:
    return bool(event["channel"].startswith("D") or event.get("channel_type") == "im")


def _is_new_from_a_person(event: Json, bot: str | None) -> bool:
    return _is_from_a_person(event, bot) and event.get("subtype") in WRITTEN and "edited" not in event
