"""A request's life: posted, passed down its chain until someone decides, and closed."""

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.requests.request_text import all_in_one, decision_buttons, headline, names, outcome, what_was_asked
from policies.board import Deadline, Request, RequestKind, RequestStatus
from policies.chains import first_free, free_at, steps_of
from policies.clock import minutes, minutes_between
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.records import replace
from policies.roster import Service
from policies.wording import duration, lines

COVERAGE = (RequestKind.TRANSFER, RequestKind.RESERVE)  # these repeat until someone decides
URGENT = (*COVERAGE, RequestKind.AID)


def draft(
    change: Change, kind: RequestKind, service: Service | None, text: str, clause: str, chain: str | None = None
) -> Request:
    """A numbered request that nobody has been asked yet. With no chain named, it takes the policy's usual one."""
    return Request(
        change.next_number("request"), kind, service, chain or change.policy.approvals.chain, text, change.now, clause
    )


def open_text(change: Change, request: Request) -> str:
    due, following = ESCALATE.due(change, request.id), _next_step(change, request)
    if not request.asking:
        now = change.say("request.nobody")
    elif following and due and not request.out_of_steps:
        now = change.say("request.next", names=names(change, following[1]), time=change.clock(due))
    else:
        now = change.say("request.with", names=names(change, request.asking))
    number = change.say("request.number", number=request.id)
    return lines(request.text, " · ".join(filter(None, (request.clause, number, now))))


def post(change: Change, request: Request) -> Request:
    """Start a new request down its chain, past any step with nobody free."""
    change.log(change.say("request.line", number=request.id, text=headline(request)))
    found = _first_step(change, request)
    step, asking = found or (-1, ())
    request = replace(request, step=step, asking=asking)
    ESCALATE.set(change, request.id, change.now + minutes(change.policy.approvals.step_minutes))
    if found is None:
        return _nobody_free(change, request)
    return _send(change, request, [change.policy.channels.chiefs, *_people(asking)], kind=_kind_of(request))


def supersede(change: Change, old: Request, new: Request) -> Request:
    """The new plan keeps the old one's place in the chain and its clock, and wakes nobody again."""
    new = replace(
        new,
        opened_at=old.opened_at,
        changed_at=change.now,
        step=old.step,
        asking=old.asking,
        had_turn=old.had_turn,
        out_of_steps=old.out_of_steps,
        repeats=old.repeats,
    )
    ESCALATE.set(change, new.id, ESCALATE.due(change, old.id))
    close(change, replace(old, successor=new.id), RequestStatus.SUPERSEDED)
    change.log(change.say("request.line", number=new.id, text=headline(new)))
    lead = change.say("request.replaces", number=old.id)
    _tell_consulted(change, new, lines(headline(new), lead))
    return _send(change, new, [change.policy.channels.chiefs, *_people(new.asking)], kind=Kind.NEWS, last=lead)


def reword(change: Change, request: Request) -> None:
    change.board.requests[request.id] = request
    _edit(change, request, open_text(change, request), decision_buttons(change, request))


def keep_true(change: Change, as_now: Request) -> None:
    """Reword an open request if it would now be put differently."""
    if as_now != change.board.requests[as_now.id]:
        reword(change, as_now)


def close(change: Change, request: Request, status: RequestStatus, *, by: str | None = None, why: str = "") -> Request:
    """Every copy of the message shows the outcome, and whoever asked hears it."""
    request = replace(request, status=status, by=by, why=why, closed_at=change.now, asking=())
    change.board.requests[request.id] = request
    ESCALATE.clear(change, request.id)
    text = lines(outcome(change, request), what_was_asked(change, request))
    waited = (change.now - request.opened_at).total_seconds()
    change.log(text.replace("\n", " "), request_kind=request.kind, outcome=status, waited_seconds=waited)
    _edit(change, request, lines(outcome(change, request), request.text), ())
    if by:
        change.tell_dispatch(Topic.APPROVAL, text)
    if request.asked_by and request.asked_by != change.who and status is not RequestStatus.SUPERSEDED:
        change.tell(request.asked_by, Topic.APPROVAL, text)
    if status in (RequestStatus.DENIED, RequestStatus.WITHDRAWN):
        _tell_consulted(change, request, text)
    return request


def _tell_consulted(change: Change, request: Request, text: str) -> None:
    """Those who are told when someone asks for a move also hear what becomes of it."""
    if request.kind is RequestKind.TRANSFER and request.service and request.asked_by:
        change.tell_roles(change.department.coverage(request.service).tell_roles, Topic.NOTICE, text)


def escalate(change: Change, deadline: Deadline) -> None:
    """Silence never approves: the next step is asked, then dispatch is told, then cover requests repeat."""
    request, channels = change.board.requests[int(deadline.subject)], change.policy.channels
    waited = duration(minutes_between(request.opened_at, change.now))
    lead = change.say("request.undecided", duration=waited)
    if request.out_of_steps:
        _repeat(change, lead)
    elif following := _next_step(change, request):
        _ask(change, request, *following, last=lead)
    else:
        request = _repeat_later(change, replace(request, out_of_steps=True))
        lead = change.say("request.exhausted", duration=waited)
        _send(
            change,
            request,
            [channels.dispatch],
            kind=Kind.UNANSWERED if request.kind in URGENT else Kind.NEWS,
            last=lead,
        )


