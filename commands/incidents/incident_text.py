"""An incident in words, and where those words go: its top message, its thread and its commander."""

from commands.change import Change
from commands.view import View
from policies.board import Incident
from policies.messages import Button, Topic
from policies.wording import lines

_ORDINALS = {1: "st", 2: "nd", 3: "rd"}


def alarm_name(view: View, alarm: int) -> str:
    suffix = "th" if 10 < alarm < 14 else _ORDINALS.get(alarm % 10, "th")
    return view.say("incident.alarm", ordinal=f"{alarm}{suffix}")


def where(view: View, incident: Incident) -> str:
    """As in: house fire, box 3-9, 120 Main St."""
    untyped = alarm_name(view, incident.alarm) if incident.alarm > 1 else view.say("incident.untyped")
    kind = incident.type or incident.declared or untyped
    box = view.say("incident.box", box=incident.box) if incident.box else ""
    return ", ".join(filter(None, (kind, box, incident.place or view.say("incident.no_place"))))


def incident_line(view: View, incident: Incident) -> str:
    return view.say("incident.line", number=incident.id, where=where(view, incident))


def summary(view: View, incident: Incident) -> str:
    stage = [incident.declared, alarm_name(view, incident.alarm) if incident.alarm > 1 else ""]
    if incident.closed_at:
        stage.append(view.say("incident.closed_at", time=view.clock(incident.closed_at)))
    elif incident.controlled_at:
        stage.append(view.say("incident.controlled_at", time=view.clock(incident.controlled_at)))
    number = view.say("incident.opened_at", number=incident.id, time=view.clock(incident.opened_at))
    state = " · ".join(filter(None, (*stage, number)))
    return lines(
        view.say("incident.page", where=where(view, incident)) if incident.paged_at else incident_line(view, incident),
        state[0].upper() + state[1:],
        view.say("incident.staging", place=incident.staging) if incident.staging else "",
        view.say("incident.command", name=view.department.name_of(incident.commander)) if incident.commander else "",
        view.say("incident.units", units=", ".join(map(view.label, incident.units))) if incident.units else "",
    )


def top_message(change: Change, incident: Incident) -> tuple[str, Topic] | None:
    """Where the incident's top message is. A routine call from the feed has none."""
    if incident.paged_at:
        return change.policy.channels.bulletin, Topic.PAGE
    return None if incident.from_feed else (change.policy.channels.dispatch, Topic.INCIDENT)


def add_to_thread(change: Change, incident: Incident, text: str) -> None:
    if head := top_message(change, incident):
        change.send(head[0], Topic.INCIDENT, text, thread=f"incident:{incident.id}")


def tell_command(change: Change, incident: Incident | None, text: str, buttons: tuple[Button, ...] = ()) -> None:
    """With no commander, dispatch passes it on by radio."""
    if incident and incident.commander in change.department.people and incident.commander:
        change.tell(incident.commander, Topic.REMINDER, text, buttons=buttons)
    else:
        change.tell_dispatch(Topic.REMINDER, text, buttons=buttons)
