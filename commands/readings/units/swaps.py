"""The ways to say that a spare runs in a unit's place.

    SPARE as UNIT              Ambulance 96 running as Medic 95; in service as; replacing
    UNIT replaced by SPARE     Medic 95 swapped to Ambulance 96
    ... SPARE in its place     Medic 95 brakes, Ambulance 96 in its place

Looser words (covering, for, using, swap) could as well be about a unit that keeps its own name. They make a swap only
when the spare is a resting reserve of the same service. Otherwise each reading is offered.
"""

from dataclasses import replace
from itertools import pairwise

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import EMPTY, PADDING, Sentence, Span
from commands.grammar.units import is_resting, vehicle
from commands.readings.subjects import names_of
from commands.readings.units.clauses import LINKS, STATUSES, Clause
from commands.readings.units.details import read_detail
from commands.readings.units.reports import SetStatus, Swap, offers
from policies.board import Status
from policies.unit_names import spelling

_SWAP_WORDS = (Sense.AS, Sense.COVERING, Sense.REPLACED_BY, Sense.USING, Sense.SWAP, Sense.IN_ITS_PLACE)
_BETWEEN_SWAPPED = (Sense.FOR, Sense.WITH, Sense.TO, Sense.PASSING, Sense.USING)  # "swapped M95 into A96"
_QUALIFIERS = (Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.LATER)


def read_swap(change: Change, clause: Clause, just_out: str | None) -> Swap | None:
    """None if the clause is no swap. `just_out` is the unit that the clause before it took out."""
    if not clause.said.has(Sense.UNIT, *_SWAP_WORDS):
        return None
    units = names_of(change, clause.subject)
    if pair := _other_unit(change, clause.tail, units[0]):
        return _with_other_unit(change, clause, units, *pair)
    if len(units) == 2 and clause.said.has(Sense.SWAP):  # "swapping M95 and A96"
        return _either_way(change, clause, units[0], units[1], clause.said.only(Sense.SWAP))
    if just_out and (takes_over := clause.tail.opens_with(Sense.IN_ITS_PLACE)):
        return _swap(change, clause, units, just_out, clause.tail.of([takes_over]))
    return None


def _with_other_unit(change: Change, clause: Clause, units: tuple[str, ...], link: Span, other: Span) -> Swap | None:
    used = clause.whole.of((*clause.said.before(link).only(*_SWAP_WORDS, Sense.CREW), link, other))
    straight = not clause.tail.before(link).without(*LINKS, *PADDING, *STATUSES, *_QUALIFIERS, Sense.SWAP)
    if straight and clause.said.before(link).has(Sense.SWAP, Sense.AS) and link.sense in _BETWEEN_SWAPPED:
        return _either_way(change, clause, units[0], _name(change, clause, other), used)
    if link.sense is Sense.REPLACED_BY:
        return _swap(change, clause, (_name(change, clause, other),), _one(units, other), used)
    if link.sense is Sense.AS and (straight or link.words != "as"):
        swap = _swap(change, clause, units, _name(change, clause, other), used)
        if not straight:  # whose is the fault in "Engine 91 flat tire running as Engine 22"?
            raise Refusal("swap.order", buttons=offers(change, swap, SetStatus(units, Status.OUT, swap.detail)))
        return swap
    is_pair = len(units) == len(other.units) == 1
    is_a_spare = is_pair and is_spare_for(change, units[0], other.units[0])
    stands_in = straight and link.sense in (Sense.COVERING, Sense.FOR, Sense.BE, *EMPTY)
    # A reserve that nobody is riding is seldom the one that has broken down.
    if stands_in or (is_a_spare and link.sense not in (Sense.PASSING, Sense.AND, Sense.COMMA)):
        swap = _swap(change, clause, units, _name(change, clause, other), used)
        if not (stands_in and is_a_spare):
            outages = (SetStatus(names, Status.OUT, swap.detail) for names in ((swap.unit,), units))
            raise Refusal("swap.words", spare=swap.spare, unit=swap.unit, buttons=offers(change, swap, *outages))
        return swap
    if is_pair and link.sense in (Sense.USING, Sense.CREW, Sense.TO) and is_spare_for(change, other.units[0], units[0]):
        return _swap(change, clause, other.units, units[0], used)
    return None


def is_spare_for(change: Change, spare: str, unit: str) -> bool:
    services = {change.department.units[name].type.service for name in (spare, unit)}
    resting = is_resting(change, change.unit(spare)) or change.unit(spare).runs_as == unit
    return resting and len(services) == 1 and not is_resting(change, vehicle(change, unit))


def _other_unit(change: Change, tail: Sentence, unit: str) -> tuple[Span, Span] | None:
    """The word before the first other unit, and that unit. After "as" or "swapped to", a number will do for a name."""
    if (bare := tail.shaped(0, "FILLER UNIT")) and bare[0].words == "now":  # "Ambulance 96 now Medic 95"
        return bare[0], bare[1]
    for link, other in pairwise(tail.without(*EMPTY)):
        if other.sense is Sense.UNIT:
            return link, other
        takes_a_number = link.sense is Sense.REPLACED_BY or (link.sense is Sense.AS and link.words.endswith("as"))
        if takes_a_number and other.sense is Sense.NUMBER:
            units = change.department.units
            alike = (name for name, each in units.items() if each.type.service is units[unit].type.service)
            fitting = tuple(name for name in alike if spelling(name).tail == other.words)
            return link, replace(other, sense=Sense.UNIT, units=fitting)
    return None


def _name(change: Change, clause: Clause, span: Span) -> str:
    return names_of(change, clause.whole.of([span]))[0]


def _one(units: tuple[str, ...], spare: Span) -> str:
    if len(units) > 1:
        raise Refusal("swap.one", spare=spare.units[0] if spare.units else spare.words, unit=units[0])
    return units[0]


def _either_way(change: Change, clause: Clause, one: str, other: str, used: Sentence) -> Swap:
    both = [_swap(change, clause, (spare,), unit, used) for spare, unit in ((one, other), (other, one))]
    fitting = [swap for swap in both if is_spare_for(change, swap.spare, swap.unit)]
    if len(fitting) != 1:
        raise Refusal("swap.order", buttons=offers(change, *both))
    return fitting[0]


def _swap(change: Change, clause: Clause, spares: tuple[str, ...], unit: str, used: Sentence) -> Swap:
    if len(spares) > 1:
        raise Refusal("swap.one", spare=spares[0], unit=unit)
    before_link = clause.said.before(used[-1])
    statuses = [claim.span for claim in clause.claims if claim.direct and claim.span.sense is not Sense.IN_THE_SHOP]
    statuses += clause.said.after(used[-1]).shaped(0, "BE? UP|AVAILABLE") or ()
    detail = read_detail(change, clause, unit, (*used, *statuses, *before_link.only(Sense.CREW)))
    swap = Swap(spares[0], unit, detail.timed)
    when = detail.timed.when
    if detail.guess or (when and when.start and when.start > change.now):
        raise Refusal(
            "swap.ahead", unit=unit, buttons=offers(change, replace(swap, detail=replace(swap.detail, when=None)))
        )
    own_phrase = before_link.split(Sense.COMMA, Sense.STOP)[-1:]
    if clause.whole.is_question or any(part.has(*_QUALIFIERS) for part in own_phrase):
        raise Refusal("report.unsure", text=clause.whole.typed, buttons=offers(change, swap))
    return swap
