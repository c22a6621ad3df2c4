"""One text message through Twilio's API, with each failure sorted into its kind."""

import asyncio

import httpx

from bot.delivery.failures import Permanent, Temporary
from bot.settings import Twilio
from bot.web_client import WebClient

AT_ONCE = 8
BAD_NUMBER, SENT_STOP = "21211", "21610"


class TwilioLine:
    def __init__(self, account: Twilio, web: WebClient) -> None:
        self._account, self._web = account, web
        self._turns = asyncio.Semaphore(AT_ONCE)

    async def send(self, phone: str, body: str) -> None:
        account = self._account
        try:
            async with self._turns:
                response = await self._web.request(
                    "POST",
                    f"{account.api_url}/2010-04-01/Accounts/{account.account}/Messages.json",
                    auth=(account.account, account.token),
                    data={"To": phone, "From": account.sender, "Body": body},
                )
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout, httpx.ProxyError):
            raise Temporary("no_connection") from None
        except httpx.HTTPError:
            raise Temporary("no_answer", in_doubt=True) from None
        if response.is_success:
            return
        if response.status_code == 429 or response.is_server_error:
            asked = response.headers.get("Retry-After", "")
            raise Temporary(f"HTTP {response.status_code}", wait=int(asked) if asked.isdecimal() else 0)
        raise Permanent(_code(response))


def _code(response: httpx.Response) -> str:
    try:
        return str(int(response.json()["code"]))
    except (ValueError, KeyError, TypeError):
        return f"HTTP {response.status_code}"
