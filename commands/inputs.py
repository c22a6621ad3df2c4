"""Everything that can come in. A `key` makes a repeated delivery harmless: it gets the first answer again."""

import re
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, model_validator

from policies.news import FeedStatus, News, UnitNews

if TYPE_CHECKING:
    from policies.mail.letters import Letter


@dataclass(frozen=True, slots=True)
class Typed:
    """A slash command ("/oos E91"), or a mention or direct message ("oos E91"), as plain text with people as @handle.

    A handle that is not in the roster is a stranger's.
    """

    handle: str
    text: str
    key: str | None = None
    written_at: datetime | None = None  # only for a message that arrives late


@dataclass(frozen=True, slots=True)
class Replied:
    """A plain reply in the thread of a request; with no number, of the newest."""

    handle: str
    request: int | None
    text: str
    key: str | None = None


@dataclass(frozen=True, slots=True)
class Pressed:
    handle: str
    value: str  # Button.value
    key: str | None = None


@dataclass(frozen=True, slots=True)
class Texted:
    """A text message to the department's number."""

    phone: str  # E.164
    text: str
    key: str


def _text(value: object) -> object:
    """Dispatch systems send numbers for ids, units and boxes. No database keeps a NUL."""
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return value.replace("\0", "") if isinstance(value, str) else value


_TURNED_OUT = ("enroute", "onscene", "transporting")
_STATUS_MEANT = dict.fromkeys(_TURNED_OUT, "dispatched") | {"clear": "available", "inquarters": "available"}


def _status_word(text: str) -> str:
    return re.sub(r"[\s_-]", "", text).lower()


def _status(value: object) -> object:
    if not isinstance(value, str):
        return value
    word = _status_word(value)
    return _STATUS_MEANT.get(word, word)


_Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), BeforeValidator(_text)]
_Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=1000), BeforeValidator(_text)]


class CadIncident(BaseModel):
    model_config = ConfigDict(frozen=True)

    number: _Text | None = None
    type: _Text | None = None
    box: _Text | None = None
    location: _Text | None = None
    working: bool | None = None
    alarm: int | None = Field(default=None, ge=0, le=20)


class CadEvent(BaseModel):
    model_config = ConfigDict(frozen=True)

    id: _Name
    unit: _Name
    status: Annotated[Literal["dispatched", "hospital", "available", "out"], BeforeValidator(_status)]
    at: datetime | None = None  # with no offset: the department's local time
    incident: CadIncident | None = None
    turned_out: bool = Field(default=False, exclude=True)  # read from the status as it was sent

    @model_validator(mode="before")
    @classmethod
    def _note_turnout(cls, sent: object) -> object:
        if not isinstance(sent, dict):
            return sent
        return sent | {"turned_out": _status_word(str(sent.get("status"))) in _TURNED_OUT}

    def news(self) -> News:
        sent = self.incident or CadIncident()
        details = (sent.number or "", sent.type or "", sent.box or "", sent.location or "")
        unit = UnitNews(self.unit, FeedStatus(self.status), self.turned_out)
        return News(self.at, *details, working=bool(sent.working), alarm=sent.alarm or 1, units=(unit,))


@dataclass(frozen=True, slots=True)
class CadBatch:
    """Each event is its own key. The desk applies a long batch in turns, and sets the other fields for each."""

    events: tuple[CadEvent, ...]
    arrived: datetime | None = None
    more: bool = False
    numbers_to_come: frozenset[str] = frozenset()  # of the fires that later turns say more about


@dataclass(frozen=True, slots=True)
class RefusedBatch:
    """A batch that is malformed, of which dispatch must hear."""

    fault: str  # the same for every batch that is wrong in the same way
    why: str
    fires: tuple[News, ...] = ()


@dataclass(frozen=True, slots=True)
class WeatherAlert:
    id: str
    event: str
    severity: str
    headline: str = ""
    cancel: bool = False
    replaces: tuple[str, ...] = ()
    ends: datetime | None = None  # None: until further notice
    series: str = ""  # the service's name for the warning, which all its updates share
    upgraded: bool = False  # it only says that the warning has given way to another
    areas: tuple[str, ...] = ()
    hazard: str = ""
    threat: str = ""  # considerable, destructive or catastrophic


@dataclass(frozen=True, slots=True)
class WeatherReport:
    """Every alert that is active now, from one successful poll."""

    alerts: tuple[WeatherAlert, ...]


@dataclass(frozen=True, slots=True)
class MailboxPlace:
    """A message's place in a mailbox. Its number means nothing once the server changes `validity`."""

    mailbox: str
    validity: int
    uid: int
    received: datetime  # of the latest message that has been read
    renumbered: datetime | None = None  # since the server did that, whatever it received before this time is history


@dataclass(frozen=True, slots=True)
class MailArrived:
    """One message that may be a dispatch. It is a repeat if it says the same as another."""

    letter: "Letter"
    place: MailboxPlace | None = None  # None: it did not come through the mailbox
    refused: str = ""  # why only its headers were read
    as_text: bool = False  # reading it has failed, so it is only to be passed on


FromFeed = CadBatch | RefusedBatch | MailArrived | WeatherReport
Input = Typed | Replied | Pressed | Texted | FromFeed
