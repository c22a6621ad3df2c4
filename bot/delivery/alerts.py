"""Alerts through Apprise: Pushover, ntfy, Teams and the rest. An alert's URL is a secret, so no error quotes it."""

import asyncio
import logging
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from functools import partial

from bot.delivery.failures import Permanent, Temporary, with_retries
from bot.environment import secret_in
from bot.loops import Pace

# Apprise does not say why it failed, but a slow failure is a timeout, and may have arrived.
REFUSED_WITHIN_SECONDS = 3
TRIES = 3


async def send_alert(alert: str, variables: Mapping[str, str], title: str, body: str, pace: Pace) -> None:
    """Raises `Permanent` or `Temporary`. One that may have arrived is not sent again."""
    send = partial(_try_alert, alert, variables, title, body)
    await with_retries(send, TRIES, pause=lambda _, failures: pace.retry(2 * failures))


async def _try_alert(alert: str, variables: Mapping[str, str], title: str, body: str) -> None:
    """Apprise blocks, so each alert has a thread of its own. A hung service holds up no pool, and no shutdown."""
    if not (url := secret_in(alert, variables)):
        raise Permanent(f"the variable {alert} is not set")
    outcome: Future[None] = Future()
    outcome.set_running_or_notify_cancel()

    def work() -> None:
        try:
            _notify(url, title, body)
            outcome.set_result(None)
        except (Permanent, Temporary) as failure:
            outcome.set_exception(failure)
        except Exception as error:
            outcome.set_exception(Permanent(f"Apprise failed with {type(error).__name__}"))

    threading.Thread(target=work, name="alert", daemon=True).start()
    await asyncio.wrap_future(outcome)


def _notify(url: str, title: str, body: str) -> None:
    try:
        import apprise
    except ImportError:
        raise Permanent('Apprise is not installed: pip install "watchdesk[alerts]"') from None
    logging.getLogger("apprise").disabled = True  # its warnings quote addresses
    services = apprise.Apprise(asset=apprise.AppriseAsset(app_id="watchdesk", async_mode=False))
    if not services.add(url):
        raise Permanent("Apprise does not understand its URL")
    started = time.monotonic()
    if not services.notify(body=body, title=title, body_format=apprise.NotifyFormat.TEXT):
        if time.monotonic() - started > REFUSED_WITHIN_SECONDS:
            raise Temporary("its service did not answer", in_doubt=True)
        raise Temporary("its service refused it, or cannot be reached")
