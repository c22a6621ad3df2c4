"""Pages to groups and people, and the tally of who is coming."""

from dataclasses import replace
from datetime import datetime

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.requests.requests import names
from commands.view import View
from policies.board import Callout, Deadline, Response
from policies.clock import minutes, minutes_between
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.wording import lines

ETA_CHOICES = (5, 15, 30)  # minutes


def _answer_line(view: View, response: Response) -> str:
    name = view.department.name_of(response.handle)
    if not response.coming:
        return view.say("callout.cannot", name=name)
    if response.eta is None:
        return view.say("callout.coming", name=name)
    return view.say("callout.eta", name=name, time=view.clock(response.eta))


def tally(view: View, callout: Callout) -> str:
    coming = sum(response.coming for response in callout.responses)
    counts = {
        "coming": coming,
        "cannot": len(callout.responses) - coming,
        "silent": len(callout.paged) - len(callout.responses),
    }
    return lines(
        view.say("callout.head", number=callout.id, to=callout.to, text=callout.text),
        view.say("callout.tally", **counts),
        *(f"• {_answer_line(view, response)}" for response in callout.responses),
    )


def call_out(change: Change, to: str, people: dict[str, bool], text: str, *, kind: Kind, group: bool) -> str:
    """`people`: each handle, once however many groups it is in, and whether to send a text message too."""
    callout = Callout(change.next_number("callout"), to, text, change.who, change.now, tuple(people))
    change.board.callouts[callout.id] = callout
    coming = (
        Button(change.say("button.coming", minutes=count), f"/page coming {count}m page {callout.id}", "primary")
        for count in ETA_CHOICES
    )
    buttons = (*coming, Button(change.say("button.cannot"), f"/page can't page {callout.id}", "danger"))
    page = change.signed(change.say("callout.page", to=to, text=text))
    for handle, sms in people.items():
        change.tell(handle, Topic.PAGE, page, kind=kind, buttons=buttons, sms=sms)
    change.log(change.say("callout.head", number=callout.id, to=to, text=text))
    change.tell_dispatch(Topic.PAGE, tally(change, callout), ref=f"callout:{callout.id}")
    if group:
        CALLOUT.set(change, callout.id, change.now + minutes(change.policy.pages.answer_minutes))
    return change.say("callout.sent", names=names(change, callout.paged), text=text)


def answer(change: Change, callout: Callout, eta: datetime | None, *, coming: bool) -> str:
    response = Response(change.who, eta, coming)
    callout = replace(callout, responses=(*(r for r in callout.responses if r.handle != change.who), response))
    change.board.callouts[callout.id] = callout
    change.tell_dispatch(Topic.PAGE, tally(change, callout), ref=f"callout:{callout.id}", edit=True)
    within = f" ({change.say('move.drive', minutes=round(minutes_between(change.now, eta)))})" if eta else ""
    text = change.say(
        "callout.answered", answer=_answer_line(change, response), within=within, number=callout.id, to=callout.to
    )
    change.log(text)
    change.tell_dispatch(Topic.PAGE, text)
    return text


def nobody_answered(change: Change, deadline: Deadline) -> None:
    """Dispatch also needs to know when all who answered said no."""
    callout = change.board.callouts[int(deadline.subject)]
    if not any(response.coming for response in callout.responses):
        waited = round(minutes_between(callout.at, change.now))
        values = {"number": callout.id, "to": callout.to, "minutes": waited, "text": callout.text}
        if callout.responses:
            text = change.say("callout.none_coming", **values)
        else:
            text = change.say("callout.unanswered", **values)
        change.record(Topic.PAGE, text, kind=Kind.DISPATCH_TASK)


CALLOUT = DeadlineKind("callout", nobody_answered)
