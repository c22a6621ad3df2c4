"""Mentions, direct messages, and replies in a request's thread. All other talk is left alone."""

import asyncio
from collections import deque

from bot.slack.escapes import mentioned, without_address
from bot.slack.reception import Reception
from bot.slack.replies import Origin
from bot.slack.text import Json
from commands.inputs import Replied, Typed
from policies.messages import Answer

# Kinds of message that a person has just written. The rest are edits, deletions, joins and bots.
WRITTEN = (None, "thread_broadcast", "file_share")
ANSWERS_KEPT = 1000
# A chief may reply in the moment between a post and the record of it.
RECORD_WAITS = (0.05, 0.15, 0.3, 0.5)


class Talk:
    def __init__(self, reception: Reception) -> None:
        self._reception, self._watch = reception, reception.watch
        self._answered: deque[tuple[str, int]] = deque(maxlen=ANSWERS_KEPT)

    async def hear(self, body: Json, event: Json) -> None:
        bot = (body.get("authorizations") or [{}])[0].get("user_id")  # the app has no token but the bot's
        if not _is_new_from_a_person(event, bot):
            return
        raw, key = event.get("text") or "", f"slack:{event['channel']}:{event['ts']}"
        direct = event["channel"].startswith("D") or event.get("channel_type") == "im"
        addressed = direct or event["type"] == "app_mention" or bot in mentioned(raw)
        request = await self._request_above(event, bot)
        if not addressed and request is None:
            return
        origin = Origin(event["user"], event["channel"], event.get("thread_ts"))
        text = await self._reception.typed(without_address(raw, bot) if bot or event["type"] == "app_mention" else raw)
        answer = Answer(ok=True, text="")
        if request is not None:
            answer = await self._reception.answer(origin, lambda handle: Replied(handle, request, text, key))
        # Under a request, a question decides nothing even when it is put to the bot.
        if addressed and not answer.text and (request is None or "?" not in text):
            answer = await self._reception.answer(origin, lambda handle: Typed(handle, text or "help", key))
        # One message may come as two events, and each may be retried.
        if (said := (key, hash(answer.text))) not in self._answered:
            self._answered.append(said)
            self._reception.reply(origin, answer)

    async def _request_above(self, event: Json, bot: str | None) -> int | None:
        thread, parent = event.get("thread_ts"), event.get("parent_user_id")
        if not thread or thread == event["ts"] or (bot and parent and parent != bot):
            return None
        for wait in (0, *RECORD_WAITS):
            await asyncio.sleep(wait)
            if ref := await self._watch.call(self._watch.desk.store.outbox.ref_at, event["channel"], thread):
                kind, _, number = ref.partition(":")
                return int(number) if kind == "request" and number.isdecimal() else None
        return None


def _is_new_from_a_person(event: Json, bot: str | None) -> bool:
    by_a_person = event.get("user") not in (None, bot) and not event.get("bot_id")
    return by_a_person and event.get("subtype") in WRITTEN and "edited" not in event
