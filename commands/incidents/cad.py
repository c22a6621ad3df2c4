"""Events from the dispatch system. A routine call is recorded in silence."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import unit_line
from commands.grammar.incidents import is_at
from commands.grammar.units import vehicle
from commands.incidents import alarms, incidents
from commands.incidents.incident_text import (
    alarm_name,
    where,
)
from commands.inputs import CadBatch, CadEvent, CadIncident
from commands.units.outages import Outage, below_minimum, mark_out, notify, put_in_service
from commands.units.units import change_unit, read_back, set_status
from policies.board import ON_A_CALL, Deadline, Incident, IncidentStatus, Status, UnitState
from policies.clock import minutes
from policies.cover.minimum_service import shortfalls
from policies.loudness import Kind
from policies.messages import Answer, Topic
from policies.wording import lines, listed

CLOCK_SKEW = timedelta(minutes=2)  # a time further ahead than this is not believed
SILENT = "feed-silent"


def take_batch(change: Change, batch: CadBatch) -> Answer:
    change.who = "cad"
    _note_feed_alive(change)
    ignored = []
    for event in batch.events:
        change.typed, key = event.model_dump_json(exclude_none=True), f"cad:{event.id}"
        if change.has_seen(key):
            why = change.say("cad.repeat")
        else:
            why = _apply_event(change, event)
            change.receipts[key] = Answer(not why, why)
        if why:
            ignored.append((event.id, why))
    applied = len(batch.events) - len(ignored)
    text = lines(change.say("cad.applied", count=applied), *(f"{name}: {why}" for name, why in ignored[:10]))
    return Answer(True, text, applied=applied, ignored=tuple(ignored))


def _note_feed_alive(change: Change) -> None:
    if since := change.board.marks.pop(SILENT, None):
        change.record(Topic.NOTICE, change.say("cad.back", time=change.clock(since)))
    silent = change.policy.cad.silent_minutes
    FEED_SILENCE.set(change, "", change.now + minutes(silent) if silent else None)


def feed_fell_silent(change: Change, deadline: Deadline) -> None:
    since = change.board.marks[SILENT] = deadline.due - minutes(change.policy.cad.silent_minutes)
    text = change.say("cad.silent", time=change.clock(since))
    change.record(Topic.NOTICE, text)


FEED_SILENCE = DeadlineKind("feed", feed_fell_silent)


def _apply_event(change: Change, event: CadEvent) -> str:
    """Gives the reason when the event is ignored."""
    fitting = {vehicle(change, name).name for name in change.department.names.fitting(event.unit)}
    if len(fitting) != 1:
        _offer_page(change, event)
        return _unknown(change, event.unit, sorted(fitting))
    state, at = change.unit(fitting.pop()), _time(change, event)
    if at and state.feed_at and at < state.feed_at:
        return change.say("cad.stale")
    if at or not event.at:  # a time that cannot be must not hold back the events after it
        state = change.board.units[state.name] = replace(state, feed_at=at or _to_the_second(change.now))
    number = event.incident.number if event.incident else None
    known = next((i for i in reversed(change.board.incidents.values()) if number and i.number == number), None)
    if at and state.reported_at and at < _to_the_second(state.reported_at):
        return _overtaken(change, event, state, known)
    if event.status in ("dispatched", "hospital"):
        _on_a_call(change, event, state, known)
        return ""
    if known and known.open and event.incident:
        _follow(change, known, event.incident, None)
    _close_unattended(change, number)
    if event.status == "out":
        return _mark_out_by_feed(change, state)
    if state.status in ON_A_CALL and not (number and state.incidents and not known):
        incidents.free(change, state, known.id if known else None, from_feed=True)
    elif state.status is Status.OUT and state.from_feed and not number:
        put_in_service(change, [state])
    elif state.status is not Status.AVAILABLE:
        return change.say("cad.kept", line=unit_line(change, state))
    return ""


def _close_unattended(change: Change, number: str | None) -> None:
    """A call that was given only to a broken unit has no last unit to close it."""
    for incident in change.board.open_incidents():
        if incident.from_feed and not incident.units and incident.number == (number or None):
            incidents.close(change, incident)


def _overtaken(change: Change, event: CadEvent, state: UnitState, known: Incident | None) -> str:
    """A person has reported on the unit since, and that stands. What the event says of its incident is still news."""
    sent, joining = event.incident, event.status == "dispatched" and state.status is Status.COMMITTED
    urgent = sent and event.status == "dispatched" and (sent.working or (sent.alarm or 0) > 1)
    if not sent or (known and not known.open) or not (joining or urgent):
        return change.say("cad.stale")
    _follow(change, known or _match(change, sent, state) or _open(change, sent), sent, state if joining else None)
    return ""


def _time(change: Change, event: CadEvent) -> datetime | None:
    """None where it gives no time that can be believed."""
    if event.at is None:
        return None
    at = event.at if event.at.tzinfo else event.at.replace(tzinfo=change.department.zone)
    return None if at > change.now + CLOCK_SKEW else max(at, datetime(1970, 1, 1, tzinfo=UTC)).astimezone(UTC)


def _to_the_second(at: datetime) -> datetime:
    """As dispatch systems keep time, or an event of the same second would look older."""
    return at.replace(microsecond=0)


def _unknown(change: Change, name: str, candidates: list[str]) -> str:
    why = change.say("cad.ambiguous", units=listed(candidates, "or")) if candidates else change.say("cad.unknown")
    if (mark := f"unknown-unit:{name.casefold()}") not in change.board.marks:
        change.board.marks[mark] = change.now
        change.record(Topic.NOTICE, change.say("cad.ignoring", unit=name, why=why))
    return why


def _offer_page(change: Change, event: CadEvent) -> None:
    """An event of another agency's unit is ignored, but a working fire in it must not go by in silence."""
    sent = event.incident
    if not sent or not (sent.working or (sent.alarm or 0) > 1):
        return
    known = next((each for each in change.board.incidents.values() if sent.number and each.number == sent.number), None)
    mark = f"unknown-unit:{event.unit.casefold()}:{sent.number}"
    if mark not in change.board.marks and not (known and known.paged_at):
        change.board.marks[mark] = change.now
        fire = known or Incident(0, sent.type or "", sent.box or "", sent.location or "", change.now)
        text = change.say("cad.not_paged", where=where(change, fire))
        change.record(Topic.INCIDENT, text, kind=Kind.DISPATCH_TASK)


