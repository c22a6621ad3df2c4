"""Ringing those who have not answered. Picking up proves nothing, since voicemail does it too: only an answer does."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.phones.codes import code_for, is_awaited, latest
from commands.phones.speech import digit_by_digit, spoken
from commands.view import View
from policies.board import Asking, Deadline, Question, Ring, RingStage
from policies.chains import free_at, steps_of
from policies.messages import Topic
from policies.wording import lines

HOUR = timedelta(hours=1)
LONGEST_SPOKEN = 600  # characters of a request or a page


def to_be_rung(view: View) -> list[tuple[str, Question]]:
    """Everyone whose answer is awaited by a step, or a paging group, that rings."""
    department, found = view.department, []
    for request in view.board.pending():
        reached = (step for step in steps_of(department, request.chain)[: request.step + 1] if step.call)
        free = (handle for step in reached for handle in free_at(department, view.board, step, view.now))
        found += [(handle, Question(Asking.REQUEST, request.id)) for handle in free if f"@{handle}" in request.told]
    for page in view.board.callouts.values():
        question = Question(Asking.PAGE, page.id)
        found += [(handle, question) for handle in page.rung if is_awaited(view, question, handle)]
    return [
        (h, question) for h, question in dict.fromkeys(found) if h in department.people and department.people[h].phone
    ]


def keep_ringing(change: Change) -> None:
    """A changed plan keeps the old one's clock and its count of calls."""
    wanted, rings = to_be_rung(change), change.board.rings
    for ring in list(rings.values()):
        question = latest(change, ring.question)
        if (ring.handle, question) in wanted or ring.stage is RingStage.DIALLING:
            rings[ring.id] = replace(ring, question=question)
        else:
            _drop(change, ring)
    begun = {(ring.handle, ring.question) for ring in rings.values()}
    for handle, question in wanted:
        if (handle, question) not in begun:
            _wait(change, Ring(change.next_number("ring"), handle, question))


def next_calls(view: View) -> list[Ring]:
    """Those to place now: one to a person at a time."""
    rings = view.board.rings.values()
    engaged = {ring.handle for ring in rings if ring.stage is RingStage.DIALLING}
    due = (ring for ring in reversed(rings) if ring.stage is RingStage.DUE and ring.handle not in engaged)
    return list({ring.handle: ring for ring in due}.values())


def dial(change: Change, number: int) -> str | None:
    """Claim a call before it is placed, so that nobody places it twice. Gives what to say, or None for no call."""
    change.require_settled()
    keep_ringing(change)
    ring = next((ring for ring in next_calls(change) if ring.id == number), None)
    if ring is None:
        return None
    name, earlier = change.department.name_of(ring.handle), _calls_this_hour(change, ring.handle)
    if len(earlier) >= change.policy.approvals.calls_per_hour:
        change.log(change.say("call.capped", name=name, count=len(earlier), time=change.clock(earlier[0] + HOUR)))
        _wait(change, ring, earlier[0] + HOUR)
        return None
    change.board.calls[ring.handle] = (*earlier, change.now)
    change.board.rings[number] = replace(ring, stage=RingStage.DIALLING, calls=ring.calls + 1, call="")
    change.log(change.say("call.placed", name=name, about=_about(change, ring.question)))
    return _speech(change, ring)


def call_accepted(change: Change, number: int, call: str) -> None:
    """`call` is the phone company's name for it, by which another instance can follow it."""
    if ring := change.board.rings.get(number):
        change.board.rings[number] = replace(ring, call=call)


def call_not_placed(change: Change, number: int) -> None:
    """A crash came between claiming the call and placing it, so it is due again and does not count."""
    ring = change.board.rings.get(number)
    if ring is None or ring.stage is not RingStage.DIALLING:
        return
    change.board.calls[ring.handle] = change.board.calls[ring.handle][:-1]
    change.board.rings[number] = replace(ring, stage=RingStage.DUE, calls=ring.calls - 1)
    name, about = change.department.name_of(ring.handle), _about(change, ring.question)
    change.log(change.say("call.ended", name=name, about=about, how=change.say("call.not_placed")))


def call_ended(change: Change, number: int, status: str) -> None:
    ring = change.board.rings.get(number)
    if ring is None or ring.stage is not RingStage.DIALLING:
        return
    name, about = change.department.name_of(ring.handle), _about(change, ring.question)
    change.log(change.say("call.ended", name=name, about=about, how=_ending(change, status)))
    if (ring.handle, latest(change, ring.question)) not in to_be_rung(change):
        _drop(change, ring)
    elif ring.calls < change.policy.approvals.calls_each:
        _wait(change, ring)
    else:
        change.board.rings[number] = replace(ring, stage=RingStage.DONE)
        change.record(Topic.NOTICE, change.say("call.given_up", name=name, about=about, count=ring.calls))


def falls_due(change: Change, deadline: Deadline) -> None:
    number = int(deadline.subject)
    change.board.rings[number] = replace(change.board.rings[number], stage=RingStage.DUE)


RING = DeadlineKind("ring", falls_due)


def _wait(change: Change, ring: Ring, until: datetime | None = None) -> None:
    change.board.rings[ring.id] = replace(ring, stage=RingStage.WAITING)
    RING.set(change, ring.id, until or change.now + timedelta(seconds=change.policy.approvals.call_after_seconds))


def _drop(change: Change, ring: Ring) -> None:
    del change.board.rings[ring.id]
    RING.clear(change, ring.id)


def _calls_this_hour(view: View, handle: str) -> list[datetime]:
    return [at for at in view.board.calls.get(handle, ()) if view.now - at < HOUR]


def _about(view: View, question: Question) -> str:
    if question.kind is Asking.REQUEST:
        return view.say("call.request", number=question.number)
    return view.say("call.page", number=question.number)


def _ending(view: View, status: str) -> str:
    endings = {
        "completed": view.say("call.picked_up"),
        "no-answer": view.say("call.no_answer"),
        "busy": view.say("call.busy"),
        "canceled": view.say("call.hung_up"),
    }
    return endings.get(status) or view.say("call.failed", status=status)


def _speech(change: Change, ring: Ring) -> str:
    number, code = ring.question.number, code_for(change, ring.question, ring.handle)
    digits = digit_by_digit(code or "")
    if ring.question.kind is Asking.REQUEST:
        text, how = change.board.requests[number].text, change.say("call.how_to_decide", code=digits)
    else:
        text, how = change.board.callouts[number].text, change.say("call.how_to_answer", code=digits)
    opening = change.say("call.opening", department=change.policy.name, about=_about(change, ring.question))
    said = lines(opening, text[:LONGEST_SPOKEN], how if code else change.say("call.use_slack"))
    return spoken(change.department, said)
