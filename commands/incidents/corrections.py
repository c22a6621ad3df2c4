"""Putting an incident right: its details, its alarm, its units, or its being on the board twice."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.descriptions import unit_line
from commands.incidents import woken
from commands.incidents.commitments import move_commitments, remember, take_off, units_on, update_now
from commands.incidents.facts import ALARM, alarm_taken_back, as_typed, details_of, fact_of, plain_details, with_facts
from commands.incidents.incident_text import alarm_name, page_ref, top_message, where
from commands.incidents.incidents import prompt_notifications, update
from commands.incidents.prompts import ALARM_UNITS, schedule_elapsed_time, stop_prompts
from policies.board import Incident, IncidentStatus, UnitState
from policies.loudness import Kind
from policies.messages import Topic
from policies.news import FeedStatus
from policies.places import plain, same_place
from policies.wording import lines, listed


def correct(change: Change, before: Incident, *, place: str = "", type: str = "", box: str = "") -> str:
    incident = before
    for name, value in {"place": place, "type": type, "box": box}.items():
        incident = as_typed(incident, name, value, change.now) if value else incident
    if details_of(incident) == details_of(before):
        raise Refusal("incident.correct_how", number=before.id, where=where(change, before))
    prompt_notifications(change, incident, before.type)
    told = tell_of_new_details(change, before, incident, corrected=True)
    what = change.say("incident.corrected", where=where(change, incident), was=where(change, before))
    return update(change, incident, what, in_thread=not told)


def tell_of_new_details(change: Change, before: Incident, incident: Incident, *, corrected: bool = False) -> bool:
    """Only another location wakes everyone again. Gives whether the page's thread has been told.

    `corrected`: a person says that the details were wrong, so even an added town is another location.
    """
    was, now = plain_details(before), plain_details(incident)
    if was == now:
        return False
    place, still_open = where(change, incident), woken.while_open(incident)
    if old := _place_left(change, before, incident, corrected=corrected):
        woken.tell_everyone(change, before, change.say("correction.moved", where=place, was=old), still_open)
        return bool(before.paged_at)
    text, sent = change.say("correction.details", where=place), woken.responders(change, before)
    first_address = bool(incident.place and not before.place)  # they had nowhere to go until now
    if not (corrected or first_address):
        woken.tell_responders(change, sent, text, corrects=())
        return False
    woken.tell_responders(change, sent, text, kind=Kind.PAGE if first_address else Kind.NEWS, loud_while=still_open)
    kind = Kind.PAGE if first_address and corrected else Kind.NEWS
    woken.correct_page(change, before, text, kind=kind, loud_while=still_open)
    return bool(before.paged_at)


def _place_left(change: Change, before: Incident, incident: Incident, *, corrected: bool) -> str:
    """Where people were sent, if that is no longer where it is. With no address, the box is its place."""
    if before.place:
        stays = plain(before.place) == plain(incident.place) if corrected else same_place(before.place, incident.place)
        return "" if stays else before.place
    return change.say("incident.box", box=before.box) if before.box and plain(before.box) != plain(incident.box) else ""


def without_page(change: Change, incident: Incident) -> Incident:
    """An ordinary call again, which a later declaration pages afresh."""
    return replace(
        incident,
        declared="",
        alarm=1,
        alarm_with_units=min(incident.alarm_with_units, 1),
        paged_at=None,
        summoned_at=None,
        notified=(),
        page_ref=f"incident:{incident.id}.{change.next_number('page')}" if incident.paged_at else incident.page_ref,
    )


def lower(change: Change, before: Incident, declared: str, alarm: int) -> str:
    """Take an alarm back. Each hears of it as loudly as they heard of the alarm."""
    incident = replace(
        alarm_taken_back(before, change.now),
        declared=declared,
        alarm=alarm,
        notified=before.notified if alarm > 1 else (),
        alarm_with_units=min(before.alarm_with_units, alarm),
    )
    mistake = alarm_name(change, before.alarm) if alarm < before.alarm else before.declared
    place = where(change, replace(incident, type=incident.type or change.say("incident.untyped")))
    text = change.say("correction.taken_back", what=mistake, where=place)
    ALARM_UNITS.clear(change, incident.id)
    summoned = woken.alarm_summonses(change, before) if alarm < 2 else []
    for summons in summoned:
        change.send(summons.to, Topic.PAGE, text, ref=summons.ref, edit=True)
    woken.tell_responders(change, summoned, lines(text, change.say("correction.stay")), kind=Kind.PAGE)
    if not incident.major:
        stop_prompts(change, incident)
        change.send(change.policy.channels.bulletin, Topic.PAGE, text, ref=page_ref(before), edit=True)
        woken.correct_page(change, before, lines(text, change.say("correction.disregard")), kind=Kind.PAGE)
        incident = replace(without_page(change, incident), status=IncidentStatus.OPEN, controlled_at=None)
    return update(change, incident, change.say("incident.taken_back", what=mistake, where=place))


def correct_alarm(change: Change, incident: Incident, alarm: int) -> str:
    """For a wrong alarm that is too late to undo. The first alarm also ends its being a working fire."""
    declared = incident.declared if alarm > 1 or incident.alarm > 1 else ""
    if not 1 <= alarm <= incident.alarm or (declared, alarm) == (incident.declared, incident.alarm):
        raise Refusal("incident.not_lower", number=incident.id, alarm=alarm_name(change, incident.alarm))
    return lower(change, incident, declared, alarm)


def release(change: Change, incident: Incident, states: list[UnitState]) -> str:
    on_it = [state for state in states if incident.id in state.incidents]
    if not on_it:
        there = listed(change.label(state.name) for state in units_on(change, incident.id))
        raise Refusal("incident.not_on_it", number=incident.id, units=there or change.say("incident.nobody"))
    for state in on_it:
        remember(change, state, update_now(change, state, incident.id, FeedStatus.AVAILABLE))
        take_off(change, state, incident.id)
    what = change.say("incident.released", units=listed(change.label(state.name) for state in on_it))
    text = update(change, incident, lines(what, *(unit_line(change, change.unit(s.name)) + "." for s in on_it)))
    others = [change.label(state.name) for state in states if state not in on_it]
    return lines(text, change.say("incident.were_not_on_it", units=listed(others)) if others else "")


def merge(change: Change, double: Incident, kept: Incident) -> str:
    """Two incidents are one. It keeps the second's number and details, and whichever page has gone out."""
    both = _combined(change, kept, double)
    move_commitments(change, double.id, kept.id)
    stop_prompts(change, double)
    if both.status is IncidentStatus.WORKING:
        schedule_elapsed_time(change, both)
    told = tell_of_new_details(change, double, both) if double.place else False
    what = change.say("incident.same_as", number=kept.id, where=where(change, both))
    gone = replace(
        double, status=IncidentStatus.CLOSED, closed_at=change.now, merged_into=kept.id, number=None, other_numbers=()
    )
    change.board.incidents[double.id] = gone
    change.board.callouts = {
        number: replace(callout, incident=kept.id) if callout.incident == double.id else callout
        for number, callout in change.board.callouts.items()
    }
    text = change.say("incident.update", number=double.id, what=what)
    change.log(text)
    if (head := top_message(change, double)) and head != top_message(change, both):
        change.send(head[0], head[1], text, ref=head[2], edit=True)
    joined = change.say("incident.includes", number=double.id, where=where(change, both))
    return update(change, both, joined, in_thread=not told or page_ref(double) != page_ref(both))


