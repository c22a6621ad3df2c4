"""Events from the dispatch system. A routine call is recorded in silence."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from commands import alarms, incidents
from commands.boards import unit_line
from commands.grammar.incidents import is_at
from commands.grammar.units import vehicle
from commands.inputs import CadBatch, CadEvent, CadIncident
from commands.outages import Outage, below_minimum, mark_out, notify, put_in_service
from commands.shift import Shift
from commands.units import change_unit, read_back, set_status
from policies.board import ON_A_CALL, Deadline, Incident, IncidentStatus, Status, UnitState
from policies.clock import minutes
from policies.messages import Answer, Topic
from policies.minimum_service import shortfalls
from policies.wording import lines, listed

CLOCK_SKEW = timedelta(minutes=2)  # a time further ahead than this is not believed
SILENT = "feed-silent"


def take_batch(shift: Shift, batch: CadBatch) -> Answer:
    shift.who = "cad"
    _heard(shift)
    ignored = []
    for event in batch.events:
        shift.typed, key = event.model_dump_json(exclude_none=True), f"cad:{event.id}"
        if shift.has_seen(key):
            why = shift.say("cad.repeat")
        else:
            why = _take(shift, event)
            shift.receipts[key] = Answer(not why, why)
        if why:
            ignored.append((event.id, why))
    applied = len(batch.events) - len(ignored)
    text = lines(shift.say("cad.applied", count=applied), *(f"{name}: {why}" for name, why in ignored[:10]))
    return Answer(True, text, applied=applied, ignored=tuple(ignored))


def _heard(shift: Shift) -> None:
    if since := shift.board.marks.pop(SILENT, None):
        shift.record(Topic.NOTICE, shift.say("cad.back", time=shift.clock(since)))
    silent = shift.policy.cad.silent_minutes
    shift.set_deadline("feed", "", shift.now + minutes(silent) if silent else None)


def feed_fell_silent(shift: Shift, deadline: Deadline) -> None:
    since = shift.board.marks[SILENT] = deadline.due - minutes(shift.policy.cad.silent_minutes)
    text = shift.say("cad.silent", time=shift.clock(since))
    shift.record(Topic.NOTICE, text)


def _take(shift: Shift, event: CadEvent) -> str:
    """Gives the reason when the event is ignored."""
    fitting = {vehicle(shift, name).name for name in shift.department.names.fitting(event.unit)}
    if len(fitting) != 1:
        _offer_page(shift, event)
        return _unknown(shift, event.unit, sorted(fitting))
    state, at = shift.unit(fitting.pop()), _time(shift, event)
    if at and state.feed_at and at < state.feed_at:
        return shift.say("cad.stale")
    if at or not event.at:  # a time that cannot be must not hold back the events after it
        state = shift.board.units[state.name] = replace(state, feed_at=at or _to_the_second(shift.now))
    number = event.incident.number if event.incident else None
    known = next((i for i in reversed(shift.board.incidents.values()) if number and i.number == number), None)
    if at and state.reported_at and at < _to_the_second(state.reported_at):
        return _overtaken(shift, event, state, known)
    if event.status in ("dispatched", "hospital"):
        _on_a_call(shift, event, state, known)
        return ""
    if known and known.open and event.incident:
        _follow(shift, known, event.incident, None)
    _close_unattended(shift, number)
    if event.status == "out":
        return _out(shift, state)
    if state.status in ON_A_CALL and not (number and state.incidents and not known):
        incidents.free(shift, state, known.id if known else None, from_feed=True)
    elif state.status is Status.OUT and state.from_feed and not number:
        put_in_service(shift, [state])
    elif state.status is not Status.AVAILABLE:
        return shift.say("cad.kept", line=unit_line(shift, state))
    return ""


def _close_unattended(shift: Shift, number: str | None) -> None:
    """A call that was given only to a broken unit has no last unit to close it."""
    for incident in shift.board.open_incidents():
        if incident.from_feed and not incident.units and incident.number == (number or None):
            incidents.close(shift, incident)


def _overtaken(shift: Shift, event: CadEvent, state: UnitState, known: Incident | None) -> str:
    """A person has reported on the unit since, and that stands. What the event says of its incident is still news."""
    sent, joining = event.incident, event.status == "dispatched" and state.status is Status.COMMITTED
    urgent = sent and event.status == "dispatched" and (sent.working or (sent.alarm or 0) > 1)
    if not sent or (known and not known.open) or not (joining or urgent):
        return shift.say("cad.stale")
    _follow(shift, known or _match(shift, sent, state) or _open(shift, sent), sent, state if joining else None)
    return ""


def _time(shift: Shift, event: CadEvent) -> datetime | None:
    """None where it gives no time that can be believed."""
    if event.at is None:
        return None
    at = event.at if event.at.tzinfo else event.at.replace(tzinfo=shift.department.zone)
    return None if at > shift.now + CLOCK_SKEW else max(at, datetime(1970, 1, 1, tzinfo=UTC)).astimezone(UTC)


def _to_the_second(at: datetime) -> datetime:
    """As dispatch systems keep time, or an event of the same second would look older."""
    return at.replace(microsecond=0)


def _unknown(shift: Shift, name: str, candidates: list[str]) -> str:
    why = shift.say("cad.ambiguous", units=listed(candidates, "or")) if candidates else shift.say("cad.unknown")
    if (mark := f"unknown-unit:{name.casefold()}") not in shift.board.marks:
        shift.board.marks[mark] = shift.now
        shift.record(Topic.NOTICE, shift.say("cad.ignoring", unit=name, why=why))
    return why


def _offer_page(shift: Shift, event: CadEvent) -> None:
    """An event of another agency's unit is ignored, but a working fire in it must not go by in silence."""
    sent = event.incident
    if not sent or not (sent.working or (sent.alarm or 0) > 1):
        return
    known = next((each for each in shift.board.incidents.values() if sent.number and each.number == sent.number), None)
    mark = f"unknown-unit:{event.unit.casefold()}:{sent.number}"
    if mark not in shift.board.marks and not (known and known.paged_at):
        shift.board.marks[mark] = shift.now
        fire = known or Incident(0, sent.type or "", sent.box or "", sent.location or "", shift.now)
        text = shift.say("cad.not_paged", where=incidents.where(shift, fire))
        shift.record(Topic.INCIDENT, text, loud=True)


