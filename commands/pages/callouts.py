"""Pages to groups, people and companies, and the tally of who is coming."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from commands.change import Change, Refusal
from commands.deadlines import DeadlineKind
from commands.descriptions import stations_named
from commands.pages import turnouts
from commands.pages.answers import answer_buttons, answer_line
from commands.requests.request_text import names
from commands.view import View
from policies.board import Callout, Deadline, Response
from policies.clock import minutes, minutes_between
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.places import names_place
from policies.wording import lines

STANDS = timedelta(hours=24)  # how long a page can be answered or cancelled


@dataclass(frozen=True, slots=True)
class Summons:
    """One message that sent someone out."""

    to: str  # "@handle", or a station's channel
    ref: str
    awake: bool = True  # it was loud, or they have said that they are coming
    declined: bool = False


def _ref(callout: Callout) -> str:
    return f"callout:{callout.id}"


def summonses_of(view: View, callout: Callout) -> list[Summons]:
    coming = {response.handle: response.coming for response in callout.responses}
    stations = (view.department.stations[each] for each in callout.stations if each in view.department.stations)
    return [
        *(Summons(channel, _ref(callout)) for channel in dict.fromkeys(station.channel for station in stations)),
        *(
            Summons(f"@{handle}", _ref(callout), coming.get(handle, not callout.quiet), not coming.get(handle, True))
            for handle in callout.paged
        ),
    ]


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
        *(f"• {answer_line(view, response)}" for response in callout.responses),
    )


def call_out(
    change: Change, to: str, people: dict[str, bool], text: str, *, kind: Kind, group: bool, rung: tuple[str, ...] = ()
) -> str:
    """`people`: each handle, once however many groups it is in, and whether to send a text message too."""
    callout = Callout(change.next_number("callout"), to, text, change.who, change.now, tuple(people), rung=rung)
    callout = change.board.callouts[callout.id] = replace(
        callout, incident=_incident_in(change, text), quiet=kind is not Kind.PAGE
    )
    buttons = answer_buttons(change, callout)
    page, ref = change.signed(change.say("callout.page", to=to, text=text)), _ref(callout)
    for handle, sms in people.items():
        change.tell(handle, Topic.PAGE, page, kind=kind, buttons=buttons, sms=sms, ref=ref, loud_while=ref)
    change.log(change.say("callout.head", number=callout.id, to=to, text=text))
    change.tell_dispatch(Topic.PAGE, tally(change, callout), ref=ref)
    if group:
        CALLOUT.set(change, callout.id, change.now + minutes(change.policy.pages.answer_minutes))
    return change.say("callout.sent", names=names(change, callout.paged), text=text)


def call_companies(change: Change, stations: tuple[str, ...], text: str) -> str:
    to, incident = stations_named(change, stations), _incident_in(change, text)
    number = change.next_number("callout")
    callout = Callout(number, to, text, change.who, change.now, (), incident=incident, stations=stations)
    change.board.callouts[number], ref = callout, _ref(callout)
    page = change.say("page.company", station=to, text=text)
    for summons in summonses_of(change, callout):
        change.send(summons.to, Topic.PAGE, change.signed(page), kind=Kind.PAGE, ref=ref, loud_while=ref)
    change.record(Topic.PAGE, page, station=stations[0])
    return page


def rung_in(view: View, groups: list[str]) -> tuple[str, ...]:
    """The members of whichever of these groups ring those who do not answer."""
    roles = (
        role
        for name, group in view.policy.pages.groups.items()
        if group.call and name in groups
        for role in group.roles
    )
    return view.lineup.handles_in(roles)


def _incident_in(view: View, text: str) -> int | None:
    """A page that gives an incident's address has sent its people there, so they will hear of its corrections."""
    return next((each.id for each in reversed(view.board.open_incidents()) if names_place(text, each.place)), None)


def cancel(change: Change, number: int | None) -> str:
    """Take a page back, as loudly as it was sent."""
    callout = replace(_callout_meant(change, number), cancelled=True)
    change.board.callouts[callout.id], ref = callout, _ref(callout)
    CALLOUT.clear(change, callout.id)
    text = change.signed(change.say("callout.disregard", to=callout.to, text=callout.text))
    for summons in summonses_of(change, callout):
        change.send(summons.to, Topic.PAGE, text, ref=ref, edit=True)
        change.send(summons.to, Topic.PAGE, text, kind=Kind.PAGE if summons.awake else Kind.NIGHT_PAGE, corrects=(ref,))
    told = callout.to if callout.stations else names(change, callout.paged)
    done = change.say("callout.cancelled", number=callout.id, names=told, text=callout.text)
    if callout.paged:  # only then has dispatch a tally
        change.tell_dispatch(Topic.PAGE, done, ref=ref, edit=True)
    change.record(Topic.PAGE, done)
    return done


def _callout_meant(change: Change, number: int | None) -> Callout:
    """With no number: the sender's only page of the past hour, or else the only one that stands."""
    standing = [
        each
        for each in change.board.callouts.values()
        if not (each.cancelled or each.company) and change.now - each.at < STANDS
    ]
    fresh = [each for each in standing if each.by == change.who and change.now - each.at < timedelta(hours=1)]
    found = [each for each in standing if each.id == number] if number is not None else fresh or standing
    if len(found) == 1:
        return found[0]
    if not standing:
        raise Refusal("callout.none")
    heads = {c.id: change.say("callout.head", number=c.id, to=c.to, text=c.text) for c in (found or standing)[-10:]}
    buttons = [Button(head[:70], f"/page cancel {each}") for each, head in heads.items()]
    raise Refusal("callout.which", number=max(heads), pages=lines(*heads.values()), buttons=buttons)


def to_answer(change: Change, number: int | None) -> Callout:
    """The latest that is still wanted. With its number, anyone may answer a company's call; without, its members."""

    def is_theirs(callout: Callout) -> bool:
        return change.who in callout.paged or (callout.company is not None and callout.company == change.sender.station)

    def may_answer(callout: Callout) -> bool:
        return is_theirs(callout) or bool(callout.company and (number or change.sender.station is None))

    recent = (each for each in change.board.callouts.values() if change.now - each.at < STANDS)
    found = [each for each in recent if number in (None, each.id) and may_answer(each)]
    if not found:
        raise Refusal("page.not_paged")
    return max(found, key=lambda each: (not each.over, is_theirs(each), each.id))


def answer(change: Change, callout: Callout, eta: datetime | None, *, coming: bool) -> str:
    if callout.cancelled:
        raise Refusal("callout.was_cancelled", number=callout.id)
    if callout.over:
        raise Refusal("turnout.was_over", where=callout.text)
    response = Response(change.who, eta, coming)
    if callout.company:
        return turnouts.answer(change, callout, response)
    callout = replace(callout, responses=(*(r for r in callout.responses if r.handle != change.who), response))
    change.board.callouts[callout.id] = callout
    change.tell_dispatch(Topic.PAGE, tally(change, callout), ref=_ref(callout), edit=True)
    within = f" ({change.say('move.drive', minutes=round(minutes_between(change.now, eta)))})" if eta else ""
    text = change.say(
        "callout.answered", answer=answer_line(change, response), within=within, number=callout.id, to=callout.to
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