def _combined(change: Change, kept: Incident, double: Incident) -> Incident:
    numbers = list(dict.fromkeys((*kept.numbers, *double.numbers)))
    leading = double if double.major and not kept.major else kept
    both = replace(
        kept,
        type=kept.type or double.type,
        box=kept.box or double.box,
        place=kept.place or double.place,
        opened_at=min(kept.opened_at, double.opened_at),
        status=leading.status,
        controlled_at=leading.controlled_at,
        number=numbers[0] if numbers else None,
        other_numbers=tuple(numbers[1:]),
        declared=kept.declared or double.declared,
        alarm=max(kept.alarm, double.alarm),
        alarm_with_units=max(kept.alarm_with_units, double.alarm_with_units),
        commander=leading.commander or kept.commander or double.commander,
        staging=kept.staging or double.staging,
        units=tuple(dict.fromkeys((*kept.units, *double.units))),
        summoned_at=kept.summoned_at or double.summoned_at,
        notified=tuple(dict.fromkeys((*woken.notified(change, kept), *woken.notified(change, double)))),
    )
    for name in (*details_of(kept), ALARM):  # so that the feed's repeats of the other's details change nothing
        fact = fact_of(kept if details_of(kept).get(name, name) else double, name)
        both = with_facts(both, fact.having_heard(*fact_of(double, name).heard))
    if double.paged_at and not kept.paged_at:
        return replace(both, paged_at=double.paged_at, page_ref=page_ref(double))
    return both
