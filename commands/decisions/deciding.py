"""Approve, deny and modify: which request is meant, and whether the sender may decide it."""

import re

from commands.change import Change, Refusal
from commands.decisions import approvals
from commands.decisions.modify import modify, open_to_change, redirect
from commands.descriptions import request_lines
from commands.grammar.words import after, trimmed
from commands.requests import requests
from policies.board import Request, RequestKind
from policies.chains import may_decide
from policies.messages import Button
from policies.roster import Service
from policies.wording import lines

APPROVE, DENY, MODIFY = ("approve", "approved"), ("deny", "denied"), ("modify",)
_COURTESY = re.compile("it|this|that|them|please|thanks?|you|thx|go|ahead|send|ok(?:ay)?|yes")
_NUMBER = r"(?:request |req |no\.? )?#?(\d{1,9})(?:[.,:!]* |[.!]*$)"


def is_decision(text: str) -> bool:
    return after(text, *APPROVE, *DENY, *MODIFY) is not None


def decide(change: Change, text: str, service: Service | None = None) -> str:
    """`approve [N]`, `deny [N] [why]` or `modify [N] UNIT to STATION`."""
    verb, rest = _split(text)
    if rest.endswith("?"):
        raise Refusal("decide.question")
    number = None
    if (found := re.match(_NUMBER, rest, re.I)) and not (verb is MODIFY and re.match(r"\S+ to ", rest)):
        number, rest = int(found[1]), rest[found.end() :]
    if verb is APPROVE and not _only_courtesy(rest):
        raise Refusal("decide.conditions", text=rest)
    return _decide(change, verb, number, rest, service)


def decide_in_thread(change: Change, number: int | None, text: str) -> str | None:
    """None for a question or other talk, which decides nothing."""
    text = re.sub(r"^/?(?:mdo|bc|transfer) ", "", text.strip("*_ "), flags=re.I)
    if "?" in text or not is_decision(text):
        return None
    verb, rest = _split(text)
    number = number or max(change.board.requests, default=None)
    found = re.match(_NUMBER, rest, re.I)
    if found and (verb is APPROVE or int(found[1]) == number):
        if int(found[1]) != number:
            raise Refusal("decide.other_thread", number=number, other=found[1])
        rest = rest[found.end() :]
    if verb is APPROVE and not _only_courtesy(rest):
        raise Refusal("decide.unclear")
    return _decide(change, verb, number, rest, None)


def _split(text: str) -> tuple[tuple[str, ...], str]:
    return next((verb, rest) for verb in (APPROVE, DENY, MODIFY) if (rest := after(text, *verb)) is not None)


def _only_courtesy(text: str) -> bool:
    words = re.findall(r"[\w']+|\?", re.sub(r":[\w+-]+:", " ", text.casefold()))
    return all(map(_COURTESY.fullmatch, words))


def _decide(change: Change, verb: tuple[str, ...], number: int | None, rest: str, service: Service | None) -> str:
    change.require_settled()
    if verb is MODIFY and (under_way := open_to_change(change, number, service, rest)):
        return redirect(change, under_way, rest)
    request = _request_meant(change, verb, number, service)
    approvals.check_authority(change, request)
    if verb is DENY:
        return approvals.deny(change, request, trimmed(rest))
    since_change = (change.now - request.changed_at).total_seconds() if request.changed_at else None
    if number is None and since_change is not None and since_change <= change.policy.approvals.changed_seconds:
        raise _look_again(change, request, change.say("decide.just_changed"))
    return modify(change, request, rest) if verb is MODIFY else approvals.approve(change, request)


def _request_meant(change: Change, verb: tuple[str, ...], number: int | None, service: Service | None) -> Request:
    board = change.board
    if number is not None:
        request = board.requests.get(number)
        if request is None:
            raise Refusal("decide.unknown", number=number, open=_open_now(change))
        if request.pending:
            return request
        latest = request
        while latest.successor in board.requests:
            latest = board.requests[latest.successor]
        if latest.pending:
            raise _look_again(change, latest, requests.outcome(change, request))
        raise Refusal(
            "decide.closed", outcome=lines(*dict.fromkeys(requests.outcome(change, r) for r in (request, latest)))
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
            Button(f"{verb[0].title()} {r.id}", f"/transfer {verb[0]} {r.id}") for r in pending if verb is not MODIFY
        ]
        raise Refusal(
            "decide.several", verb=verb[0], number=pending[0].id, open=_open_now(change), buttons=buttons[:10]
        )
    last = max(among, key=lambda request: (request.closed_at or change.now, request.id), default=None)
    raise Refusal(
        "decide.none",
        more="".join(
            f"\n{line}" for line in (*([requests.outcome(change, last)] if last else []), *request_lines(change))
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
        buttons=requests.decision_buttons(change, request),
    )
