"""Someone asks for a move: of named units, of a type for the planner to choose, or out of county."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.decisions import approvals, asking
from commands.decisions.movers import check_mover, check_not_coming, destination_of, moves_of
from commands.descriptions import move_line, stations_named
from commands.readings.transfers.moves import MoveAsked
from commands.requests import requests
from commands.transfers import aid, transfers
from commands.transfers.crews import check_one_place
from commands.transfers.objections import ends_too_soon, warnings
from policies.board import Destination, Move, Request, RequestKind
from policies.chains import chain_for, may_order_emergency
from policies.cover.absences import lately_passed
from policies.cover.moves import picture_for, serves_as
from policies.cover.needs import Needs
from policies.cover.objections import Against, least_missed, objections
from policies.cover.planning import Planning
from policies.messages import Topic
from policies.roster import Service, UnitType
from policies.wording import lines


def ask_for_move(change: Change, asked: MoveAsked) -> str:
    kind, emergency = asked.kind, asked.emergency
    if not (kind and change.department.coverage(kind.service).anyone_may_ask):
        change.require_officer()
    moves = (
        [replace(_choose(change, kind, destination_of(change, asked)), emergency=emergency)]
        if kind
        else moves_of(change, asked)
    )
    for move in moves:
        check_mover(change, move, replacing=len(moves) > 1)
    check_one_place(change, moves)
    rule, warned = change.department.coverage(_service_of(change, moves, kind)), _warnings(change, moves)
    note = ""
    ordered = may_order_emergency(change.department, change.board, change.sender)
    if emergency and not ordered and not (change.policy.transfers.emergency and rule.approval):
        moves = [replace(move, emergency=False) for move in moves]
        note = change.say("move.never_emergency")
    if asked.station and asked.when:
        note = lines(note, change.say("move.untimed"))
    named = "; ".join(move_line(change, move) for move in moves)
    consulted = lines(change.say("move.asked", name=change.sender_name, moves=named), rule.clause)
    change.tell_roles(rule.tell_roles, Topic.NOTICE, consulted)
    if not rule.approval:
        return lines(transfers.send(change, moves, None), *warned, note)
    request = _draft(change, moves, change.who, kind)
    reply = asking.ask(change, replace(request, any_of=kind, breaks_rule=not kind and breaks_rule(change, moves)))
    return lines(reply, *(line for line in warned if line not in reply), note)


def _service_of(change: Change, moves: list[Move], asked_for: UnitType | None) -> Service:
    """A quint that answers a request for an engine goes as one."""
    if asked_for:
        return asked_for.service
    services = {change.department.units[move.unit].type.service for move in moves}
    return services.pop() if len(services) == 1 else Service.SPECIAL


def _warnings(change: Change, moves: list[Move]) -> list[str]:
    return [line for move in moves for line in warnings(change, move, [other for other in moves if other != move])]


def breaks_rule(change: Change, moves: list[Move]) -> bool:
    """What the policy's own choice would do too, such as taking a last unit when none is spare, breaks no rule."""
    department, board, first = change.department, change.board, moves[0]
    recommended = {move for request in board.pending() if request.is_recommendation for move in request.moves}
    if recommended.issuperset(moves) or not _warnings(change, moves):
        return False
    if len(moves) > 1 or first.destination is not Destination.STATION or ends_too_soon(change, first):
        return True
    kind = department.units[first.unit].type
    best, rule = _best(change, kind, first.to), department.coverage(kind.service)
    allowed = {objection.against for objection in objections(department, board, best)} if best else set()
    if not (rule.every_station or rule.groups):
        allowed.add(Against.LAST_UNIT)  # no rule wants one of these in every station
    return any(objection.against not in allowed for objection in objections(department, board, first))


def _question(change: Change, moves: list[Move], by: str) -> str:
    named = "; ".join(move_line(change, move) for move in moves)
    return lines(change.say("move.ask", moves=named, name=change.department.name_of(by)), *_warnings(change, moves))


def _draft(change: Change, moves: list[Move], by: str, asked_for: UnitType | None = None) -> Request:
    department, service, first = change.department, _service_of(change, moves, asked_for), moves[0]
    seen = picture_for(department, change.board, asked_for or department.units[first.unit].type)
    fills = first.destination is Destination.STATION and not seen.at(first.to) and len(moves) == 1
    text, clause = _question(change, moves, by), department.coverage(service).clause
    request = requests.draft(change, RequestKind.TRANSFER, service, text, clause, chain_for(department, service))
    return replace(request, moves=tuple(moves), stations=(first.to,) if fills else ())


def _best(change: Change, kind: UnitType, station: str) -> Move | None:
    department, board = change.department, change.board
    seen = picture_for(department, board, kind)
    passed = {station: set(lately_passed(department, board, seen, station, change.now))}
    # Someone has asked, so a station that fell through is better than none.
    for needs in (Needs(groups=[(station,)], passed=passed), Needs(groups=[(station,)])):
        planning = Planning(department, board, seen, needs, change.now, only=kind, stand_bys=False)
        if moves := planning.moves(change.plan(planning.problem)):
            return moves[0]
    return None


def _choose(change: Change, kind: UnitType, station: str) -> Move:
    if sample := next((unit for unit in change.department.units.values() if serves_as(unit, kind)), None):
        check_not_coming(change, Move(sample.name, sample.station, station))
    if move := _best(change, kind, station):
        return move
    raise Refusal("move.none_spare", kind=kind, station=stations_named(change, [station]), id=station)


def choose_again(change: Change) -> None:
    """Keep each move that someone asked for true. A request by type outlives the unit that was first chosen for it."""
    for old in change.board.pending():
        if old.is_recommendation or not old.moves or approvals.hole_closed(change, old):
            continue
        first, by, is_aid = old.moves[0], old.asked_by or "", old.kind is RequestKind.AID
        text = aid.question(change, first) if is_aid else _question(change, list(old.moves), by)
        gone = any(approvals.mover_gone(change, move) for move in old.moves)
        move = _choose_now(change, old, old.any_of) if old.any_of and (gone or text != old.text) else None
        if move and move != first:
            new = aid.draft(change, move) if is_aid else _draft(change, [move], by, old.any_of)
            requests.supersede(change, old, replace(new, asked_by=old.asked_by, any_of=old.any_of))
        elif not gone:
            broken = not old.any_of and breaks_rule(change, list(old.moves))
            requests.keep_true(change, replace(old, text=text, breaks_rule=broken))


def _choose_now(change: Change, request: Request, kind: UnitType) -> Move | None:
    first = request.moves[0]
    if request.kind is RequestKind.AID:
        # The request's own unit is no longer spoken for by the request itself.
        board = replace(change.board, requests={n: r for n, r in change.board.requests.items() if n != request.id})
        seen = picture_for(change.department, board, kind)
        passed = lately_passed(change.department, board, seen, first.to, change.now)
        return least_missed(change.department, board, kind, first.to, passed, change.now)
    move = _best(change, kind, first.to)
    return move and replace(move, emergency=first.emergency)


def send_to_chain(change: Change, move: Move) -> str:
    """A move that breaks a rule is asked for, when its sender may approve only what the policy allows."""
    return asking.ask(change, replace(_draft(change, [move], change.who), breaks_rule=True))


def ask_for_aid(change: Change, kind: UnitType, agency: str) -> str:
    change.require_officer()
    department = change.department
    move = least_missed(department, change.board, kind, agency, (), change.now)
    if move is None:
        raise Refusal("aid.none", kind=kind, agency=agency)
    if aid.goes_as_asked(change, move):
        return transfers.send(change, [move], None)
    return asking.ask(change, aid.draft(change, move))
