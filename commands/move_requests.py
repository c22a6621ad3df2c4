"""Someone asks for a move: of named units, of a type for the planner to choose, or out of county."""

import re
from dataclasses import replace

from commands import approvals, requests, transfers
from commands.boards import move_line, stations_named
from commands.grammar.moves import check_mover, check_not_coming, read_destination, read_moves, split_move
from commands.reasons import warnings
from commands.shift import Refusal, Shift
from commands.typing import trimmed
from commands.verbs.verb import require_officer
from policies.board import Destination, Move, RequestKind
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
    services = [shift.department.units[move.unit].type.service for move in moves]
    service = services[0] if len(set(services)) == 1 else Service.SPECIAL
    rule = shift.department.coverage(service)
    warned = [line for move in moves for line in warnings(shift, move, [other for other in moves if other != move])]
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
    seen = picture_for(shift.department, shift.board, shift.department.units[moves[0].unit].type)
    empty = (
        (moves[0].to,)
        if moves[0].destination is Destination.STATION and not seen.at(moves[0].to) and len(moves) == 1
        else ()
    )
    text = lines(shift.say("move.ask", moves=asked, name=shift.sender_name), *warned)
    facts = {"clause": rule.clause, "moves": tuple(moves), "stations": empty}
    request = requests.draft(shift, RequestKind.TRANSFER, service, chain_for(shift.department, service), text, **facts)
    reply = approvals.ask(shift, request)
    return lines(reply, *(line for line in warned if line not in reply), note)


def _choose(shift: Shift, kind: UnitType, station: str) -> Move:
    department, board = shift.department, shift.board
    if sample := next((unit for unit in department.units.values() if is_a(unit.type, kind)), None):
        check_not_coming(shift, Move(sample.name, sample.station, station))
    seen = picture_for(department, board, kind)
    planning = Planning(department, board, seen, Needs(groups=[(station,)]), only=kind, stand_bys=False)
    if moves := planning.moves(shift.plan(planning.problem)):
        return moves[0]
    raise Refusal("move.none_spare", kind=kind, station=stations_named(shift, [station]), id=station)


def ask_for_aid(shift: Shift, text: str) -> str:
    """It goes as asked, unless too few would be left or the policy always wants a chief."""
    require_officer(shift)
    department, found = shift.department, re.fullmatch(r"(.+?) to (.+)", text, re.I)
    kind, agency = (_type_named(found[1]), trimmed(found[2]).strip('"')) if found else (None, "")
    if not kind or not agency:
        raise Refusal("aid.how")
    move = least_missed(department, shift.board, kind, agency, ())
    if move is None:
        raise Refusal("aid.none", kind=kind, agency=agency)
    keeps = department.coverage(kind.service).aid_keeps
    left = picture_for(department, shift.board, kind).count(department) - 1
    if keeps is not None and left >= keeps:
        return transfers.send(shift, [move], None)
    text = shift.say(
        "aid.ask", unit=shift.label(move.unit), station=move.origin, agency=agency, left=left, name=shift.sender_name
    )
    rule = shift.policy.aid
    return approvals.ask(
        shift,
        requests.draft(
            shift,
            RequestKind.AID,
            kind.service,
            rule.chain,
            lines(text, *warnings(shift, move, [])),
            clause=rule.clause,
            moves=(move,),
        ),
    )
