"""A request's life: posted, passed down its chain until someone decides, and closed."""

from dataclasses import replace
from typing import Any

from commands.shift import Shift
from commands.view import View
from policies.board import Deadline, Destination, Request, RequestKind, RequestStatus
from policies.chains import first_free, free_at, steps_of
from policies.clock import minutes, minutes_between
from policies.messages import Button, Topic
from policies.roster import Service
from policies.wording import duration, lines, listed

COVERAGE = (RequestKind.TRANSFER, RequestKind.RESERVE)  # these repeat until someone decides
LOUD = (*COVERAGE, RequestKind.AID)


def draft(
    shift: Shift, kind: RequestKind, service: Service | None, chain: str | None, text: str, **facts: Any
) -> Request:
    chain = chain or shift.policy.approvals.chain
    return Request(shift.number("request"), kind, service, chain, text, shift.now, **facts)


def headline(request: Request) -> str:
    return request.text.partition("\n")[0]


def decision_buttons(view: View, request: Request) -> tuple[Button, ...]:
    number = request.id
    modify = Button(view.say("button.modify"), f"/transfer modify {number}", form=f"modify:{number}")
    can_modify = request.kind is RequestKind.TRANSFER and all(
        m.destination is Destination.STATION for m in request.moves
    )
    return (
        Button(view.say("button.approve"), f"/transfer approve {number}", "primary"),
        *([modify] if can_modify else []),
        Button(view.say("button.deny"), f"/transfer deny {number}", "danger"),
    )


def names(view: View, handles: tuple[str, ...]) -> str:
    return listed(view.department.name_of(handle) for handle in handles)


def open_text(shift: Shift, request: Request) -> str:
    due, following = shift.due("escalate", request.id), _next_step(shift, request)
    if not request.asking:
        now = shift.say("request.nobody")
    elif following and due and not request.out_of_steps:
        now = shift.say("request.next", names=names(shift, following[1]), time=shift.clock(due))
    else:
        now = shift.say("request.with", names=names(shift, request.asking))
    number = shift.say("request.number", number=request.id)
    return lines(request.text, " · ".join(filter(None, (request.clause, number, now))))


def outcome(view: View, request: Request) -> str:
    values = {
        "number": request.id,
        "name": view.department.name_of(request.by or ""),
        "time": view.clock(request.closed_at or view.now),
        "successor": request.successor,
        "why": f": {request.why.rstrip('.')}" if request.why else "",
    }
    return view.say(f"outcome.{request.status}", **values)


def post(shift: Shift, request: Request) -> Request:
    """Start a new request down its chain, past any step with nobody free."""
    shift.log(shift.say("request.line", number=request.id, text=headline(request)))
    found = first_free(shift.department, shift.board, request.chain, shift.now)
    step, asking = found or (-1, ())
    request = replace(request, step=step, asking=asking)
    shift.set_deadline("escalate", request.id, shift.now + minutes(shift.policy.approvals.step_minutes))
    if found is None:
        return _nobody_free(shift, request)
    return _send(shift, request, [shift.policy.channels.chiefs, *_people(asking)], loud=request.kind in LOUD)


def supersede(shift: Shift, old: Request, new: Request) -> Request:
    """The new plan keeps the old one's place in the chain and its clock, and wakes nobody again."""
    kept = {"step": old.step, "asking": old.asking, "out_of_steps": old.out_of_steps, "repeats": old.repeats}
    new = replace(new, opened_at=old.opened_at, changed_at=shift.now, **kept)  # type: ignore[arg-type]
    shift.set_deadline("escalate", new.id, shift.due("escalate", old.id))
    close(shift, replace(old, successor=new.id), RequestStatus.SUPERSEDED)
    shift.log(shift.say("request.line", number=new.id, text=headline(new)))
    lead = shift.say("request.replaces", number=old.id)
    return _send(shift, new, [shift.policy.channels.chiefs, *_people(new.asking)], loud=False, last=lead)


def reword(shift: Shift, request: Request) -> None:
    shift.board.requests[request.id] = request
    _edit(shift, request, open_text(shift, request), decision_buttons(shift, request))


