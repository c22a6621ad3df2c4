"""Asking for a move. Its parts come in any order, and several moves may share a message.

    move   (UNITS | a TYPE) (from STATION)? to (STATION | "PLACE" TIME) emergency? remark?

A move wakes a crew, so one that is denied, doubted, asked about or put off is only offered.
"""

from dataclasses import dataclass

from commands.change import Change, Refusal
from commands.grammar.spans import DOUBTS, PAUSES, Sentence
from commands.grammar.stations import opening_station, read_station
from commands.grammar.times import read_timing
from commands.grammar.units import own_unit, vehicle
from commands.grammar.vocabulary import Sense, table
from commands.grammar.words import words_of
from commands.readings.subjects import ask_which_unit, names_of
from policies.board import When
from policies.messages import Button
from policies.roster import UnitType, unit_type
from policies.wording import listed

MOVERS = (Sense.UNIT, Sense.UNIT_TYPE)


@dataclass(frozen=True, slots=True)
class MoveAsked:
    units: tuple[str, ...] = ()
    kind: UnitType | None = None  # in place of units: any one of this type
    station: str | None = None
    place: str = ""  # in place of a station. With neither, it goes where the plan says
    quoted: bool = False
    when: When | None = None
    emergency: bool = False


@dataclass(frozen=True, slots=True)
class Destination:
    spans: Sentence
    station: str | None = None


def read_moves(change: Change, sentence: Sentence) -> tuple[MoveAsked, ...]:
    moves = tuple(read_move(change, part) for part in _each_move(sentence.until(Sense.REMARK)))
    if not all(move.station or move.place for move in moves):
        raise how_to_move(change)
    return moves


def how_to_move(change: Change) -> Refusal:
    return Refusal("move.how", unit=own_unit(change), station=change.department.own_stations[-1])


def _each_move(sentence: Sentence) -> list[Sentence]:
    starts = [0]
    for at in range(len(sentence)):
        next_move = sentence.shaped(at, "AND|COMMA|STOP FILLER? UNIT|UNIT_TYPE TO|AT")
        if (
            next_move
            and sentence.sense_at(at - 1) not in (*MOVERS, Sense.COMMA)
            and sentence[starts[-1] : at].has(*MOVERS)
        ):
            starts.append(at + 1)
    return [sentence[start:end] for start, end in zip(starts, (*starts[1:], len(sentence)), strict=True)]


def read_move(change: Change, sentence: Sentence, *, command: str = "/transfer") -> MoveAsked:
    """`command` is what a button for it starts with."""
    sentence = sentence.until(Sense.REMARK)
    routine = sentence.find("NOT|NO FILLER? EMERGENCY")
    emergency = sentence.has(Sense.EMERGENCY) and not routine
    said = sentence.less(routine or ()).without(Sense.EMERGENCY, Sense.ROUTINE, Sense.INSTEAD)
    origin = station_after(change, said, Sense.FROM)
    said = said.less(origin.spans if origin else ())
    goal = _destination(change, said)
    said = said.less(goal.spans if goal else ())
    movers = _movers(said, goal)
    if not movers:
        if goal is None:
            raise how_to_move(change)
        ask_which_unit(change, said)
    timing = read_timing(change, said, scheduled=True)
    place = goal.spans[1:].stripped(*PAUSES) if goal and not goal.station else said[:0]
    move = MoveAsked(
        names_of(change, movers),
        None if movers.has(Sense.UNIT) else unit_type(movers[0].words),
        goal.station if goal else None,
        place.typed.strip('"'),
        place.has(Sense.QUOTATION),
        timing.when,
        emergency,
    )
    rest = said.less(movers)
    elsewhere = origin and any(vehicle(change, name).station != origin.station for name in move.units)
    two_types = len(movers) > 1 and movers.has(Sense.UNIT_TYPE)
    uncounted = [span for span in rest.until(*PAUSES).only(Sense.NUMBER, Sense.STATION) if span.number != 1]
    is_later = timing.guess or timing.unreadable_text or (timing.when and timing.when.start)
    if (
        rest.has(*DOUBTS, Sense.NO, Sense.OR, Sense.CANCEL)
        or sentence.is_question
        or is_later
        or elsewhere
        or two_types
        or uncounted
    ):
        raise Refusal("report.unsure", text=sentence.typed, buttons=_offer(change, move, command))
    return move


def _movers(said: Sentence, goal: Destination | None) -> Sentence:
    """Those before the destination. In "to 9 for Engine 91", that one is only the reason."""
    movers = said.only(*MOVERS)
    earlier = movers.before(goal.spans[0]) if goal else movers
    return earlier or movers


def station_after(change: Change, sentence: Sentence, *senses: Sense) -> Destination | None:
    """The first word of these senses that a station follows, with that station."""
    for at, span in enumerate(sentence):
        following = sentence[at + 1 : at + 8]
        found = opening_station(change, following) if span.sense in senses else None
        if found and not _is_an_address(following[found[1] : found[1] + 3].until(*PAUSES)):
            return Destination(sentence[at : at + 1 + found[1]], found[0])
    return None


def _is_an_address(following: Sentence) -> bool:
    """The 9 of "to 9 Main St" is no station."""
    return any(table("places", "street").at(words_of(span.words), 0) for span in following)


def _destination(change: Change, said: Sentence) -> Destination | None:
    if found := station_after(change, said, Sense.TO, Sense.AT):
        return found
    if named := said.first(Sense.STATION):  # "station 9 needs an engine"
        return Destination(said.of([named]), named.station or read_station(change, named.words.split()[-1]))
    mover = said.first(*MOVERS)
    if mover and (to := said.after(mover).first(Sense.TO, Sense.AT)):
        place = said.after(to).without(Sense.TIME)
        return Destination(said.of((to, *place))) if place else None
    return None


def _offer(change: Change, move: MoveAsked, command: str) -> list[Button]:
    if not move.station:
        return []
    what = listed(move.units) or str(move.kind)
    label = change.say("offer.move", units=what, station=move.station)
    return [Button(label, f"{command} {what} to {move.station}{' emergency' if move.emergency else ''}")]
