"""A message about units, cut into one clause for each report, and what each clause says of its units.

    message  clause (pause clause)*                       E21 pump 2h, M25 flat tire
    clause   lead? subject (except subject)? tail         please show | E21 and M25 | out for decon 1h

A unit starts a clause only where a new report could start. Anywhere else it is named in passing: "hit by Engine 22".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from commands.grammar.senses import Sense
from commands.grammar.spans import EMPTY, PAUSES, Sentence, Span
from policies.board import Status
from policies.phrasebook import vocabulary

SUBJECTS = (Sense.UNIT, Sense.GROUP, Sense.REST, Sense.NOTHING)
BREAKS = (*PAUSES, Sense.AND, Sense.BUT, Sense.EXCEPT)
# These can only be about a unit, wherever they stand.
FIRM = {Sense[status.name]: status for status in Status}
# These are a status only when they are said straight of the unit.
LOOSE = {
    Sense.UP: Status.AVAILABLE,
    Sense.REPAIRED: Status.AVAILABLE,
    Sense.DOWN: Status.OUT,
    Sense.IN_THE_SHOP: Status.OUT,
    Sense.UNAVAILABLE: Status.OUT,
}
STATUSES = FIRM | LOOSE
# What may stand between a unit and its status.
LINKS = (
    *EMPTY,
    Sense.BE,
    Sense.COLON,
    Sense.HYPHEN,
    Sense.ALSO,
    Sense.EACH,
    Sense.ALL,
    Sense.ONLY,
    Sense.STILL,
    Sense.FUTURE,
    Sense.EXTEND,
)
_QUALIFIERS = (Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.ASKING)
_ENDS_A_REPORT = (*STATUSES, Sense.TIME, Sense.FAULT, Sense.BROKEN, Sense.PLANNED, Sense.NUMBER, Sense.PEOPLE)
_IN_PASSING = (Sense.PASSING, Sense.HELPING, Sense.INTRODUCING, Sense.ASIDE, Sense.COVERING, Sense.OR)
_GIVES_WAY = (  # what follows a first unit that is not the subject
    "SAYS COMMA|STOP|COLON? FILLER? UNIT",  # Battalion 1 says Engine 91 has a flat
    "FROM UNIT",  # Battalion 1 from Engine 91, we have a flat
    "COMMA|STOP? FILLER? COMMA? CORRECT COMMA|COLON? UNIT",  # Engine 91, sorry, I mean Medic 95
)
_WITHIN_A_REPORT = (Sense.AS, Sense.REPLACED_BY, Sense.USING, Sense.FOR, Sense.WITH, Sense.TO, Sense.FROM, Sense.AT)


@dataclass(frozen=True, slots=True)
class Claim:
    """One status word, and how it is said."""

    span: Span
    direct: bool  # only linking words stand between the unit, or a pause, and it
    negation: Span | None
    hedged: bool

    @property
    def status(self) -> Status:
        return STATUSES[self.span.sense]

    @property
    def firm(self) -> bool:
        return self.span.sense in FIRM


@dataclass(frozen=True)
class Clause:
    whole: Sentence
    lead: Sentence
    subject: Sentence
    excepted: Sentence
    tail: Sentence

    @cached_property
    def said(self) -> Sentence:
        """All but the units that it is about."""
        return self.whole.of((*self.lead, *self.tail))

    @cached_property
    def opening(self) -> Sentence:
        """What is said of the subject before the first pause."""
        own_lead = self.lead.split(*PAUSES)[-1:] if self.lead.sense_at(len(self.lead) - 1) not in PAUSES else []
        return self.whole.of((*(own_lead[0] if own_lead else ()), *self.tail.stripped(*PAUSES).until(*PAUSES)))

    @property
    def is_left_out(self) -> bool:
        """As in "but not Medic 95"."""
        excluded = self.lead.has(Sense.NOT, Sense.EXCEPT) or [span.words for span in self.lead] == ["but"]
        return excluded and not self.tail.without(*LINKS, *BREAKS)

    @cached_property
    def claims(self) -> list[Claim]:
        """Each status that it asserts, denies or hedges. One that the unit has left, "from the hospital", is none."""
        found: list[Claim] = []
        direct, left, hedged, negation = True, False, False, None
        for at, span in enumerate(self.whole):
            if span.sense in STATUSES:
                if not left and (span.sense in FIRM or (direct and not self._is_an_ordinary_word(at))):
                    found.append(Claim(span, direct, negation, hedged))
                left, negation = False, None
            elif span.sense in BREAKS and not (span.sense is Sense.AND and negation):
                direct, left, hedged, negation = True, False, False, None
            elif span.start == self.subject[0].start:
                direct, left = True, False
            elif span.sense in (Sense.NOT, Sense.NO):
                negation = span
            elif span.sense in (Sense.HEDGE, Sense.CONDITION):
                hedged = True
            elif span.sense in (Sense.FROM, Sense.OF, Sense.WAS, Sense.ERRAND):
                left = True
            elif span.sense not in (*LINKS, Sense.BEEN, Sense.TIME) and not self._is_subject(span):
                direct, left, negation = False, False, None
        return found

    def _is_an_ordinary_word(self, at: int) -> bool:
        """As in "out of fuel", "back tires", "up on the lift" and "ready for pickup"."""
        if self.whole[at].words not in vocabulary()["spelling"]["ordinary"]:
            return self.whole[at].sense is Sense.DOWN and self.whole.sense_at(at + 1) is Sense.OF
        following = self.whole[at + 1 : at + 5].without(*EMPTY, Sense.USING, Sense.FOR)
        return following.sense_at(0) in (Sense.TEXT, Sense.FAULT, Sense.BROKEN, Sense.UNFINISHED, Sense.UNIT_TYPE)

    def says_only(self, *senses: Sense) -> bool:
        """Whether it says something of these senses, and nothing else that counts."""
        return self.said.has(*senses) and not self.said.without(*LINKS, *BREAKS, *senses)

    def _is_subject(self, span: Span) -> bool:
        return self.subject[0].start <= span.start <= (self.excepted or self.subject)[-1].start


def clauses_of(sentence: Sentence) -> list[Clause]:
    starts = list(_subjects(sentence))
    ends = [start for start, _, _ in starts[1:]] + [len(sentence)]
    found: list[Clause] = []
    for (start, first, last), end in zip(starts, ends, strict=False):
        units = sentence[first:last]
        subject = units.until(Sense.EXCEPT, Sense.BUT)
        excepted = units[len(subject) :].only(*SUBJECTS)
        lead, tail = sentence[start:first], sentence[last:end]
        if found:
            lead = lead.stripped(*PAUSES, Sense.AND)
        found.append(Clause(sentence[start:end], lead, subject.only(*SUBJECTS), excepted, tail))
    return found


def _subjects(sentence: Sentence) -> Iterator[tuple[int, int, int]]:
    """For each clause: where it starts, and where its subject starts and ends."""
    at, floor, first = 0, 0, True
    while at < len(sentence):
        if sentence[at].sense not in SUBJECTS:
            at += 1
            continue
        start = _first_start(sentence, at, floor) if first else _later_start(sentence, at, floor)
        end = at + 1 if start is None else _end_of_list(sentence, at)
        if start is not None:
            yield start, at, end
            first = False
        at = floor = end


def _first_start(sentence: Sentence, at: int, floor: int) -> int | None:
    before = sentence[floor:at].without(*EMPTY)
    return None if sentence.shaped(at + 1, *_GIVES_WAY) or before.sense_at(len(before) - 1) in _IN_PASSING else 0


def _later_start(sentence: Sentence, at: int, floor: int) -> int | None:
    since_last = sentence[floor:at]
    before = since_last.without(*EMPTY)
    last = before.sense_at(len(before) - 1)
    following = sentence[at + 1 : at + 6].without(*LINKS)
    is_a_spare = following.shaped(0, "AVAILABLE? AS UNIT") is not None
    if last in (*_IN_PASSING, *_WITHIN_A_REPORT) and not is_a_spare and not since_last.find("ALSO FOR|WITH"):
        return None
    if last is Sense.COLON and before.sense_at(len(before) - 2) in STATUSES:  # "unavailable: Medic 5-1"
        return floor + len(since_last.before(before[-2]))
    start = at
    leading = (*LINKS, *_QUALIFIERS, *STATUSES, *((Sense.CREW, Sense.USING) if is_a_spare else ()))
    while start > floor and sentence[start - 1].sense in leading:
        start -= 1
    if start > floor and sentence[start - 1].sense in BREAKS:
        while start > floor and sentence[start - 1].sense in BREAKS and sentence[start - 1].sense is not Sense.QUESTION:
            start -= 1
        return start
    if last is Sense.NOT:
        return floor + len(since_last.before(before[-1]))
    return at if last in _ENDS_A_REPORT or is_a_spare or following.sense_at(0) in FIRM else None


def _end_of_list(sentence: Sentence, at: int) -> int:
    end = at + 1
    is_denied = sentence.sense_at(at - 1) is Sense.NOT  # "not Medic 95, Engine 91"
    joins = "AND|OR UNIT" if is_denied else "COMMA? AND|COMMA|EXCEPT? ALSO? UNIT|GROUP"
    shapes = (joins, "BUT UNIT") if sentence[at].sense is not Sense.UNIT else (joins,)
    while more := sentence.shaped(end, *shapes):
        if _stands_apart(sentence, more, end + len(more)):
            break
        end += len(more)
    return end


def _stands_apart(sentence: Sentence, more: Sentence, after: int) -> bool:
    """The last unit of "Engine 91, Engine 22 is covering" is no part of a list. Nor is that of "Engine 1 7152"."""
    if len(more) == 1:
        figures = more[0].words.replace(" ", "").replace("-", "")
        return figures.isalpha() or (bool(more[0].units) and figures.isdecimal())
    following = sentence[after : after + 4].without(*EMPTY)
    singular = bool(following) and following[0].words in vocabulary()["spelling"]["singular"]
    about_another = following.sense_at(0) in (Sense.STILL, Sense.ASIDE, Sense.COVERING, Sense.IN_ITS_PLACE)
    return not more.has(Sense.AND, Sense.EXCEPT, Sense.BUT) and (singular or about_another)
