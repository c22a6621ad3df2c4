"""One connection to the mailbox. It only reads: no message is marked, moved or deleted."""

import asyncio
import contextlib
import socket
import ssl
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from urllib.parse import quote

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from bot.environment import Mailbox, MicrosoftApp
from bot.http_client import HttpClient, NoAnswer
from commands.inputs import MailboxPlace
from policies.mail.letters import LARGEST

SCOPE = "https://outlook.office365.com/.default"
POLL_SECONDS = 2  # for a server that has no IDLE


class MailboxTrouble(Exception):
    """Its text is the cause, in words that hold no secret and no address."""

    def __init__(self, cause: str, mend: str, *, refused: bool = False) -> None:
        super().__init__(cause)
        self.mend = mend
        self.refused = refused  # trying again soon would only get the account locked


class Connection:
    """But for `open` and `close`, its methods block. Each may raise `MailboxTrouble`."""

    def __init__(self, mailbox: Mailbox, patience: float) -> None:
        self._mailbox, self._patience = mailbox, patience
        self._closed = False
        self._socket: socket.socket | None = None

    async def open(self, http: HttpClient) -> None:
        token = await _access_token(self._mailbox.microsoft, http) if self._mailbox.microsoft else None
        await asyncio.to_thread(self._open, token)

    def close(self) -> None:
        """From any thread. A call that is waiting then ends."""
        self._closed = True
        if self._socket:
            with contextlib.suppress(OSError):
                socket.socket.shutdown(self._socket, socket.SHUT_RDWR)  # beneath TLS, which another thread may be in

    def start(self, last: MailboxPlace | None) -> MailboxPlace:
        """Where to read on from. A first start passes over all that is there."""
        if last and last.validity == self._validity:
            return last
        if last:  # the server has numbered its messages afresh, in any order, so only their times say which are new
            return replace(last, validity=self._validity, uid=0, renumbered=last.received.replace(microsecond=0))
        with _troubles():
            newest = max(self._client.search(["UID", "*"]), default=0) if self.count else 0
        return MailboxPlace(self._mailbox.name, self._validity, newest, datetime.now(UTC))

    def newer_than(self, place: MailboxPlace) -> list[int]:
        # A search knows only days, in the server's time zone.
        recent = ["SINCE", (place.renumbered - timedelta(days=1)).date()] if place.renumbered else []
        with _troubles():
            self._client.noop()
            found = self._client.search(["UID", f"{place.uid + 1}:*", *recent])
        return sorted(uid for uid in found if uid > place.uid)  # "72:*" also finds 71, when that is the last

    def fetch(self, uid: int, last: MailboxPlace) -> tuple[bytes, MailboxPlace]:
        """Just enough of a large message to show that it is too large; nothing of one that is deleted, or history."""
        with _troubles():
            found = self._client.fetch([uid], ["INTERNALDATE", f"BODY.PEEK[]<0.{LARGEST + 1}>"]).get(uid, {})
        received = (found.get(b"INTERNALDATE") or last.received).astimezone(UTC)
        is_history = last.renumbered and received < last.renumbered
        raw = b"" if is_history else found.get(b"BODY[]<0>") or found.get(b"BODY[]") or b""
        return raw, replace(last, uid=uid, received=max(received, last.received))

    def wait(self, seconds: float) -> None:
        """Until the server has news, or the time is up. Ending the wait proves that the line is still there."""
        with _troubles():
            self._client.idle()
            self._client.idle_check(seconds)
            self._client.idle_done()

    def _open(self, token: str | None) -> None:
        mailbox = self._mailbox
        with _troubles():
            trust = ssl.create_default_context(cafile=mailbox.ca_file)
            self._client = IMAPClient(mailbox.host, mailbox.port, ssl_context=trust, timeout=self._patience)
            self._client.normalise_times = False
            self._socket = self._client.socket()
            if self._closed:
                self.close()
            self._sign_in(token)
            self.pushes = bool(self._client.has_capability("IDLE"))
            if not self._client.folder_exists(mailbox.folder):
                raise MailboxTrouble("the folder does not exist", "Mend the end of WATCHDESK_IMAP_URL, such as /INBOX.")
            status = self._client.select_folder(mailbox.folder, readonly=True)
            self._validity, self.count = int(status[b"UIDVALIDITY"]), int(status[b"EXISTS"])

    def _sign_in(self, token: str | None) -> None:
        user, password = self._mailbox.user, self._mailbox.password or ""
        try:
            if token:
                self._client.oauth2_login(user, token)
            elif (user + password).isascii():
                self._client.login(user, password)
            else:
                self._client.plain_login(user, password)
        except LoginError as error:
            if isinstance(error.__context__, IMAPClientAbortError):
                raise error.__context__ from None
            mend = (
                "Give the app the IMAP.AccessAsApp permission, an administrator's consent, and rights on the mailbox."
                if token
                else "Check the user in WATCHDESK_IMAP_URL, and WATCHDESK_IMAP_PASSWORD. Gmail needs an app password, "
                "and Microsoft 365 takes no password at all."
            )
            raise MailboxTrouble("the server refuses the sign-in", mend, refused=True) from None


@contextlib.contextmanager
def _troubles() -> Iterator[None]:
    try:
        yield
    except ssl.SSLCertVerificationError:
        mend = "Use the host name that is on it. For your own authority, set WATCHDESK_IMAP_CA_FILE."
        raise MailboxTrouble("the server's certificate is not trusted", mend) from None
    except (OSError, UnicodeError, IMAPClientError) as error:
        mend = "Check the host and the port in WATCHDESK_IMAP_URL, and this machine's network."
        raise MailboxTrouble(f"the server does not answer: {type(error).__name__}", mend) from None


async def _access_token(app: MicrosoftApp, http: HttpClient) -> str:
    """By the client credentials grant. Each connection asks afresh, so there is nothing to renew."""
    form = {"grant_type": "client_credentials", "client_id": app.client_id, "client_secret": app.secret, "scope": SCOPE}
    try:
        response = await http.request(
            "POST", f"{app.login_url}/{quote(app.tenant, safe='')}/oauth2/v2.0/token", data=form
        )
    except NoAnswer as error:
        raise MailboxTrouble(f"Microsoft's sign-in does not answer: {error}", "Check this machine's network.") from None
    with contextlib.suppress(ValueError, KeyError, TypeError):
        return str(response.json()["access_token"])
    mend = "Check WATCHDESK_IMAP_TENANT, WATCHDESK_IMAP_CLIENT_ID and WATCHDESK_IMAP_CLIENT_SECRET. A secret expires."
    cause = f"Microsoft gave no token: HTTP {response.status_code}"
    raise MailboxTrouble(cause, mend, refused=response.is_client_error)
