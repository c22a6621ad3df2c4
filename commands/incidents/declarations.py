"""What an officer says of an incident: opening it, declaring it, and amending its details."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.units import vehicle, vehicles
from commands.incidents import alarms, corrections, incidents
from commands.incidents.commitments import units_on
from commands.incidents.facts import as_typed, is_at
from commands.incidents.incident_text import alarm_name, summary, where
from commands.incidents.which_incident import DESERTED_FOR, has_lapsed, incident_meant
from commands.readings.incidents.details import Details
from policies.board import Incident
from policies.chains import is_dispatcher
from policies.places import adds_to, plain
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


def open_incident(change: Change, details: Details, sounds_like: str = "") -> str:
    """`sounds_like`: what it may be, though nobody declared it, such as a working fire."""
    if not (details.box or details.place):
        raise Refusal("incident.open_how")
    here = (each for each in change.board.open_incidents() if details.place and is_at(each, details.box, details.place))
    if same := next((each for each in here if not has_lapsed(change, each)), None):
        return lines(change.say("incident.already_open", number=same.id), amend(change, same, details))
    incident, notes = incidents.commit(change, _new_incident(change, details), vehicles(change, details.units))
    incidents.post_head(change, incident)
    unpaged = change.say("incident.unpaged", number=incident.id, what=sounds_like) if sounds_like else ""
    return lines(summary(change, incident), *notes, *_not_committed(change, details, incident), unpaged)


def _not_committed(change: Change, details: Details, incident: Incident) -> list[str]:
    """Whoever meant these units as part of the list must hear that they were not taken so."""
    states = (vehicle(change, name) for name in details.in_passing)
    passing = listed(state.called for state in states if state.name not in incident.units)
    return [
        change.say("incident.not_ours", units=listed(details.not_ours)) if details.not_ours else "",
        change.say("units.only_text", units=passing) if passing else "",
    ]


def declare(change: Change, number: int | None, text: str, details: Details, declared: str, alarm: int) -> str:
    located, still_open = bool(details.box or details.place), change.board.open_incidents()
    if number is None and (located or still_open):
        here = [each for each in still_open if not located or is_at(each, details.box, details.place)]
        same = [each for each in here if not _may_be_another_fire(change, each, alarm)]
        before = incident_meant(change, None, text, same) if same else _new_incident(change, details)
    else:
        before = incident_meant(change, number, text)
    if before.type and not (details.box or details.place):
        details = replace(details, type="")  # a remark, such as "heavy smoke", is not a new type of call
    raised = alarms.raise_to(before, declared, alarm)
    if (
        not is_dispatcher(change.department, change.sender)
        and not before.commander_named
        and not (before.major and before.commander)
    ):
        raised = replace(raised, commander=change.who)
    incident, changes, notes = _with_details(change, raised, details)
    if before.paged_at and not changes and replace(incident, facts=before.facts) == before:
        return lines(
            change.say("incident.already_paged", time=change.clock(before.paged_at or change.now)),
            summary(change, before),
            *notes,
        )
    what = "; ".join((declared or alarm_name(change, incident.alarm), *changes)) + "."
    corrections.tell_of_new_details(change, before, incident)
    reply = alarms.announce(change, before, replace(incident, heard_at=change.now), what)
    return lines(reply, *notes, alarms.staging_question(change, incident))


def _may_be_another_fire(change: Change, incident: Incident, alarm: int) -> bool:
    """When it is in doubt whether this fire has been paged, it is paged."""
    deserted = change.now - incident.last_heard > DESERTED_FOR and not units_on(change, incident.id)
    return has_lapsed(change, incident) or (deserted and incident.major and alarm <= incident.alarm)


def _with_details(change: Change, before: Incident, details: Details) -> tuple[Incident, list[str], list[str]]:
    """The incident with the details that were given; what that changed; and notes for the sender."""
    incident = replace(before, staging=details.staging or before.staging)
    said_again = plain(details.place) == plain(before.place) or adds_to(before.place, details.place)
    for name, value in {"type": details.type, "box": details.box, "place": "" if said_again else details.place}.items():
        incident = as_typed(incident, name, value, change.now) if value else incident
    states = vehicles(change, details.units)
    incident, notes = incidents.commit(change, incident, states)
    incidents.prompt_notifications(change, incident, before.type)
    added = [
        change.label(s.name)
        for s in states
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
        [*notes, *_not_committed(change, details, incident)],
    )


def amend(change: Change, before: Incident, details: Details) -> str:
    incident, changes, notes = _with_details(change, before, details)
    if not changes:
        return lines(summary(change, incident), *notes)
    loud = corrections.tell_of_new_details(change, before, incident)
    return lines(incidents.update(change, incident, "; ".join(changes) + ".", in_thread=not loud), *notes)
