"""Someone asks for a move: of named units, of a type for the planner to choose, or out of county."""

import re
from dataclasses import replace

from commands.change import Change, Refusal
from commands.decisions import approvals
from commands.descriptions import move_line, stations_named
from commands.grammar.moves import check_mover, check_not_coming, read_destination, read_moves, split_move
from commands.grammar.words import trimmed
from commands.requests import requests
from commands.transfers import aid, transfers
from commands.transfers.objections import warnings
from policies.board import Destination, Move, Request, RequestKind
from policies.chains import chain_for, may_order_emergency
from policies.cover.absences import lately_passed
from policies.cover.moves import is_a, least_missed, picture_for
from policies.cover.needs import Needs
from policies.cover.planning import Planning
from policies.messages import Topic
from policies.roster import Service, UnitType, unit_type
from policies.wording import lines


def _type_named(text: str) -> UnitType | None:
    return unit_type(re.sub(r"^(?:an?|one|any) ", "", text, flags=re.I))


def ask_for_move(change: Change, text: str) -> str:
    what, where, emergency = split_move(change, text)
    kind = None if change.department.names.exactly(what) else _type_named(what)
    if not (kind and change.department.coverage(kind.service).anyone_may_ask):
        change.require_officer()
    moves = (
        [replace(_choose(change, kind, read_destination(change, where)), emergency=emergency)]
        if kind
        else read_moves(change, text)
    )
    for move in moves:
        check_mover(change, move, replacing=len(moves) > 1)
    rule, warned = change.department.coverage(_service_of(change, moves)), _warnings(change, moves)
    note = ""
    ordered = may_order_emergency(change.department, change.board, change.sender)
    if emergency and not ordered and not (change.policy.transfers.emergency and rule.approval):
        moves = [replace(move, emergency=False) for move in moves]
        note = change.say("move.never_emergency")
    asked = "; ".join(move_line(change, move) for move in moves)
    for handle in dict.fromkeys(
        person.handle for role in rule.tell_roles for person in change.department.members(role)
    ):
        change.tell(
            handle, Topic.NOTICE, lines(change.say("move.asked", name=change.sender_name, moves=asked), rule.clause)
        )
    if not rule.approval:
        return lines(transfers.send(change, moves, None), *warned, note)
    reply = approvals.ask(change, replace(_draft(change, moves, change.who), any_of=kind))
    return lines(reply, *(line for line in warned if line not in reply), note)


def _service_of(change: Change, moves: list[Move]) -> Service:
    services = {change.department.units[move.unit].type.service for move in moves}
    return services.pop() if len(services) == 1 else Service.SPECIAL


def _warnings(change: Change, moves: list[Move]) -> list[str]:
    return [line for move in moves for line in warnings(change, move, [other for other in moves if other != move])]


def _draft(change: Change, moves: list[Move], by: str) -> Request:
    department, service, first = change.department, _service_of(change, moves), moves[0]
    seen = picture_for(department, change.board, department.units[first.unit].type)
    fills = first.destination is Destination.STATION and not seen.at(first.to) and len(moves) == 1
    asked = change.say(
        "move.ask", moves="; ".join(move_line(change, move) for move in moves), name=department.name_of(by)
    )
    text, clause = lines(asked, *_warnings(change, moves)), department.coverage(service).clause
    request = requests.draft(change, RequestKind.TRANSFER, service, text, clause, chain_for(department, service))
    return replace(request, moves=tuple(moves), stations=(first.to,) if fills else ())


def _best(change: Change, kind: UnitType, station: str) -> Move | None:
    department, board = change.department, change.board
    seen = picture_for(department, board, kind)
    passed = {station: set(lately_passed(department, board, seen, station, change.now))}
    # Someone has asked, so a station that fell through is better than none.
    for needs in (Needs(groups=[(station,)], passed=passed), Needs(groups=[(station,)])):
        planning = Planning(department, board, seen, needs, only=kind, stand_bys=False)
        if moves := planning.moves(change.plan(planning.problem)):
            return moves[0]
    return None


def _choose(change: Change, kind: UnitType, station: str) -> Move:
    if sample := next((unit for unit in change.department.units.values() if is_a(unit.type, kind)), None):
        check_not_coming(change, Move(sample.name, sample.station, station))
    if move := _best(change, kind, station):
        return move
    raise Refusal("move.none_spare", kind=kind, station=stations_named(change, [station]), id=station)


def choose_again(change: Change) -> None:
    """A request by type outlives the unit that was first chosen for it."""
    for old in change.board.pending():
        if old.any_of is None or not approvals.mover_gone(change, old.moves[0]) or approvals.hole_closed(change, old):
            continue
        to = old.moves[0].to
        if old.kind is RequestKind.AID:
            move = least_missed(change.department, change.board, old.any_of, to, ())
            new = aid.draft(change, move) if move else None
        else:
            move = _best(change, old.any_of, to)
            new = (
                _draft(change, [replace(move, emergency=old.moves[0].emergency)], old.asked_by or "") if move else None
            )
        if new:
            requests.supersede(change, old, replace(new, asked_by=old.asked_by, any_of=old.any_of))


def ask_for_aid(change: Change, text: str) -> str:
    change.require_officer()
    department, found = change.department, re.fullmatch(r"(.+?) to (.+)", text, re.I)
    kind, agency = (_type_named(found[1]), trimmed(found[2]).strip('"')) if found else (None, "")
    if not kind or not agency:
        raise Refusal("aid.how")
    move = least_missed(department, change.board, kind, agency, ())
    if move is None:
        raise Refusal("aid.none", kind=kind, agency=agency)
    if aid.goes_as_asked(change, move):
        return transfers.send(change, [move], None)
    return approvals.ask(change, aid.draft(change, move))
