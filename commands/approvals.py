"""Asking for something, what an approval brings about, and when the facts have overtaken a request."""

from dataclasses import replace

from commands import requests, standbys, transfers
from commands.boards import move_line, stations_named, unit_line
from commands.grammar.times import end_of
from commands.outages import Outage, shortfall_line
from commands.planned import carry_out, is_ahead, puts_out
from commands.reserves import alert_reserve
from commands.shift import Refusal, Shift
from commands.units import read_back, set_status
from policies.board import ON_A_CALL, ON_THE_WAY, Move, MoveKind, Request, RequestKind, RequestStatus, Status, When
from policies.chains import deciding_roles, duty_of, may_decide, may_order_emergency
from policies.minimum_service import Shortfall, shortfalls
from policies.moves import is_ready, picture_for
from policies.roster import Duty
from policies.wording import duration, lines, listed


def ask(shift: Shift, request: Request) -> str:
    """A sender who could decide the request need not wait for anyone."""
    request = replace(request, asked_by=shift.who)
    earlier = next((other for other in shift.board.pending() if _overlaps(request, other)), None)
    if may_decide(shift.department, shift.board, shift.sender, request):
        reply = approve(shift, request)
        if earlier and earlier.asked_by:
            requests.close(shift, replace(earlier, successor=request.id), RequestStatus.SUPERSEDED)
        return reply
    if earlier and (earlier.is_recommendation or (earlier.when, earlier.moves) == (request.when, request.moves)):
        shift.board.counters["request"] -= 1
        return shift.say("request.twice", number=earlier.id)
    request = requests.supersede(shift, earlier, request) if earlier else requests.post(shift, request)
    if request.asking:
        sent = shift.say("request.sent", number=request.id, names=requests.names(shift, request.asking))
    else:
        sent = shift.say("request.unsent", number=request.id)
    return lines(sent, request.text)


def _overlaps(new: Request, old: Request) -> bool:
    """Whether an open request is about the same thing."""
    if new.kind is not old.kind:
        return False
    if new.moves:
        return set(new.moves) <= set(old.moves)
    starts = [request.when.start if request.when else None for request in (new, old)]
    return set(new.units) == set(old.units) and starts[0] == starts[1] and bool(new.units or new.reason == old.reason)


def for_how_long(shift: Shift, when: When | None) -> str:
    if when and when.start and when.end:
        return f"{shift.clock(when.start)}-{when.end.astimezone(shift.department.zone):%H%M}"
    if when and when.end:
        return shift.say("unit.until", time=shift.clock(when.end))
    return shift.say("request.for", duration=duration(when.minutes)) if when and when.minutes else ""


def _would_leave(shift: Shift, outage: Outage) -> list[Shortfall]:
    end = end_of(outage.when, shift.now)
    during = ((outage.when.start if outage.when else None) or shift.now, end) if end else None
    tested = (outage.planned or is_ahead(shift, outage.when)) and puts_out(shift, outage)
    return shortfalls(shift.department, shift.board, outage.units, during) if tested else []


def _outage_of(request: Request) -> Outage:
    return Outage(request.units, request.reason, request.when, planned=True, status=request.unit_status)


def planned_change(shift: Shift, outage: Outage) -> str:
    """A planned change that would go below minimum service needs approval first."""
    short = _would_leave(shift, outage)
    if not short:
        return carry_out(shift, outage)
    text = shift.say(
        "minimum.ask",
        units=listed(map(shift.label, outage.units)),
        details=" ".join(filter(None, (outage.reason, for_how_long(shift, outage.when)))),
        counts="; ".join(shortfall_line(shift, each) for each in short),
        name=shift.sender_name,
    )
    facts = {"units": outage.units, "reason": outage.reason, "when": outage.when, "unit_status": outage.status}
    clause = shift.policy.minimum_service.clause
    reply = ask(shift, requests.draft(shift, RequestKind.MINIMUM, short[0].service, None, text, clause=clause, **facts))
    held = any(request.units == outage.units for request in shift.board.pending())
    return lines(reply, shift.say("minimum.if_broken", unit=shift.unit(outage.units[0]).called) if held else "")


def check_authority(shift: Shift, request: Request) -> None:
    if may_decide(shift.department, shift.board, shift.sender, request):
        return
    roles = deciding_roles(shift.department, request)
    if shift.sender.roles.intersection(roles) and duty_of(shift.board, shift.sender).duty is Duty.OFF:
        raise Refusal("decide.off_duty")
    raise Refusal(
        "decide.role",
        roles=listed((role.upper() if len(role) <= 3 else role.replace("-", " ") for role in roles), "or"),
    )


