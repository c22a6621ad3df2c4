"""An incident's record: one message at the top that stays current, and a thread beneath it."""

from commands.change import Change
from commands.descriptions import unit_line
from commands.incidents.commitments import apply_update, is_broken, update_now
from commands.incidents.incident_text import (
    add_to_thread,
    incident_line,
    summary,
    tell_command,
    top_buttons,
    top_message,
    where,
)
from commands.incidents.prompts import ALARM_UNITS
from policies.board import Incident, UnitState
from policies.cover.assignments import first_due, notifications
from policies.messages import Button, Topic
from policies.news import FeedStatus
from policies.records import replace
from policies.wording import lines


def update(change: Change, incident: Incident, what: str, *, in_thread: bool = True) -> str:
    """Record a change: in the logbook, in the thread, at the top, and for dispatch when a person made it."""
    if change.who in change.department.people:
        incident = replace(incident, heard_at=change.now)
    change.board.incidents[incident.id] = incident
    text = change.say("incident.update", number=incident.id, what=what)
    change.log(text, station=first_due(change.department, incident.box))
    head = top_message(change, incident)
    if head:
        buttons = top_buttons(change, incident)
        change.send(head[0], head[1], summary(change, incident), ref=head[2], edit=True, buttons=buttons)
        if head[0] != change.policy.channels.dispatch and not incident.from_feed:  # it may have been opened there
            ref = f"incident:{incident.id}"
            change.tell_dispatch(Topic.INCIDENT, summary(change, incident), ref=ref, edit=True, buttons=buttons)
    if in_thread:
        add_to_thread(change, incident, change.signed(text))
    if change.who in change.department.people and (not head or head[0] != change.policy.channels.dispatch):
        change.tell_dispatch(Topic.INCIDENT, change.signed(text))
    return text


def begin(change: Change, incident: Incident) -> Incident:
    """Put a new incident on the board. One that is to be paged at once leaves its top message to the page."""
    change.board.incidents[incident.id] = incident
    change.log(incident_line(change, incident), station=first_due(change.department, incident.box))
    _tell_of_second_call(change, incident)
    prompt_notifications(change, incident, "")
    return incident


def post_head(change: Change, incident: Incident) -> None:
    text, buttons = change.signed(summary(change, incident)), top_buttons(change, incident)
    change.tell_dispatch(Topic.INCIDENT, text, ref=f"incident:{incident.id}", buttons=buttons)


def _tell_of_second_call(change: Change, new: Incident) -> None:
    area = first_due(change.department, new.box)
    for other in change.board.open_incidents() if change.policy.incidents.second_call and area else ():
        staffed = other.major or other.commander
        if other.id != new.id and staffed and first_due(change.department, other.box) == area:
            text = change.say("incident.second_call", where=where(change, new), number=other.id)
            tell_command(change, other, text)


def prompt_notifications(change: Change, incident: Incident, old_type: str) -> None:
    """The feed stays quiet for routine calls, so it prompts only those notifications that page a group."""
    if incident.type == old_type:
        return
    done = notifications(change.department, old_type)
    for rule in notifications(change.department, incident.type):
        if rule in done or (incident.from_feed and not rule.group):
            continue
        text = change.say("incident.notify", whom=rule.notify, where=where(change, incident), number=incident.id)
        page = Button(change.say("button.page"), f"/page {rule.group} {where(change, incident)}"[:1500], "primary")
        change.log(text)
        change.tell_dispatch(Topic.INCIDENT, lines(text, rule.clause), buttons=(page,) if rule.group else ())


def commit(change: Change, incident: Incident, states: list[UnitState]) -> tuple[Incident, list[str]]:
    """A person commits units. A call repairs nothing, so a broken unit stays out, and is named in the notes."""
    new = [state for state in states if not is_broken(state) and incident.id not in state.incidents]
    incident = change.board.incidents[incident.id] = joined(change, incident, [state.name for state in new])
    for state in new:
        apply_update(change, state, update_now(change, state, incident.id, FeedStatus.DISPATCHED))
    broken = filter(is_broken, states)
    return incident, [change.say("incident.broken", line=unit_line(change, s), unit=s.called) for s in broken]


def joined(change: Change, incident: Incident, names: list[str]) -> Incident:
    if not names:
        return incident
    ALARM_UNITS.clear(change, incident.id)
    units = tuple(dict.fromkeys((*incident.units, *names)))
    return replace(incident, units=units, alarm_with_units=incident.alarm, kept_open=False)
