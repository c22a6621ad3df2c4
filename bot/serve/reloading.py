"""Reloading the department's files while serving, when they are saved or on SIGHUP. Broken files change nothing."""

import asyncio
import logging
import time
from functools import partial
from pathlib import Path

from bot.async_desk import AsyncDesk
from bot.loops import Pace
from commands.routine.saved_files import files_refused, files_taken, tell_of_unread_staffing
from policies.department import Department
from storage.folder import BadDepartment, load_department
from storage.folder.changes import Stamps, edition, may_be_cut_short, stamps
from storage.store import NotRecorded

log = logging.getLogger(__name__)


class Reloading:
    def __init__(self, async_desk: AsyncDesk, folder: Path, loaded: Stamps, pace: Pace) -> None:
        self._async_desk, self._folder, self._loaded, self._pace = async_desk, folder, loaded, pace
        self._told_of = async_desk.department  # the files as dispatch last heard of them
        self._turn = asyncio.Lock()
        self.refused = False

    async def run(self) -> None:
        """A spreadsheet saves in several steps, so files are read only once they have been still for a while."""
        if self._async_desk.department.unread_staffing:
            told = partial(tell_of_unread_staffing, edition=edition(self._loaded))
            await self._async_desk.call(self._async_desk.desk.perform, told)
        seen, seen_at, patience = self._loaded, time.monotonic(), self._pace.saved
        while True:
            await asyncio.sleep(self._pace.tick)
            if (saved := await self._async_desk.call(stamps, self._folder)) != seen:
                seen, seen_at, patience = saved, time.monotonic(), self._pace.saved
            elif saved != self._loaded and (still := time.monotonic() - seen_at) >= patience:
                await self.reload(only_if_whole=still < self._pace.half_saved)
                patience = self._pace.half_saved

    async def reload(self, *, only_if_whole: bool = False) -> None:
        async with self._turn:
            try:
                await self._async_desk.call(self._reload, only_if_whole)
            except NotRecorded as error:
                log.error("the files wait for the database: %s", error)
        self._async_desk.changed()

    def _reload(self, only_if_whole: bool) -> None:
        desk, saved, left_out = self._async_desk.desk, stamps(self._folder), list[str]()
        try:
            new = load_department(self._folder, warn=left_out.append)
            if stamps(self._folder) != saved or (
                only_if_whole and may_be_cut_short(self._folder, desk.department, new)
            ):
                return
            if desk.department.uses_staffing and len(new.unread_staffing) > len(desk.department.unread_staffing):
                raise BadDepartment("\n".join(new.unread_staffing))  # or a typo would staff a day unit all night
            desk.open(new)
        except NotRecorded:
            raise
        except Exception as error:
            if not only_if_whole and stamps(self._folder) == saved:
                self._refuse(saved, error)
        else:
            self._take(saved, new, left_out)

    def _refuse(self, saved: Stamps, error: Exception) -> None:
        log.error("the files were not reloaded: %s", error, exc_info=not isinstance(error, BadDepartment))
        self.refused = True
        self._async_desk.desk.perform(partial(files_refused, edition=edition(saved), problems=str(error)))
        self._loaded = saved

    def _take(self, saved: Stamps, new: Department, left_out: list[str]) -> None:
        for line in left_out:
            log.warning("%s", line)
        log.info("reloaded the department's files")
        told = partial(
            files_taken, edition=edition(saved), old=self._told_of, left_out=left_out, was_refused=self.refused
        )
        self._async_desk.desk.perform(told)
        self._loaded, self._told_of, self.refused = saved, new, False
