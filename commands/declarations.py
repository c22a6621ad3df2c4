"""What an officer says of an incident: opening it, declaring it, and amending its details."""

import re
from dataclasses import replace

from commands import alarms, incidents
from commands.grammar.incidents import Details, is_at
from commands.grammar.units import left_unchanged
from commands.shift import Refusal, Shift
from commands.which_incident import incident_meant
from policies.board import Incident, IncidentStatus
from policies.chains import is_dispatcher
from policies.wording import lines, listed


def _new(shift: Shift, details: Details) -> Incident:
    commander = None if is_dispatcher(shift.department, shift.sender) else shift.who
    incident = Incident(
        shift.number("incident"),
        details.type,
        details.box,
        details.place,
        shift.now,
        commander=commander,
        staging=details.staging,
    )
    return incidents.begin(shift, incident)


def open_incident(shift: Shift, details: Details) -> str:
    if not (details.box or details.place):
        raise Refusal("incident.open_how")
    if same := next(
        (each for each in shift.board.open_incidents() if details.place and is_at(each, details.box, details.place)),
        None,
    ):
        return lines(shift.say("incident.already_open", number=same.id), amend(shift, same, details))
    incident, notes = incidents.commit(shift, _new(shift, details), list(details.units))
    incidents.post_head(shift, incident)
    sounds_major = re.search(r"\bworking (?:fire|rescue)|\b(?:second|2nd) alarm", details.type, re.I)
    unpaged = shift.say("incident.unpaged", number=incident.id, what=sounds_major[0].lower()) if sounds_major else ""
    return lines(
        incidents.summary(shift, incident), *notes, left_unchanged(shift, details.place, incident.units), unpaged
    )


def declare(shift: Shift, number: int | None, text: str, details: Details, declared: str, alarm: int) -> str:
    if re.fullmatch(r"#?\d+", details.type):
        raise Refusal(
            "incident.number_before",
            number=details.type.lstrip("#"),
            what=declared or incidents.alarm_name(shift, alarm),
        )
    if number is None and (details.box or details.place):
        same = [each for each in shift.board.open_incidents() if is_at(each, details.box, details.place)]
        before = incident_meant(shift, None, text, same) if same else _new(shift, details)
    else:
        before = incident_meant(shift, number, text)
    if before.type and not (details.box or details.place):
        details = replace(details, type="")  # a remark, such as "heavy smoke", is not a new type of call
    raised = alarms.raise_to(shift, before, declared, alarm)
    if (
        not is_dispatcher(shift.department, shift.sender)
        and not before.commander_named
        and not (before.major and before.commander)
    ):
        raised = replace(raised, commander=shift.who)
    incident, changes, notes = _with(shift, raised, details)
    if before.status is IncidentStatus.WORKING and incident == before:
        return lines(
            shift.say("incident.already_paged", time=shift.clock(before.paged_at or shift.now)),
            incidents.summary(shift, before),
            *notes,
        )
    what = "; ".join((declared or incidents.alarm_name(shift, incident.alarm), *changes)) + "."
    reply = alarms.announce(shift, before, incident, what)
    return lines(reply, *notes, alarms.staging_question(shift, incident))


def _with(shift: Shift, before: Incident, details: Details) -> tuple[Incident, list[str], list[str]]:
    """The incident with the details that were given; what that changed; and notes for the sender."""
    same_place = is_at(before, "", details.place)
    incident = replace(
        before,
        type=details.type or before.type,
        box=details.box or before.box,
        place=before.place if same_place else details.place or before.place,
        staging=details.staging or before.staging,
    )
    incident, notes = incidents.commit(shift, incident, list(details.units))
    incidents.prompt_notifications(shift, incident, before.type)
    added = [
        shift.label(s.name)
        for s in details.units
        if incident.id in shift.unit(s.name).incidents and incident.id not in s.incidents
    ]
    changes = [
        incidents.where(shift, incident) if incidents.where(shift, incident) != incidents.where(shift, before) else "",
        shift.say("incident.staged", place=incident.staging) if incident.staging != before.staging else "",
        shift.say("incident.added", units=listed(added)) if added else "",
    ]
    return (
        incident,
        [change for change in changes if change],
        [*notes, left_unchanged(shift, details.place, incident.units)],
    )


def amend(shift: Shift, before: Incident, details: Details) -> str:
    incident, changes, notes = _with(shift, before, details)
    text = (
        incidents.update(shift, incident, "; ".join(changes) + ".") if changes else incidents.summary(shift, incident)
    )
    return lines(text, *notes)
