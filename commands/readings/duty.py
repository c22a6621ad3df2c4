"""What is sent to /duty.

(on | off | on call | busy) TIME?         cover @PERSON TIME?         cover cancel (NUMBER | @PERSON)?
"""

from dataclasses import dataclass
from datetime import date

from commands.change import Change, Refusal
from commands.duty.covers import tour_on
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING, Sentence
from commands.grammar.time_phrases.parts import Clock, Day, Role, TimePhrase
from commands.grammar.times import impossible_time, read_timing
from policies.board import When
from policies.duty.schedule import next_relief
from policies.messages import Button
from policies.roster import Duty

_STATES = {Sense.ON: Duty.ON, Sense.OFF: Duty.OFF, Sense.ON_CALL: Duty.ON_CALL, Sense.BUSY: None}


@dataclass(frozen=True, slots=True)
class WhoIsOn:
    pass


@dataclass(frozen=True, slots=True)
class SetDuty:
    duty: Duty | None  # None: busy, in whatever state they were
    when: When | None


@dataclass(frozen=True, slots=True)
class Cover:
    handle: str
    when: When | None


@dataclass(frozen=True, slots=True)
class CancelCover:
    handle: str | None
    number: int | None


AboutDuty = WhoIsOn | SetDuty | Cover | CancelCover


def read_duty(change: Change, text: str) -> AboutDuty:
    sentence = mark(change, text, "duty")
    said = sentence.without(*PADDING, Sense.FOR)
    if not text or said.shaped(0, "LIST"):
        return WhoIsOn()
    if said.has(Sense.COVERING) and not said.has(*_STATES):
        return _cover(change, sentence, said.without(Sense.COVERING))
    states = {_STATES[span.sense] for span in said.only(*_STATES)}
    if len(states) != 1:
        raise Refusal("duty.how", text=text)
    duty, rest = states.pop(), said.without(*_STATES)
    # Why someone is off or busy is their own affair. "On the road" and "on Friday" are not "on".
    unread = rest.without(Sense.TIME) if duty in (Duty.ON, Duty.ON_CALL) else rest.only(*DOUBTS, Sense.NO, Sense.NUMBER)
    timing = read_timing(change, rest, scheduled=True)
    if timing.unreadable_text:
        raise impossible_time(timing)
    if duty is Duty.OFF and not unread and not sentence.is_question and (tour := _tour_named(change, change.who, rest)):
        return SetDuty(duty, tour)
    if unread or timing.guess or sentence.is_question or (rest.has(Sense.TIME) and not timing.when):
        words = duty or "busy"
        raise Refusal("duty.how", text=text, buttons=[Button(change.say("offer.duty", duty=words), f"/duty {words}")])
    return SetDuty(duty, timing.when)


def _cover(change: Change, sentence: Sentence, said: Sentence) -> Cover | CancelCover:
    # A cover's number may look like a time, and no time chooses the cover to cancel.
    who = said.without(Sense.CANCEL if said.has(Sense.CANCEL) else Sense.TIME)
    handle = who.typed.casefold().removeprefix("@")
    if " " in handle or sentence.is_question or said.has(*DOUBTS):
        raise Refusal("duty.how", text=sentence.text)
    if said.has(Sense.CANCEL):
        return CancelCover(None, int(handle)) if handle.isdecimal() else CancelCover(handle or None, None)
    if not handle:
        raise Refusal("duty.cover_how", form="cover")
    timing = read_timing(change, said, scheduled=True)
    if timing.unreadable_text:
        raise impossible_time(timing)
    when = timing.when or _tour_named(change, handle, said)
    if said.has(Sense.TIME) and not when:
        raise Refusal("duty.cover_how", form="cover")
    return Cover(handle, when)


def _tour_named(change: Change, handle: str, said: Sentence) -> When | None:
    """A day with no hours means the person's tour that starts on it, and an hour with no end the rest of that tour."""
    if (person := change.department.people.get(handle)) is None:
        return None
    match [span.time for span in said if span.time]:
        case [TimePhrase(role=role, day=Day(date=date() as day, hour=None), clock=None)] if role is not Role.UNTIL:
            tour = tour_on(change, handle, day)
            return tour if tour and tour.end and tour.end > change.now else None
        case [TimePhrase(role=Role.STARTS, clock=Clock(), end=None)]:
            guess = read_timing(change, said, scheduled=True).guess
            if guess and guess.start and (relief := next_relief(change.department, change.board, person, guess.start)):
                return When(start=guess.start, end=relief)
    return None
