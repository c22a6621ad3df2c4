"""Taking up the department's files again while serving. Broken files change nothing."""

import asyncio
import logging
from pathlib import Path

from bot.async_desk import Watch
from policies.messages import Message, Topic
from storage.folder import BadDepartment, load_department
from storage.store import NotRecorded

log = logging.getLogger(__name__)

PROBLEMS_TOLD = 5


class Reloading:
    def __init__(self, watch: Watch, folder: Path) -> None:
        self._watch, self._folder = watch, folder
        self._turn = asyncio.Lock()
        self.refused = False

    async def reload(self) -> None:
        async with self._turn:
            await self._watch.call(self._reload)
        self._watch.changed()

    def _reload(self) -> None:
        try:
            self._watch.desk.open(load_department(self._folder, warn=lambda line: log.warning("%s", line)))
        except Exception as error:
            expected = isinstance(error, BadDepartment | NotRecorded)
            log.error("the files were not reloaded: %s", error, exc_info=not expected)
            self.refused = True
            self._tell_dispatch(str(error))
        else:
            log.info("reloaded the department's files")
            self.refused = False

    def _tell_dispatch(self, problems: str) -> None:
        watch = self._watch
        text = watch.say("watch.not_reloaded", problems="\n".join(problems.splitlines()[:PROBLEMS_TOLD]))
        try:
            watch.desk.store.outbox.add(
                [Message(watch.now(), watch.department.policy.channels.dispatch, Topic.NOTICE, text)]
            )
        except NotRecorded as error:
            log.error("dispatch could not be told so: %s", error)
