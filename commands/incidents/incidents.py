"""An incident's record: one message at the top that stays current, and a thread beneath it."""

from dataclasses import replace

from commands.change import Change
from commands.descriptions import unit_line
from commands.incidents.incident_text import (
    add_to_thread,
    incident_line,
    summary,
    tell_command,
    top_message,
    where,
)
from commands.incidents.prompts import ALARM_UNITS, stop_prompts
from commands.units.units import end_call, set_status
from policies.board import Incident, IncidentStatus, Status, UnitState
from policies.clock import minutes_between
from policies.cover.assignments import first_due, notifications
from policies.messages import Button, Topic
from policies.wording import duration, lines


def update(change: Change, incident: Incident, what: str) -> str:
    """Record a change: in the logbook, in the thread, at the top, and for dispatch when a person made it."""
    change.board.incidents[incident.id] = incident
    text = change.say("incident.update", number=incident.id, what=what)
    change.log(text, station=first_due(change.department, incident.box))
    head = top_message(change, incident)
    if head:
        change.send(head[0], head[1], summary(change, incident), ref=f"incident:{incident.id}", edit=True)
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
    change.tell_dispatch(Topic.INCIDENT, change.signed(summary(change, incident)), ref=f"incident:{incident.id}")


def _tell_of_second_call(change: Change, new: Incident) -> None:
    area = first_due(change.department, new.box)
    for other in change.board.open_incidents() if change.policy.incidents.second_call and area else ():
        staffed = other.major or other.commander
        if other.id != new.id and staffed and first_due(change.department, other.box) == area:
            text = change.say("incident.second_call", where=where(change, new), number=other.id)
            tell_command(change, other, text)


def prompt_notifications(change: Change, incident: Incident, old_type: str) -> None:
    """The feed stays quiet for routine calls, so it prompts only those notifications that page a group."""
    done = notifications(change.department, old_type)
    for rule in notifications(change.department, incident.type):
        if rule in done or (incident.from_feed and not rule.group):
            continue
        text = change.say("incident.notify", whom=rule.notify, where=where(change, incident), number=incident.id)
        page = Button(change.say("button.page"), f"/page {rule.group} {where(change, incident)}"[:1500], "primary")
        change.log(text)
        change.tell_dispatch(Topic.INCIDENT, lines(text, rule.clause), buttons=(page,) if rule.group else ())


def commit(
    change: Change, incident: Incident, states: list[UnitState], *, from_feed: bool = False
) -> tuple[Incident, list[str]]:
    """Commit units to an incident. A call repairs nothing, so a broken unit stays out, and is named in the notes."""
    going = [state for state in states if not (state.mechanical and not state.from_feed)]
    new = [state.name for state in going if incident.id not in state.incidents]
    if new:
        ALARM_UNITS.clear(change, incident.id)
        incident = replace(
            incident, units=tuple(dict.fromkeys((*incident.units, *new))), alarm_with_units=incident.alarm
        )
    change.board.incidents[incident.id] = incident
    for state in going:
        set_status(
            change,
            state,
            Status.COMMITTED,
            incidents=tuple(dict.fromkeys((*state.incidents, incident.id))),
            from_feed=from_feed,
        )
    broken = (state for state in states if state not in going)
    return incident, [change.say("incident.broken", line=unit_line(change, s), unit=s.called) for s in broken]


def free(change: Change, state: UnitState, number: int | None, *, from_feed: bool = False) -> UnitState:
    """End one commitment, or with no number all of them. It stays committed while any is left."""
    left = tuple(other for other in state.incidents if number is not None and other != number)
    if left:
        return set_status(change, state, state.status, incidents=left, from_feed=from_feed)
    return end_call(change, state, from_feed=from_feed)


def close(change: Change, incident: Incident) -> str:
    on_it = [state for state in change.board.units.values() if incident.id in state.incidents]
    freed = []
    for state in on_it:
        if state.status is Status.HOSPITAL:  # it is still with its patient
            set_status(change, state, state.status, incidents=tuple(n for n in state.incidents if n != incident.id))
        elif free(change, state, incident.id).status is Status.AVAILABLE:
            freed.append(change.label(state.name))
    stop_prompts(change, incident)
    incident = replace(incident, status=IncidentStatus.CLOSED, closed_at=change.now)
    times = _times(change, incident)
    back = change.say("incident.freed", units=", ".join(freed)) if freed else ""
    if change.policy.incidents.send_times and (incident.major or not incident.from_feed):
        went = {change.unit(name).home for name in incident.units if name in change.board.units}
        for station in (s for s in change.department.stations if s in went):
            change.tell_station(station, Topic.INCIDENT, lines(incident_line(change, incident), times))
    return update(change, incident, lines(change.say("incident.closed"), times, back))


def _times(change: Change, incident: Incident) -> str:
    paged = change.say("incident.paged_at", time=change.clock(incident.paged_at)) if incident.paged_at else ""
    controlled = (
        change.say("incident.controlled_at", time=change.clock(incident.controlled_at))
        if incident.controlled_at
        else ""
    )
    return change.say(
        "incident.times",
        opened=change.clock(incident.opened_at),
        between="".join(f"{each}, " for each in (paged, controlled) if each),
        closed=change.clock(change.now),
        duration=duration(minutes_between(incident.opened_at, change.now)),
    )


def close_finished(change: Change) -> None:
    """The feed sends no close, so its incidents end when nobody is left on them."""
    if from_feed := [incident for incident in change.board.open_incidents() if incident.from_feed and incident.units]:
        staffed = {number for state in change.board.units.values() for number in state.incidents}
        for incident in from_feed:
            if incident.id not in staffed:
                close(change, incident)
