"""Working fires and greater alarms: the one page, what each alarm brings due, and what command is reminded of."""

from collections.abc import Iterable
from dataclasses import replace

from commands.boards import section, stations_named
from commands.incidents import add_to_thread, alarm_name, incident_line, summary, tell_command, update, where
from commands.shift import Refusal, Shift
from policies.assignments import Assignment, assignment, first_due, running_order, uninvolved
from policies.board import Deadline, Incident, IncidentStatus
from policies.clock import minutes, minutes_between
from policies.messages import Button, Topic
from policies.policy.paging import Due, TaskForceTransfer
from policies.wording import lines, listed


def raise_to(shift: Shift, incident: Incident, declared: str = "", alarm: int = 1) -> Incident:
    """The incident as a declaration leaves it. An alarm is never lowered."""
    alarm = max(alarm, incident.alarm)
    return replace(
        incident, declared=incident.declared or declared, alarm=alarm, status=IncidentStatus.WORKING, controlled_at=None
    )


def announce(shift: Shift, before: Incident, incident: Incident, what: str) -> str:
    """Only an incident's first declaration pages. Later ones go in that page's thread."""
    if incident.paged_at:
        text = update(shift, incident, what)
    else:
        incident = shift.board.incidents[incident.id] = replace(incident, paged_at=shift.now)
        page = summary(shift, incident)
        shift.send(shift.policy.channels.bulletin, Topic.PAGE, page, loud=True, ref=f"incident:{incident.id}")
        text = shift.say("incident.paged", page=page)
        shift.record(Topic.INCIDENT, text, station=first_due(shift.department, incident.box))
    _next_elapsed(shift, incident)
    if incident.alarm > before.alarm:
        _greater_alarm(shift, before, incident)
    return text


def _greater_alarm(shift: Shift, before: Incident, incident: Incident) -> None:
    rule, alarm = shift.policy.incidents.second_alarm, alarm_name(shift, incident.alarm)
    if before.alarm < 2:
        text = shift.say("alarm.notify", alarm=alarm, where=where(shift, replace(incident, alarm=1)))
        for handle in dict.fromkeys(p.handle for role in rule.tell_roles for p in shift.department.members(role)):
            shift.tell(handle, Topic.PAGE, lines(text, rule.clause), loud=True)
    due = [
        shift.say("alarm.due", alarm=alarm, number=incident.id, due=listed(items))
        for items in [rule.due if before.alarm < 2 else rule.due_later]
        if items
    ]
    ask = [staging_question(shift, incident)] if shift.who not in shift.department.people else []
    if text := lines(*due, *ask):
        shift.tell_dispatch(Topic.INCIDENT, lines(text, rule.clause))
    if rule.units_minutes and incident.alarm_with_units < incident.alarm:
        shift.set_deadline("alarm_units", incident.id, shift.now + minutes(rule.units_minutes))


def staging_question(shift: Shift, incident: Incident) -> str:
    if incident.alarm < 2 or incident.staging or not shift.policy.incidents.second_alarm.ask_staging:
        return ""
    return shift.say("alarm.ask_staging", number=incident.id)


def alarm_has_no_units(shift: Shift, deadline: Deadline) -> None:
    incident = shift.board.incidents[int(deadline.subject)]
    text = shift.say(
        "alarm.no_units",
        alarm=alarm_name(shift, incident.alarm),
        where=where(shift, replace(incident, alarm=1)),
        number=incident.id,
    )
    shift.tell_dispatch(Topic.REMINDER, text, loud=True)


