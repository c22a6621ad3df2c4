"""Reloading the department's files while serving. Broken files change nothing."""

import asyncio
import logging
from pathlib import Path

from bot.async_desk import AsyncDesk
from policies.messages import Message, Topic
from storage.folder import BadDepartment, load_department
from storage.store import NotRecorded

log = logging.getLogger(__name__)

PROBLEMS_TOLD = 5


class Reloading:
    def __init__(self, async_desk: AsyncDesk, folder: Path) -> None:
        self._async_desk, self._folder = async_desk, folder
        self._turn = asyncio.Lock()
        self.refused = False

    async def reload(self) -> None:
        async with self._turn:
            await self._async_desk.call(self._reload)
        self._async_desk.changed()

    def _reload(self) -> None:
        try:
            self._async_desk.desk.open(load_department(self._folder, warn=lambda line: log.warning("%s", line)))
        except Exception as error:
            expected = isinstance(error, BadDepartment | NotRecorded)
            log.error("the files were not reloaded: %s", error, exc_info=not expected)
            self.refused = True
            self._tell_dispatch(str(error))
        else:
            log.info("reloaded the department's files")
            self.refused = False

    def _tell_dispatch(self, problems: str) -> None:
        async_desk = self._async_desk
        text = async_desk.say("watch.not_reloaded", problems="\n".join(problems.splitlines()[:PROBLEMS_TOLD]))
        try:
            async_desk.desk.store.outbox.add(
                [Message(async_desk.now(), async_desk.department.policy.channels.dispatch, Topic.NOTICE, text)]
            )
        except NotRecorded as error:
            log.error("dispatch could not be told so: %s", error)
