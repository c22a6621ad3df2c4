"""/ins: available again, from any status."""

import re

from commands.change import Change, Refusal
from commands.descriptions import planned_line, unit_line
from commands.grammar.units import Named, own_unit, read_units, vehicles
from commands.units.buttons import back_in_service
from commands.units.outages import put_in_service
from commands.units.swaps import end_swap
from commands.verbs.verb import Verb
from policies.board import Status
from policies.messages import Answer
from policies.wording import lines, listed

_REPAIRED = {"repaired", "fixed"}


def run(change: Change, text: str) -> Answer:
    if not text:
        raise Refusal("ins.how", unit=own_unit(change))
    return place_in(change, read_units(change, text))


def place_in(change: Change, named: Named) -> Answer:
    words = set(re.findall(r"[\w']+", named.rest.casefold()))
    # "In 20 min" or "not yet" is no report that it is back, while "tire changed" is only a remark.
    if re.search(
        r"\d|\?|\b(?:not|when|once|until|soon|later|tomorrow|after|if|but|except|hour)\b|n't", named.rest, re.I
    ):
        raise Refusal("ins.now", text=named.rest.strip(" ,."), units=listed(named.names))
    repaired = not words.isdisjoint(_REPAIRED)
    spares = [spare for name in named.names if repaired and (spare := change.board.stand_in_for(name))]
    homeward = [end_swap(change, spare) for spare in spares]
    states = vehicles(change, named)
    changing = [state for state in states if state.status is not Status.AVAILABLE]
    broken = [change.unit(state.runs_as) for state in states if state.runs_as]
    names = {state.name for state in changing}
    due = (each for each in change.board.planned.values() if each.waiting and each.unit in names)
    text = lines(
        put_in_service(change, changing, after=homeward) if changing else "",
        *(change.say("ins.booked", outage=planned_line(change, each)) for each in due),
        *(change.say("ins.already", line=unit_line(change, s)) for s in states if s not in changing),
        *(change.say("ins.still_broken", unit=s.name) for s in broken),
    )
    buttons = (back_in_service(change, state) for state in broken)
    return Answer(True, text, tuple(buttons))


VERB = Verb("ins", run, ("/ins {unit}", "/ins {unit}, {medic}", "/ins {unit} repaired"), reversible=True)
