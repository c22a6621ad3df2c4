"""The moves that someone asked for, and whether they can be made."""

from commands.change import Change, Refusal
from commands.descriptions import transfer_line, unit_line
from commands.grammar.stations import read_station
from commands.grammar.times import end_of
from commands.grammar.units import vehicles
from commands.readings.transfers.moves import MoveAsked
from policies.board import ON_THE_WAY, Destination, Move
from policies.clock import minutes_between
from policies.cover.assignments import mentions
from policies.cover.moves import alike, is_ready
from policies.wording import duration


def moves_of(change: Change, asked: MoveAsked) -> list[Move]:
    states, emergency = vehicles(change, asked.units), asked.emergency
    if asked.place and (asked.quoted or _is_street(change, asked.place)):
        stay = _stay_at_place(change, asked)
        return [
            Move(s.name, s.station, asked.place, destination=Destination.PLACE, emergency=emergency, stay_minutes=stay)
            for s in states
        ]
    if asked.place and asked.when and not asked.place.isdecimal():
        raise Refusal("move.quote", unit=states[0].called, place=asked.place)
    to = destination_of(change, asked)
    return [Move(state.name, state.station, to, emergency=emergency) for state in states]


def destination_of(change: Change, asked: MoveAsked) -> str:
    station = change.department.stations[asked.station or read_station(change, asked.place)]
    if station.agency:
        raise Refusal("move.partner", station=station.id, agency=station.agency)
    return station.id


def _is_street(change: Change, place: str) -> bool:
    return mentions(place, change.policy.transfers.street_words)


def _stay_at_place(change: Change, asked: MoveAsked) -> float:
    rule, end = change.policy.transfers, end_of(asked.when, change.now)
    if _is_street(change, asked.place):
        raise Refusal("move.street")
    if not rule.place_minutes:
        raise Refusal("move.no_places")
    if end is None or minutes_between(change.now, end) > rule.place_minutes:
        raise Refusal("move.brief", limit=duration(rule.place_minutes))
    return minutes_between(change.now, end)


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
