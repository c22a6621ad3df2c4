"""What the environment says: tokens, and the addresses of outside services."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self
from urllib.parse import unquote, urlsplit

TWILIO_NEEDS = ("TWILIO_ACCOUNT_SID", "TWILIO_AUTH_TOKEN", "TWILIO_FROM")
MICROSOFT_NEEDS = ("WATCHDESK_IMAP_TENANT", "WATCHDESK_IMAP_CLIENT_ID", "WATCHDESK_IMAP_CLIENT_SECRET")
ADDRESSES = (
    "WATCHDESK_IMAP_LOGIN_URL",
    "SLACK_API_URL",
    "TWILIO_API_URL",
    "WATCHDESK_WEATHER_URL",
    "WATCHDESK_HEARTBEAT_URL",
)
CHOICES = {"WATCHDESK_LOG_FORMAT": ("json", "text"), "WATCHDESK_LOG_LEVEL": ("debug", "info", "warning", "error")}


class BadEnvironment(Exception):
    """Its text lists every problem, each with its fix."""


@dataclass(frozen=True, slots=True)
class Twilio:
    account: str
    token: str = field(repr=False)
    sender: str
    api_url: str


@dataclass(frozen=True, slots=True)
class MicrosoftApp:
    tenant: str
    client_id: str
    secret: str = field(repr=False)
    login_url: str


@dataclass(frozen=True, slots=True)
class Mailbox:
    user: str
    host: str
    port: int
    folder: str
    password: str | None = field(repr=False)
    microsoft: MicrosoftApp | None
    ca_file: str | None

    @property
    def name(self) -> str:
        return f"{self.user.lower()}@{self.host}/{self.folder}"


@dataclass(frozen=True, slots=True)
class Environment:
    bot_token: str | None = field(default=None, repr=False)
    app_token: str | None = field(default=None, repr=False)
    signing_secret: str | None = field(default=None, repr=False)
    slack_api_url: str = "https://slack.com/api/"
    cad_token: str | None = field(default=None, repr=False)
    board_token: str | None = field(default=None, repr=False)
    twilio: Twilio | None = None
    mailbox: Mailbox | None = None
    weather_url: str = "https://api.weather.gov"
    heartbeat_url: str | None = field(default=None, repr=False)
    log_format: str | None = None  # None: text on a terminal, else JSON
    log_level: str = "info"
    variables: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)  # for a roster's $NAME

    @classmethod
    def read(cls, variables: Mapping[str, str] = os.environ) -> Self:
        """A blank variable is an unset one. Slack's tokens may be missing here: `require_slack` asks for them."""
        given = {name: value.strip() for name, value in variables.items() if value.strip()}
        _refuse(_problems(given))
        default = cls()
        return cls(
            bot_token=given.get("SLACK_BOT_TOKEN"),
            app_token=given.get("SLACK_APP_TOKEN"),
            signing_secret=given.get("SLACK_SIGNING_SECRET"),
            slack_api_url=given.get("SLACK_API_URL", default.slack_api_url).rstrip("/") + "/",
            cad_token=given.get("WATCHDESK_CAD_TOKEN"),
            board_token=given.get("WATCHDESK_BOARD_TOKEN"),
            twilio=_twilio(given),
            mailbox=_mailbox(given),
            weather_url=given.get("WATCHDESK_WEATHER_URL", default.weather_url).rstrip("/"),
            heartbeat_url=given.get("WATCHDESK_HEARTBEAT_URL"),
            log_format=given.get("WATCHDESK_LOG_FORMAT", "").lower() or None,
            log_level=given.get("WATCHDESK_LOG_LEVEL", default.log_level).lower(),
            variables=given,
        )

    def require_slack(self) -> None:
        _refuse(self._slack_problems())

    def _slack_problems(self) -> Iterator[str]:
        if not self.bot_token:
            yield (
                "SLACK_BOT_TOKEN is not set. Copy the Bot User OAuth Token (xoxb-...) from your Slack app's "
                '"OAuth & Permissions" page. To try watchdesk without Slack, run `watchdesk demo`.'
            )
        elif self.bot_token.startswith("xapp-"):
            yield "SLACK_BOT_TOKEN holds an app-level token (xapp-...). It needs the bot token (xoxb-...)."
        if not self.app_token and not self.signing_secret:
            yield (
                "Set SLACK_APP_TOKEN (xapp-..., for Socket Mode, which needs no public address) or "
                'SLACK_SIGNING_SECRET (for HTTP). Both are on your Slack app\'s "Basic Information" page.'
            )
        elif self.app_token and self.app_token.startswith("xoxb-"):
            yield "SLACK_APP_TOKEN holds a bot token (xoxb-...). It needs an app-level token (xapp-...)."

    @property
    def secrets(self) -> list[str]:
        """What must never reach a log."""
        tokens = (self.bot_token, self.app_token, self.signing_secret, self.cad_token, self.board_token)
        mail = (self.mailbox.password, self.mailbox.microsoft and self.mailbox.microsoft.secret) if self.mailbox else ()
        return [secret for secret in (*tokens, *mail, self.twilio and self.twilio.token, self.heartbeat_url) if secret]


