"""What leaves the desk, as plain values: messages, answers and logbook entries. All text is plain, with no markup."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Literal

from policies.board import RequestKind, RequestStatus, Status


class Topic(StrEnum):
    STATUS = "status"
    APPROVAL = "approval"
    TRANSFER = "transfer"
    PAGE = "page"
    INCIDENT = "incident"
    NOTICE = "notice"
    DIGEST = "digest"
    REMINDER = "reminder"


@dataclass(frozen=True, slots=True)
class Button:
    label: str
    command: str  # as a person would type it
    style: Literal["primary", "danger", "plain"] = "plain"
    form: str | None = None  # where forms exist, open this one instead: "modify:4", "oos", "oos:Engine 91"
    seen: str = ""  # "7:Engine 91": the revision of the unit that it was made for, so that a stale press is caught

    @property
    def value(self) -> str:
        """What a renderer keeps, and hands back when the button is pressed."""
        return f"{self.command}\n{self.seen}" if self.seen else self.command


@dataclass(frozen=True, slots=True)
class Message:
    at: datetime
    to: str  # "#channel" or "@handle"
    topic: Topic
    text: str  # the fact first: the first line is what a lock screen shows
    loud: bool = False
    buttons: tuple[Button, ...] = ()
    ref: str | None = None  # names it, with `to`, for later edits and replies: "request:4", "incident:2"
    edit: bool = False  # it rewrites the earlier messages with this `to` and `ref`
    thread: str | None = None  # the `ref` of the message under which it goes
    sms: bool = False  # the policy wants it sent as a text message too
    corrects: tuple[str, ...] = ()  # the `ref`s of the pages that it puts right: whoever got one by text gets this too
    loud_while: str = ""  # "incident:2", "callout:3": if that is over before the message leaves, it goes quietly

    @property
    def urgent(self) -> bool:
        """Pages, alerts and requests overtake routine lines."""
        return self.loud or (not self.edit and self.topic in (Topic.PAGE, Topic.APPROVAL, Topic.TRANSFER))


@dataclass(frozen=True, slots=True)
class Answer:
    """What the sender sees. When it is not `ok`, nothing changed. Empty text: say nothing."""

    ok: bool
    text: str
    buttons: tuple[Button, ...] = ()
    form: str | None = None  # where forms exist, open this one instead of showing the text
    applied: int = 0  # feed events
    ignored: tuple[tuple[str, str], ...] = ()  # feed events: id and why


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of the logbook."""

    at: datetime
    who: str  # a handle, "cad", "weather" or "watchdesk"
    typed: str
    what: str
    unit: str | None = None
    station: str | None = None
    status: Status | None = None  # the unit's, after a change to it
    reason: str = ""
    mechanical: bool = False
    corrects: datetime | None = None  # an undo: the unit's entries from that time up to this one were a slip
    request_kind: RequestKind | None = None  # these three, when a request closes
    outcome: RequestStatus | None = None
    waited_seconds: float | None = None
