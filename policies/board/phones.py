"""What has been asked by text or by a call, and the codes that answer it."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum


class Asking(StrEnum):
    REQUEST = "request"
    MOVE = "move"
    PAGE = "page"


@dataclass(frozen=True, slots=True)
class Question:
    """Something that can be answered by text."""

    kind: Asking
    number: int  # of the request, the transfer or the callout


@dataclass(frozen=True, slots=True)
class ReplyCode:
    code: str
    phone: str
    handle: str
    question: Question
    at: datetime
    plan: str = ""  # the moves that it was sent with


class RingStage(StrEnum):
    WAITING = "waiting"
    DUE = "due"
    DIALLING = "dialling"
    DONE = "done"  # they have had all their calls


@dataclass(frozen=True, slots=True)
class Ring:
    """The calls to one person about one question."""

    id: int
    handle: str
    question: Question
    stage: RingStage = RingStage.WAITING
    calls: int = 0
    call: str = ""  # the phone company's name for the latest
