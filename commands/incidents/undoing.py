"""Taking back an opening, a declaration or a close."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.incidents import endings
from commands.incidents.commitments import take_off, units_on
from commands.incidents.corrections import lower, tell_of_new_details
from commands.incidents.facts import as_typed, details_of
from commands.incidents.prompts import stop_prompts
from policies.board import Ending, Incident


def undo_incident(change: Change, before: Incident | None, after: Incident) -> str:
    """Take back a person's opening, declaration or close: `before` is what it found, and `after` what it left."""
    incident = change.board.incidents.get(after.id)
    if incident is None or incident.merged_into or (after.open and not incident.open):
        raise Refusal("undo.overtaken", why=change.say("undo.closed", number=after.id))
    if (incident.open, incident.declared, incident.alarm) != (after.open, after.declared, after.alarm):
        raise Refusal("undo.overtaken", why=change.say("undo.incident_changed", number=after.id))
    if not after.open:
        return endings.reopen(change, incident)
    if before is None and not incident.number:
        return endings.cancel(change, incident)
    if before is None:  # the dispatch system has since confirmed that there is a call
        if not incident.major:
            raise Refusal("undo.overtaken", why=change.say("undo.incident_changed", number=after.id))
        return lower(change, incident, "", 1)
    restored = _as_it_was(change, incident, before, after)
    if before.paged_at:
        tell_of_new_details(change, incident, restored)
    return lower(change, restored, before.declared, before.alarm)


def _as_it_was(change: Change, incident: Incident, before: Incident, after: Incident) -> Incident:
    """Without the details, commander and units that came with a declaration. What others have changed since stays."""
    for name, value in details_of(before).items():
        if value != details_of(after)[name] == details_of(incident)[name]:
            incident = as_typed(incident, name, value, change.now)
    added = set(after.units) - set(before.units)
    for state in units_on(change, incident.id):
        if state.name in added:
            take_off(change, state, incident.id)
    if before.controlled_at:
        stop_prompts(change, incident)
        incident = replace(incident, status=before.status, controlled_at=before.controlled_at)
    return replace(
        incident,
        staging=before.staging if incident.staging == after.staging else incident.staging,
        commander=before.commander if incident.commander == after.commander else incident.commander,
        units=tuple(name for name in incident.units if name not in added),
    )


def can_be_undone(before: Incident | None, after: Incident) -> bool:
    if before is None:
        return True
    closed = before.open and not after.open and after.ending is not Ending.CLEARED and not after.merged_into
    return closed or after.alarm > before.alarm or (bool(after.declared) and not before.declared)