def _mark_out_by_feed(change: Change, state: UnitState) -> str:
    if state.status is Status.OUT:
        return ""
    short = shortfalls(change.department, change.board, [state.name])
    broken = change_unit(change, replace(mark_out(change, state, Outage((state.name,))), from_feed=True))
    read_back(change, [broken])
    below_minimum(change, short)
    notify(change, [broken], [broken])
    return ""


def _on_a_call(change: Change, event: CadEvent, state: UnitState, known: Incident | None) -> None:
    sent, joining = event.incident, event.status == "dispatched"
    stays_out = state.mechanical and not state.from_feed
    if sent and (known is None or known.open or joining) and any(sent.model_dump().values()):
        incident = known or _match(change, sent, state) or _open(change, sent)
        if not incident.open:
            status = IncidentStatus.WORKING if incident.major else IncidentStatus.OPEN
            incident = replace(incident, status=status, closed_at=None, controlled_at=None)
        _follow(change, incident, sent, state if joining or incident.id not in state.incidents else None)
    elif joining and not stays_out:
        set_status(change, state, Status.COMMITTED, from_feed=True)
    if stays_out:
        change.record(Topic.STATUS, change.say("cad.broken", unit=state.called, line=unit_line(change, state)))
    elif not joining:
        set_status(change, change.unit(state.name), Status.HOSPITAL, from_feed=True)


def _match(change: Change, sent: CadIncident, state: UnitState) -> Incident | None:
    """The same fire, opened by hand a moment ago or sent with no number, must not be paged twice."""
    for incident in change.board.open_incidents():
        if incident.number is None or not sent.number:
            same_unit = incident.id in state.incidents and (not sent.box or is_at(incident, sent.box, ""))
            if (sent.location and is_at(incident, sent.box or "", sent.location)) or (
                same_unit and not (sent.location and incident.place)
            ):
                return replace(incident, number=incident.number or sent.number)
    return None


def _open(change: Change, sent: CadIncident) -> Incident:
    details = (sent.type or "", sent.box or "", sent.location or "")
    return incidents.begin(
        change,
        Incident(change.next_number("incident"), *details, change.now, number=sent.number or None, from_feed=True),
    )


def _follow(change: Change, before: Incident, sent: CadIncident, joining: UnitState | None) -> None:
    """Bring an incident up to what the feed says. What the feed leaves out stays as it was."""
    incident = replace(
        before, type=sent.type or before.type, box=sent.box or before.box, place=sent.location or before.place
    )
    moved = incident != before
    raised = (sent.working and not before.declared) or (sent.alarm or 0) > before.alarm
    if raised:
        incident = alarms.raise_to(change, incident, "working fire" if sent.working else "", sent.alarm or 1)
    incident, _ = incidents.commit(change, incident, [joining] if joining else [], from_feed=True)
    if incident.type != before.type:
        incidents.prompt_notifications(change, incident, before.type)
    changes = [
        alarm_name(change, incident.alarm) if incident.alarm > before.alarm else "",
        incident.declared if incident.declared != before.declared else "",
        where(change, incident) if moved else "",
        change.say("incident.added", units=change.label(incident.units[-1])) if incident.units != before.units else "",
    ]
    what = "; ".join(filter(None, changes)) + "."
    if raised:
        alarms.announce(change, before, incident, what)
    elif any(changes) and incident.paged_at:
        incidents.update(change, incident, what)
