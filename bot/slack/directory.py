"""Slack's ids for the department's channels and people. What it has learnt serves while Slack does not answer."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Awaitable, Callable, Iterable
from functools import lru_cache

from slack_sdk.web.async_client import AsyncWebClient

from bot.async_desk import AsyncDesk
from bot.slack import api
from bot.slack.text import Json
from policies.department import Department

log = logging.getLogger(__name__)

PATIENCE = 0.7  # seconds; a look-up must not hold up a page, or use up the three that a sender waits
FRESH = 60  # seconds for which "no such channel" or "not on the roster" is cached
AFTER_FAILURE = 1


class LookupFailed(ConnectionError):
    """Slack did not say who this is. It may when asked again."""


class Deactivated(Exception):
    """The account is gone. Slack would still take a post for it, which nobody would read."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


class Directory:
    def __init__(self, client: AsyncWebClient, async_desk: AsyncDesk) -> None:
        self._client, self._async_desk = client, async_desk
        self._channels: dict[str, str] = {}  # by "#name"
        self._closed: dict[str, str] = {}  # those that take no posts, with Slack's error for it
        self._direct: dict[str, str] = {}  # by user id
        self._emails: dict[str, str] = {}  # by user id
        self._asked: dict[str, float] = {}
        self._deactivated: set[str] = set()  # user ids
        self._channel_list = _Listing("channels", self._list_channels)
        self._user_list = _Listing("people", self._list_users)

    async def channel_id(self, name: str, patience: float = PATIENCE) -> str:
        """The channel's id; or else its "#name", which serves for posting, and for nothing else."""
        if name not in self._channels:
            await self._channel_list.read(patience)
        return self._channels.get(name, name)

    async def user_id(self, handle: str) -> str | None:
        """None when Slack has no such person. It raises `LookupFailed` when Slack does not say."""
        person = self._async_desk.department.people.get(handle)
        if not person or person.slack_id or not person.email:
            return (person and person.slack_id) or None
        email = person.email.lower()
        if email not in self._emails.values():
            await self._learn("users.lookupByEmail", email=email)
        return next((user for user, known in self._emails.items() if known == email), None)

    async def conversation(self, to: str, patience: float = PATIENCE) -> str | None:
        """Where a message to "#channel" or "@handle" goes. Failing an id, it gives a name or a user id to post to."""
        if to.startswith("#"):
            return await self.channel_id(to, patience)
        user = await self.user_id(to.removeprefix("@"))
        if user and user not in self._direct:
            await self._open(user, patience)
        return user and self._direct.get(user, user)

    async def is_deactivated(self, conversation: str) -> bool:
        """Takes what `conversation` gave for a person. While Slack does not say, its last word stands."""
        user = next((user for user, known in self._direct.items() if known == conversation), conversation)
        with contextlib.suppress(LookupFailed):
            await self._look_up("users.info", user=user)
        return user in self._deactivated

    async def handle_of(self, user_id: str) -> str | None:
        """None for a stranger. It raises `LookupFailed` when only Slack could tell, and it does not."""
        by_id, by_email = _handles(self._async_desk.department)
        if user_id in by_id or not by_email:
            return by_id.get(user_id)
        if self._emails.get(user_id) not in by_email:
            await self._learn("users.info", user=user_id)
        return by_email.get(self._emails.get(user_id, ""))

    async def faults(self, names: Iterable[str]) -> dict[str, str]:
        """The error that a post to each of these channels would get. Nothing, unless Slack lists some of them."""
        self._channel_list.expire()
        if not await self._channel_list.read(FRESH):
            return {}
        found = {name: self._closed.get(name, "") if name in self._channels else "channel_not_found" for name in names}
        return {name: code for name, code in found.items() if code} if self._channels.keys() & found.keys() else {}

    def forget(self, name: str) -> None:
        """Call it when a channel's id stops working: the name may now belong to another."""
        self._channels.pop(name, None)

    async def prepare(self) -> None:
        """Learn who is who ahead of their first command, until Slack has answered."""
        while _handles(self._async_desk.department)[1] and not await self._user_list.read(FRESH):
            await asyncio.sleep(FRESH)

    def close(self) -> None:
        self._channel_list.cancel()
        self._user_list.cancel()

    async def _open(self, user: str, patience: float) -> None:
        try:
            opened = await asyncio.wait_for(api.call(self._client, "conversations.open", users=user), patience)
            self._direct[user] = opened["channel"]["id"]
        except (*api.FAILURES, KeyError) as failure:
            if (code := api.error_code(failure)) in ("user_disabled", "user_not_found"):
                self._emails.pop(user, None)  # the address may pass to a new account
                raise Deactivated(code) from None

    async def _learn(self, method: str, **whom: str) -> None:
        [subject] = whom.values()
        if time.monotonic() >= self._asked.get(subject, 0):
            await self._look_up(method, **whom)
            self._asked[subject] = time.monotonic() + FRESH

    async def _look_up(self, method: str, **whom: str) -> None:
        """Ask about one person; when that does not work, read the list of everyone."""
        try:
            self._note((await asyncio.wait_for(api.call(self._client, method, **whom), PATIENCE))["user"])
        except (*api.FAILURES, KeyError) as failure:
            code = api.error_code(failure)
            if code not in ("user_not_found", "users_not_found") and not await self._user_list.read(PATIENCE):
                raise LookupFailed(f"{method}: {code}") from None

    def _note(self, user: Json) -> None:
        if user.get("deleted"):
            self._deactivated.add(user["id"])
            self._emails.pop(user["id"], None)
            return
        self._deactivated.discard(user["id"])
        if email := (user.get("profile") or {}).get("email"):
            self._emails[user["id"]] = email.lower()

    async def _list_users(self) -> None:
        async for user in api.listed(self._client, "users.list", "members"):
            self._note(user)

    async def _list_channels(self) -> None:
        closed = {}
        async for channel in api.channels(self._client):
            name = f"#{channel.get('name')}"
            self._channels[name] = channel["id"]
            if channel.get("is_archived") or channel.get("is_member") is False:
                closed[name] = "is_archived" if channel.get("is_archived") else "not_in_channel"
        self._closed = closed