def _next_elapsed(shift: Shift, incident: Incident) -> None:
    every = shift.policy.incidents.elapsed_minutes
    if every and not incident.elapsed_off:
        given = int(minutes_between(incident.opened_at, shift.now) // every)
        shift.set_deadline("elapsed", incident.id, incident.opened_at + minutes(every * (given + 1)))


def give_elapsed_time(shift: Shift, deadline: Deadline) -> None:
    incident, rule = shift.board.incidents[int(deadline.subject)], shift.policy.incidents
    elapsed = round(minutes_between(incident.opened_at, shift.now))
    text = shift.say("alarm.elapsed", minutes=elapsed, where=where(shift, incident))
    ask = rule.ask_transfers and not incident.elapsed_given
    question = shift.say("alarm.ask_transfers") if ask else ""
    buttons = (
        Button(shift.say("button.controlled"), f"/incident {incident.id} under control"),
        Button(shift.say("button.elapsed_off"), f"/incident {incident.id} elapsed off"),
    )
    tell_command(shift, incident, lines(text, question), buttons)
    add_to_thread(shift, incident, text)
    shift.board.incidents[incident.id] = replace(incident, elapsed_given=True)
    _next_elapsed(shift, incident)


def bring_under_control(shift: Shift, incident: Incident) -> str:
    for kind in ("elapsed", "alarm_units"):
        shift.set_deadline(kind, incident.id, None)
    incident = replace(incident, status=IncidentStatus.UNDER_CONTROL, controlled_at=incident.controlled_at or shift.now)
    if shift.policy.incidents.remind_release:
        text = shift.say("alarm.release", number=incident.id)
        tell_command(shift, incident, lines(text, shift.policy.incidents.clause))
    return update(shift, incident, shift.say("alarm.controlled"))


def _card_station(shift: Shift, incident: Incident) -> str | None:
    first_unit = next((shift.unit(name).home for name in incident.units if name in shift.board.units), None)
    return first_due(shift.department, incident.box) or first_unit


def _assignment_lines(shift: Shift, found: Assignment) -> str:
    missing = (" ".join(filter(None, (str(due.count), due.level, listed(due.types, "or")))) for due in found.missing)
    short = shift.say("alarm.short", missing="; ".join(missing)) if found.missing else ""
    return lines(", ".join(shift.unit(name).called for name in found.units), short)


def propose(shift: Shift, incident: Incident, name: str, due: Iterable[Due]) -> str:
    """Dispatch is given the next due units. Nothing is committed until they are added."""
    station = _card_station(shift, incident)
    if station is None:
        raise Refusal("alarm.no_card", number=incident.id)
    found = assignment(shift.department, running_order(shift.department, shift.board, station), due)
    text = lines(
        shift.say("alarm.proposal", name=name[0].upper() + name[1:], where=where(shift, incident)),
        _assignment_lines(shift, found),
    )
    add = Button(shift.say("button.add"), f"/incident {incident.id} add {', '.join(found.units)}", "primary")
    how = shift.say("alarm.add", number=incident.id) if found.units else ""
    shift.log(text.replace("\n", " "), station=station)
    shift.tell_dispatch(
        Topic.INCIDENT, shift.signed(lines(text, how)), loud=True, buttons=(add,) if found.units else ()
    )
    if incident.paged_at:
        add_to_thread(shift, incident, text)
    return lines(text, shift.say("alarm.sent"))


def offer_task_forces(shift: Shift) -> None:
    """Once a great alarm has units, the chain may send a task force to the first-due station in place of one engine."""
    rule = shift.policy.incidents.task_force_transfer
    for incident in shift.board.open_incidents():
        due = rule and incident.alarm_with_units >= rule.alarm and not incident.task_force_offered
        if rule and due and (station := _card_station(shift, incident)):
            _offer(shift, incident, rule, station)


def _offer(shift: Shift, incident: Incident, rule: TaskForceTransfer, station: str) -> None:
    shift.board.incidents[incident.id] = replace(incident, task_force_offered=True)
    order = uninvolved(shift.department, shift.board, station, incident)
    found = assignment(shift.department, order, shift.policy.incidents.task_forces.get(rule.kind, ()))
    text = shift.say("alarm.offer", kind=rule.kind, station=stations_named(shift, [station]))
    send = Button(shift.say("button.send"), f"/transfer {', '.join(found.units)} to {station}", "primary")
    shift.log(f"{text} {', '.join(found.units)}", station=station)
    text = lines(
        text, _assignment_lines(shift, found), " · ".join(filter(None, (rule.clause, incident_line(shift, incident))))
    )
    shift.tell_chain(Topic.TRANSFER, text, loud=True, buttons=(send,) if found.units else ())


def mayday(shift: Shift, incident: Incident | None, words: str) -> str:
    """Loud first, questions afterwards."""
    rule, person = shift.policy.incidents.mayday, shift.sender
    who = f"{person.name} ({stations_named(shift, [person.station])})" if person.station else person.name
    text = lines(
        shift.say("mayday.alert", name=who, words=f": {words}" if words else ""),
        incident_line(shift, incident) if incident else "",
    )
    shift.tell_dispatch(Topic.PAGE, text, loud=True)
    shift.tell_chiefs(Topic.PAGE, text, loud=True)
    shift.log(text.replace("\n", " "), station=person.station)
    if incident and incident.commander and incident.commander != shift.who:
        shift.tell(incident.commander, Topic.PAGE, text, loud=True)
    if rule.checklist:
        shift.tell_dispatch(Topic.PAGE, lines(section(shift.say("mayday.checklist"), rule.checklist), rule.clause))
    unsure = [] if incident else [incident_line(shift, each) for each in shift.board.open_incidents()[-5:]]
    which = section(shift.say("mayday.which"), unsure)
    if which:
        shift.tell_dispatch(Topic.INCIDENT, which)
    if incident and incident.paged_at:
        add_to_thread(shift, incident, text.partition("\n")[0])
    return lines(shift.say("mayday.reply"), which)
