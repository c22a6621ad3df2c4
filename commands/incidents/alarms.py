"""Working fires and greater alarms: the one page, what each alarm brings due, and what command is reminded of."""

from collections.abc import Iterable
from dataclasses import replace

from commands.change import Change, Refusal
from commands.descriptions import stations_named
from commands.incidents import woken
from commands.incidents.incident_text import (
    add_to_thread,
    alarm_name,
    command_for,
    incident_line,
    notice_to_respond,
    page_ref,
    summary,
    tell_command,
    top_buttons,
    where,
)
from commands.incidents.incidents import update
from commands.incidents.prompts import ALARM_UNITS, schedule_elapsed_time, stop_prompts
from policies.board import Incident, IncidentStatus
from policies.clock import minutes
from policies.cover.assignments import Assignment, assignment, first_due, mentions, running_order, uninvolved
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.settings.paging import Due, TaskForceTransfer
from policies.wording import lines, listed


def raise_to(incident: Incident, declared: str = "", alarm: int = 1) -> Incident:
    """The incident as a declaration leaves it. An alarm is never lowered."""
    alarm = max(alarm, incident.alarm)
    return replace(
        incident, declared=incident.declared or declared, alarm=alarm, status=IncidentStatus.WORKING, controlled_at=None
    )


def announce(change: Change, before: Incident, incident: Incident, what: str) -> str:
    """Only an incident's first declaration pages. Later ones go in that page's thread."""
    if incident.paged_at:
        text = update(change, incident, what)
    else:
        incident = change.board.incidents[incident.id] = replace(incident, paged_at=change.now, notified=())
        page, buttons = summary(change, incident), top_buttons(change, incident)
        bulletin = change.policy.channels.bulletin
        change.send(bulletin, Topic.PAGE, page, kind=Kind.PAGE, ref=page_ref(incident), buttons=buttons)
        text = change.say("incident.paged", page=page)
        change.record(Topic.INCIDENT, text, station=first_due(change.department, incident.box))
    schedule_elapsed_time(change, incident)
    if incident.alarm > before.alarm:
        if before.alarm < 2:
            _summon(change, change.board.incidents[incident.id])
        _greater_alarm(change, before, incident)
    return text


def _to_summon(change: Change, incident: Incident) -> tuple[str, ...]:
    rule = change.policy.incidents.second_alarm
    exempt = mentions(incident.type, rule.tell_unless) and not mentions(incident.type, rule.tell_anyway)
    return () if exempt else woken.to_be_notified(change)


def summon_for_new_type(change: Change) -> None:
    """A brush fire that has reached a barn needs those who were not woken for it."""
    for incident in change.board.open_incidents():
        passed_over = incident.summoned_at and incident.alarm > 1 and not incident.notified
        if passed_over and not incident.controlled_at and _to_summon(change, incident):
            _summon(change, incident)


def _summon(change: Change, incident: Incident) -> None:
    handles = _to_summon(change, incident)
    change.board.incidents[incident.id] = replace(incident, notified=handles, summoned_at=change.now)
    for handle in handles:
        text, ref = notice_to_respond(change, incident), woken.alarm_ref(incident)
        change.tell(handle, Topic.PAGE, text, kind=Kind.PAGE, ref=ref, buttons=woken.details_button(change, incident))


def _greater_alarm(change: Change, before: Incident, incident: Incident) -> None:
    rule, alarm = change.policy.incidents.second_alarm, alarm_name(change, incident.alarm)
    due = [
        change.say("alarm.due", alarm=alarm, number=incident.id, due=listed(items))
        for items in [rule.due if before.alarm < 2 else rule.due_later]
        if items
    ]
    ask = [staging_question(change, incident)] if change.who not in change.department.people else []
    if text := lines(*due, *ask):
        change.tell_dispatch(Topic.INCIDENT, lines(text, rule.clause))
    if rule.units_minutes and incident.alarm_with_units < incident.alarm:
        ALARM_UNITS.set(change, incident.id, change.now + minutes(rule.units_minutes))


def staging_question(change: Change, incident: Incident) -> str:
    if incident.alarm < 2 or incident.staging or not change.policy.incidents.second_alarm.ask_staging:
        return ""
    return change.say("alarm.ask_staging", number=incident.id)


def bring_under_control(change: Change, incident: Incident) -> str:
    stop_prompts(change, incident)
    incident = replace(
        incident, status=IncidentStatus.UNDER_CONTROL, controlled_at=incident.controlled_at or change.now
    )
    if change.policy.incidents.remind_release:
        text = change.say("alarm.release", number=incident.id)
        tell_command(change, incident, lines(text, change.policy.incidents.clause))
    return update(change, incident, change.say("alarm.controlled"))


def _card_station(change: Change, incident: Incident) -> str | None:
    first_unit = next((change.unit(name).home for name in incident.units if name in change.board.units), None)
    return first_due(change.department, incident.box) or first_unit


def _assignment_lines(change: Change, found: Assignment) -> str:
    missing = (" ".join(filter(None, (str(due.count), due.level, listed(due.types, "or")))) for due in found.missing)
    short = change.say("alarm.short", missing="; ".join(missing)) if found.missing else ""
    return lines(", ".join(change.unit(name).called for name in found.units), short)


def propose(change: Change, incident: Incident, name: str, due: Iterable[Due]) -> str:
    """Dispatch is given the next due units. Nothing is committed until they are added."""
    station = _card_station(change, incident)
    if station is None:
        raise Refusal("alarm.no_card", number=incident.id)
    found = assignment(change.department, running_order(change.department, change.board, station), due)
    text = lines(
        change.say("alarm.proposal", name=name[0].upper() + name[1:], where=where(change, incident)),
        _assignment_lines(change, found),
    )
    add = Button(change.say("button.add"), command_for(incident, f"add {', '.join(found.units)}"), "primary")
    how = change.say("alarm.add", number=incident.id) if found.units else ""
    change.log(text.replace("\n", " "), station=station)
    change.tell_dispatch(
        Topic.INCIDENT, change.signed(lines(text, how)), kind=Kind.DISPATCH_TASK, buttons=(add,) if found.units else ()
    )
    if incident.paged_at:
        add_to_thread(change, incident, text)
    return lines(text, change.say("alarm.sent"))


def offer_task_forces(change: Change) -> None:
    """Once a great alarm has units, the chain may send a task force to the first-due station in place of one engine."""
    rule = change.policy.incidents.task_force_transfer
    for incident in change.board.open_incidents():
        due = rule and incident.alarm_with_units >= rule.alarm and not incident.task_force_offered
        if rule and due and (station := _card_station(change, incident)):
            _offer(change, incident, rule, station)


def _offer(change: Change, incident: Incident, rule: TaskForceTransfer, station: str) -> None:
    change.board.incidents[incident.id] = replace(incident, task_force_offered=True)
    order = uninvolved(change.department, change.board, station, incident, change.now)
    found = assignment(change.department, order, change.policy.incidents.task_forces.get(rule.kind, ()))
    text = change.say("alarm.offer", kind=rule.kind, station=stations_named(change, [station]))
    send = Button(change.say("button.send"), f"/transfer {', '.join(found.units)} to {station}", "primary")
    change.log(f"{text} {', '.join(found.units)}", station=station)
    text = lines(
        text, _assignment_lines(change, found), " · ".join(filter(None, (rule.clause, incident_line(change, incident))))
    )
    change.tell_chain(Topic.TRANSFER, text, kind=Kind.COVER_REQUEST, buttons=(send,) if found.units else ())
