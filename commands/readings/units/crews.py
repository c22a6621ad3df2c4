"""How many are aboard, wherever a clause says so."""

from dataclasses import replace

from commands.grammar.senses import Sense
from commands.grammar.spans import EMPTY, PAUSES, Sentence
from commands.readings.units.clauses import Clause

CREW_COUNTS = (
    "CREW|WITH|BE? ONLY? FILLER|OF|COLON? NUMBER HYPHEN? PEOPLE CREW?",  # 3 on board; a 3-person crew
    "CREW COLON|BE? FILLER? ONLY? NUMBER",  # crew of 3; running with 3
    "WITH|BE|ONLY|USING ONLY? NUMBER",  # has 3
    "NUMBER CREW",
)
_THINGS = (Sense.TEXT, Sense.UNIT_TYPE, Sense.BROKEN, Sense.FAULT, Sense.PLANNED)


def without_crew_count(clause: Clause) -> tuple[Clause, int | None]:
    """The clause without its count of the crew, and the count."""
    for part in (clause.tail, clause.lead):
        for at in range(len(part)):
            count = part.shaped(at, *CREW_COUNTS) or _lone_number(part, at, in_lead=part is clause.lead)
            if count and not _counts_something_else(count, part[max(at - 3, 0) : at], part.sense_at(at + len(count))):
                rest = replace(clause, whole=clause.whole.less(count), lead=clause.lead.less(count))
                return replace(rest, tail=clause.tail.less(count)), count.only(Sense.NUMBER)[0].number
    return clause, None


def _counts_something_else(count: Sentence, earlier: Sentence, after: Sense | None) -> bool:
    """As in "has 2 flat tires", "2 guys sick", "needs 2 people" and "crash on 95"."""
    if count.has(Sense.CREW):
        return count[-1].sense is Sense.NUMBER and after in _THINGS
    leading = earlier.without(*EMPTY, Sense.USING, Sense.WITH, Sense.FOR)
    before = leading.sense_at(len(leading) - 1)
    if count[0].sense is Sense.NUMBER and (before is Sense.COMMITTED or after is Sense.AT):
        return True  # "transporting 2 people", "2 people at training"
    is_wanted_or_gained = before in (Sense.UNFINISHED, Sense.DOWN, Sense.ASIDE)
    return is_wanted_or_gained or before in _THINGS or after in (*_THINGS, Sense.SHORT, Sense.DOWN)


def _lone_number(part: Sentence, at: int, *, in_lead: bool) -> Sentence | None:
    """As in "Wagon 5 (3)" and "3 on Engine 91"."""
    if in_lead:
        return part.shaped(at, "NUMBER USING")
    in_brackets = part[at].words == "(" and part.sense_at(at + 2) in (None, *PAUSES)
    return part.shaped(at, "COMMA NUMBER") if in_brackets else None
