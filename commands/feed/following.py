"""Bringing an incident and its units into line with one piece of news, as far as that news is still true."""

from collections.abc import Iterable
from datetime import datetime

from commands.change import Change
from commands.descriptions import unit_line
from commands.feed import announcing
from commands.feed.matching import OUT_OF_ORDER
from commands.feed.timing import is_old
from commands.incidents import alarms, endings, facts, incidents
from commands.incidents.commitments import apply_update, is_broken, units_on, updates_of
from commands.incidents.corrections import without_page
from commands.incidents.incident_text import where
from policies.board import ON_A_CALL, Ending, Incident, Status, UnitState
from policies.messages import Topic
from policies.news import UNKNOWN_CALL, FeedStatus, News, UnitUpdate, calls_after, to_the_second
from policies.records import replace


def follow_facts(change: Change, number: int, news: News, at: datetime, ours: Iterable[str]) -> bool:
    """Weigh each fact in the news by itself. Gives whether any counted. `ours`: those of its units that we know."""
    before = change.board.incidents[number]
    incident = facts.as_fed(before, news, at)
    fresh = facts.without_repeated_alarms(incident, news, at) if news.major else news
    incident = facts.having_heard_alarms(incident, fresh)
    goes_on = not news.only_clears and at >= to_the_second(incident.closed_at)
    if incident.ending is Ending.CANCELLED and goes_on and (fresh.major or not set(ours) <= set(incident.units)):
        incident = replace(without_page(change, incident), ending=Ending.CLOSED)  # there is a call after all
    change.board.incidents[number] = incident
    raises = (fresh.working and not incident.declared) or fresh.alarm > incident.alarm
    if raises:
        _raise(change, incident, fresh, at, reopens=goes_on and not news.units)
    return raises or facts.details_of(incident) != facts.details_of(before)


def _raise(change: Change, incident: Incident, news: News, at: datetime, *, reopens: bool) -> None:
    old_fire_winding_down = incident.told_late and news.only_clears and not incident.major
    if not incident.paged_at and (is_old(change, at) or old_fire_winding_down):
        text = change.say("cad.old", where=where(change, incident), time=change.clock(at), number=incident.id)
        announcing.tell_too_late(change, incident, text)
        return
    if reopens and not incident.open:
        incident = replace(endings.resume(change, incident), kept_open=True)
    raised = alarms.raise_to(incident, "working fire" if news.working else "", news.alarm)
    if not incident.open or at < to_the_second(incident.controlled_at):  # it was over, or under control, after this
        raised = replace(raised, status=incident.status, controlled_at=incident.controlled_at)
    change.board.incidents[incident.id] = raised


def follow_unit_on(change: Change, name: str, number: int, status: FeedStatus, at: datetime, unit_at: datetime) -> str:
    incident = change.board.incidents[number]
    ended = not incident.open and incident.ending is not Ending.CLEARED
    over = at < to_the_second(incident.over_at or (incident.closed_at if ended else None))
    if status is FeedStatus.HOSPITAL and (over or ended):  # a close leaves a unit with its patient
        return follow_unit(change, name, None, status, unit_at)
    if status is FeedStatus.DISPATCHED and (over or (ended and incident.ending is Ending.CANCELLED)):
        return change.say("cad.closed_since", number=number)
    was_on_it = number in change.unit(name).incidents
    why = follow_unit(change, name, number, status, unit_at)
    state, incident = change.unit(name), change.board.incidents[number]
    if number in state.incidents and not was_on_it:
        incident = incidents.joined(change, incident if incident.open else endings.resume(change, incident), [name])
    elif status.on_a_call and name not in incident.units and _went_and_left(change, state, number, at):
        incident = replace(incident, units=(*incident.units, name))
    change.board.incidents[number] = incident
    return why


def _went_and_left(change: Change, state: UnitState, number: int, sent_at: datetime) -> bool:
    """A report that crossed with its dispatch does not show that, and must not end a fire before it is paged."""
    cleared = number not in calls_after(updates_of(change, state))
    return not is_broken(state) and (cleared or change.now - sent_at > OUT_OF_ORDER)


def follow_unit(change: Change, name: str, incident: int | None, status: FeedStatus, at: datetime) -> str:
    before = change.unit(name)
    if not apply_update(change, before, UnitUpdate(incident, status, at)):
        return change.say("cad.stale")
    state = change.unit(name)
    if status.on_a_call and is_broken(state):
        change.record(Topic.STATUS, change.say("cad.broken", unit=state.called, line=unit_line(change, state)))
    if not status.on_a_call:
        _close_unattended(change, name, incident)
    on_another_call = state.status in ON_A_CALL and incident != UNKNOWN_CALL
    if status is FeedStatus.AVAILABLE and state == before and not (state.status is Status.AVAILABLE or on_another_call):
        return change.say("cad.kept", line=unit_line(change, state))
    return ""


def _close_unattended(change: Change, name: str, cleared: int | None) -> None:
    """A call that was given only to a broken unit has no last unit to close it. A fire must be named."""
    given = {update.incident for update in updates_of(change, change.unit(name)) if update.status.on_a_call}
    for number in sorted(each for each in given if each and cleared in (None, each)):
        incident = change.board.incidents.get(number)
        if not (incident and incident.open and incident.from_feed) or incident.units:
            continue
        if cleared or not (incident.major and incident.number):
            endings.close(change, incident, Ending.CLEARED)


def follow_close(change: Change, incident: Incident, news: News, at: datetime) -> None:
    """A close takes off the units that were sent before it. One that was sent since keeps the incident open."""
    if at < to_the_second(incident.reopened_at):
        return
    change.board.incidents[incident.id] = incident = replace(incident, over_at=max(incident.over_at or at, at))
    on_it = units_on(change, incident.id)
    sent_since = [
        state
        for state in on_it
        for update in updates_of(change, state)
        if (update.incident, update.status) == (incident.id, FeedStatus.DISPATCHED) and update.at > at
    ]
    if sent_since and news.at:
        for state in (state for state in on_it if state not in sent_since):
            apply_update(change, state, UnitUpdate(incident.id, FeedStatus.AVAILABLE, at))
    elif incident.open and news.cancelled:
        endings.cancel(change, incident)
    elif incident.open:
        endings.close(change, incident, Ending.CLOSED, min(at, change.now))
