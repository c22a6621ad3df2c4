"""A move as typed: UNITS to STATION [emergency], or UNIT to "PLACE" TIME."""

import re

from commands.change import Change, Refusal
from commands.descriptions import transfer_line, unit_line
from commands.grammar.stations import find_station, read_station
from commands.grammar.times import end_of, read_time
from commands.grammar.units import own_unit, read_only_units
from policies.board import ON_THE_WAY, Destination, Move
from policies.clock import minutes_between
from policies.cover.assignments import mentions
from policies.cover.moves import alike, is_ready
from policies.wording import duration


def split_move(change: Change, text: str) -> tuple[str, str, bool]:
    """What goes, where to, and whether as an emergency. The TO of "TO 3 to 5" is a tower."""
    found = re.fullmatch(r"(.+?)(?: from .+?)? (?:to|into) (.+?)(?:,? \(?(non[ -]?)?emergency\)?)?[.!]*", text, re.I)
    if not found:
        station = change.department.own_stations[-1]
        raise Refusal("move.how", unit=own_unit(change), station=station)
    return found[1], found[2], not found[3] and "emergency" in text[found.end(2) :].casefold()


def read_moves(change: Change, text: str) -> list[Move]:
    what, where, emergency = split_move(change, text)
    states = read_only_units(change, what)
    if find_station(change, where) is None and ('"' in where or _is_street(change, where)):
        place, stay = _place(change, where)
        return [
            Move(s.name, s.station, place, destination=Destination.PLACE, emergency=emergency, stay_minutes=stay)
            for s in states
        ]
    if find_station(change, where) is None and (timed := read_time(change, where)).when and not timed.text.isdigit():
        raise Refusal("move.quote", unit=states[0].called, place=timed.text)
    to = read_destination(change, where)
    return [Move(state.name, state.station, to, emergency=emergency) for state in states]


def read_move(change: Change, text: str) -> Move:
    first, *others = read_moves(change, text)
    if others:
        raise Refusal("move.only_one", unit=first.unit, to=first.to)
    return first


def read_destination(change: Change, text: str) -> str:
    station = change.department.stations[read_station(change, text)]
    if station.agency:
        raise Refusal("move.partner", station=station.id, agency=station.agency)
    return station.id


def _is_street(change: Change, place: str) -> bool:
    return mentions(place, change.policy.transfers.street_words)


def _place(change: Change, where: str) -> tuple[str, float]:
    rule, timed = change.policy.transfers, read_time(change, where)
    if _is_street(change, timed.text):
        raise Refusal("move.street")
    if not rule.place_minutes:
        raise Refusal("move.no_places")
    end = end_of(timed.when, change.now)
    if not timed.text or end is None or minutes_between(change.now, end) > rule.place_minutes:
        raise Refusal("move.brief", limit=duration(rule.place_minutes))
    return timed.text.strip('"'), minutes_between(change.now, end)


def check_mover(change: Change, move: Move, *, replacing: bool = False) -> None:
    """Refuse a move that cannot be made. One that only breaks a rule is a chief's to make."""
    state, transfer = change.unit(move.unit), change.board.transfer_of(move.unit)
    if move.destination is Destination.STATION and move.to == state.station:
        raise Refusal("move.already_there", unit=state.called, station=move.to)
    if move.destination is Destination.STATION and move.to == state.home:
        raise Refusal("move.own_station", unit=state.called, station=move.to)
    if not is_ready(change.department, state):
        raise Refusal("move.not_ready", line=unit_line(change, state))
    if transfer and transfer.status in ON_THE_WAY:
        raise Refusal("move.under_way", move=transfer_line(change, transfer), unit=state.called)
    if not replacing:
        check_not_coming(change, move)


def check_not_coming(change: Change, move: Move) -> None:
    """No two are sent for one hole."""
    kind = change.department.units[move.unit].type
    for other in change.board.transfers.values():
        same_hole = move.destination is Destination.STATION and other.move.to == move.to
        if other.status in ON_THE_WAY and same_hole and alike(kind, other.unit_type):
            raise Refusal("move.under_way", move=transfer_line(change, other), unit=change.unit(other.move.unit).called)
