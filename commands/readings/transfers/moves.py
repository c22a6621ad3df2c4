"""Asking for a move. Its parts come in any order, and several moves may share a message.

    move   (UNITS | a TYPE) (from STATION)? to (STATION | "PLACE" TIME) emergency? remark?

A move wakes a crew, so one that is denied, doubted, asked about or put off is only offered.
"""

from dataclasses import dataclass, replace

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PAUSES, Sentence
from commands.grammar.stations import find_station, opening_station, read_station
from commands.grammar.times import Timing, read_timing
from commands.grammar.units import own_unit, vehicle
from commands.grammar.vocabulary import table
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
    moves = tuple(read_move(change, part) for part in _each_move(sentence))
    if not all(move.station or move.place for move in moves):
        raise how_to_move(change)
    return moves


def how_to_move(change: Change) -> Refusal:
    return Refusal("move.how", unit=own_unit(change), station=change.department.own_stations[-1])


def _each_move(sentence: Sentence) -> list[Sentence]:
    starts, has_mover = [0], False
    for at, span in enumerate(sentence.until(Sense.REMARK)):
        continues_a_list = sentence.sense_at(at - 1) in (*MOVERS, Sense.COMMA)
        if has_mover and not continues_a_list and sentence.shaped(at, "AND|COMMA|STOP FILLER? UNIT|UNIT_TYPE TO|AT"):
            starts.append(at + 1)
        has_mover = has_mover or span.sense in MOVERS
    return [sentence[start:end] for start, end in zip(starts, (*starts[1:], len(sentence)), strict=True)]


def read_move(change: Change, sentence: Sentence, *, command: str = "/transfer") -> MoveAsked:
    """Each part is taken out as it is found, and what is left must cast no doubt. A button starts with `command`."""
    is_question, sentence = sentence.is_question, sentence.until(Sense.REMARK)
    routine = sentence.find("NOT|NO FILLER? EMERGENCY")
    rest = sentence.less(routine or ()).without(Sense.EMERGENCY, Sense.ROUTINE, Sense.INSTEAD)
    origin = station_after(change, rest, Sense.FROM)
    rest = rest.less(origin.spans if origin else ())
    goal = _destination(change, rest)
    rest = rest.less(goal.spans if goal else ())
    if not (movers := _movers(rest, goal)):
        if goal is None:
            raise how_to_move(change)
        ask_which_unit(change, rest)
    timing = read_timing(change, rest, scheduled=True)
    place = goal.spans[1:].stripped(*PAUSES) if goal and not goal.station else rest[:0]
    move = MoveAsked(
        units=names_of(change, movers),
        kind=None if movers.has(Sense.UNIT) else unit_type(movers[0].words),
        station=goal.station if goal else None,
        place=place.typed.strip('"'),
        quoted=place.has(Sense.QUOTATION),
        when=timing.when,
        emergency=sentence.has(Sense.EMERGENCY) and not routine,
    )
    housed = {vehicle(change, name).station for name in move.units}
    is_elsewhere = origin is not None and housed != {origin.station}
    is_mixed = len(movers) > 1 and movers.has(Sense.UNIT_TYPE)
    is_left_out = rest.before(movers[0]).has(Sense.BUT, Sense.EXCEPT)  # "anyone but Engine 22"
    if is_question or is_elsewhere or is_mixed or is_left_out or _casts_doubt(rest.less(movers), timing, housed):
        meant = [replace(move, units=(name,)) for name in move.units] if rest.find("UNIT OR UNIT") else [move]
        buttons = [_offer(change, each, command) for each in meant if each.station and not is_left_out]
        raise Refusal("report.unsure", text=sentence.typed, buttons=buttons)
    return move


def _casts_doubt(rest: Sentence, timing: Timing, housed: set[str]) -> bool:
    """A negation, a later time, or a number that is neither "one" engine nor the station that it leaves."""
    numbers = rest.until(*PAUSES).only(Sense.NUMBER, Sense.STATION)
    stray = any((span.station or span.words) not in ("1", *housed) for span in numbers)
    is_later = timing.guess or timing.unreadable_text or (timing.when and timing.when.start)
    return stray or bool(is_later) or rest.has(*DOUBTS, Sense.NO, Sense.OR, Sense.CANCEL)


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
    bare = None if said.has(Sense.TO, Sense.AT) else said.find("UNIT FILLER? NUMBER")
    if bare and (station := find_station(change, bare[-1].words)):
        return Destination(bare[-1:], station)  # "Engine 22 9"
    theirs = said.find("TO TO? UNIT")
    if theirs and said.before(theirs[0]).has(*MOVERS):  # "Engine 22 cover for Engine 91"
        return Destination(theirs, vehicle(change, names_of(change, theirs)[0]).home)
    mover = said.first(*MOVERS)
    if mover and (to := said.after(mover).first(Sense.TO, Sense.AT)):
        place = said.after(to).without(Sense.TIME)
        return Destination(said.of((to, *place))) if place else None
    return None


def _offer(change: Change, move: MoveAsked, command: str) -> Button:
    what = listed(move.units) or str(move.kind)
    label = change.say("offer.move", units=what, station=move.station)
    return Button(label, f"{command} {what} to {move.station}{' emergency' if move.emergency else ''}")
