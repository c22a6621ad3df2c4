"""What a planned change or third-run status would leave in service, and how that is put to a chief."""

from commands.change import Change
from commands.grammar.times import end_of
from commands.units.outages import Outage, shortfall_line
from commands.units.planned import is_ahead, puts_out, units_lost
from policies.board import Request, RequestKind, Status, When
from policies.cover.minimum_service import Shortfall, shortfalls
from policies.wording import duration, lines, listed


def for_how_long(change: Change, when: When | None) -> str:
    if when and when.start and when.end:
        return f"{change.clock(when.start)}-{when.end.astimezone(change.department.zone):%H%M}"
    if when and when.end:
        return change.say("unit.until", time=change.clock(when.end))
    return change.say("request.for", duration=duration(when.minutes)) if when and when.minutes else ""


def outage_of(request: Request) -> Outage:
    return Outage(request.units, request.reason, request.when, planned=True, status=request.unit_status)


def would_leave(change: Change, outage: Outage) -> list[Shortfall]:
    end = end_of(outage.when, change.now)
    during = ((outage.when.start if outage.when else None) or change.now, end) if end else None
    tested = outage.planned or is_ahead(change, outage.when)
    return shortfalls(change.department, change.board, units_lost(change, outage), during) if tested else []


def always_needs_approval(change: Change, outage: Outage) -> bool:
    planned = outage.planned or is_ahead(change, outage.when)
    return change.policy.outages.planned_approval and planned and puts_out(change, outage)


def shortfalls_of(change: Change, request: Request) -> list[Shortfall]:
    if request.kind is RequestKind.THIRD_RUN:
        return shortfalls(change.department, change.board, request.units)
    return would_leave(change, outage_of(request))


def units_question(change: Change, request: Request) -> str:
    """A request for third-run status or a planned change, with the minimum service that it would leave now."""
    units, name = listed(map(change.label, request.units)), change.department.name_of(request.asked_by or "")
    time, short = for_how_long(change, request.when), shortfalls_of(change, request)
    if request.kind is RequestKind.THIRD_RUN:
        reason = f"{request.reason}. " if request.reason else ""
        question = change.say("third_run.ask", units=units, time=time, reason=reason, name=name)
        return lines(question, would_leave_line(change, short))
    outage, details = outage_of(request), " ".join(filter(None, (request.reason, time)))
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


def would_leave_line(change: Change, short: list[Shortfall]) -> str:
    return change.say("minimum.would_leave", counts=_counts(change, short)) if short else ""


def _counts(change: Change, short: list[Shortfall]) -> str:
    return "; ".join(shortfall_line(change, each) for each in short)
