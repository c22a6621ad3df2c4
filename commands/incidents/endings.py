"""The end of an incident: closed, cleared by its last unit or cancelled; and taking that back."""

from datetime import datetime, timedelta

from commands.change import Change, Delivery
from commands.incidents import alarms, woken
from commands.incidents.commitments import take_off, units_on, updates_of
from commands.incidents.facts import alarm_taken_back
from commands.incidents.incident_text import incident_line, notice_to_respond, where
from commands.incidents.incidents import commit, update
from commands.incidents.prompts import schedule_elapsed_time, stop_prompts
from commands.units.units import with_those_affected
from policies.board import ON_A_CALL, Ending, Incident, IncidentStatus, Status, UnitState
from policies.clock import minutes_between
from policies.loudness import Kind
from policies.messages import Topic
from policies.news import calls_after
from policies.places import same_place
from policies.records import replace
from policies.wording import duration, lines

ON_THE_ROAD = timedelta(minutes=10)  # for this long, someone who was told to respond may still be on the way
JUST_PAGED = timedelta(minutes=5)  # a close this soon after the page is as good as a cancellation


def close(change: Change, incident: Incident, ending: Ending = Ending.CLOSED, at: datetime | None = None) -> str:
    """`at`: when it ended, if the news of that came late."""
    incident, freed = _end(change, incident, ending, at or change.now)
    times = _times(change, incident)
    if change.policy.incidents.send_times and (incident.major or not incident.from_feed):
        went = {change.unit(name).home for name in incident.units if name in change.board.units}
        for station in (s for s in change.department.stations if s in went):
            change.tell_station(station, Topic.INCIDENT, lines(incident_line(change, incident), times))
    text = change.say("correction.closed", where=where(change, incident))
    if _stood_responders_down(incident):
        woken.tell_responders(change, woken.responders(change, incident), text, kind=Kind.PAGE)
        woken.stop_calling(change, incident)
    if _called_page_off(incident):
        woken.correct_page(change, incident, text, kind=Kind.PAGE)
    return update(change, incident, lines(change.say("incident.closed"), times, freed))


def cancel(change: Change, incident: Incident, why: str = "") -> str:
    """It was a mistake, so all who were told are to disregard it."""
    incident, freed = _end(change, alarm_taken_back(incident, change.now), Ending.CANCELLED, change.now)
    reason = change.say("correction.why", why=why) if why else ""
    text = lines(change.say("correction.cancelled", where=where(change, incident)), reason)
    woken.tell_everyone(change, incident, text)
    woken.stop_calling(change, incident)
    what = change.say("incident.cancelled", where=where(change, incident))
    return update(change, incident, lines(what, reason, freed), in_thread=not incident.paged_at)


def _end(change: Change, incident: Incident, ending: Ending, at: datetime) -> tuple[Incident, str]:
    """The closed incident, and a line that names the units that this frees."""
    on_it = [take_off(change, state, incident.id) for state in units_on(change, incident.id)]
    stop_prompts(change, incident)
    incident = replace(
        incident,
        status=IncidentStatus.CLOSED,
        closed_at=at,
        ending=ending,
        over_at=incident.over_at if ending is Ending.CLEARED else at,
        last_units=tuple(state.name for state in on_it),
    )
    for handle in woken.notified(change, incident):  # one that has yet to reach Slack now goes quietly
        text = lines(notice_to_respond(change, incident), change.say("correction.over", time=change.clock(at)))
        change.tell(handle, Topic.PAGE, text, ref=woken.alarm_ref(incident), edit=True)
    freed = [change.label(s.name) for s in with_those_affected(change, on_it) if s.status is Status.AVAILABLE]
    return incident, change.say("incident.freed", units=", ".join(freed)) if freed else ""


def _closed_within(incident: Incident, start: datetime | None, span: timedelta) -> bool:
    return bool(start and incident.closed_at and incident.closed_at - start < span)


def _stood_responders_down(incident: Incident) -> bool:
    return _closed_within(incident, incident.summoned_at or incident.paged_at, ON_THE_ROAD)


def _called_page_off(incident: Incident) -> bool:
    """Not when its last unit cleared: dispatch may only be swapping that unit for another."""
    return incident.ending is Ending.CLOSED and _closed_within(incident, incident.paged_at, JUST_PAGED)


