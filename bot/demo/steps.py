"""The stages of the guided minute. Each tries its commands on a copy of the desk, and offers only what worked."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from bot.demo import casting
from bot.demo.sandbox import Sandbox
from commands.inputs import Typed
from commands.view import View
from policies.board import MoveKind, Request, Status, TransferStatus, UnitState
from policies.clock import minutes, next_time
from policies.roster import Service
from policies.wording import duration, listed

TRIES = 6
SHOWN_FIRST = (Service.AMBULANCE, Service.ENGINE)  # the medical duty officer's service first, if the policy covers it


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    comment: str
    actions: tuple[Typed | datetime, ...]


class _Trial(NamedTuple):
    step: Step
    out: list[UnitState]
    request: Request


def swap(sandbox: Sandbox) -> Step | None:
    view = sandbox.desk.view()
    if any(state.runs_as for state in view.board.units.values()):
        return None
    for spare, unit in casting.swaps(view)[:TRIES]:
        crew = casting.member_at(view, unit.station)
        typed = Typed(crew.handle, f"/oos {spare.name} running as {unit.name} brakes 2 days")
        if (after := sandbox.rehearse(typed)) and not after.board.pending():
            taken = f"the reserve {spare.name}" if spare.reserve else f"{spare.name}, for want of a reserve"
            comment = f"{unit.name} has broken down, and its crew takes {taken}. One line records both vehicles."
            return Step("Swap into a spare", comment, (typed,))
    return None


def recommendation(sandbox: Sandbox) -> Step | None:
    view = sandbox.desk.view()
    if _open_request(view):
        return None
    return _plainest(view, _recommendations(sandbox, view)) or _plainest(view, _officers_requests(sandbox, view))


def _plainest(view: View, trials: Iterator[_Trial]) -> Step | None:
    """The easiest to follow is a transfer, which a crew answers, in which every unit runs under its own name."""
    first = None
    for step, out, request in trials:
        named = (*out, *(view.unit(move.unit) for move in request.moves))
        if all(move.kind is MoveKind.TRANSFER for move in request.moves) and not any(unit.runs_as for unit in named):
            return step
        first = first or step
    return first


def _recommendations(sandbox: Sandbox, view: View) -> Iterator[_Trial]:
    for service in SHOWN_FIRST:
        for stations, units in islice(_ruled_holes(view, service), TRIES):
            typed = _outage(view, service, units)
            if (after := sandbox.rehearse(typed)) and (request := _open_request(after)):
                comment = (
                    f"{_left_without(stations, service)} watchdesk works out the move that the policy calls for, "
                    f"and asks {_names(view, request.asking)}."
                )
                yield _Trial(Step("Get a recommendation", comment, (typed,)), units, request)


def _officers_requests(sandbox: Sandbox, view: View) -> Iterator[_Trial]:
    for service in SHOWN_FIRST:
        for (station,), units in islice(casting.holes(view, service, 1), TRIES // 2):
            asker = casting.officer_at(view, station).handle
            outage = _outage(view, service, units, asker)
            asks = Typed(asker, f"/transfer {service} to {station}")
            after = sandbox.rehearse(outage, asks)
            if after and (request := _open_request(after)) and not request.is_recommendation:
                comment = (
                    f"{_left_without((station,), service)} This policy recommends no move for that by itself, so an "
                    f"officer asks for one. watchdesk picks the unit, and asks {_names(view, request.asking)}."
                )
                yield _Trial(Step("Ask for cover", comment, (outage, asks)), units, request)


def escalation(sandbox: Sandbox) -> Step | None:
    view = sandbox.desk.view()
    request, wait = _open_request(view), view.policy.approvals.step_minutes
    if not request or request.out_of_steps or view.now >= request.opened_at + minutes(wait):
        return None
    due = request.opened_at + minutes(wait)
    if not (after := sandbox.rehearse(due)) or not (later := _open_request(after)):
        return None
    then = (
        "dispatch is told, since nobody else is left to ask"
        if later.out_of_steps
        else f"it goes to {_names(view, later.asking)}"
    )
    return Step("Let it escalate", f"Nobody answers. Silence never approves: after {duration(wait)} {then}.", (due,))


def approval(sandbox: Sandbox) -> Step | None:
    view = sandbox.desk.view()
    if not (request := _open_request(view)) or not (person := casting.decider(view, request)):
        return None
    comment = f"{person.name} decides, by command or with the Approve button."
    if request.service is not Service.AMBULANCE:
        comment += " A bare /mdo approve is for ambulances, so this one takes its number."
    for text in ("/mdo approve", f"/mdo approve {request.id}"):
        if sandbox.rehearse(typed := Typed(person.handle, text)):
            return Step("Approve it", comment, (typed,))
    return None


def response(sandbox: Sandbox) -> Step | None:
    view = sandbox.desk.view()
    for transfer in view.board.open_transfers():
        move = transfer.move
        unit = view.unit(move.unit).called
        typed = Typed(casting.member_at(view, move.origin).handle, f"/transfer ack {unit}")
        if transfer.status is TransferStatus.ALERTED and sandbox.rehearse(typed):
            wait = duration(view.policy.transfers.answer_minutes)
            comment = f"Station {move.origin} has {wait} to answer for {unit}, before the next due station is alerted."
            return Step("The crew answers", comment, (typed,))
    return None


def working_fire(sandbox: Sandbox) -> Step | None:
    view = sandbox.desk.view()
    if any(incident.major for incident in view.board.open_incidents()):
        return None
    moving = {transfer.move.unit for transfer in view.board.open_transfers()}
    ready: dict[str, list[str]] = {station: [] for station in view.department.own_stations}
    for unit in view.department.units.values():
        state = view.unit(unit.name)
        plain = unit.name not in moving and not state.runs_as
        fights_fire = unit.type.service in (Service.ENGINE, Service.AERIAL)
        if fights_fire and state.status is Status.AVAILABLE and plain and state.station in ready:
            ready[state.station].append(state.called)
    for station in sorted(ready, key=lambda each: -len(ready[each]))[:TRIES]:
        units = f" with {listed(ready[station])}" if ready[station] else ""
        text = f"/incident working fire box {station}-1 at 120 Main St{units}"
        if sandbox.rehearse(typed := Typed(casting.officer_at(view, station).handle, text)):
            comment = f"One loud page goes to {view.policy.channels.bulletin}, however many alarms follow."
            return Step("Declare a working fire", comment, (typed,))
    return None


STAGES: tuple[Callable[[Sandbox], Step | None], ...] = (
    swap,
    recommendation,
    escalation,
    approval,
    response,
    working_fire,
)


def next_morning(view: View) -> tuple[str, datetime] | None:
    """What the policy announces each day, and when it next will."""
    policy, zone = view.policy, view.department.zone
    if policy.digest.times and policy.digest.days:
        return "digest", next_time(zone, policy.digest.times, view.now, policy.digest.days)
    if policy.morning_report:
        return "report", next_time(zone, (policy.morning_report.ask,), view.now)
    return None


def _ruled_holes(view: View, service: Service) -> Iterator[tuple[tuple[str, ...], list[UnitState]]]:
    """The outages that the policy has a rule for."""
    rule = view.department.coverage(service)
    if rule.every_station and not rule.every_station.from_alarm:
        yield from casting.holes(view, service, 1)
    if rule.groups:
        yield from casting.holes(view, service, rule.groups.size)


def _outage(view: View, service: Service, units: list[UnitState], handle: str | None = None) -> Typed:
    reporter = casting.dispatcher(view) if len(units) > 1 else casting.member_at(view, units[0].station)
    reason = "decon" if service is Service.AMBULANCE else "pump failure"
    return Typed(handle or reporter.handle, f"/oos {listed(state.called for state in units)} {reason} 2h")


def _open_request(view: View) -> Request | None:
    return next((request for request in view.board.pending() if request.moves), None)


def _left_without(stations: tuple[str, ...], service: Service) -> str:
    subject = f"Station {stations[0]} is" if len(stations) == 1 else f"Neighbouring stations {listed(stations)} are"
    return f"{subject} left with no {service}."


def _names(view: View, handles: tuple[str, ...]) -> str:
    return listed(view.department.name_of(handle) for handle in handles) or "the chiefs"