class _Listing:
    """One fetch of a list, shared by all callers. It continues after they time out."""

    def __init__(self, name: str, fetch: Callable[[], Awaitable[None]]) -> None:
        self._name, self._fetch = name, fetch
        self._task: asyncio.Task[bool] | None = None
        self._not_before = 0.0

    async def read(self, patience: float) -> bool:
        """Whether the whole list has lately been read."""
        if self._task is None or (self._task.done() and time.monotonic() >= self._not_before):
            self._task = asyncio.create_task(self._run())
        done, _ = await asyncio.wait([self._task], timeout=patience)
        return any(not task.cancelled() and task.result() for task in done)

    def expire(self) -> None:
        """Have the next `read` ask Slack again, unless the last one failed and must be waited out."""
        if self._task and self._task.done() and not self._task.cancelled() and self._task.result():
            self._not_before = 0

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    async def _run(self) -> bool:
        try:
            await self._fetch()
        except api.FAILURES as failure:
            log.warning("Slack did not list its %s: %s", self._name, api.error_code(failure))
            self._not_before = time.monotonic() + max(AFTER_FAILURE, api.retry_after(failure))
            return False
        self._not_before = time.monotonic() + FRESH
        return True


@lru_cache(maxsize=1)
def _handles(department: Department) -> tuple[dict[str, str], dict[str, str]]:
    """Handles by Slack id; and by e-mail, for those with no id."""
    people = department.people.values()
    by_id = {person.slack_id: person.handle for person in people if person.slack_id}
    return by_id, {person.email.lower(): person.handle for person in people if person.email and not person.slack_id}
