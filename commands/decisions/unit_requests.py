"""Someone asks for a planned change or third-run status, which may need approval first."""

from dataclasses import replace

from commands.change import Change
from commands.decisions.approvals import third_run
from commands.decisions.asking import ask
from commands.decisions.unit_questions import (
    always_needs_approval,
    shortfalls_of,
    units_question,
    would_leave,
    would_leave_line,
)
from commands.requests import requests
from commands.units.outages import Outage, below_minimum, notify
from commands.units.planned import carry_out
from policies.board import Request, RequestKind
from policies.chains import may_decide
from policies.cover.minimum_service import shortfalls
from policies.wording import lines


def planned_change(change: Change, outage: Outage) -> str:
    """A planned change that would go below minimum service needs approval first. Some policies want it for all."""
    short, policy = would_leave(change, outage), change.policy
    if not short and not always_needs_approval(change, outage):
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
    short = shortfalls_of(change, request) if may_decide(change.lineup, change.who, request) else []
    return lines(ask(change, request), would_leave_line(change, short))
