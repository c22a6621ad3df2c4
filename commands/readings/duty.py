"""What is sent to /duty.

(on | off | on call | busy) TIME?         cover @PERSON TIME?         cover cancel (NUMBER | @PERSON)?
"""

from dataclasses import dataclass

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING, Sentence
from commands.grammar.times import impossible_time, read_timing
from policies.board import When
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
    if unread or timing.guess or sentence.is_question or (rest.has(Sense.TIME) and not timing.when):
        words = duty or "busy"
        raise Refusal("duty.how", text=text, buttons=[Button(change.say("offer.duty", duty=words), f"/duty {words}")])
    return SetDuty(duty, timing.when)


def _cover(change: Change, sentence: Sentence, said: Sentence) -> Cover | CancelCover:
    who = said.without(Sense.CANCEL, Sense.TIME)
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
    if said.has(Sense.TIME) and not timing.when:
        raise Refusal("duty.cover_how", form="cover")
    return Cover(handle, timing.when)
