"""What every test is given, and what it gives back."""

from dataclasses import dataclass
from enum import StrEnum

from slack_sdk.web.async_client import AsyncWebClient

from bot.environment import Environment
from bot.http_client import HttpClient
from bot.loops import Pace
from policies.department import Department

REINSTALL = 'Paste what `watchdesk manifest` prints into the app\'s "App Manifest" page, and reinstall the app.'


@dataclass(frozen=True, slots=True)
class Setup:
    department: Department
    environment: Environment
    slack: AsyncWebClient
    http: HttpClient
    pace: Pace
    fix: bool = False  # without it, nothing in the workspace is changed


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"
    FIXED = "fixed"
    FAULT = "FAULT"


@dataclass(frozen=True, slots=True)
class Finding:
    verdict: Verdict
    text: str
    mend: str = ""