def _times(change: Change, incident: Incident) -> str:
    paged = change.say("incident.paged_at", time=change.clock(incident.paged_at)) if incident.paged_at else ""
    controlled = (
        change.say("incident.controlled_at", time=change.clock(incident.controlled_at))
        if incident.controlled_at
        else ""
    )
    closed = incident.closed_at or change.now
    return change.say(
        "incident.times",
        opened=change.clock(incident.opened_at),
        between="".join(f"{each}, " for each in (paged, controlled) if each),
        closed=change.clock(closed),
        duration=duration(minutes_between(incident.opened_at, closed)),
    )


def is_finished(change: Change, incident: Incident) -> bool:
    """The feed sends no close, so its incidents end when nobody is left on them."""
    waits = incident.kept_open or not incident.units
    return incident.open and incident.from_feed and not waits and not units_on(change, incident.id)


def close_finished(change: Change) -> None:
    if from_feed := [incident for incident in change.board.open_incidents() if incident.from_feed]:
        staffed = {number for state in change.board.units.values() for number in state.incidents}
        for incident in from_feed:
            if incident.id not in staffed and is_finished(change, incident):
                close(change, incident, Ending.CLEARED)


def resume(change: Change, closed: Incident) -> Incident:
    """Open it again with no second page. Only those who were stood down, or have an old address, are woken."""
    status = IncidentStatus.UNDER_CONTROL if closed.controlled_at else IncidentStatus.WORKING
    incident = replace(
        closed,
        status=status if closed.major or closed.controlled_at else IncidentStatus.OPEN,
        closed_at=None,
        ending=Ending.CLOSED,
        last_units=(),
        stale_place="",
    )
    change.board.incidents[incident.id] = incident
    if incident.status is IncidentStatus.WORKING:
        schedule_elapsed_time(change, incident)
    place, how = where(change, incident), Delivery(kind=Kind.PAGE, loud_while=woken.while_open(incident))
    moved = bool(closed.stale_place) and not same_place(closed.stale_place, incident.place)
    if moved:
        text = change.say("correction.moved", where=place, was=closed.stale_place)
    else:
        text = change.say("correction.reopened", where=place)
    concerns_all = moved or closed.ending is Ending.CANCELLED
    if concerns_all or _stood_responders_down(closed):
        woken.tell_responders(change, woken.responders(change, incident), text, **how)
    if concerns_all or _called_page_off(closed):
        woken.correct_page(change, incident, text, **how)
    for handle in woken.notified(change, incident):
        notice, buttons = notice_to_respond(change, incident), woken.details_button(change, incident)
        change.tell(handle, Topic.PAGE, notice, ref=woken.alarm_ref(incident), edit=True, buttons=buttons)
    return incident


def reopen(change: Change, closed: Incident) -> str:
    """A person takes a close back. The units that it took off go back on, unless they have moved on since."""
    states = [change.unit(name) for name in closed.last_units if name in change.board.units]
    back = [state for state in states if _has_not_moved_on(change, state, closed)]
    incident = replace(resume(change, closed), over_at=None, reopened_at=change.now, kept_open=True)
    incident, _ = commit(change, incident, back)
    gone = [change.label(state.name) for state in states if state not in back]
    what = lines(
        change.say("incident.reopened", where=where(change, incident)),
        change.say("incident.recommitted", units=", ".join(change.label(s.name) for s in back)) if back else "",
        change.say("incident.moved_on", units=", ".join(gone), number=incident.id) if gone else "",
    )
    text = update(change, incident, what)
    if incident.major and not incident.paged_at:  # it was thought to be over when the news of it came
        return lines(text, alarms.announce(change, replace(incident, alarm=1), change.board.incidents[incident.id], ""))
    return text


def _has_not_moved_on(change: Change, state: UnitState, closed: Incident) -> bool:
    """One at hospital was left there by the close, and stays there."""
    if closed.closed_at is None or state.status is Status.HOSPITAL:
        return False
    reported = state.reported_at and state.reported_at > closed.closed_at
    on_a_new_call = state.status in ON_A_CALL and state.since > closed.closed_at
    moving = (transfer := change.board.transfer_of(state.name)) and transfer.changed_at > closed.closed_at
    return closed.id in calls_after(updates_of(change, state)) and not (reported or on_a_new_call or moving)
