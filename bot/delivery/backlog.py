"""The waiting messages, and what each has to wait for."""

from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from policies.messages import Message
from storage.outbox import Flight, Parcel, Post


class Kind(Enum):
    URGENT = auto()
    ROUTINE = auto()
    EDIT = auto()


class Route(NamedTuple):
    via: str
    kind: Kind


@dataclass(slots=True)
class Setback:
    code: str
    since: datetime  # the first of the tries in a row that met this code
    reported: bool = False


@dataclass(eq=False, slots=True)
class Job:
    """A parcel, and how far it has got."""

    id: int
    message: Message
    via: str  # where it is being sent: the message's `to`, unless that cannot be reached
    kind: Kind
    doubt: Flight | None = None  # an earlier try whose outcome is unknown
    texted: bool = False
    failed_look_ups: int = 0
    marked: Flight | None = None  # the try that the database records as in flight
    in_hand: bool = False
    posts: dict[int, Post] = field(default_factory=dict)  # the parts already posted, by part number
    refused_by: set[str] = field(default_factory=set)
    suspect: bool = False  # it fails while others get through, so it travels alone and holds up nothing
    not_before: float = 0
    setback: Setback | None = None  # why its latest try failed
    shown_in: set[str] = field(default_factory=set)  # an edit: the `ts` of each post that already reads so
    over: bool = False  # its incident has closed or its page is cancelled, so it wakes nobody

    @classmethod
    def of(cls, parcel: Parcel) -> "Job":
        message = parcel.message
        kind = Kind.EDIT if message.edit and message.ref else Kind.URGENT if message.urgent else Kind.ROUTINE
        # Only a post has a flight, so an edit that has one was on its way as a new message.
        if kind is Kind.EDIT and parcel.flight:
            kind = Kind.ROUTINE
        return cls(parcel.id, message, message.to, kind, parcel.flight, parcel.texted)

    @property
    def route(self) -> Route:
        return Route(self.via, self.kind)

    @property
    def tag(self) -> str:
        """Its id in Slack's metadata. It includes the time, since a replaced database may reuse an outbox id."""
        return f"{self.id}.{self.message.at.timestamp() * 1000:.0f}"


class Backlog:
    """Every list of jobs that it gives is oldest first."""

    def __init__(self) -> None:
        self._routes: dict[Route, list[Job]] = {}
        self._named: dict[tuple[str, str | None], list[Job]] = {}

    def __iter__(self) -> Iterator[Job]:
        return (job for jobs in self._routes.values() for job in jobs)

    def routes(self) -> list[Route]:
        return list(self._routes)

    def on(self, route: Route) -> list[Job]:
        return self._routes.get(route, [])

    def add(self, job: Job) -> None:
        insort(self._routes.setdefault(job.route, []), job, key=_id)
        if job.message.ref:
            insort(self._named.setdefault((job.message.to, job.message.ref), []), job, key=_id)
        if job.kind is Kind.URGENT:
            for parent in self.ahead_of(job):
                self.move(parent, kind=Kind.URGENT)

    def remove(self, job: Job) -> None:
        self._routes[job.route].remove(job)
        if not self._routes[job.route]:
            del self._routes[job.route]
        if job.message.ref:
            name = (job.message.to, job.message.ref)
            self._named[name].remove(job)
            if not self._named[name]:
                del self._named[name]

    def move(self, job: Job, *, via: str | None = None, kind: Kind | None = None) -> None:
        self.remove(job)
        job.via, job.kind = via or job.via, kind or job.kind
        self.add(job)

    def ahead_of(self, job: Job) -> list[Job]:
        """What must be in Slack first: an edit's originals, the head of a reply's thread, a correction's pages."""
        message, edit = job.message, job.kind is Kind.EDIT
        refs = (message.ref,) if edit else dict.fromkeys((message.thread, *message.corrects))
        named = [other for ref in refs for other in self._named.get((message.to, ref), [])]
        earlier = (other for other in named if other.id < job.id and other.kind is not Kind.EDIT)
        return sorted((other for other in earlier if edit or not other.suspect), key=_id)

    def edits_of(self, job: Job) -> list[Job]:
        """The waiting edits that came after it."""
        named = self._named.get((job.message.to, job.message.ref), [])
        return [other for other in named if other.id > job.id and other.message.edit]

    def corrections_folded_into(self, job: Job) -> list[Job]:
        """A correction need wake nobody if each page that it puts right has yet to leave, and will go out right."""
        to, ref = job.message.to, job.message.ref
        if not (ref and self._leaves_right(to, ref)):
            return []
        later = (other for other in self.on(Route(job.via, Kind.URGENT)) if other.id > job.id)
        its_own = (other for other in later if other.message.to == to and ref in other.message.corrects)
        return [other for other in its_own if all(self._leaves_right(to, page) for page in other.message.corrects)]

    def _leaves_right(self, to: str, ref: str) -> bool:
        waiting = (job for job in self._named.get((to, ref), []) if not job.message.edit and not job.posts)
        return any(job.over or self.edits_of(job) for job in waiting)


def _id(job: Job) -> int:
    return job.id
