"""Which calls, besides working fires, bring their commander the elapsed time, and when a patient ends that."""

from commands.change import Change
from commands.incidents.prompts import ELAPSED, schedule_elapsed_time
from policies.board import Incident, Status
from policies.cover.assignments import mentions


def review_elapsed_time(change: Change) -> None:
    rule = change.policy.incidents
    for incident in change.board.open_incidents() if rule.elapsed_minutes else ():
        is_rescue = incident.declared == "working rescue"
        if incident.major and not is_rescue:
            continue
        timed = is_rescue or mentions(incident.type, rule.elapsed_types)
        if not timed or incident.controlled_at or _patient_has_left(change, incident):
            ELAPSED.clear(change, incident.id)
        elif not ELAPSED.due(change, incident.id):
            schedule_elapsed_time(change, incident)


def _patient_has_left(change: Change, incident: Incident) -> bool:
    """It is remembered, since the medic may clear the hospital while the call is still open."""
    mark = f"transported:{incident.id}"
    units = (change.board.units[name] for name in incident.units if name in change.board.units)
    if any(state.status is Status.HOSPITAL and incident.id in state.incidents for state in units):
        change.board.marks.setdefault(mark, change.now)
    return mark in change.board.marks
