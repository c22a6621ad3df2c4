"""A volunteer company's call as it is posted in its channel: the message, and the tally of who is coming."""

from dataclasses import replace

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.pages.answers import answer_buttons, answer_line
from commands.view import View
from policies.board import Callout, Deadline, Response, Status
from policies.clock import minutes_between
from policies.cover.coverage import crew_needed
from policies.loudness import Kind
from policies.messages import Topic
from policies.staffing.crews import with_crewmates
from policies.wording import lines

TURNED_OUT = "turned-out:"


def _hands_needed(view: View, call: Callout) -> int:
    """Units that share a crew need only the largest of their crews."""
    sent = {name for name in call.units if name in view.board.units}
    crews = {frozenset(sent & with_crewmates(view.department, view.board, [name])) for name in sent}
    return sum(max(crew_needed(view.department, name) for name in crew) for crew in crews)


def _coming(call: Callout) -> int:
    return sum(response.coming for response in call.responses)


def _tally(view: View, call: Callout) -> str:
    if call.over:
        return view.say("turnout.cancelled" if call.cancelled else "turnout.over")
    coming, needed = _coming(call), _hands_needed(view, call)
    if coming < needed:
        return view.say("turnout.short", coming=coming, needed=needed, more=needed - coming)
    return view.say("turnout.full", coming=coming, needed=needed)


def call_text(view: View, call: Callout) -> str:
    head = view.say("turnout.head", units=call.to, where=call.text)
    return lines(head, _tally(view, call), *(f"• {answer_line(view, response)}" for response in call.responses))


def show(change: Change, call: Callout, *, edit: bool) -> None:
    """The first posting is loud. After that the same message is kept true."""
    change.board.callouts[call.id] = call
    change.tell_station(
        call.company or "",
        Topic.PAGE,
        call_text(change, call),
        kind=Kind.NEWS if edit else Kind.PAGE,
        buttons=() if call.over else answer_buttons(change, call),
        ref=f"callout:{call.id}",
        edit=edit,
        loud_while=f"callout:{call.id}",
    )


def answer(change: Change, before: Callout, response: Response) -> str:
    call = replace(before, responses=(*(r for r in before.responses if r.handle != response.handle), response))
    show(change, call, edit=True)
    if _coming(before) and not _coming(call) and not TURNOUT.due(change, call.id):
        TURNOUT.set(change, call.id, change.now)  # the only one who was coming is not, and the time is up
    text = change.say(
        "turnout.answered", answer=answer_line(change, response), units=call.to, tally=_tally(change, call)
    )
    change.log(text, station=call.company)
    change.tell_dispatch(Topic.PAGE, text)
    return text


def note_turned_out(change: Change, vehicle: str) -> None:
    station = change.department.stations.get(change.unit(vehicle).home)
    if station and station.post_calls:
        change.board.marks[TURNED_OUT + vehicle] = change.now


def _has_turned_out(view: View, call: Callout) -> bool:
    """A crew that is already on the road has answered, though it pressed no button."""
    left_at = (view.board.marks.get(TURNED_OUT + name) for name in call.units)
    at_hospital = any(s.status is Status.HOSPITAL for s in view.board.units.values() if s.name in call.units)
    return at_hospital or any(at and at >= call.at for at in left_at)


def nobody_is_coming(change: Change, deadline: Deadline) -> None:
    call = change.board.callouts[int(deadline.subject)]
    if not (_coming(call) or _has_turned_out(change, call)):
        text = change.say(
            "turnout.none_coming" if call.responses else "turnout.unanswered",
            station=call.company,
            units=call.to,
            minutes=round(minutes_between(call.at, change.now)),
            where=call.text,
        )
        change.record(Topic.PAGE, text, kind=Kind.DISPATCH_TASK, station=call.company)


TURNOUT = DeadlineKind("turnout", nobody_is_coming)