ESCALATE = DeadlineKind("escalate", escalate)


def _repeat(change: Change, lead: str) -> None:
    """One message for every open cover request. Those that repeat keep one clock from now on."""
    waiting = [request for request in change.board.pending() if request.kind in COVERAGE]
    repeating = [request for request in waiting if request.out_of_steps]
    repeats = 1 + min((request.repeats for request in repeating), default=0)
    repeating = [_repeat_later(change, replace(request, repeats=repeats)) for request in repeating]
    change.board.requests |= {request.id: request for request in repeating}
    if len(waiting) == 1:
        _send(change, repeating[0], [change.policy.channels.chiefs], kind=Kind.UNANSWERED, last=lead)
    else:
        text, buttons = all_in_one(change, waiting)
        change.tell_chiefs(Topic.APPROVAL, text, kind=Kind.UNANSWERED, buttons=buttons)


def keep_asking(change: Change) -> None:
    """A step that has become empty is skipped at once, and whoever has become free in it or before it is asked."""
    for request in change.board.pending():
        steps = steps_of(change.department, request.chain)[: request.step + 1]
        free = [free_at(change.department, change.board, step, change.now) for step in steps]
        still_free = tuple(handle for handle in request.had_turn if any(handle in handles for handles in free))
        if still_free != request.had_turn:
            change.board.requests[request.id] = replace(request, had_turn=still_free)
        _ask_whoever_is_free(change, change.board.requests[request.id], free)


def _ask_whoever_is_free(change: Change, request: Request, free: list[tuple[str, ...]]) -> None:
    """`free`: who is free in each step, up to the request's own."""
    new = [tuple(handle for handle in handles if handle not in request.had_turn) for handles in free]
    earlier = next((step for step, handles in enumerate(new[: request.step]) if handles), None)
    here = free[request.step] if 0 <= request.step < len(free) else ()
    if earlier is not None:
        _ask(change, request, earlier, free[earlier], only=new[earlier])
    elif here and set(here).isdisjoint(request.asking):  # as at a relief: those who take over get the step's full time
        _ask(change, request, request.step, here)
    elif here and here != request.asking:
        _send(change, replace(request, asking=here), _people(new[request.step]), kind=_kind_of(request))
    elif here:
        return
    elif found := _next_step(change, request) or _first_step(change, request):
        _ask(change, request, *found)
    elif request.asking:
        _nobody_free(change, request)


def _first_step(change: Change, request: Request) -> tuple[int, tuple[str, ...]] | None:
    return first_free(change.department, change.board, request.chain, change.now)


def _next_step(change: Change, request: Request) -> tuple[int, tuple[str, ...]] | None:
    return first_free(change.department, change.board, request.chain, change.now, request.step + 1)


def _ask(
    change: Change, request: Request, step: int, asking: tuple[str, ...], last: str = "", only: tuple[str, ...] = ()
) -> None:
    # Someone who was asked before and is free again does not start the clock afresh.
    if not request.out_of_steps or not set(_people(asking)) <= set(request.told):
        ESCALATE.set(change, request.id, change.now + minutes(change.policy.approvals.step_minutes))
        request = replace(request, out_of_steps=False)
    request = replace(request, step=step, asking=asking)
    reword(change, request)
    _send(change, request, _people(only or asking), kind=_kind_of(request), last=last)


def _nobody_free(change: Change, request: Request) -> Request:
    request = _repeat_later(change, replace(request, step=-1, asking=(), out_of_steps=True))
    lead = change.say("request.nobody_free")
    return _send(
        change,
        request,
        [change.policy.channels.chiefs, change.policy.channels.dispatch],
        kind=Kind.UNANSWERED,
        last=lead,
    )


def _repeat_later(change: Change, request: Request) -> Request:
    waits = change.policy.approvals.repeat_minutes
    wait = minutes(waits[min(request.repeats, len(waits) - 1)])
    ESCALATE.set(change, request.id, change.now + wait if request.kind in COVERAGE else None)
    return request


def _kind_of(request: Request) -> Kind:
    return Kind.COVER_REQUEST if request.kind in URGENT else Kind.ROUTINE_REQUEST


def _people(handles: tuple[str, ...]) -> list[str]:
    return [f"@{handle}" for handle in handles]


def _send(change: Change, request: Request, recipients: list[str], *, kind: Kind, last: str = "") -> Request:
    request = replace(
        request,
        told=tuple(dict.fromkeys((*request.told, *recipients))),
        had_turn=tuple(dict.fromkeys((*request.had_turn, *request.asking))),
    )
    change.board.requests[request.id] = request
    steps = steps_of(change.department, request.chain)
    texted = 0 <= request.step < len(steps) and steps[request.step].text
    text, buttons = lines(open_text(change, request), last), decision_buttons(change, request)
    for to in dict.fromkeys(recipients):
        sms = texted and to.startswith("@")
        change.send(to, Topic.APPROVAL, text, kind=kind, buttons=buttons, ref=f"request:{request.id}", sms=sms)
    return request


def _edit(change: Change, request: Request, text: str, buttons: tuple[Button, ...]) -> None:
    for to in request.told:
        change.send(to, Topic.APPROVAL, text, buttons=buttons, ref=f"request:{request.id}", edit=True)
