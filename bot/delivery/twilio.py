"""One text message through Twilio's API, with each failure sorted into its kind."""

import asyncio

from bot.delivery.failures import Permanent, Temporary
from bot.environment import Twilio
from bot.http_client import HttpClient, NoAnswer

AT_ONCE = 8
BAD_NUMBER, SENT_STOP = "21211", "21610"


class TwilioLine:
    def __init__(self, account: Twilio, http: HttpClient) -> None:
        self._account, self._http = account, http
        self._turns = asyncio.Semaphore(AT_ONCE)

    async def send(self, phone: str, body: str) -> None:
        account = self._account
        try:
            async with self._turns:
                response = await self._http.request(
                    "POST",
                    f"{account.api_url}/2010-04-01/Accounts/{account.account}/Messages.json",
                    auth=(account.account, account.token),
                    data={"To": phone, "From": account.sender, "Body": body},
                )
        except NoAnswer as failure:
            raise Temporary("no_answer" if failure.sent else "no_connection", in_doubt=failure.sent) from None
        if response.is_success:
            return
        if response.status_code == 429 or response.is_server_error:
            asked = response.headers.get("Retry-After", "")
            raise Temporary(f"HTTP {response.status_code}", wait=int(asked) if asked.isdecimal() else 0)
        try:
            code = str(int(response.json()["code"]))
        except (ValueError, KeyError, TypeError):
            code = f"HTTP {response.status_code}"
        raise Permanent(code)
