"""A chief's own move in place of a planned one, or of one that is under way."""

from collections.abc import Sequence
from dataclasses import replace

from commands.change import Change, Refusal
from commands.decisions import approvals
from commands.decisions.move_requests import breaks_rule, send_to_chain
from commands.decisions.movers import check_mover, moves_of
from commands.descriptions import move_line
from commands.grammar.units import vehicle
from commands.readings.transfers.moves import MoveAsked, how_to_move
from commands.transfers import transfers
from commands.transfers.objections import warnings
from policies.board import UNDER_WAY, Destination, Move, MoveKind, Request, RequestKind, Transfer, TransferStatus
from policies.chains import chain_for, may_decide
from policies.cover.moves import may_stand_in
from policies.roster import Service
from policies.wording import lines


def _replaced(moves: list[Move], new: Move) -> list[Move]:
    """The planned moves that a chief's own takes the place of."""
    same = [m for m in moves if m.to == new.to or (m.unit == new.unit and m.kind is MoveKind.TRANSFER)]
    going = [move for move in moves if move.kind is MoveKind.TRANSFER]
    hosts = {move.origin for move in same if move.kind is MoveKind.STANDBY}
    same += [move for move in going if move.to in hosts and move not in same]  # the move that such a stand-by rests on
    return same or (going if len(going) == 1 else [])


def _kept(change: Change, moves: list[Move], new: Move) -> list[Move]:
    """The rest of the plan. A stand-by that rested on a replaced move stays only if an engine still goes there."""
    replaced = _replaced(moves, new)
    gone = {new.unit, *(move.unit for move in replaced if move.kind is MoveKind.TRANSFER)}
    is_engine = change.department.units[new.unit].type.service is Service.ENGINE
    return [
        replace(move, unit=new.unit) if move.unit in gone else move
        for move in moves
        if move not in replaced and (move.unit not in gone or (is_engine and move.origin == new.to))
    ]


def modify(change: Change, request: Request, asked: MoveAsked | None) -> str:
    """Warns of a rule that the move breaks, and obeys if the sender is in the chain."""
    if request.kind is not RequestKind.TRANSFER:
        raise Refusal("decide.no_move", number=request.id)
    if not asked:
        example = next((m for m in request.moves if m.destination is Destination.STATION), request.moves[0])
        raise Refusal(
            "decide.modify_how", number=request.id, unit=example.unit, station=example.to, form=f"modify:{request.id}"
        )
    move = move_meant(change, asked, request.moves)
    check_mover(change, move)
    kept = _kept(change, list(request.moves), move)
    changed = replace(request, moves=(*kept, move))
    approvals.check_authority(change, changed)
    service = change.department.units[move.unit].type.service
    if service is not request.service and not (
        request.service and may_stand_in(change.department, move, request.service)
    ):
        approvals.check_authority(
            change, replace(changed, service=service, chain=chain_for(change.department, service), moves=(move,))
        )
    warned = warnings(change, move, kept)
    in_chain = may_decide(change.lineup, change.who, replace(changed, breaks_rule=True))
    if warned and not in_chain and breaks_rule(change, [move]):
        return send_to_chain(change, move)
    wording = change.say("decide.modified", moves="; ".join(move_line(change, m) for m in changed.moves))
    return lines(approvals.approve(change, replace(changed, text=lines(wording, *warned))), *warned)


def open_to_change(
    change: Change, number: int | None, service: Service | None, asked: MoveAsked | None
) -> list[Transfer]:
    """Moves under way that their chain may still modify. A waiting request comes first, unless one of them is named."""
    under_way = [
        transfer
        for transfer in change.board.transfers.values()
        if transfer.status in UNDER_WAY
        and number in (None, transfer.request)
        and service in (None, transfer.service)
        and change.department.coverage(transfer.service).tell_chain
    ]
    waiting = [each for each in change.board.pending() if service in (None, each.service) and number is None]
    if not (under_way and waiting):
        return under_way
    move = move_meant(change, asked, [t.move for t in under_way]) if asked and (asked.station or asked.place) else None
    if move is None or any(planned.to == move.to for request in waiting for planned in request.moves):
        return []
    return [transfer for transfer in under_way if move.to == transfer.move.to or move.unit == transfer.move.unit]


def move_meant(change: Change, asked: MoveAsked, planned: Sequence[Move]) -> Move:
    """With no destination, the unit goes where the plan's only move would have."""
    going = [move for move in planned if move.kind is MoveKind.TRANSFER]
    if not asked.units or not (asked.station or asked.place or len(going) == 1):
        raise how_to_move(change)
    state = vehicle(change, asked.units[0])
    for move in going:
        same_agency = move.destination is Destination.AGENCY and move.to.casefold() == asked.place.casefold()
        if same_agency and len(asked.units) == 1:
            return replace(move, unit=state.name, origin=state.station)
    first, *others = moves_of(
        change, asked if asked.station or asked.place else replace(asked, station=_own_station(change, going[0]))
    )
    if others:
        raise Refusal("move.only_one", unit=first.unit, to=first.to)
    return first


def _own_station(change: Change, move: Move) -> str:
    if move.destination is not Destination.STATION:
        raise how_to_move(change)
    return move.to


def redirect(change: Change, under_way: list[Transfer], asked: MoveAsked | None) -> str:
    service = under_way[0].service
    approvals.check_authority(
        change, Request(0, RequestKind.TRANSFER, service, chain_for(change.department, service), "", change.now)
    )
    if not asked:
        first = under_way[0].move
        raise Refusal("decide.modify_how", number=under_way[0].request or "", unit=first.unit, station=first.to)
    move = move_meant(change, asked, [transfer.move for transfer in under_way])
    replaced = _replaced([transfer.move for transfer in under_way], move)
    if not replaced:
        raise Refusal("decide.which_move")
    why = change.say("move.changed")
    called_off = [
        transfers.advance(change, t, TransferStatus.CANCELLED, why)
        if t.move.unit == move.unit
        else transfers.call_off(change, t, why)
        for t in under_way
        if t.move in replaced
    ]
    check_mover(change, move)
    warned = warnings(change, move, [])
    purpose = next((transfer.purpose for transfer in under_way if transfer.move.to == move.to), None)
    sent = transfers.send(change, [move], service, under_way[0].request, purpose)
    driving = any(
        t.move.unit == move.unit and (t.status is TransferStatus.RESPONDING or t.on_the_road) for t in under_way
    )
    if driving and (onward := change.board.transfer_of(move.unit)):
        change.board.transfers[onward.id] = replace(onward, on_the_road=True)
    return lines(*called_off, sent, *warned)
