"""One transaction's working copy: the board being changed, and all that the change sends and logs."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import TypedDict, Unpack

from commands.plans import Plans
from commands.view import View
from policies.board import Deadline, RequestKind, RequestStatus, ServiceWatch, Status, UnitState
from policies.chains import first_free, first_holders, is_officer, steps_of
from policies.loudness import Kind, is_loud, readers_of
from policies.messages import Answer, Button, Entry, Message, Topic
from policies.planner.problem import Plan, Problem
from policies.roster import Person, Service
from policies.wording import lines
from storage.logbook import Query
from storage.store import NotRecorded, Transaction

REVIEW = "review"  # the kind of the one deadline that the desk handles itself
_NOTHING_TOLD = ServiceWatch()


class Delivery(TypedDict, total=False):
    """How a message goes out. `kind` decides whether it is loud, and `Message` explains the rest."""

    kind: Kind
    buttons: tuple[Button, ...]
    ref: str | None
    edit: bool
    thread: str | None
    sms: bool
    corrects: tuple[str, ...]
    loud_while: str


class EntryFacts(TypedDict, total=False):
    """What a logbook entry is filed under. `Entry` explains each."""

    unit: str | None
    station: str | None
    status: Status | None
    reason: str
    mechanical: bool
    corrects: datetime | None
    request_kind: RequestKind | None
    outcome: RequestStatus | None
    waited_seconds: float | None


class Told(TypedDict, total=False):
    """The fields of a `ServiceWatch`."""

    denied: tuple[str, ...]
    empty_at_denial: tuple[str, ...]
    left_empty: tuple[str, ...]
    asked_command: tuple[str, ...]
    at_minimum_since: datetime | None


class Refusal(Exception):
    """The input cannot be taken. Whatever the handler had changed is thrown away."""

    def __init__(
        self, key: str, /, *, buttons: Iterable[Button] = (), form: str | None = None, **values: object
    ) -> None:
        self.key, self.values, self.buttons, self.form = key, values, tuple(buttons), form

    def answer(self, view: View) -> Answer:
        text = lines(view.say(self.key, **self.values), view.say("door.unchanged"))
        return Answer(False, text, self.buttons, self.form)


class PlanNeeded(Exception):
    """The desk solves this outside the write lock, and tries again."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


class Unsettled(Exception):
    """The recommendations have yet to catch up with the facts. The desk reviews them, and tries again."""


