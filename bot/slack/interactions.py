"""Slash commands, buttons and forms. Each is acknowledged only after its commit."""

from slack_bolt.async_app import AsyncAck

from bot.slack.blocks import pressed, render_answer
from bot.slack.reception import Reception
from bot.slack.replies import Origin, Replies
from bot.slack.screens import Screens, opened_as
from bot.slack.text import Json, clipped
from bot.slack.views import filled_in
from commands.inputs import Pressed, Typed
from commands.screens import forms
from policies.messages import Answer

LONGEST_ERROR = 500


class Interactions:
    def __init__(self, reception: Reception, screens: Screens, replies: Replies) -> None:
        self._reception, self._screens, self._replies = reception, screens, replies

    async def command(self, ack: AsyncAck, body: Json) -> None:
        origin = Origin(body["user_id"], body.get("channel_id"), response_url=body.get("response_url"))
        text = f"{body['command']} {await self._reception.typed(body.get('text') or '')}".strip()
        answer = await self._reception.answer(origin, lambda handle: Typed(handle, text, _key(body)))
        if not answer.text or await self._opened(origin, answer.form, body):
            await ack()
            return
        first, *others = render_answer(answer)
        await ack(first | {"response_type": "ephemeral"})
        if others:
            self._replies.later(self._replies.send(origin, others))

    async def press(self, ack: AsyncAck, body: Json, action: Json) -> None:
        thread = (body.get("message") or {}).get("thread_ts")
        origin = Origin(body["user"]["id"], (body.get("channel") or {}).get("id"), thread, body.get("response_url"))
        value, form = pressed(action)
        if not await self._opened(origin, form, body):
            answer = await self._reception.answer(origin, lambda handle: Pressed(handle, value, _key(body)))
            if form or not await self._opened(origin, answer.form, body):
                # A private "which one?" has done its work, and its other buttons must not linger.
                private = bool((body.get("container") or {}).get("is_ephemeral"))
                self._show(origin, answer, replace=private and answer.ok)
        await ack()

    async def submission(self, ack: AsyncAck, body: Json) -> None:
        form_id, origin = opened_as(body["view"], body["user"]["id"])
        filled = forms.submit(await self._reception.async_desk.view(), form_id, filled_in(body["view"]))
        if filled.errors:
            await ack(response_action="errors", errors=dict(filled.errors))
            return
        answer = await self._reception.answer(origin, lambda handle: Typed(handle, filled.command, _key(body)))
        if answer.ok or answer.buttons:
            self._show(origin, answer)
            await ack()
        else:
            refusal = clipped(" ".join(answer.text.split()), LONGEST_ERROR)
            await ack(response_action="errors", errors={filled.refusal_field: refusal})

    async def refresh(self, ack: AsyncAck, body: Json) -> None:
        self._replies.later(self._screens.show_home(body["user"]["id"]))
        await ack()

    async def home_opened(self, event: Json) -> None:
        if event.get("tab", "home") == "home":
            self._replies.later(self._screens.show_home(event["user"]))

    async def _opened(self, origin: Origin, form: str | None, body: Json) -> bool:
        """Before the acknowledgement, since that is the one way left to answer when Slack's API is down."""
        return form is not None and await self._screens.open_form(origin, form, body.get("trigger_id", ""))

    def _show(self, origin: Origin, answer: Answer, *, replace: bool = False) -> None:
        if origin.channel or origin.response_url:
            self._reception.reply(origin, answer, replace=replace)
        else:
            self._replies.later(self._screens.show_home(origin.user, answer))


def _key(body: Json) -> str | None:
    return f"slack:{trigger}" if (trigger := body.get("trigger_id")) else None
