"""Notices a program that shares our Slack app but not our database. Slack would hand it some of the commands."""

import logging
import uuid
from datetime import datetime, timedelta

from bot.async_desk import AsyncDesk
from bot.loops import Pace
from bot.slack.socket_mode import SocketMode
from storage import marks

log = logging.getLogger(__name__)

MEMO = "socket-instance"  # each instance on this database, and when it last said that it was connected
GONE_AFTER = timedelta(minutes=3)


class Rivals:
    def __init__(self, async_desk: AsyncDesk, socket: SocketMode, pace: Pace) -> None:
        self._async_desk, self._socket, self._pace = async_desk, socket, pace
        self._name = uuid.uuid4().hex
        self.warning: str | None = None

    async def run(self) -> None:
        """Slack counts an app's connections only as it greets one, so a count that looks too high is taken again."""
        judged = 0
        while True:
            siblings = await self._async_desk.call(self._roll_call)
            if self._socket.greetings != judged:
                judged = self._socket.greetings
                self._judge(self._socket.other_connections - siblings)
            elif self.warning or self._socket.other_connections > siblings:
                self._socket.renew()
            await self._socket.greeted.sleep(self._pace.relist)

    def _roll_call(self) -> int:
        """Sign in, strike off those that have gone, and count the other instances."""
        outbox, now = self._async_desk.desk.store.outbox, self._async_desk.now()
        others = {name: datetime.fromisoformat(at) for name, at in outbox.memos(MEMO).items() if name != self._name}
        gone = [name for name, at in others.items() if now - at > GONE_AFTER]
        outbox.record([*(marks.memo(MEMO, name, None) for name in gone), marks.memo(MEMO, self._name, now.isoformat())])
        return len(others) - len(gone)

    def _judge(self, strangers: int) -> None:
        if strangers <= 0:
            self.warning = None
        elif not self.warning:
            self.warning = (
                f"Slack counts more Socket Mode connections than this database has instances ({strangers} more), so "
                "some commands go elsewhere. Stop any other copy of watchdesk that uses this app."
            )
            log.warning("%s", self.warning)
