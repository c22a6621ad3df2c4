"""Standing notices, and pages with their answers."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Notice:
    id: int
    kind: str  # snow, weather, road, hospital, announce
    text: str
    posted_at: datetime
    until: datetime | None
    subject: str = ""  # a later notice of the same kind and subject replaces it
    alerts: tuple[str, ...] = ()  # the weather service's ids for it, updates included
    detail: str = ""  # a second line, for its bulletin alone
    danger: int | None = None  # a warning's severity and threat, as a rank
    polls_unlisted: int = 0  # the polls in a row from which a warning has been missing


@dataclass(frozen=True, slots=True)
class Response:
    handle: str
    eta: datetime | None
    coming: bool


@dataclass(frozen=True, slots=True)
class Callout:
    """A page to groups, people or companies, or a volunteer company's call, and who has answered it."""

    id: int
    to: str
    text: str
    by: str
    at: datetime
    paged: tuple[str, ...]
    responses: tuple[Response, ...] = ()
    rung: tuple[str, ...] = ()  # those whose group rings them if they do not answer
    incident: int | None = None  # the one whose address it gave
    quiet: bool = False
    cancelled: bool = False
    stations: tuple[str, ...] = ()  # those of a company announcement, which takes no answers
    # A company's call is posted in its channel, and pages nobody in person.
    company: str | None = None  # its station
    units: tuple[str, ...] = ()
    place: str = ""  # as posted
    over: bool = False  # none of its units is on the call any more
