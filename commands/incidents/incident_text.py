"""An incident in words, and where those words go: its top message, its thread and its commander."""

from dataclasses import replace

from commands.change import Change
from commands.view import View
from policies.board import Ending, Incident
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
    if incident.closed_at and incident.ending is Ending.CANCELLED:
        return lines(
            view.say("correction.cancelled", where=where(view, incident)),
            view.say("incident.cancelled_at", number=incident.id, time=view.clock(incident.closed_at)),
        )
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


def notice_to_respond(view: View, incident: Incident) -> str:
    alarm, place = alarm_name(view, incident.alarm), where(view, replace(incident, alarm=1))
    return lines(view.say("alarm.notify", alarm=alarm, where=place), view.policy.incidents.second_alarm.clause)


def command_for(incident: Incident, text: str) -> str:
    """What a button holds. The # keeps our number from being read as the dispatch system's."""
    return f"/incident #{incident.id} {text}".strip()


def top_buttons(view: View, incident: Incident) -> tuple[Button, ...]:
    """A closed incident has none, which also makes a page quiet if it has yet to reach Slack."""
    if not incident.open:
        return ()
    return (
        Button(view.say("button.correct"), command_for(incident, "correct"), form=f"correct:{incident.id}"),
        Button(view.say("button.cancel"), command_for(incident, "cancel"), "danger"),
    )


def page_ref(incident: Incident) -> str:
    return incident.page_ref or f"incident:{incident.id}"


def top_message(change: Change, incident: Incident) -> tuple[str, Topic, str] | None:
    """The channel, topic and ref of the incident's top message. A routine call from the feed has none."""
    if incident.paged_at:
        return change.policy.channels.bulletin, Topic.PAGE, page_ref(incident)
    return None if incident.from_feed else (change.policy.channels.dispatch, Topic.INCIDENT, f"incident:{incident.id}")


def add_to_thread(change: Change, incident: Incident, text: str) -> None:
    if head := top_message(change, incident):
        change.send(head[0], Topic.INCIDENT, text, thread=head[2])


def tell_command(change: Change, incident: Incident | None, text: str, buttons: tuple[Button, ...] = ()) -> None:
    """With no commander, dispatch passes it on by radio."""
    if incident and incident.commander in change.department.people and incident.commander:
        change.tell(incident.commander, Topic.REMINDER, text, buttons=buttons)
    else:
        change.tell_dispatch(Topic.REMINDER, text, buttons=buttons)