def _out(shift: Shift, state: UnitState) -> str:
    if state.status is Status.OUT:
        return ""
    short = shortfalls(shift.department, shift.board, [state.name])
    broken = change_unit(shift, mark_out(shift, state, Outage((state.name,))), from_feed=True)
    read_back(shift, [broken])
    below_minimum(shift, short)
    notify(shift, [broken], [broken])
    return ""


def _on_a_call(shift: Shift, event: CadEvent, state: UnitState, known: Incident | None) -> None:
    sent, joining = event.incident, event.status == "dispatched"
    stays_out = state.mechanical and not state.from_feed
    if sent and (known is None or known.open or joining) and any(sent.model_dump().values()):
        incident = known or _match(shift, sent, state) or _open(shift, sent)
        if not incident.open:
            status = IncidentStatus.WORKING if incident.major else IncidentStatus.OPEN
            incident = replace(incident, status=status, closed_at=None, controlled_at=None)
        _follow(shift, incident, sent, state if joining or incident.id not in state.incidents else None)
    elif joining and not stays_out:
        set_status(shift, state, Status.COMMITTED, from_feed=True)
    if stays_out:
        shift.record(Topic.STATUS, shift.say("cad.broken", unit=state.called, line=unit_line(shift, state)))
    elif not joining:
        set_status(shift, shift.unit(state.name), Status.HOSPITAL, from_feed=True)


def _match(shift: Shift, sent: CadIncident, state: UnitState) -> Incident | None:
    """The same fire, opened by hand a moment ago or sent with no number, must not be paged twice."""
    for incident in shift.board.open_incidents():
        if incident.number is None or not sent.number:
            same_unit = incident.id in state.incidents and (not sent.box or is_at(incident, sent.box, ""))
            if (sent.location and is_at(incident, sent.box or "", sent.location)) or (
                same_unit and not (sent.location and incident.place)
            ):
                return replace(incident, number=incident.number or sent.number)
    return None


def _open(shift: Shift, sent: CadIncident) -> Incident:
    details = (sent.type or "", sent.box or "", sent.location or "")
    return incidents.begin(
        shift, Incident(shift.number("incident"), *details, shift.now, number=sent.number or None, from_feed=True)
    )


def _follow(shift: Shift, before: Incident, sent: CadIncident, joining: UnitState | None) -> None:
    """Bring an incident up to what the feed says. What the feed leaves out stays as it was."""
    incident = replace(
        before, type=sent.type or before.type, box=sent.box or before.box, place=sent.location or before.place
    )
    moved = incident != before
    raised = (sent.working and not before.declared) or (sent.alarm or 0) > before.alarm
    if raised:
        incident = alarms.raise_to(shift, incident, "working fire" if sent.working else "", sent.alarm or 1)
    incident, _ = incidents.commit(shift, incident, [joining] if joining else [], from_feed=True)
    if incident.type != before.type:
        incidents.prompt_notifications(shift, incident, before.type)
    changes = [
        incidents.alarm_name(shift, incident.alarm) if incident.alarm > before.alarm else "",
        incident.declared if incident.declared != before.declared else "",
        incidents.where(shift, incident) if moved else "",
        shift.say("incident.added", units=shift.label(incident.units[-1])) if incident.units != before.units else "",
    ]
    what = "; ".join(filter(None, changes)) + "."
    if raised:
        alarms.announce(shift, before, incident, what)
    elif any(changes) and incident.paged_at:
        incidents.update(shift, incident, what)
