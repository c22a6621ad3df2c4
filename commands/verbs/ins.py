"""/ins: available again, from any status."""

import re

from commands.boards import planned_line, unit_line
from commands.buttons import back_in_service
from commands.grammar.units import Named, own_unit, read_units, vehicles
from commands.outages import put_in_service
from commands.shift import Refusal, Shift
from commands.swaps import end_swap
from commands.verbs.verb import Verb
from policies.board import Status
from policies.messages import Answer
from policies.wording import lines, listed

_REPAIRED = {"repaired", "fixed"}


def run(shift: Shift, text: str) -> Answer:
    if not text:
        raise Refusal("ins.how", unit=own_unit(shift))
    return place_in(shift, read_units(shift, text))


def place_in(shift: Shift, named: Named) -> Answer:
    words = set(re.findall(r"[\w']+", named.rest.casefold()))
    # "In 20 min" or "not yet" is no report that it is back, while "tire changed" is only a remark.
    if re.search(
        r"\d|\?|\b(?:not|when|once|until|soon|later|tomorrow|after|if|but|except|hour)\b|n't", named.rest, re.I
    ):
        raise Refusal("ins.now", text=named.rest.strip(" ,."), units=listed(named.names))
    repaired = not words.isdisjoint(_REPAIRED)
    spares = [spare for name in named.names if repaired and (spare := shift.board.stand_in_for(name))]
    homeward = [end_swap(shift, spare) for spare in spares]
    states = vehicles(shift, named)
    changing = [state for state in states if state.status is not Status.AVAILABLE]
    broken = [shift.unit(state.runs_as) for state in states if state.runs_as]
    names = {state.name for state in changing}
    due = (each for each in shift.board.planned.values() if each.waiting and each.unit in names)
    text = lines(
        put_in_service(shift, changing, after=homeward) if changing else "",
        *(shift.say("ins.booked", outage=planned_line(shift, each)) for each in due),
        *(shift.say("ins.already", line=unit_line(shift, s)) for s in states if s not in changing),
        *(shift.say("ins.still_broken", unit=s.name) for s in broken),
    )
    buttons = (back_in_service(shift, state) for state in broken)
    return Answer(True, text, tuple(buttons))


VERB = Verb("ins", run, ("/ins {unit}", "/ins {unit}, {medic}", "/ins {unit} repaired"), reversible=True)
