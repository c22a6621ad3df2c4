"""The ends of a request: approved, denied, or overtaken by the facts."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change, Refusal
from commands.cover.reserves import alert_reserve
from commands.decisions.unit_questions import (
    always_needs_approval,
    outage_of,
    units_question,
    would_leave,
)
from commands.descriptions import move_line, stations_named, unit_line
from commands.grammar.times import end_of
from commands.requests import request_text, requests
from commands.transfers import standbys, transfers
from commands.units.planned import carry_out, crew_is_busy, is_ahead
from commands.units.units import read_back, set_status
from policies.board import ON_THE_WAY, Move, MoveKind, Request, RequestKind, RequestStatus, Status, When
from policies.chains import deciding_roles, may_decide, may_order_emergency
from policies.cover.coverage import picture
from policies.cover.moves import is_ready, picture_for
from policies.staffing.crews import crewmates
from policies.wording import duration, lines, listed


def check_authority(change: Change, request: Request) -> None:
    if may_decide(change.lineup, change.who, request):
        return
    roles = deciding_roles(change.department, request)
    if change.sender.roles.intersection(roles):
        raise Refusal("decide.off_duty")
    raise Refusal(
        "decide.role",
        roles=listed((role.upper() if len(role) <= 3 else role.replace("-", " ") for role in roles), "or"),
    )


def approve(change: Change, request: Request) -> str:
    if why := overtaken(change, request):
        raise Refusal("request.overtaken", number=request.id, why=why)
    changes_now = request.kind in (RequestKind.THIRD_RUN, RequestKind.MINIMUM) and not is_ahead(change, request.when)
    on_a_call = [state for state in map(change.unit, request.units) if crew_is_busy(change, state)]
    if changes_now and on_a_call and request.id in change.board.requests:
        raise Refusal("request.on_a_call", line=unit_line(change, on_a_call[0]), number=request.id)
    note = ""
    if any(move.emergency for move in request.moves) and not _emergency_ordered(change, request):
        request = replace(request, moves=tuple(replace(move, emergency=False) for move in request.moves))
        note = change.say("move.not_emergency")
    request = requests.close(change, request, RequestStatus.APPROVED, by=change.who)
    return lines(change.say("request.approved", number=request.id), _bring_about(change, request), note)


def _emergency_ordered(change: Change, request: Request) -> bool:
    people = (change.lineup.acting(h) for h in (change.who, request.asked_by) if h and h in change.department.people)
    return any(may_order_emergency(change.department, change.board, person) for person in people)


def _bring_about(change: Change, request: Request) -> str:
    match request.kind:
        case RequestKind.TRANSFER | RequestKind.AID:
            moves = [move for move in request.moves if move.kind is MoveKind.TRANSFER]
            agreed = [standbys.agree(change, move) for move in request.moves if move.kind is MoveKind.STANDBY]
            planned_for = request.service if request.is_recommendation else None
            return lines(transfers.send(change, moves, planned_for, request.id), *agreed)
        case RequestKind.RESERVE:
            resting = (state for state in map(change.unit, request.units) if state.status is Status.UNSTAFFED)
            return lines(*(alert_reserve(change, state, None) for state in resting))
        case RequestKind.THIRD_RUN:
            return third_run(change, request.units, request.reason, request.when)
        case RequestKind.MINIMUM:
            return carry_out(change, outage_of(request))
        case RequestKind.REASSIGN:
            return request.reason


def third_run(change: Change, units: tuple[str, ...], reason: str, when: When | None) -> str:
    until = end_of(when, change.now)
    return read_back(
        change, [set_status(change, change.unit(name), Status.THIRD_RUN, reason=reason, until=until) for name in units]
    )


def deny(change: Change, request: Request, why: str) -> str:
    request = requests.close(change, request, RequestStatus.DENIED, by=change.who, why=why)
    if not (request.is_recommendation and request.service):
        return request_text.outcome(change, request)
    if not any(move.for_worth for move in request.moves):  # a rule that requires the same cover must still be heard
        change.remember(request.service, denied=request.stations)
    change.remember(request.service, empty_at_denial=picture(change.department, change.board, request.service).empty)
    return lines(request_text.outcome(change, request), change.say("request.denial_holds"))


def overtaken(change: Change, request: Request) -> str:
    """Why a request no longer makes sense, or nothing if it still does. The review judges recommendations."""
    if request.is_recommendation:
        return ""
    if (passes := _time_passes_at(request)) and passes <= change.now:
        return change.say("request.time_passed")
    if (lapses := lapses_at(change, request)) and lapses <= change.now:
        return change.say("request.lapsed", duration=duration(60 * change.policy.approvals.lapse_hours))
    if request.kind in (RequestKind.THIRD_RUN, RequestKind.MINIMUM):
        gone = (
            s for s in map(change.unit, request.units) if s.status in (Status.OUT, Status.UNSTAFFED) and not s.crew_on
        )
        if fact := next((unit_line(change, state) for state in gone if state.since >= request.opened_at), ""):
            return fact
    outage = outage_of(request)
    if request.kind is RequestKind.MINIMUM and not (
        always_needs_approval(change, outage) or would_leave(change, outage)
    ):
        return change.say("minimum.no_need")
    return hole_closed(change, request) or next(filter(None, (mover_gone(change, move) for move in request.moves)), "")


def _time_passes_at(request: Request) -> datetime | None:
    """When what was asked for would have been over, had it been approved at once."""
    return end_of(request.when, request.changed_at or request.opened_at)


def lapses_at(change: Change, request: Request) -> datetime | None:
    """A cover request never lapses: it repeats until it is decided or its ground goes."""
    if request.kind in requests.COVERAGE:
        return None
    longest = (request.changed_at or request.opened_at) + timedelta(hours=change.policy.approvals.lapse_hours)
    return min(_time_passes_at(request) or longest, longest)


def mover_gone(change: Change, move: Move) -> str:
    state = change.unit(move.unit)
    crew = (state, *crewmates(change.department, change.board, move.unit))
    transfer = next(filter(None, (change.board.transfer_of(each.name) for each in crew)), None)
    if not is_ready(change.department, state) or state.station != move.origin:
        return unit_line(change, state)
    return (
        change.say("request.moving", move=move_line(change, transfer.move))
        if transfer and transfer.status in ON_THE_WAY
        else ""
    )


def hole_closed(change: Change, request: Request) -> str:
    for move in (move for move in request.moves if move.to in request.stations):
        kind = request.any_of or change.department.units[move.unit].type
        if picture_for(change.department, change.board, kind).at(move.to):
            return change.say("request.covered", station=stations_named(change, [move.to]))
    return ""


def withdraw_overtaken(change: Change) -> None:
    for request in change.board.pending():
        if why := overtaken(change, request):
            requests.close(change, request, RequestStatus.WITHDRAWN, why=why)
        elif request.kind in (RequestKind.THIRD_RUN, RequestKind.MINIMUM):
            requests.keep_true(change, replace(request, text=units_question(change, request)))
