"""Someone asks for a move: of named units, of a type for the planner to choose, or out of county."""

import re
from dataclasses import replace

from commands import aid, approvals, requests, transfers
from commands.boards import move_line, stations_named
from commands.grammar.moves import check_mover, check_not_coming, read_destination, read_moves, split_move
from commands.grammar.words import trimmed
from commands.objections import warnings
from commands.shift import Refusal, Shift
from commands.verbs.verb import require_officer
from policies.board import Destination, Move, Request, RequestKind
from policies.chains import chain_for, may_order_emergency
from policies.messages import Topic
from policies.moves import is_a, least_missed, picture_for
from policies.needs import Needs
from policies.planning import Planning
from policies.roster import Service, UnitType, unit_type
from policies.wording import lines


def _type_named(text: str) -> UnitType | None:
    return unit_type(re.sub(r"^(?:an?|one|any) ", "", text, flags=re.I))


def ask_for_move(shift: Shift, text: str) -> str:
    what, where, emergency = split_move(shift, text)
    kind = None if shift.department.names.exactly(what) else _type_named(what)
    if not (kind and shift.department.coverage(kind.service).anyone_may_ask):
        require_officer(shift)
    moves = (
        [replace(_choose(shift, kind, read_destination(shift, where)), emergency=emergency)]
        if kind
        else read_moves(shift, text)
    )
    for move in moves:
        check_mover(shift, move, replacing=len(moves) > 1)
    rule, warned = shift.department.coverage(_service_of(shift, moves)), _warnings(shift, moves)
    note = ""
    ordered = may_order_emergency(shift.department, shift.board, shift.sender)
    if emergency and not ordered and not (shift.policy.transfers.emergency and rule.approval):
        moves = [replace(move, emergency=False) for move in moves]
        note = shift.say("move.never_emergency")
    asked = "; ".join(move_line(shift, move) for move in moves)
    for handle in dict.fromkeys(person.handle for role in rule.tell_roles for person in shift.department.members(role)):
        shift.tell(
            handle, Topic.NOTICE, lines(shift.say("move.asked", name=shift.sender_name, moves=asked), rule.clause)
        )
    if not rule.approval:
        return lines(transfers.send(shift, moves, None), *warned, note)
    reply = approvals.ask(shift, replace(_draft(shift, moves, shift.who), any_of=kind))
    return lines(reply, *(line for line in warned if line not in reply), note)


def _service_of(shift: Shift, moves: list[Move]) -> Service:
    services = {shift.department.units[move.unit].type.service for move in moves}
    return services.pop() if len(services) == 1 else Service.SPECIAL


def _warnings(shift: Shift, moves: list[Move]) -> list[str]:
    return [line for move in moves for line in warnings(shift, move, [other for other in moves if other != move])]


def _draft(shift: Shift, moves: list[Move], by: str) -> Request:
    department, service, first = shift.department, _service_of(shift, moves), moves[0]
    seen = picture_for(department, shift.board, department.units[first.unit].type)
    fills = first.destination is Destination.STATION and not seen.at(first.to) and len(moves) == 1
    asked = shift.say(
        "move.ask", moves="; ".join(move_line(shift, move) for move in moves), name=department.name_of(by)
    )
    request = requests.draft(
        shift, RequestKind.TRANSFER, service, chain_for(department, service), lines(asked, *_warnings(shift, moves))
    )
    return replace(
        request, clause=department.coverage(service).clause, moves=tuple(moves), stations=(first.to,) if fills else ()
    )


def _best(shift: Shift, kind: UnitType, station: str) -> Move | None:
    department, board = shift.department, shift.board
    seen = picture_for(department, board, kind)
    planning = Planning(department, board, seen, Needs(groups=[(station,)]), only=kind, stand_bys=False)
    return next(iter(planning.moves(shift.plan(planning.problem))), None)


def _choose(shift: Shift, kind: UnitType, station: str) -> Move:
    if sample := next((unit for unit in shift.department.units.values() if is_a(unit.type, kind)), None):
        check_not_coming(shift, Move(sample.name, sample.station, station))
    if move := _best(shift, kind, station):
        return move
    raise Refusal("move.none_spare", kind=kind, station=stations_named(shift, [station]), id=station)


def choose_again(shift: Shift) -> None:
    """A request by type outlives the unit that was first chosen for it."""
    for old in shift.board.pending():
        if old.any_of is None or not approvals.mover_gone(shift, old.moves[0]) or approvals.hole_closed(shift, old):
            continue
        to = old.moves[0].to
        if old.kind is RequestKind.AID:
            move = least_missed(shift.department, shift.board, old.any_of, to, ())
            new = aid.draft(shift, move) if move else None
        else:
            move = _best(shift, old.any_of, to)
            new = _draft(shift, [replace(move, emergency=old.moves[0].emergency)], old.asked_by or "") if move else None
        if new:
            requests.supersede(shift, old, replace(new, asked_by=old.asked_by, any_of=old.any_of))


def ask_for_aid(shift: Shift, text: str) -> str:
    require_officer(shift)
    department, found = shift.department, re.fullmatch(r"(.+?) to (.+)", text, re.I)
    kind, agency = (_type_named(found[1]), trimmed(found[2]).strip('"')) if found else (None, "")
    if not kind or not agency:
        raise Refusal("aid.how")
    move = least_missed(department, shift.board, kind, agency, ())
    if move is None:
        raise Refusal("aid.none", kind=kind, agency=agency)
    if aid.goes_as_asked(shift, move):
        return transfers.send(shift, [move], None)
    return approvals.ask(shift, aid.draft(shift, move))
