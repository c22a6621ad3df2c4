"""What a clause says beside a status: why, and for how long."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from commands.change import Change
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, PAUSES, Sentence, Span
from commands.grammar.time_phrases.parts import Role, TimePhrase
from commands.grammar.times import DAY, Timed, Timing, is_coming, read_timing
from commands.grammar.units import vehicle
from commands.readings.units.clauses import BREAKS, LINKS, STATUSES, Clause
from policies.board import Status, UnitState, When
from policies.clock import minutes
from policies.cover.assignments import mentions
from policies.phrasebook import vocabulary

LONGEST_LEAD = 12  # spans before a time that can bear on it
_EDGES = (*PADDING, *LINKS, Sense.BUT, Sense.FOR, Sense.WITH, Sense.BEEN)
_CUTS = (*BREAKS, Sense.COLON, Sense.HYPHEN, Sense.HEDGE)
_LOOKING_AHEAD = (Sense.FUTURE, Sense.HEDGE, Sense.PLANNED, Sense.FOR, Sense.TO, Sense.OUT, Sense.DOWN)
_MEASURES = vocabulary()["time"]["measure"]
_NUMBERING = vocabulary()["spelling"]["numbering"]
_CAUSES = (Sense.BROKEN, Sense.FAULT, Sense.PLANNED)


@dataclass(frozen=True, slots=True)
class Detail:
    timed: Timed
    guess: When | None  # it is for later, and its hours are not all given: a likely window


def is_broken(change: Change, said: Sentence) -> bool:
    return said.has(Sense.BROKEN) or mentions(said.typed, change.policy.words.broken)


def is_planned(change: Change, said: Sentence) -> bool:
    return said.has(Sense.PLANNED) or mentions(said.typed, change.policy.words.planned)


def read_detail(change: Change, clause: Clause, unit: str, used: Iterable[Span]) -> Detail:
    """The reason is all that is neither the time nor among the spans already `used`."""
    timing = _timing(change, clause, vehicle(change, unit)) if clause.said.has(Sense.TIME) else Timing()
    return Detail(timing.with_text(_reason(clause, (*used, *timing.used))), timing.guess)


def _timing(change: Change, clause: Clause, state: UnitState) -> Timing:
    said = _with_new_end(clause.said) if state.status is Status.OUT else clause.said
    ahead = said.has(Sense.FUTURE, Sense.LATER) or is_planned(change, said)
    times = said.of(_own_times(change, said, ahead=ahead))
    broken = _is_broken_now(change, clause)
    down_now = broken or _opens_with_a_fault(change, clause) or (state.mechanical and not ahead)
    names_a_start = any(span.time and (span.time.day or span.time.clock or _is_days_off(span.time)) for span in times)
    scheduled = not down_now and (ahead or names_a_start or not said.has(Sense.FAULT))
    timing = read_timing(change, times, scheduled=scheduled)
    when = timing.when
    if when and when.start and (broken or (down_now and said.has(Sense.OTHER_PARTY))):
        when = When(end=when.end)  # "flat tire, mechanic coming 1400-1600"
    adds = timing.adds or said.has(Sense.EXTEND)
    if adds and when and when.minutes and state.until and state.until > change.now:
        when = When(end=state.until + minutes(when.minutes))
    return replace(timing, when=when)


def _with_new_end(said: Sentence) -> Sentence:
    """Of a unit that is already out, "now 1730" is when it will be back. "Work order 1730" is not."""
    words = said.stripped(*PADDING)
    time = words[-1].time if words else None
    is_an_hour = time and time.role in (Role.BARE, Role.ROUGHLY) and time.clock and not (time.end or time.day)
    before = said.before(words[-1])[-1:] if words else words
    if not (time and is_an_hour) or before.has(Sense.TEXT, *_CAUSES) or before.typed in _NUMBERING:
        return said
    return said.of(replace(span, time=replace(time, role=Role.UNTIL)) if span is words[-1] else span for span in said)


def _is_broken_now(change: Change, clause: Clause) -> bool:
    """Not in "out tomorrow to fix the leak": a day ahead of the fault says when the outage is."""
    days = [span for span in clause.opening if span.time and span.time.day and _is_a_start(span.time)]
    return is_broken(change, clause.said.before(days[0]) if days else clause.said)


def _opens_with_a_fault(change: Change, clause: Clause) -> bool:
    """In "pump, shop tomorrow" it is out already."""
    opening = clause.opening
    return opening.has(Sense.FAULT) and not opening.has(Sense.TIME, Sense.FUTURE) and not is_planned(change, opening)


def _is_days_off(time: TimePhrase) -> bool:
    return time.role is Role.WITHIN and minutes(time.minutes or 0) >= DAY


def _is_a_start(time: TimePhrase) -> bool:
    return time.role not in (Role.UNTIL, Role.BACK, Role.MORE, Role.PAST)


def _own_times(change: Change, said: Sentence, *, ahead: bool) -> Iterator[Span]:
    """The times that are about this absence."""
    start = 0  # of the phrase
    for at, span in enumerate(said):
        start = at + 1 if span.sense in BREAKS else start
        earlier = said[max(start, at - LONGEST_LEAD) : at]
        if span.time is None or _is_another_matter(span, span.time, earlier, said.sense_at(at + 1)):
            continue
        # "At 0900" is when it broke, unless it is still to come, or something else says that it is a start.
        clock = span.time.clock if _is_a_start(span.time) and not (span.time.end or span.time.day) else None
        is_due = clock is not None and span.time.role is Role.STARTS and is_coming(change, clock)
        if clock is None or is_due or ahead or said.sense_at(at + 1) is Sense.TIME:
            yield span


def _is_another_matter(span: Span, time: TimePhrase, earlier: Sentence, following: Sense | None) -> bool:
    """How long it has been broken, how far off it is, or when the tow truck comes."""
    is_length = time.minutes is not None and time.role in (Role.BARE, Role.LASTS, Role.ROUGHLY)
    looks_back = not earlier.has(Sense.FUTURE) and _has_gone_on(earlier, time)
    if is_length and (looks_back or following in (Sense.FROM, Sense.AWAY)):
        return True
    is_a_rate = span.words.startswith(("a ", "an ")) and earlier and earlier[-1].words in _MEASURES  # "2 quarts a day"
    if is_a_rate or _is_part_of_the_story(time, earlier, following):
        return True
    if not earlier.has(Sense.OTHER_PARTY) or time.end:
        return False
    return following is Sense.DOWN or span.words.startswith("eta") or (_is_a_start(time) and not is_length)


def _has_gone_on(earlier: Sentence, length: TimePhrase) -> bool:
    """A state has a length: "been leaking 3 days". An event has none, so "was hit 2h" gives an estimate."""
    if not (verb := earlier.first(Sense.BEEN, Sense.WAS, Sense.HAD)):
        return False
    what = earlier.after(verb)
    is_event = verb.sense is not Sense.BEEN or (bool(what) and what[0].words.endswith("ed"))
    is_state = not what or what.has(*STATUSES) or any(span.words.endswith("ing") for span in what)
    return is_state or not is_event or length.role is not Role.BARE


def _is_part_of_the_story(time: TimePhrase, earlier: Sentence, following: Sense | None) -> bool:
    """As in "idled for 3 hours and overheated", "second breakdown in 2 weeks" and the "not 2h" of a correction."""
    if time.minutes is None or not earlier:
        return False
    if earlier[-1].sense is Sense.NOT:
        return True
    if time.role is Role.WITHIN:
        return earlier[-1].sense in (Sense.BROKEN, Sense.TEXT) and not earlier.has(*_LOOKING_AHEAD)
    return earlier[-1].sense is Sense.TEXT and earlier[-1].words.endswith("ed") and following not in (None, *PAUSES)


def _reason(clause: Clause, used: Iterable[Span]) -> str:
    said = clause.said.less(used)
    lead = said.before(clause.subject[0]).stripped(*_EDGES, Sense.USING, Sense.AT, Sense.OF)
    tail = _own_words(clause, said.after(clause.subject[0]))
    # Words before the unit are a greeting, perhaps mistyped, unless they give the cause.
    keeps_lead = lead.has(*_CAUSES, Sense.QUOTATION) or (not tail and lead.has(Sense.TEXT) and len(lead) > 1)
    reason = said.of((*lead, *tail)) if keeps_lead else tail
    return reason.typed[1:-1].strip() if len(reason) == 1 and reason.has(Sense.QUOTATION) else reason.typed


def _own_words(clause: Clause, tail: Sentence) -> Sentence:
    """As typed, but for the words that only joined it to the status or the time: "will probably be out for"."""
    core = tail.stripped(*_EDGES)
    if core.shaped(0, "HEDGE BE? FOR|WITH") or not core.without(Sense.HEDGE):
        core = core.stripped(*_EDGES, Sense.HEDGE)
    if not core:
        return core
    return tail.of((*_words_before(clause, tail, core[0]), *core, *_words_after(clause, core[-1])))


def _words_before(clause: Clause, unused: Sentence, first: Span) -> Sentence:
    """The little words that open a reason: the "has a" of "has a flat", but not the "for a" of "out for a flat"."""
    words = clause.tail.before(first)
    on_the_name = (span for span in words[:1] if span.start == clause.subject[-1].end)  # as in "Engine 91's"
    if cuts := {*on_the_name, *words.only(*_CUTS), *words.less(unused)}:
        words = words.after(max(cuts, key=lambda span: span.start))
        words = words[len(words.shaped(0, "BE? FOR|WITH FILLER|THE?", "BE") or ()) :]
    return words.without(Sense.EACH, Sense.ALL) if len(clause.subject) > 1 else words


def _words_after(clause: Clause, last: Span) -> Sentence:
    """Those that end it: "pump failed again", "alternator?"."""
    words = clause.tail.after(last)
    words = words[:1] if words.sense_at(0) is Sense.QUESTION else words.until(*BREAKS, Sense.TIME)
    return words[:0] if words.without(Sense.FILLER, Sense.SYMBOL, Sense.WE, Sense.ALSO, Sense.QUESTION) else words