def approve(shift: Shift, request: Request) -> str:
    if why := overtaken(shift, request):
        raise Refusal("request.overtaken", number=request.id, why=why)
    changes_now = request.kind in (RequestKind.THIRD_RUN, RequestKind.MINIMUM) and not is_ahead(shift, request.when)
    on_a_call = [state for state in map(shift.unit, request.units) if state.status in ON_A_CALL]
    if changes_now and on_a_call and request.id in shift.board.requests:
        raise Refusal("request.on_a_call", line=unit_line(shift, on_a_call[0]), number=request.id)
    note = ""
    if any(move.emergency for move in request.moves) and not _emergency_ordered(shift, request):
        request = replace(request, moves=tuple(replace(move, emergency=False) for move in request.moves))
        note = shift.say("move.not_emergency")
    request = requests.close(shift, request, RequestStatus.APPROVED, by=shift.who)
    return lines(shift.say("request.approved", number=request.id), _bring_about(shift, request), note)


def _emergency_ordered(shift: Shift, request: Request) -> bool:
    people = (shift.department.people.get(handle or "") for handle in (shift.who, request.asked_by))
    return any(person and may_order_emergency(shift.department, shift.board, person) for person in people)


def _bring_about(shift: Shift, request: Request) -> str:
    match request.kind:
        case RequestKind.TRANSFER | RequestKind.AID:
            moves = [move for move in request.moves if move.kind is MoveKind.TRANSFER]
            agreed = [standbys.agree(shift, move) for move in request.moves if move.kind is MoveKind.STANDBY]
            planned_for = request.service if request.is_recommendation else None
            return lines(transfers.send(shift, moves, planned_for, request.id), *agreed)
        case RequestKind.RESERVE:
            resting = (state for state in map(shift.unit, request.units) if state.status is Status.UNSTAFFED)
            return lines(*(alert_reserve(shift, state, None) for state in resting))
        case RequestKind.THIRD_RUN:
            return third_run(shift, request.units, request.reason, request.when)
        case RequestKind.MINIMUM:
            return carry_out(shift, _outage_of(request))
        case RequestKind.REASSIGN:
            return request.reason


def third_run(shift: Shift, units: tuple[str, ...], reason: str, when: When | None) -> str:
    until = end_of(when, shift.now)
    return read_back(
        shift, [set_status(shift, shift.unit(name), Status.THIRD_RUN, reason=reason, until=until) for name in units]
    )


def deny(shift: Shift, request: Request, why: str) -> str:
    request = requests.close(shift, request, RequestStatus.DENIED, by=shift.who, why=why)
    if not (request.is_recommendation and request.service):
        return requests.outcome(shift, request)
    shift.remember(request.service, denied=request.stations)
    return lines(requests.outcome(shift, request), shift.say("request.denial_holds"))


def overtaken(shift: Shift, request: Request) -> str:
    """Why a request has lost its ground, if it has. A recommendation's ground is the review's to judge."""
    if request.is_recommendation:
        return ""
    if request.when and request.when.end and request.when.end <= shift.now:
        return shift.say("request.time_passed")
    if request.kind in (RequestKind.THIRD_RUN, RequestKind.MINIMUM):
        gone = (s for s in map(shift.unit, request.units) if s.status in (Status.OUT, Status.UNSTAFFED))
        if fact := next((unit_line(shift, state) for state in gone if state.since >= request.opened_at), ""):
            return fact
    if request.kind is RequestKind.MINIMUM and not _would_leave(shift, _outage_of(request)):
        return shift.say("minimum.no_need")
    return hole_closed(shift, request) or next(filter(None, (mover_gone(shift, move) for move in request.moves)), "")


def mover_gone(shift: Shift, move: Move) -> str:
    state, transfer = shift.unit(move.unit), shift.board.transfer_of(move.unit)
    if not is_ready(shift.department, state) or state.station != move.origin:
        return unit_line(shift, state)
    return (
        shift.say("request.moving", move=move_line(shift, transfer.move))
        if transfer and transfer.status in ON_THE_WAY
        else ""
    )


def hole_closed(shift: Shift, request: Request) -> str:
    for move in (move for move in request.moves if move.to in request.stations):
        if picture_for(shift.department, shift.board, shift.department.units[move.unit].type).at(move.to):
            return shift.say("request.covered", station=stations_named(shift, [move.to]))
    return ""


def withdraw_overtaken(shift: Shift) -> None:
    for request in shift.board.pending():
        if why := overtaken(shift, request):
            requests.close(shift, request, RequestStatus.WITHDRAWN, why=why)
