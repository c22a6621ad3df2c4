"""Showing one person App Home or a form."""

import asyncio
import json
import logging
from collections import defaultdict
from dataclasses import asdict, replace

from slack_sdk.web.async_client import AsyncWebClient

from bot.slack import api
from bot.slack.reception import Reception
from bot.slack.replies import Origin
from bot.slack.text import Json
from bot.slack.views import home_view, modal_view
from commands.screens.forms import form
from commands.screens.home import home
from policies.messages import Answer

log = logging.getLogger(__name__)

OPEN_SECONDS = 1.5  # leaves time to answer in words
PUBLISH_SECONDS = 5


class Screens:
    def __init__(self, client: AsyncWebClient, reception: Reception) -> None:
        self._client, self._reception, self._async_desk = client, reception, reception.async_desk
        self._publishing: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def open_form(self, origin: Origin, form_id: str, trigger: str) -> bool:
        """False when there is no such form for this person, or Slack does not show it."""
        try:
            async with asyncio.timeout(OPEN_SECONDS):
                handle = await self._reception.handle_of(origin.user)
                if modal := await self._async_desk.call(self._modal, handle, form_id, origin):
                    await self._client.views_open(trigger_id=trigger, view=modal)
                return bool(modal)
        except api.FAILURES as failure:
            log.warning("Slack did not open a form: %s", api.error_code(failure))
            return False

    async def show_home(self, user: str, answer: Answer | None = None) -> None:
        """If Slack does not take it, the answer goes as a direct message."""
        try:
            async with self._publishing[user], asyncio.timeout(PUBLISH_SECONDS):
                page = await self._async_desk.call(self._home, await self._reception.handle_of(user), answer)
                await self._client.views_publish(user_id=user, view=page)
        except api.FAILURES as failure:
            log.warning("Slack did not take App Home: %s", api.error_code(failure))
            if answer:
                self._reception.reply(Origin(user), answer)

    def _modal(self, handle: str, form_id: str, origin: Origin) -> Json | None:
        view = self._async_desk.desk.view()
        if (offered := form(view, handle, form_id)) is None:
            return None
        return modal_view(view, offered, json.dumps({"form": offered.id, "origin": asdict(origin)}))

    def _home(self, handle: str, answer: Answer | None) -> Json:
        view = self._async_desk.desk.view()
        return home_view(view, home(view, handle), answer)


def opened_as(modal: Json, user: str) -> tuple[str, Origin]:
    """Which form a submitted modal is, and where it was opened from."""
    kept = json.loads(modal["private_metadata"])
    return kept["form"], replace(Origin(**kept["origin"]), user=user)
