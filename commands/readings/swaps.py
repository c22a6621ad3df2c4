"""The ways to say that a spare runs in a unit's place.

    SPARE as UNIT              Ambulance 96 running as Medic 95; in service as; replacing
    UNIT replaced by SPARE     Medic 95 swapped to Ambulance 96
    ... SPARE in its place     Medic 95 brakes, Ambulance 96 in its place

Looser words (covering, for, using, swap) could as well be about a unit that keeps its own name. They make a swap only
when the spare is a resting reserve of the same service. Otherwise each reading is offered.
"""

import itertools
from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.spans import EMPTY, PADDING, Sentence, Span
from commands.grammar.units import is_resting, vehicle
from commands.grammar.vocabulary import Sense
from commands.readings.clauses import LINKS, STATUSES, Clause
from commands.readings.details import read_detail
from commands.readings.reports import SetStatus, Swap, offers
from commands.readings.subjects import names_of
from policies.board import Status
from policies.unit_names import spelling

_SWAP_WORDS = (Sense.AS, Sense.COVERING, Sense.REPLACED_BY, Sense.USING, Sense.SWAP, Sense.IN_ITS_PLACE)
_QUALIFIERS = (Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.LATER)


def read_swap(change: Change, clause: Clause, just_out: str | None) -> Swap | None:
    """None if the clause is no swap. `just_out` is the unit that the clause before it took out."""
    link, other = _link(change, clause.tail)
    units = names_of(change, clause.subject)
    if link is None or other is None:
        if len(units) == 2 and clause.said.has(Sense.SWAP):  # "swapping M95 and A96"
            return _either_way(change, clause, units[0], units[1], clause.said.only(Sense.SWAP))
        takes_over = clause.tail.opens_with(Sense.IN_ITS_PLACE)
        return _swap(change, clause, units, just_out, clause.tail.of([takes_over])) if takes_over and just_out else None
    used = clause.whole.of((*clause.lead.only(*_SWAP_WORDS, Sense.CREW), link, other))
    straight = not clause.tail.before(link).without(*LINKS, *PADDING, *STATUSES, *_QUALIFIERS)
    if clause.lead.has(Sense.SWAP, Sense.AS) and link.sense in (Sense.FOR, Sense.WITH, Sense.TO) and straight:
        return _either_way(change, clause, units[0], _name(change, clause, other), used)
    if link.sense is Sense.REPLACED_BY:
        return _swap(change, clause, (_name(change, clause, other),), _one(change, units, other), used)
    if link.sense is Sense.AS and (straight or link.words != "as"):
        swap = _swap(change, clause, units, _name(change, clause, other), used)
        if not straight:  # whose is the fault in "Engine 91 flat tire running as Engine 22"?
            raise Refusal("swap.order", buttons=offers(change, swap, SetStatus(units, Status.OUT, swap.detail)))
        return swap
    if link.sense in (Sense.COVERING, Sense.FOR, Sense.BE) and straight:
        swap = _swap(change, clause, units, _name(change, clause, other), used)
        if not is_spare_for(change, swap.spare, swap.unit):
            buttons = offers(change, swap, SetStatus((swap.unit,), Status.OUT, swap.detail))
            raise Refusal("swap.words", spare=swap.spare, unit=swap.unit, buttons=buttons)
        return swap
    if link.sense is Sense.USING and len(other.units) == len(units) == 1:
        rides = is_spare_for(change, other.units[0], units[0])
        return _swap(change, clause, other.units, units[0], used) if rides else None
    return None


def is_spare_for(change: Change, spare: str, unit: str) -> bool:
    services = {change.department.units[name].type.service for name in (spare, unit)}
    resting = is_resting(change, change.unit(spare)) or change.unit(spare).runs_as == unit
    return resting and len(services) == 1 and not is_resting(change, vehicle(change, unit))


def _link(change: Change, tail: Sentence) -> tuple[Span | None, Span | None]:
    """The first other unit, and the word before it. After "as", a number will do for a name."""
    spans = tail.without(*EMPTY)
    for link, other in itertools.pairwise(spans):
        if other.sense is Sense.UNIT:
            return link, other
        if link.sense is Sense.AS and link.words.endswith("as") and other.sense is Sense.NUMBER:
            fitting = [name for name in change.department.units if spelling(name).tail == other.words]
            return link, replace(other, sense=Sense.UNIT, units=tuple(fitting))
    return None, None


def _name(change: Change, clause: Clause, span: Span) -> str:
    return names_of(change, clause.whole.of([span]))[0]


def _one(change: Change, units: tuple[str, ...], spare: Span) -> str:
    if len(units) > 1:
        raise Refusal("swap.one", spare=spare.units[0], unit=units[0])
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
    statuses = [claim.span for claim in clause.claims() if claim.direct and claim.span.sense is not Sense.IN_THE_SHOP]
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