def close(shift: Shift, request: Request, status: RequestStatus, *, by: str | None = None, why: str = "") -> Request:
    """Every copy of the message shows the outcome, and whoever asked hears it."""
    request = replace(request, status=status, by=by, why=why, closed_at=shift.now, asking=())
    shift.board.requests[request.id] = request
    shift.set_deadline("escalate", request.id, None)
    text = lines(outcome(shift, request), headline(request))
    waited = (shift.now - request.opened_at).total_seconds()
    shift.log(text.replace("\n", " "), request_kind=request.kind, outcome=status, waited_seconds=waited)
    _edit(shift, request, lines(outcome(shift, request), request.text), ())
    if by:
        shift.tell_dispatch(Topic.APPROVAL, text)
    if request.asked_by and request.asked_by != shift.who and status is not RequestStatus.SUPERSEDED:
        shift.tell(request.asked_by, Topic.APPROVAL, text)
    return request


def escalate(shift: Shift, deadline: Deadline) -> None:
    """Silence never approves: the next step is asked, then dispatch is told, then coverage requests repeat."""
    request, channels = shift.board.requests[int(deadline.subject)], shift.policy.channels
    waited = duration(minutes_between(request.opened_at, shift.now))
    lead = shift.say("request.undecided", duration=waited)
    if request.out_of_steps:
        request = _repeat_later(shift, replace(request, repeats=request.repeats + 1))
        _send(shift, request, [channels.chiefs], loud=True, last=lead)
    elif following := _next_step(shift, request):
        _ask(shift, request, *following, last=lead)
    else:
        request = _repeat_later(shift, replace(request, out_of_steps=True))
        lead = shift.say("request.exhausted", duration=waited)
        _send(shift, request, [channels.dispatch], loud=request.kind in LOUD, last=lead)


def keep_asking(shift: Shift) -> None:
    """A step that has become empty is skipped at once, and someone who has become free is asked."""
    for request in shift.board.pending():
        steps = steps_of(shift.department, request.chain)
        free = (
            free_at(shift.department, shift.board, steps[request.step], shift.now)
            if 0 <= request.step < len(steps)
            else ()
        )
        if free == request.asking and free:
            continue
        if free:
            new = _people(tuple(handle for handle in free if f"@{handle}" not in request.told))
            _send(shift, replace(request, asking=free), new, loud=request.kind in LOUD)
        elif found := _next_step(shift, request) or first_free(shift.department, shift.board, request.chain, shift.now):
            _ask(shift, request, *found)
        elif request.asking:
            _nobody_free(shift, request)


def _next_step(shift: Shift, request: Request) -> tuple[int, tuple[str, ...]] | None:
    return first_free(shift.department, shift.board, request.chain, shift.now, request.step + 1)


def _ask(shift: Shift, request: Request, step: int, asking: tuple[str, ...], last: str = "") -> None:
    # Someone who was asked before and is free again does not start the clock afresh.
    if not request.out_of_steps or not set(_people(asking)) <= set(request.told):
        shift.set_deadline("escalate", request.id, shift.now + minutes(shift.policy.approvals.step_minutes))
        request = replace(request, out_of_steps=False)
    request = replace(request, step=step, asking=asking)
    reword(shift, request)
    _send(shift, request, _people(asking), loud=request.kind in LOUD, last=last)


def _nobody_free(shift: Shift, request: Request) -> Request:
    request = _repeat_later(shift, replace(request, step=-1, asking=(), out_of_steps=True))
    lead = shift.say("request.nobody_free")
    return _send(shift, request, [shift.policy.channels.chiefs, shift.policy.channels.dispatch], loud=True, last=lead)


def _repeat_later(shift: Shift, request: Request) -> Request:
    waits = shift.policy.approvals.repeat_minutes
    wait = minutes(waits[min(request.repeats, len(waits) - 1)])
    shift.set_deadline("escalate", request.id, shift.now + wait if request.kind in COVERAGE else None)
    return request


def _people(handles: tuple[str, ...]) -> list[str]:
    return [f"@{handle}" for handle in handles]


def _send(shift: Shift, request: Request, recipients: list[str], *, loud: bool, last: str = "") -> Request:
    request = replace(request, told=tuple(dict.fromkeys((*request.told, *recipients))))
    shift.board.requests[request.id] = request
    steps = steps_of(shift.department, request.chain)
    texted = 0 <= request.step < len(steps) and steps[request.step].text
    text, buttons = lines(open_text(shift, request), last), decision_buttons(shift, request)
    for to in dict.fromkeys(recipients):
        sms = texted and to.startswith("@")
        shift.send(to, Topic.APPROVAL, text, loud=loud, buttons=buttons, ref=f"request:{request.id}", sms=sms)
    return request


def _edit(shift: Shift, request: Request, text: str, buttons: tuple[Button, ...]) -> None:
    for to in request.told:
        shift.send(to, Topic.APPROVAL, text, buttons=buttons, ref=f"request:{request.id}", edit=True)
