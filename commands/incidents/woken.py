"""Whoever was told of an incident hears as loudly when what they were told stops being true."""

from dataclasses import replace
from datetime import timedelta
from typing import Unpack

from commands.change import Change, Delivery
from commands.incidents.facts import fact_of
from commands.incidents.incident_text import command_for, page_ref
from commands.pages.callouts import CALLOUT, Summons, summonses_of
from commands.view import View
from policies.board import Board, Callout, Ending, Incident
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.places import names_place

PAGED_AHEAD = timedelta(minutes=15)  # a team may be paged this long before its incident is on the board


def alarm_ref(incident: Incident) -> str:
    """Names the message that a second alarm sends to each of the `notified`."""
    return f"alarm:{incident.id}"


def details_button(view: View, incident: Incident) -> tuple[Button, ...]:
    """It goes when the incident closes, which also makes the message quiet if it has yet to reach Slack."""
    return (Button(view.say("button.details"), command_for(incident, "")),)


def to_be_notified(view: View) -> tuple[str, ...]:
    """Those whom the policy tells to respond to a second alarm, such as the fire marshal."""
    roles = view.policy.incidents.second_alarm.tell_roles
    return view.lineup.handles_in(roles)


def notified(view: View, incident: Incident) -> tuple[str, ...]:
    if incident.notified is not None:
        return incident.notified
    return to_be_notified(view) if incident.alarm > 1 and incident.paged_at else ()


def _callouts(view: View, incident: Incident) -> list[Callout]:
    """The pages that gave its address, those sent just before it was opened among them."""
    places = fact_of(incident, "place").heard

    def came_first(page: Callout) -> bool:
        recent = page.incident is None and page.at >= incident.opened_at - PAGED_AHEAD
        return recent and any(names_place(page.text, place) for place in places)

    standing = (each for each in view.board.callouts.values() if not each.cancelled)
    return [each for each in standing if each.incident == incident.id or came_first(each)]


def _with_merged(view: View, incident: Incident) -> list[Incident]:
    return [incident, *(each for each in view.board.incidents.values() if each.merged_into == incident.id)]


def alarm_summonses(view: View, incident: Incident) -> list[Summons]:
    doubles = _with_merged(view, incident)[1:]
    return [
        Summons(f"@{handle}", alarm_ref(each))
        for handle in notified(view, incident)
        for each in (incident, *(double for double in doubles if handle in notified(view, double)))
    ]


def responders(view: View, incident: Incident) -> list[Summons]:
    """All who were sent to it: the `notified`, and those of a page that gave its address who have not said no."""
    paged = (summons for page in _callouts(view, incident) for summons in summonses_of(view, page))
    return [*alarm_summonses(view, incident), *(summons for summons in paged if not summons.declined)]


def while_open(incident: Incident) -> str:
    """A message's `loud_while`, for news that sends people to it."""
    return f"incident:{incident.id}"


def is_over(board: Board, subject: str) -> bool:
    """Whether a message's `loud_while` has ended. A routine call's clearing ends no page that gave its address."""
    kind, _, number = subject.partition(":")
    page = board.callouts.get(int(number)) if kind == "callout" else None
    incident = board.incidents.get(int(number) if kind == "incident" else (page and page.incident) or 0)
    while incident and incident.merged_into:
        incident = board.incidents.get(incident.merged_into)
    ended = incident and not incident.open and (incident.paged_at or incident.ending is not Ending.CLEARED)
    return bool(ended or (page and (page.cancelled or page.over)))


def tell_responders(change: Change, sent: list[Summons], text: str, **how: Unpack[Delivery]) -> None:
    """One message each, which is loud only for those who were woken, and follows their pages by text."""
    for to in dict.fromkeys(each.to for each in sent if each.to != f"@{change.who}"):
        theirs = [each for each in sent if each.to == to]
        delivery: Delivery = {"corrects": tuple(each.ref for each in theirs), **how}
        if not any(each.awake for each in theirs):
            delivery["kind"] = Kind.NIGHT_PAGE
        change.send(to, Topic.PAGE, change.signed(text), **delivery)


def stop_calling(change: Change, incident: Incident) -> None:
    """Those who have been told not to come are neither rung nor waited for."""
    for page in _callouts(change, incident):
        change.board.callouts[page.id] = replace(page, rung=())
        CALLOUT.clear(change, page.id)


def correct_page(change: Change, incident: Incident, text: str, **how: Unpack[Delivery]) -> None:
    """In the page's thread, and by text to all who got the page so. A loud one also shows in the channel."""
    if incident.paged_at:
        refs = tuple(dict.fromkeys(page_ref(each) for each in _with_merged(change, incident) if each.paged_at))
        delivery: Delivery = {"thread": page_ref(incident), "corrects": refs, **how}
        change.send(change.policy.channels.bulletin, Topic.INCIDENT, change.signed(text), **delivery)


def tell_everyone(change: Change, incident: Incident, text: str, loud_while: str = "") -> None:
    sent = responders(change, incident)
    correct_page(change, incident, text, kind=Kind.PAGE, loud_while=loud_while)
    tell_responders(change, sent, text, kind=Kind.PAGE, loud_while=loud_while)
    commander = incident.commander
    if commander and commander != change.who and all(each.to != f"@{commander}" for each in sent):
        change.tell(commander, Topic.PAGE, change.signed(text))
    if incident.paged_at and change.who not in change.department.people:  # a person's change is posted there anyway
        change.tell_dispatch(Topic.INCIDENT, text)
