"""One HTTP client for the outside services other than Slack."""

import asyncio
from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import httpx


class NoAnswer(Exception):
    """Its text is only the kind of failure, since an address may hold a secret."""

    def __init__(self, kind: str, *, sent: bool) -> None:
        super().__init__(kind)
        self.sent = sent  # the request may have arrived


class HttpClient:
    """It loads on first use: most departments need none, httpx takes memory, and its certificates take time."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._client: httpx.AsyncClient | None = None
        self._opening = asyncio.Lock()

    async def request(
        self,
        method: str,
        url: str,
        *,
        params: Mapping[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
        data: Mapping[str, str] | None = None,
        auth: tuple[str, str] | None = None,
        follow_redirects: bool = False,
    ) -> "httpx.Response":
        """Raises `NoAnswer` on a network error or a timeout."""
        async with self._opening:
            self._client = self._client or await asyncio.to_thread(self._open)
        import httpx

        try:
            # httpx times each read, so an answer that trickles in would never end.
            async with asyncio.timeout(3 * self._patience):
                return await self._client.request(
                    method, url, params=params, headers=headers, data=data, auth=auth, follow_redirects=follow_redirects
                )
        except (httpx.HTTPError, TimeoutError) as error:
            unsent = (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout, httpx.ProxyError)
            raise NoAnswer(type(error).__name__, sent=not isinstance(error, unsent)) from None

    async def close(self) -> None:
        if self._client:
            await self._client.aclose()

    def _open(self) -> "httpx.AsyncClient":
        import httpx

        return httpx.AsyncClient(timeout=self._patience)
