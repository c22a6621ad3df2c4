"""What a clause says beside a status: why, for how long, and how many are aboard."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from commands.change import Change
from commands.grammar.spans import PADDING, PAUSES, Sentence, Span
from commands.grammar.time_phrases import Role
from commands.grammar.times import Timed, is_coming, read_timing
from commands.grammar.units import vehicle
from commands.grammar.vocabulary import Sense
from commands.readings.clauses import BREAKS, LINKS, Clause
from policies.board import When
from policies.clock import minutes
from policies.cover.assignments import mentions

CREW_COUNTS = (
    "CREW|WITH|BE? ONLY? FILLER|OF|COLON? NUMBER HYPHEN? PEOPLE CREW?",  # 3 on board; a 3-person crew
    "CREW COLON|BE? FILLER? ONLY? NUMBER",  # crew of 3; running with 3
    "WITH|BE|ONLY|USING ONLY? NUMBER",  # has 3
    "NUMBER CREW",
)
_EDGES = (*PADDING, *LINKS, Sense.BUT, Sense.FOR, Sense.WITH)
_CAUSES = (Sense.BROKEN, Sense.FAULT, Sense.PLANNED)


@dataclass(frozen=True, slots=True)
class Detail:
    timed: Timed
    guess: When | None  # it is for later, and its hours are not all given: a likely window


def is_broken(change: Change, clause: Clause) -> bool:
    return clause.said.has(Sense.BROKEN) or mentions(clause.said.typed, change.policy.words.broken)


def is_planned(change: Change, said: Sentence) -> bool:
    return said.has(Sense.PLANNED) or mentions(said.typed, change.policy.words.planned)


def read_detail(change: Change, clause: Clause, unit: str, used: Iterable[Span]) -> Detail:
    """The reason is all that is neither the time nor among the spans already `used`."""
    broken = is_broken(change, clause)
    ahead = is_planned(change, clause.said) or clause.said.has(Sense.FUTURE, Sense.LATER)
    opening = clause.opening
    down_now = broken or (
        opening.has(Sense.FAULT) and not opening.has(Sense.TIME, Sense.FUTURE) and not is_planned(change, opening)
    )
    times = clause.whole.of(_own_times(change, clause.said, ahead=ahead))
    names_a_start = any(span.time and (span.time.day or span.time.clock) for span in times)
    scheduled = not down_now and (ahead or names_a_start or not clause.said.has(Sense.FAULT))
    timing = read_timing(change, times, scheduled=scheduled)
    when = timing.when
    if when and when.start and (broken or (down_now and clause.said.has(Sense.OTHER_PARTY))):
        when = When(end=when.end)  # "flat tire, mechanic coming 1400-1600"
    adds = timing.adds or (clause.said.has(Sense.EXTEND) and when is not None and when.minutes is not None)
    if when and adds and (until := vehicle(change, unit).until) and until > change.now:
        when = When(end=until + minutes(when.minutes or 0))
    return Detail(Timed(_reason(clause, (*used, *timing.used)), when, timing.unreadable_text), timing.guess)


def _own_times(change: Change, said: Sentence, *, ahead: bool) -> Iterator[Span]:
    """Not how long it has been broken, when it broke, or when the tow truck comes."""
    so_far: set[Sense] = set()
    for at, span in enumerate(said):
        so_far = set() if span.sense in BREAKS else so_far | {span.sense}
        if not (time := span.time):
            continue
        following = said.sense_at(at + 1)
        is_length = time.minutes is not None and time.role in (Role.BARE, Role.LASTS, Role.ROUGHLY)
        if is_length and so_far & {Sense.BEEN, Sense.WAS}:
            continue
        if Sense.OTHER_PARTY in so_far and not time.end:
            is_arrival = following in (Sense.DOWN, Sense.AWAY) or span.words.startswith("eta")
            if is_arrival or not (is_length or time.role in (Role.UNTIL, Role.BACK, Role.MORE)):
                continue
        is_start = time.clock and not time.end and not time.day and time.role not in (Role.UNTIL, Role.BACK)
        is_due = time.clock is not None and time.role is Role.STARTS and is_coming(change, time.clock)
        if is_start and not (ahead or is_due or following is Sense.TIME):
            continue
        yield span


def _reason(clause: Clause, used: Iterable[Span]) -> str:
    said = clause.said.less(used)
    lead = said.before(clause.subject[0]).stripped(*_EDGES, Sense.USING, Sense.AT, Sense.OF)
    tail = said.after(clause.subject[0]).stripped(*_EDGES)
    if tail.shaped(0, "HEDGE BE? FOR|WITH"):  # what is left of "probably be out for ..."
        tail = tail.stripped(*_EDGES, Sense.HEDGE)
    # Words before the unit are a greeting, perhaps mistyped, unless they give the cause.
    keeps_lead = lead.has(*_CAUSES, Sense.QUOTATION) or (not tail and lead.has(Sense.TEXT) and len(lead) > 1)
    reason = said.of((*lead, *tail)) if keeps_lead else tail
    return reason.typed[1:-1].strip() if len(reason) == 1 and reason.has(Sense.QUOTATION) else reason.typed


def without_crew_count(clause: Clause) -> tuple[Clause, int | None]:
    """The clause without its count of the crew, and the count."""
    for part in (clause.tail, clause.lead):
        for at in range(len(part)):
            count = part.shaped(at, *CREW_COUNTS) or _lone_number(part, at, in_lead=part is clause.lead)
            counts_else = count and part.sense_at(at + len(count)) in (Sense.TEXT, Sense.UNIT_TYPE, *_CAUSES)
            if count and not (counts_else and count[-1].sense is Sense.NUMBER):
                rest = replace(clause, whole=clause.whole.less(count), lead=clause.lead.less(count))
                return replace(rest, tail=clause.tail.less(count)), count.only(Sense.NUMBER)[0].number
    return clause, None


def _lone_number(part: Sentence, at: int, *, in_lead: bool) -> Sentence | None:
    """As in "Wagon 5 (3)" and "3 on Engine 91"."""
    if in_lead:
        return part.shaped(at, "NUMBER USING")
    in_brackets = part[at].words == "(" and part.sense_at(at + 2) in (None, *PAUSES)
    return part.shaped(at, "COMMA NUMBER") if in_brackets else None
