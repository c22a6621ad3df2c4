"""Whoever was told of an incident hears as loudly when what they were told stops being true."""

from collections.abc import Iterable

from commands.change import Change
from commands.incidents.incident_text import command_for, page_ref
from commands.view import View
from policies.board import Callout, Incident
from policies.loudness import Kind
from policies.messages import Button, Topic


def alarm_ref(incident: Incident) -> str:
    """Names the message that a second alarm sends to each of the `notified`."""
    return f"alarm:{incident.id}"


def details_button(view: View, incident: Incident) -> tuple[Button, ...]:
    """It goes when the incident closes, which also makes the message quiet if it has yet to reach Slack."""
    return (Button(view.say("button.details"), command_for(incident, "")),)


def to_be_notified(view: View) -> tuple[str, ...]:
    """Those whom the policy tells to respond to a second alarm, such as the fire marshal."""
    roles = view.policy.incidents.second_alarm.tell_roles
    return tuple(dict.fromkeys(person.handle for role in roles for person in view.lineup.holders(role)))


def notified(view: View, incident: Incident) -> tuple[str, ...]:
    if incident.notified is not None:
        return incident.notified
    return to_be_notified(view) if incident.alarm > 1 and incident.paged_at else ()


def _callouts(view: View, incident: Incident) -> list[Callout]:
    return [each for each in view.board.callouts.values() if each.incident == incident.id and not each.cancelled]


def responders(view: View, incident: Incident) -> list[str]:
    """Everyone who was sent to it in person: the `notified`, and those of a page that gave its address."""
    paged = (
        handle
        for callout in _callouts(view, incident)
        for handle in callout.paged
        if not any(response.handle == handle and not response.coming for response in callout.responses)
    )
    return list(dict.fromkeys((*notified(view, incident), *paged)))


def _page_refs(view: View, incident: Incident) -> tuple[str, ...]:
    merged = (each for each in view.board.incidents.values() if each.merged_into == incident.id)
    return tuple(dict.fromkeys(ref for each in (incident, *merged) for ref in (page_ref(each), alarm_ref(each))))


def tell_people(change: Change, incident: Incident, handles: Iterable[str], text: str, kind: Kind) -> None:
    if others := [handle for handle in handles if handle != change.who]:
        refs = (*_page_refs(change, incident), *(f"callout:{each.id}" for each in _callouts(change, incident)))
        for handle in others:
            change.tell(handle, Topic.PAGE, change.signed(text), kind=kind, corrects=refs if kind is Kind.PAGE else ())


def correct_page(change: Change, incident: Incident, text: str) -> None:
    """Loud in the page's thread, which also shows it in the channel."""
    if incident.paged_at:
        bulletin, thread, refs = change.policy.channels.bulletin, page_ref(incident), _page_refs(change, incident)
        change.send(bulletin, Topic.INCIDENT, change.signed(text), kind=Kind.PAGE, thread=thread, corrects=refs)


def tell_everyone(change: Change, incident: Incident, text: str) -> None:
    sent = responders(change, incident)
    correct_page(change, incident, text)
    tell_people(change, incident, sent, text, Kind.PAGE)
    if incident.commander and incident.commander not in sent:
        tell_people(change, incident, [incident.commander], text, Kind.NEWS)
    if incident.paged_at and change.who not in change.department.people:  # a person's change is posted there anyway
        change.tell_dispatch(Topic.INCIDENT, text)