def secret_in(cell: str, variables: Mapping[str, str]) -> str:
    """A roster may hold a secret itself, or "$NAME" for the variable that does. Empty if that is not set."""
    return variables.get(cell[1:], "").strip() if cell.startswith("$") else cell


def _twilio(given: Mapping[str, str]) -> Twilio | None:
    if not all(name in given for name in TWILIO_NEEDS):
        return None
    account, token, sender = (given[name] for name in TWILIO_NEEDS)
    return Twilio(account, token, sender, given.get("TWILIO_API_URL", "https://api.twilio.com").rstrip("/"))


def _mailbox(given: Mapping[str, str]) -> Mailbox | None:
    if "WATCHDESK_IMAP_URL" not in given:
        return None
    url, microsoft = urlsplit(given["WATCHDESK_IMAP_URL"]), None
    if all(name in given for name in MICROSOFT_NEEDS):
        tenant, client_id, secret = (given[name] for name in MICROSOFT_NEEDS)
        login_url = given.get("WATCHDESK_IMAP_LOGIN_URL", "https://login.microsoftonline.com").rstrip("/")
        microsoft = MicrosoftApp(tenant, client_id, secret, login_url)
    user, folder = unquote(url.username or ""), unquote(url.path).strip("/") or "INBOX"
    password, ca_file = given.get("WATCHDESK_IMAP_PASSWORD"), given.get("WATCHDESK_IMAP_CA_FILE")
    return Mailbox(user, url.hostname or "", url.port or 993, folder, password, microsoft, ca_file)


def _mailbox_problems(given: Mapping[str, str]) -> Iterator[str]:
    if "WATCHDESK_IMAP_URL" not in given:
        if stray := [name for name in ("WATCHDESK_IMAP_PASSWORD", *MICROSOFT_NEEDS) if name in given]:
            yield f"{stray[0]} is set, but WATCHDESK_IMAP_URL is not. Set it to imaps://USER@HOST/INBOX."
        return
    if not _is_mailbox_address(given["WATCHDESK_IMAP_URL"]):
        yield "WATCHDESK_IMAP_URL must be imaps://USER@HOST[:PORT]/FOLDER. The password has a variable of its own."
    missing = [name for name in MICROSOFT_NEEDS if name not in given]
    if 0 < len(missing) < len(MICROSOFT_NEEDS):
        yield f"Signing in to Microsoft 365 also needs {' and '.join(missing)}."
    elif missing and "WATCHDESK_IMAP_PASSWORD" not in given:
        yield f"The mailbox needs WATCHDESK_IMAP_PASSWORD or, for Microsoft 365, {', '.join(MICROSOFT_NEEDS)}."
    if "WATCHDESK_IMAP_CA_FILE" in given and not Path(given["WATCHDESK_IMAP_CA_FILE"]).is_file():
        yield "WATCHDESK_IMAP_CA_FILE is not a file. Give the path of your authority's certificate, or leave it out."


def _is_mailbox_address(text: str) -> bool:
    try:
        url = urlsplit(text)
        return url.scheme == "imaps" and bool(url.username and url.hostname) and not url.password and url.port != 0
    except ValueError:
        return False


def _problems(given: Mapping[str, str]) -> Iterator[str]:
    yield from _mailbox_problems(given)
    missing = [name for name in TWILIO_NEEDS if name not in given]
    if 0 < len(missing) < len(TWILIO_NEEDS):
        yield f"Text messages also need {' and '.join(missing)}. Set all of {', '.join(TWILIO_NEEDS)}, or none."
    for name in ADDRESSES:
        if name in given and not _is_web_address(given[name]):
            yield f"{name} is not a web address. Write it in full, starting with https://."
    for name in ("SLACK_BOT_TOKEN", "SLACK_APP_TOKEN"):
        if name in given and not re.fullmatch(r"[!#-&(-~]+", given[name]):
            yield f"{name} holds a space, a quote or another stray character. Copy the token again."
    for name, choices in CHOICES.items():
        if name in given and given[name].lower() not in choices:
            yield f'{name} is "{given[name]}". Choose one of: {", ".join(choices)}.'


def _is_web_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _refuse(problems: Iterator[str]) -> None:
    if listed := "\n".join(problems):
        raise BadEnvironment(listed)
