"""What an officer says of an incident: opening it, declaring it, and amending its details."""

import re
from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.incidents import Details, is_at
from commands.grammar.units import left_unchanged
from commands.incidents import alarms, incidents
from commands.incidents.incident_text import alarm_name, summary, where
from commands.incidents.which_incident import incident_meant
from policies.board import Incident, IncidentStatus
from policies.chains import is_dispatcher
from policies.wording import lines, listed


def _new_incident(change: Change, details: Details) -> Incident:
    commander = None if is_dispatcher(change.department, change.sender) else change.who
    incident = Incident(
        change.next_number("incident"),
        details.type,
        details.box,
        details.place,
        change.now,
        commander=commander,
        staging=details.staging,
    )
    return incidents.begin(change, incident)


def open_incident(change: Change, details: Details) -> str:
    if not (details.box or details.place):
        raise Refusal("incident.open_how")
    if same := next(
        (each for each in change.board.open_incidents() if details.place and is_at(each, details.box, details.place)),
        None,
    ):
        return lines(change.say("incident.already_open", number=same.id), amend(change, same, details))
    incident, notes = incidents.commit(change, _new_incident(change, details), list(details.units))
    incidents.post_head(change, incident)
    sounds_major = re.search(r"\bworking (?:fire|rescue)|\b(?:second|2nd) alarm", details.type, re.I)
    unpaged = change.say("incident.unpaged", number=incident.id, what=sounds_major[0].lower()) if sounds_major else ""
    return lines(summary(change, incident), *notes, left_unchanged(change, details.place, incident.units), unpaged)


def declare(change: Change, number: int | None, text: str, details: Details, declared: str, alarm: int) -> str:
    if re.fullmatch(r"#?\d+", details.type):
        raise Refusal(
            "incident.number_before",
            number=details.type.lstrip("#"),
            what=declared or alarm_name(change, alarm),
        )
    if number is None and (details.box or details.place):
        same = [each for each in change.board.open_incidents() if is_at(each, details.box, details.place)]
        before = incident_meant(change, None, text, same) if same else _new_incident(change, details)
    else:
        before = incident_meant(change, number, text)
    if before.type and not (details.box or details.place):
        details = replace(details, type="")  # a remark, such as "heavy smoke", is not a new type of call
    raised = alarms.raise_to(change, before, declared, alarm)
    if (
        not is_dispatcher(change.department, change.sender)
        and not before.commander_named
        and not (before.major and before.commander)
    ):
        raised = replace(raised, commander=change.who)
    incident, changes, notes = _with_details(change, raised, details)
    if before.status is IncidentStatus.WORKING and incident == before:
        return lines(
            change.say("incident.already_paged", time=change.clock(before.paged_at or change.now)),
            summary(change, before),
            *notes,
        )
    what = "; ".join((declared or alarm_name(change, incident.alarm), *changes)) + "."
    reply = alarms.announce(change, before, incident, what)
    return lines(reply, *notes, alarms.staging_question(change, incident))


def _with_details(change: Change, before: Incident, details: Details) -> tuple[Incident, list[str], list[str]]:
    """The incident with the details that were given; what that changed; and notes for the sender."""
    same_place = is_at(before, "", details.place)
    incident = replace(
        before,
        type=details.type or before.type,
        box=details.box or before.box,
        place=before.place if same_place else details.place or before.place,
        staging=details.staging or before.staging,
    )
    incident, notes = incidents.commit(change, incident, list(details.units))
    incidents.prompt_notifications(change, incident, before.type)
    added = [
        change.label(s.name)
        for s in details.units
        if incident.id in change.unit(s.name).incidents and incident.id not in s.incidents
    ]
    changes = [
        where(change, incident) if where(change, incident) != where(change, before) else "",
        change.say("incident.staged", place=incident.staging) if incident.staging != before.staging else "",
        change.say("incident.added", units=listed(added)) if added else "",
    ]
    return (
        incident,
        list(filter(None, changes)),
        [*notes, left_unchanged(change, details.place, incident.units)],
    )


def amend(change: Change, before: Incident, details: Details) -> str:
    incident, changes, notes = _with_details(change, before, details)
    text = incidents.update(change, incident, "; ".join(changes) + ".") if changes else summary(change, incident)
    return lines(text, *notes)
