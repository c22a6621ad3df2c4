"""Asking for something, what an approval brings about, and when the facts have overtaken a request."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change, Refusal
from commands.cover.reserves import alert_reserve
from commands.descriptions import move_line, stations_named, unit_line
from commands.grammar.times import end_of
from commands.requests import request_text, requests
from commands.transfers import standbys, transfers
from commands.units.outages import Outage, below_minimum, notify, shortfall_line
from commands.units.planned import carry_out, crew_is_busy, is_ahead, puts_out, units_lost
from commands.units.units import read_back, set_status
from policies.board import ON_THE_WAY, Move, MoveKind, Request, RequestKind, RequestStatus, Status, When
from policies.chains import deciding_roles, may_decide, may_order_emergency
from policies.cover.coverage import picture
from policies.cover.minimum_service import Shortfall, shortfalls
from policies.cover.moves import is_ready, picture_for
from policies.staffing.crews import crewmates
from policies.wording import duration, lines, listed


def ask(change: Change, request: Request) -> str:
    """A sender who could decide the request need not wait for anyone."""
    request = replace(request, asked_by=change.who)
    earlier = next((other for other in change.board.pending() if _overlaps(request, other)), None)
    if may_decide(change.lineup, change.who, request):
        reply = approve(change, request)
        if earlier and earlier.asked_by:
            requests.close(change, replace(earlier, successor=request.id), RequestStatus.SUPERSEDED)
        return reply
    if earlier and (earlier.is_recommendation or (earlier.when, earlier.moves) == (request.when, request.moves)):
        change.board.counters["request"] -= 1
        return change.say("request.twice", number=earlier.id)
    request = requests.supersede(change, earlier, request) if earlier else requests.post(change, request)
    if request.asking:
        sent = change.say("request.sent", number=request.id, names=request_text.names(change, request.asking))
    else:
        sent = change.say("request.unsent", number=request.id)
    return lines(sent, request.text)


def _overlaps(new: Request, old: Request) -> bool:
    """Whether an open request is about the same thing."""
    if new.kind is not old.kind:
        return False
    if new.moves:
        return set(new.moves) <= set(old.moves)
    starts = [request.when.start if request.when else None for request in (new, old)]
    return set(new.units) == set(old.units) and starts[0] == starts[1] and bool(new.units or new.reason == old.reason)


def for_how_long(change: Change, when: When | None) -> str:
    if when and when.start and when.end:
        return f"{change.clock(when.start)}-{when.end.astimezone(change.department.zone):%H%M}"
    if when and when.end:
        return change.say("unit.until", time=change.clock(when.end))
    return change.say("request.for", duration=duration(when.minutes)) if when and when.minutes else ""


def _would_leave(change: Change, outage: Outage) -> list[Shortfall]:
    end = end_of(outage.when, change.now)
    during = ((outage.when.start if outage.when else None) or change.now, end) if end else None
    tested = outage.planned or is_ahead(change, outage.when)
    return shortfalls(change.department, change.board, units_lost(change, outage), during) if tested else []


def _always_asked(change: Change, outage: Outage) -> bool:
    planned = outage.planned or is_ahead(change, outage.when)
    return change.policy.outages.planned_approval and planned and puts_out(change, outage)


def _outage_of(request: Request) -> Outage:
    return Outage(request.units, request.reason, request.when, planned=True, status=request.unit_status)


def planned_change(change: Change, outage: Outage) -> str:
    """A planned change that would go below minimum service needs approval first. Some policies want it for all."""
    short, policy = _would_leave(change, outage), change.policy
    if not short and not _always_asked(change, outage):
        return carry_out(change, outage)
    service = short[0].service if short else change.department.units[outage.units[0]].type.service
    clause = policy.minimum_service.clause if short else policy.outages.clause
    request = requests.draft(change, RequestKind.MINIMUM, service, "", clause)
    reply = _ask_about_units(change, request, outage)
    held = any(request.units == outage.units for request in change.board.pending())
    return lines(reply, change.say("minimum.if_broken", unit=change.unit(outage.units[0]).called) if held else "")


def ask_third_run(change: Change, asked: Outage) -> str:
    rule = change.policy.third_run
    if not rule.approval:
        short = shortfalls(change.department, change.board, asked.units)
        reply = third_run(change, asked.units, asked.reason, asked.when)
        return lines(reply, *below_minimum(change, short), *notify(change, list(map(change.unit, asked.units)), []))
    service = change.department.units[asked.units[0]].type.service
    return _ask_about_units(change, requests.draft(change, RequestKind.THIRD_RUN, service, "", rule.clause), asked)


def _ask_about_units(change: Change, request: Request, asked: Outage) -> str:
    request = replace(
        request, units=asked.units, reason=asked.reason, when=asked.when, unit_status=asked.status, asked_by=change.who
    )
    request = replace(request, text=units_question(change, request))
    # Someone who approves their own request is not shown its question, and must still learn what it leaves.
    short = _shortfalls_of(change, request) if may_decide(change.lineup, change.who, request) else []
    return lines(ask(change, request), _leaves(change, short))


def _shortfalls_of(change: Change, request: Request) -> list[Shortfall]:
    if request.kind is RequestKind.THIRD_RUN:
        return shortfalls(change.department, change.board, request.units)
    return _would_leave(change, _outage_of(request))


def _leaves(change: Change, short: list[Shortfall]) -> str:
    return change.say("minimum.would_leave", counts=_counts(change, short)) if short else ""


def units_question(change: Change, request: Request) -> str:
    """A request for third-run status or a planned change, with the minimum service that it would leave now."""
    units, name = listed(map(change.label, request.units)), change.department.name_of(request.asked_by or "")
    time, short = for_how_long(change, request.when), _shortfalls_of(change, request)
    if request.kind is RequestKind.THIRD_RUN:
        reason = f"{request.reason}. " if request.reason else ""
        question = change.say("third_run.ask", units=units, time=time, reason=reason, name=name)
        return lines(question, _leaves(change, short))
    outage, details = _outage_of(request), " ".join(filter(None, (request.reason, time)))
    if counts := _counts(change, short):
        question = change.say(
            "minimum.ask" if request.unit_status is Status.OUT else "minimum.ask_trip",
            units=units,
            details=details,
            counts=counts,
            name=name,
        )
    else:
        question = change.say("planned.ask", units=units, details=details, name=name)
    behind = listed(change.label(other) for other in units_lost(change, outage) if other not in request.units)
    return lines(question, change.say("staffing.leaves", unit=units, others=behind) if behind else "")


def _counts(change: Change, short: list[Shortfall]) -> str:
    return "; ".join(shortfall_line(change, each) for each in short)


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
            return carry_out(change, _outage_of(request))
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
    outage = _outage_of(request)
    if request.kind is RequestKind.MINIMUM and not (_always_asked(change, outage) or _would_leave(change, outage)):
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
