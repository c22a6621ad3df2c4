"""What is sent to /transfer, /bc and /mdo: a question, a decision, a crew's answer, or moves."""

from dataclasses import dataclass

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, Sentence
from commands.grammar.units import own_unit
from commands.readings.subjects import only_units
from commands.readings.transfers.crew_answers import CrewAnswer, read_crew_answer
from commands.readings.transfers.decisions import Decision, is_worded_as_decision, read_decision
from commands.readings.transfers.moves import MoveAsked, read_moves
from policies.roster import UnitType, unit_type


@dataclass(frozen=True, slots=True)
class Overview:
    explained: bool = False


@dataclass(frozen=True, slots=True)
class WhatIf:
    units: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Aid:
    kind: UnitType
    agency: str


@dataclass(frozen=True, slots=True)
class Moves:
    moves: tuple[MoveAsked, ...]


AboutTransfers = Overview | WhatIf | Aid | Moves | Decision | CrewAnswer


def read_transfer(change: Change, text: str) -> AboutTransfers:
    if is_worded_as_decision(text) and (decision := read_decision(change, text)):
        return decision
    sentence = mark(change, text, "move")
    said = sentence.without(*PADDING)
    if not text or (said and not said.without(Sense.LIST, Sense.WHY)):
        return Overview(explained=said.has(Sense.WHY))
    if sentence.sense_at(0) is Sense.WHAT_IF or (said and said[0].words == "if" and not said.has(Sense.TO)):
        if not (units := said[1:].without(Sense.OUT)):
            raise Refusal("plan.if_how", unit=own_unit(change))
        return WhatIf(only_units(change, units))
    if said.has(Sense.AID):
        return _aid(sentence)
    return read_crew_answer(change, sentence) or Moves(read_moves(change, sentence))


def _aid(sentence: Sentence) -> Aid:
    sentence = sentence.less(sentence.find("TO AID") or ())  # "... for mutual aid"
    to = sentence.first(Sense.TO)
    asked = sentence.before(to).without(*PADDING, Sense.AID) if to else sentence[:0]
    asked = asked[1:] if asked and asked[0].number == 1 else asked
    kind, agency = unit_type(asked.typed), sentence.after(to).typed.strip('"') if to else ""
    if not kind or not agency or sentence.has(Sense.QUESTION):
        raise Refusal("aid.how")
    return Aid(kind, agency)
