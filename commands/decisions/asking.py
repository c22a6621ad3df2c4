"""Putting a request to the chain of command, unless it repeats an open one or the sender may decide it."""

from dataclasses import replace

from commands.change import Change
from commands.decisions.approvals import approve
from commands.requests import request_text, requests
from policies.board import Request, RequestStatus
from policies.chains import may_decide
from policies.wording import lines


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
