"""An incident's record: one message at the top that stays current, and a thread beneath it."""

from dataclasses import replace

from commands.boards import unit_line
from commands.shift import Shift
from commands.units import set_status
from commands.view import View
from policies.assignments import first_due, notifications
from policies.board import Incident, IncidentStatus, Status, UnitState
from policies.clock import minutes_between
from policies.messages import Button, Topic
from policies.wording import duration, lines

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


def _head(shift: Shift, incident: Incident) -> tuple[str, Topic] | None:
    """Where the incident's top message is. A routine call from the feed has none."""
    if incident.paged_at:
        return shift.policy.channels.bulletin, Topic.PAGE
    return None if incident.from_feed else (shift.policy.channels.dispatch, Topic.INCIDENT)


def add_to_thread(shift: Shift, incident: Incident, text: str) -> None:
    if head := _head(shift, incident):
        shift.send(head[0], Topic.INCIDENT, text, thread=f"incident:{incident.id}")


def update(shift: Shift, incident: Incident, what: str) -> str:
    """Record a change: in the logbook, in the thread, at the top, and for dispatch when a person made it."""
    shift.board.incidents[incident.id] = incident
    text = shift.say("incident.update", number=incident.id, what=what)
    shift.log(text, station=first_due(shift.department, incident.box))
    head = _head(shift, incident)
    if head:
        shift.send(head[0], head[1], summary(shift, incident), ref=f"incident:{incident.id}", edit=True)
        add_to_thread(shift, incident, shift.signed(text))
    if shift.who in shift.department.people and (not head or head[0] != shift.policy.channels.dispatch):
        shift.tell_dispatch(Topic.INCIDENT, shift.signed(text))
    return text


def begin(shift: Shift, incident: Incident) -> Incident:
    """Put a new incident on the board. One that is to be paged at once leaves its top message to the page."""
    shift.board.incidents[incident.id] = incident
    shift.log(incident_line(shift, incident), station=first_due(shift.department, incident.box))
    _tell_of_second_call(shift, incident)
    prompt_notifications(shift, incident, "")
    return incident


def post_head(shift: Shift, incident: Incident) -> None:
    shift.tell_dispatch(Topic.INCIDENT, shift.signed(summary(shift, incident)), ref=f"incident:{incident.id}")


def _tell_of_second_call(shift: Shift, new: Incident) -> None:
    area = first_due(shift.department, new.box)
    for other in shift.board.open_incidents() if shift.policy.incidents.second_call and area else ():
        staffed = other.major or other.commander
        if other.id != new.id and staffed and first_due(shift.department, other.box) == area:
            text = shift.say("incident.second_call", where=where(shift, new), number=other.id)
            tell_command(shift, other, text)


def prompt_notifications(shift: Shift, incident: Incident, old_type: str) -> None:
    """The feed stays quiet for routine calls, so it prompts only those notifications that page a group."""
    done = notifications(shift.department, old_type)
    for rule in notifications(shift.department, incident.type):
        if rule in done or (incident.from_feed and not rule.group):
            continue
        text = shift.say("incident.notify", whom=rule.notify, where=where(shift, incident), number=incident.id)
        page = Button(shift.say("button.page"), f"/page {rule.group} {where(shift, incident)}"[:1500], "primary")
        shift.log(text)
        shift.tell_dispatch(Topic.INCIDENT, lines(text, rule.clause), buttons=(page,) if rule.group else ())


def tell_command(shift: Shift, incident: Incident | None, text: str, buttons: tuple[Button, ...] = ()) -> None:
    """With no commander, dispatch passes it on by radio."""
    if incident and incident.commander in shift.department.people and incident.commander:
        shift.tell(incident.commander, Topic.REMINDER, text, buttons=buttons)
    else:
        shift.tell_dispatch(Topic.REMINDER, text, buttons=buttons)


def commit(
    shift: Shift, incident: Incident, states: list[UnitState], *, from_feed: bool = False
) -> tuple[Incident, list[str]]:
    """Commit units to an incident. A call repairs nothing, so a broken unit stays out, and is named in the notes."""
    going = [state for state in states if not (state.mechanical and not state.from_feed)]
    new = [state.name for state in going if incident.id not in state.incidents]
    if new:
        shift.set_deadline("alarm_units", incident.id, None)
        incident = replace(
            incident, units=tuple(dict.fromkeys((*incident.units, *new))), alarm_with_units=incident.alarm
        )
    shift.board.incidents[incident.id] = incident
    for state in going:
        set_status(
            shift,
            state,
            Status.COMMITTED,
            incidents=tuple(dict.fromkeys((*state.incidents, incident.id))),
            from_feed=from_feed,
        )
    broken = (state for state in states if state not in going)
    return incident, [shift.say("incident.broken", line=unit_line(shift, s), unit=s.called) for s in broken]


def free(shift: Shift, state: UnitState, number: int | None, *, from_feed: bool = False) -> UnitState:
    """End one commitment, or with no number all of them. It stays committed while any is left."""
    left = tuple(other for other in state.incidents if number is not None and other != number)
    rests_as = Status.UNSTAFFED if state.status_before_swap is Status.UNSTAFFED and not state.runs_as else None
    return set_status(
        shift, state, state.status if left else rests_as or Status.AVAILABLE, incidents=left, from_feed=from_feed
    )


def close(shift: Shift, incident: Incident) -> str:
    on_it = [state for state in shift.board.units.values() if incident.id in state.incidents]
    freed = []
    for state in on_it:
        if state.status is Status.HOSPITAL:  # it is still with its patient
            set_status(shift, state, state.status, incidents=tuple(n for n in state.incidents if n != incident.id))
        elif free(shift, state, incident.id).status is Status.AVAILABLE:
            freed.append(shift.label(state.name))
    for kind in ("elapsed", "alarm_units"):
        shift.set_deadline(kind, incident.id, None)
    incident = replace(incident, status=IncidentStatus.CLOSED, closed_at=shift.now)
    times = _times(shift, incident)
    back = shift.say("incident.freed", units=", ".join(freed)) if freed else ""
    if shift.policy.incidents.send_times and (incident.major or not incident.from_feed):
        went = {shift.unit(name).home for name in incident.units if name in shift.board.units}
        for station in (s for s in shift.department.stations if s in went):
            shift.tell_station(station, Topic.INCIDENT, lines(incident_line(shift, incident), times))
    return update(shift, incident, lines(shift.say("incident.closed"), times, back))


def _times(shift: Shift, incident: Incident) -> str:
    paged = shift.say("incident.paged_at", time=shift.clock(incident.paged_at)) if incident.paged_at else ""
    controlled = (
        shift.say("incident.controlled_at", time=shift.clock(incident.controlled_at)) if incident.controlled_at else ""
    )
    return shift.say(
        "incident.times",
        opened=shift.clock(incident.opened_at),
        between="".join(f"{each}, " for each in (paged, controlled) if each),
        closed=shift.clock(shift.now),
        duration=duration(minutes_between(incident.opened_at, shift.now)),
    )


def close_finished(shift: Shift) -> None:
    """The feed sends no close, so its incidents end when nobody is left on them."""
    if from_feed := [incident for incident in shift.board.open_incidents() if incident.from_feed and incident.units]:
        staffed = {number for state in shift.board.units.values() for number in state.incidents}
        for incident in from_feed:
            if incident.id not in staffed:
                close(shift, incident)