@dataclass
class Change(View):
    plans: Plans = field(default_factory=Plans)
    transaction: Transaction | None = None
    who: str = "watchdesk"
    typed: str = ""
    late: datetime | None = None  # when the deadline in hand was due, if that is well past
    messages: list[Message] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    receipts: dict[str, Answer] = field(default_factory=dict)

    def fork(self) -> "Change":
        """A copy in which watchdesk draws the consequences of the change so far."""
        copy = replace(self, board=self.board.copy(), messages=[*self.messages], entries=[*self.entries])
        copy.who, copy.typed = "watchdesk", ""
        return copy

    @property
    def sender(self) -> Person:
        """With the roles and the car of anyone whom they are covering."""
        return self.lineup.acting(self.who)

    @property
    def sender_name(self) -> str:
        return self.department.name_of(self.who)

    def require_officer(self) -> None:
        if not is_officer(self.department, self.sender):
            raise Refusal("door.officer")

    def is_time_to_tell(self, mark: str, every: timedelta) -> bool:
        """For a fault that recurs: true at most once in that time, which then starts again."""
        told = self.board.marks.get(mark)
        if told and self.now - told < every:
            return False
        self.board.marks[mark] = self.now
        return True

    def next_number(self, counter: str) -> int:
        self.board.counters[counter] = self.board.counters.get(counter, 0) + 1
        return self.board.counters[counter]

    def watch(self, service: Service) -> ServiceWatch:
        return self.board.watches.get(service, _NOTHING_TOLD)

    def remember(self, service: Service, **told: Unpack[Told]) -> None:
        watch = self.watch(service)
        if any(getattr(watch, name) != value for name, value in told.items()):
            self.board.watches[service] = replace(watch, **told)

    def plan(self, problem: Problem) -> Plan:
        if not problem.movers and not problem.hosts:
            return Plan()
        if (plan := self.plans.get(problem)) is None:
            raise PlanNeeded(problem)
        return plan

    def require_settled(self) -> None:
        """Have the desk bring the recommendations up to date first, if a review is overdue."""
        if (review := self.board.deadlines.get(f"{REVIEW}:")) and review.due <= self.now:
            raise Unsettled

    def review_at(self, due: datetime | None) -> None:
        self.put_deadline(REVIEW, "", due)

    def put_deadline(self, kind: str, subject: str, due: datetime | None) -> None:
        """Rooms call `DeadlineKind.set`, which ties the kind to its handler."""
        key = f"{kind}:{subject}"
        if due is None:
            self.board.deadlines.pop(key, None)
        elif (deadline := Deadline(kind, subject, due)) != self.board.deadlines.get(key):
            self.board.deadlines[key] = deadline

    def note_lateness(self, due: datetime) -> None:
        self.late = due if self.now - due > timedelta(minutes=1) else None

    def log(self, what: str, **facts: Unpack[EntryFacts]) -> None:
        self.entries.append(Entry(self.now, self.who, self.typed, what, **facts))

    def logbook(self, query: Query) -> list[Entry]:
        if not self.transaction:
            raise NotRecorded("the logbook cannot be read outside a transaction")
        return self.transaction.logbook(query)

    def has_seen(self, key: str) -> bool:
        return key in self.receipts or bool(self.transaction and self.transaction.receipt(key))

    def send(self, to: str, topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        if to.startswith("@") and to[1:] not in self.department.people:
            return  # they have left the roster
        if to == f"@{self.who}" and topic is Topic.NOTICE:
            return  # the answer tells them
        if self.late and not how.get("edit"):
            text = lines(text, self.say("door.late", due=self.clock(self.late)))
        self.messages.append(
            Message(
                self.now,
                to,
                topic,
                text,
                loud=is_loud(how.get("kind", Kind.NEWS), readers_of(self.department, to)),
                buttons=how.get("buttons", ()),
                ref=how.get("ref"),
                edit=how.get("edit", False),
                thread=how.get("thread"),
                sms=how.get("sms", False),
                corrects=how.get("corrects", ()),
                loud_while=how.get("loud_while", ""),
            )
        )

    def tell_dispatch(self, topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        self.send(self.policy.channels.dispatch, topic, text, **how)

    def tell_chiefs(self, topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        self.send(self.policy.channels.chiefs, topic, text, **how)

    def tell_station(self, station: str, topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        """A station that has left the roster is reached through dispatch."""
        known = self.department.stations.get(station)
        self.send(known.channel if known else self.policy.channels.dispatch, topic, text, **how)

    def tell_crew(self, state: UnitState, topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        """A crew reads its own station's channel, wherever it is housed."""
        self.tell_station(state.home, topic, text, **how)

    def tell(self, handle: str, topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        self.send(f"@{handle}", topic, text, **how)

    def tell_roles(self, roles: Iterable[str], topic: Topic, text: str, **how: Unpack[Delivery]) -> None:
        for handle in dict.fromkeys(person.handle for role in roles for person in self.lineup.holders(role)):
            self.tell(handle, topic, text, **how)

    def tell_chain(
        self, topic: Topic, text: str, chain: str | None = None, *, also: tuple[str, ...] = (), **how: Unpack[Delivery]
    ) -> tuple[str, ...]:
        """Tell whoever a request would go to now, and `also` some channels. Gives who got it."""
        found = first_free(self.department, self.board, chain, self.now)
        if found is None:
            return self._tell_busy_chain(topic, text, chain, also, how)
        step, handles = found
        in_person: Delivery = {**how, "sms": steps_of(self.department, chain)[step].text}
        for handle in handles:
            self.tell(handle, topic, text, **in_person)
        for channel in also:
            self.send(channel, topic, text, **how)
        return handles

    def _tell_busy_chain(
        self, topic: Topic, text: str, chain: str | None, also: tuple[str, ...], how: Delivery
    ) -> tuple[str, ...]:
        """News waits for those who are busy. What needs someone now goes to the channels as well."""
        busy, channels = first_holders(self.department, self.board, chain, self.now), self.policy.channels
        quietly: Delivery = {**how, "kind": Kind.NEWS}
        for handle in busy:
            self.tell(handle, topic, text, **quietly)
        if how.get("kind", Kind.NEWS) is Kind.NEWS:
            for channel in dict.fromkeys(also if busy else (*also, channels.chiefs)):
                self.send(channel, topic, text, **how)
        else:
            unanswered: Delivery = {**how, "kind": Kind.UNANSWERED}
            for channel in dict.fromkeys((channels.chiefs, channels.dispatch)):
                self.send(channel, topic, lines(text, self.say("request.nobody_free")), **unanswered)
        return busy

    def record(self, topic: Topic, text: str, *, kind: Kind = Kind.NEWS, **facts: Unpack[EntryFacts]) -> None:
        """Write a change to the logbook and post it to dispatch."""
        self.log(text, **facts)
        self.tell_dispatch(topic, self.signed(text), kind=kind)

    def signed(self, text: str) -> str:
        if self.who not in self.department.people:
            return text
        return lines(text, self.say("door.signed", name=self.sender_name, time=self.clock(self.now)))
