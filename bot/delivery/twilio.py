"""Twilio's API, with each failure sorted into its kind.

Twilio accepts first and tries later, so its "created" proves nothing: `follow` finds out how it ended.
"""

import asyncio
import contextlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING, Self

from bot.delivery.failures import Permanent, Temporary
from bot.environment import Twilio
from bot.http_client import HttpClient, NoAnswer
from bot.loops import Pace
from bot.slack.text import Json

if TYPE_CHECKING:
    import httpx

AT_ONCE = 8
DELIVERED = "delivered"
WITH_CARRIER = "sent"  # the last word from a carrier that gives no receipts
TEXT_FAILED = frozenset({"failed", "undelivered", "canceled"})
TEXT_ENDED = TEXT_FAILED | {DELIVERED}


@dataclass(frozen=True, slots=True)
class Progress:
    """How far something that Twilio accepted has got."""

    resource: str  # such as "Messages/SM123"
    status: str = "unknown"
    code: str | None = None  # Twilio's error; or, while the status cannot be read, why not

    @classmethod
    def read(cls, resource: str, answer: Json) -> Self:
        code = answer.get("error_code")
        return cls(resource, str(answer.get("status") or "unknown"), str(code) if code else None)

    @property
    def reason(self) -> str:
        return self.code or self.status


class TwilioLine:
    def __init__(self, account: Twilio, http: HttpClient, pace: Pace) -> None:
        self._account, self._http, self._pace = account, http, pace
        self.sender = account.sender
        # Apart, so that slow reads cannot hold up a new text.
        self._turns = {method: asyncio.Semaphore(AT_ONCE) for method in ("GET", "POST")}

    async def text(self, phone: str, body: str, valid_for: timedelta) -> Progress:
        """Unless it is told for how long a text is of use, Twilio may hold it for ten hours."""
        seconds = max(1, int(valid_for.total_seconds()))
        return await self.create("Messages", phone, {"Body": body, "ValidityPeriod": str(seconds)})

    async def create(self, collection: str, phone: str, fields: Mapping[str, str]) -> Progress:
        answer = await self.post(collection, {"To": phone, "From": self.sender, **fields})
        if not answer.get("sid"):
            raise Temporary("unreadable_answer", in_doubt=True)
        return Progress.read(f"{collection}/{answer['sid']}", answer)

    async def follow(self, progress: Progress, ended: Collection[str]) -> Progress:
        """Ask until the status is among `ended`, or the pace's looks are used up. It raises nothing."""
        for wait in self._pace.follow_ups:
            if progress.status in ended:
                break
            await asyncio.sleep(wait)
            try:
                progress = Progress.read(progress.resource, await self.get(progress.resource))
            except (Temporary, Permanent) as failure:
                progress = replace(progress, code=failure.code)
        return progress

    async def get(self, resource: str = "", query: Mapping[str, str] | None = None) -> Json:
        """With no resource, the account itself."""
        return await self._request("GET", resource, query=query)

    async def post(self, resource: str, form: Mapping[str, str]) -> Json:
        return await self._request("POST", resource, form=form)

    async def _request(
        self, method: str, resource: str, query: Mapping[str, str] | None = None, form: Mapping[str, str] | None = None
    ) -> Json:
        account = self._account
        url = f"{account.api_url}/2010-04-01/Accounts/{account.account}/{resource}".rstrip("/") + ".json"
        try:
            async with self._turns[method]:
                response = await self._http.request(
                    method, url, params=query, data=form, auth=(account.account, account.token)
                )
        except NoAnswer as failure:
            raise Temporary("no_answer" if failure.sent else "no_connection", in_doubt=failure.sent) from None
        return _answer(response)


def is_before(listed: Json, moment: datetime) -> bool:
    """Whether a message or a call in one of Twilio's lists is known to be older."""
    try:
        return parsedate_to_datetime(listed.get("date_sent") or listed.get("date_created") or "") < moment
    except (TypeError, ValueError):
        return False


def _answer(response: "httpx.Response") -> Json:
    body: Json = {}
    with contextlib.suppress(ValueError, TypeError):
        body = dict(response.json())
    if response.is_success:
        return body
    code = str(body["code"]) if str(body.get("code")).isdecimal() else f"HTTP {response.status_code}"
    if response.status_code == 429 or response.is_server_error:
        asked = response.headers.get("Retry-After", "")
        raise Temporary(code, wait=int(asked) if asked.isdecimal() else 0)
    raise Permanent(code)
