"""The two ways in which a delivery fails, and which of them may be tried again."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import TypeVar

T = TypeVar("T")


class Temporary(Exception):
    """The same request may work later."""

    def __init__(self, code: str, *, wait: float = 0, in_doubt: bool = False, answered: bool = False) -> None:
        super().__init__(code)
        self.code = code
        self.wait = wait  # seconds for which the service asked to be left alone
        self.in_doubt = in_doubt  # it may have arrived all the same
        self.answered = answered  # the service is up and broke on this request, so the message may be the cause


class Permanent(Exception):
    """The same request will never work. Something else may."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


async def with_retries(send: Callable[[], Awaitable[T]], tries: int, pause: Callable[[Temporary, int], float]) -> T:
    """Sends again only while it is certain that nothing has arrived. `pause` takes the failure and the count so far."""
    for failures in range(1, tries):
        try:
            return await send()
        except Temporary as failure:
            if failure.in_doubt:
                raise
            await asyncio.sleep(pause(failure, failures))
    return await send()
