"""Approve, deny and modify: which request is meant, and whether the sender may decide it."""

from contextlib import suppress
from dataclasses import replace

from commands.change import Change, Refusal
from commands.decisions import approvals
from commands.decisions.modify import modify, move_meant, open_to_change, redirect
from commands.descriptions import move_line, request_lines
from commands.readings.transfers.decisions import Decision, Verdict
from commands.requests import request_text
from policies.board import Request, RequestKind
from policies.chains import may_decide
from policies.messages import Button
from policies.roster import Service
from policies.wording import lines


def decide(change: Change, decision: Decision, service: Service | None = None) -> str:
    """A reading that is not certain decides nothing, and brings the buttons that would."""
    if decision.asked:
        raise Refusal("decide.question")
    change.require_settled()
    verdict, number = decision.verdict, decision.number
    if (
        verdict is Verdict.MODIFY
        and decision.worded
        and (under_way := open_to_change(change, number, service, decision.move))
    ):
        return redirect(change, under_way, decision.move)
    request = _request_meant(change, verdict, number, service)
    approvals.check_authority(change, request)
    if not decision.is_certain:
        raise _confirm(change, request, decision, in_thread=False)
    if verdict is Verdict.DENY:
        return approvals.deny(change, request, decision.remark)
    since_change = (change.now - request.changed_at).total_seconds() if request.changed_at else None
    if number is None and since_change is not None and since_change <= change.policy.approvals.changed_seconds:
        raise _look_again(change, request, change.say("decide.just_changed"))
    return modify(change, request, decision.move) if verdict is Verdict.MODIFY else approvals.approve(change, request)


def decide_in_thread(change: Change, thread: int | None, decision: Decision) -> str | None:
    """None for what needs no answer: a question, or a mere "yes" from someone who has nothing to decide."""
    number = thread or max(change.board.requests, default=None)
    if decision.asked:
        return None
    if decision.number not in (None, number):
        if decision.verdict is not Verdict.DENY:
            raise Refusal("decide.other_thread", number=number, other=decision.number)
        decision = replace(decision, remark=f"{decision.number} {decision.remark}".strip())
    if decision.is_certain:
        return decide(change, replace(decision, number=number))
    change.require_settled()
    request = _latest(change, change.board.requests[number]) if number in change.board.requests else None
    if request and request.pending and may_decide(change.lineup, change.who, request):
        raise _confirm(change, request, decision, in_thread=True)
    return decide(change, replace(decision, number=number)) if decision.worded else None


def _confirm(change: Change, request: Request, decision: Decision, *, in_thread: bool) -> Refusal:
    """One tap for each thing that they may have meant, the likeliest first."""
    approve, *_, deny = request_text.decision_buttons(change, request)
    buttons, move = [deny if decision.verdict is Verdict.DENY else approve], None
    with suppress(Refusal):
        move = move_meant(change, decision.move, request.moves) if decision.move else None
    if move and not any((move.unit, move.to) == (planned.unit, planned.to) for planned in request.moves):
        label = change.say("offer.move", units=change.unit(move.unit).called, station=move.to)
        command = f"/transfer modify {request.id} {move.unit} to {move.to}"
        buttons = [
            Button(label, command, "primary"),
            replace(approve, label=change.say("offer.as_planned"), style="plain"),
        ]
        return Refusal("decide.instead", move=move_line(change, move), number=request.id, buttons=buttons)
    if decision.move and not move:
        buttons = list(request_text.decision_buttons(change, request))
    if decision.worded and in_thread:
        return Refusal("decide.unclear", buttons=buttons)
    if decision.worded:
        return Refusal("decide.conditions", text=decision.remark, buttons=buttons)
    verb = Verdict.DENY if decision.verdict is Verdict.DENY else Verdict.APPROVE
    return Refusal("decide.confirm", verb=verb, number=request.id, plan=request_text.headline(request), buttons=buttons)


def _latest(change: Change, request: Request) -> Request:
    while not request.pending and request.successor in change.board.requests:
        request = change.board.requests[request.successor]
    return request


def _request_meant(change: Change, verb: Verdict, number: int | None, service: Service | None) -> Request:
    board = change.board
    if number is not None:
        request = board.requests.get(number)
        if request is None:
            raise Refusal("decide.unknown", number=number, open=_open_now(change))
        if request.pending:
            return request
        latest = _latest(change, request)
        if latest.pending:
            raise _look_again(change, latest, request_text.outcome(change, request))
        raise Refusal(
            "decide.closed", outcome=lines(*dict.fromkeys(request_text.outcome(change, r) for r in (request, latest)))
        )
    among = [request for request in board.requests.values() if service in (None, request.service)]
    pending = [request for request in among if request.pending]
    if len(pending) > 1 and service:
        # A reserve's request runs beside the recommendation for the same stations, and is another chain's.
        pending = [
            r for r in pending if r.kind is not RequestKind.RESERVE or may_decide(change.lineup, change.who, r)
        ] or pending
    if len(pending) == 1:
        return pending[0]
    if pending:
        buttons = [
            Button(f"{verb.title()} {r.id}", f"/transfer {verb} {r.id}") for r in pending if verb is not Verdict.MODIFY
        ]
        raise Refusal("decide.several", verb=verb, number=pending[0].id, open=_open_now(change), buttons=buttons[:10])
    last = max(among, key=lambda request: (request.closed_at or change.now, request.id), default=None)
    raise Refusal(
        "decide.none",
        more="".join(
            f"\n{line}" for line in (*([request_text.outcome(change, last)] if last else []), *request_lines(change))
        ),
    )


def _open_now(change: Change) -> str:
    return lines(*request_lines(change)) or change.say("request.none_open")


def _look_again(change: Change, request: Request, why: str) -> Refusal:
    return Refusal(
        "decide.look_again",
        why=why,
        number=request.id,
        plan=request.text,
        buttons=request_text.decision_buttons(change, request),
    )
