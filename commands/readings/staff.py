"""What is sent to /request.

reassign WHO AND WHERE         ride-along WHO TIME
"""

from dataclasses import dataclass

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, PAUSES
from commands.grammar.times import impossible_time, read_timing
from policies.board import When


@dataclass(frozen=True, slots=True)
class Reassignment:
    text: str


@dataclass(frozen=True, slots=True)
class RideAlong:
    who: str
    when: When


def read_staff_request(change: Change, text: str) -> Reassignment | RideAlong | None:
    """None asks for the list of open requests."""
    sentence = mark(change, text, "request")
    if not sentence.without(*PADDING, Sense.LIST):
        return None
    if (word := sentence.opens_with(Sense.REASSIGN)) and (who := sentence.after(word).stripped(*PAUSES, Sense.COLON)):
        return Reassignment(who.typed)
    if (
        not (word := sentence.first(Sense.RIDE_ALONG))
        or len(sentence) == 1
        or sentence.before(word).has(Sense.NOT, Sense.NO)
    ):
        raise Refusal("request.how", station=change.department.own_stations[0])
    timing = read_timing(change, sentence, scheduled=True)
    if timing.unreadable_text:
        raise impossible_time(timing)
    who = sentence.less((word, *timing.used)).stripped(*PADDING, Sense.FOR)
    if timing.when is None or not who:
        raise Refusal("staff.hours")
    return RideAlong(who.typed, timing.when)
