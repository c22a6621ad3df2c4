"""One HTTP client for the outside services other than Slack."""

import asyncio
from typing import Any

import httpx


class WebClient:
    """It opens on first use, since most departments need none, and loading certificates is slow."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._client: httpx.AsyncClient | None = None
        self._opening = asyncio.Lock()

    async def request(self, method: str, url: str, **arguments: Any) -> httpx.Response:
        """Every failure to get an answer is an `httpx.HTTPError`."""
        async with self._opening:
            self._client = self._client or await asyncio.to_thread(httpx.AsyncClient, timeout=self._patience)
        try:
            # httpx times each read, so an answer that trickles in would never end.
            async with asyncio.timeout(3 * self._patience):
                return await self._client.request(method, url, **arguments)
        except TimeoutError:
            raise httpx.ReadTimeout("the answer never ended") from None

    async def close(self) -> None:
        if self._client:
            await self._client.aclose()
