"""Changing a unit: the one place that does, so that the logbook and the reminders always follow."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypedDict, Unpack

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import COVERED_SERVICES, have_none, status_words, unit_line
from commands.units.buttons import back_in_service, one_more_hour, revision_tag
from policies.board import ON_A_CALL, Deadline, Interrupted, Status, UnitState
from policies.clock import minutes
from policies.cover.coverage import can_respond, covering_types, is_long_trip, uncovered
from policies.messages import Button, Topic
from policies.records import replace
from policies.wording import duration, lines


class StatusFacts(TypedDict, total=False):
    """What may come with a new status. `UnitState` explains each."""

    reason: str
    until: datetime | None
    mechanical: bool
    from_feed: bool
    incidents: tuple[int, ...]
    station: str
    home: str
    runs_as: str | None
    status_before_swap: Status | None
    staffed_for: str | None


def set_status(change: Change, state: UnitState, status: Status, **facts: Unpack[StatusFacts]) -> UnitState:
    changed = change_unit(change, replace(_afresh(change, state, status), **facts))
    if status is Status.AVAILABLE and state.interrupted:
        _tell_of_end(change, change.label(state.name), state.interrupted.status)
    return changed


def _tell_of_end(change: Change, unit: str, status: Status) -> None:
    """A chain that heard a status begin hears it end, even if it ends during a call."""
    if status is Status.THIRD_RUN:
        change.tell_chain(Topic.NOTICE, change.say("third_run.over", unit=unit))
    elif change.policy.out_of_district.tell_chain or change.policy.outages.tell_chain == "every-change":
        change.tell_chain(Topic.NOTICE, change.say("unit.no_longer", unit=unit, status=status_words(change, status)))


def status_to_resume(change: Change, state: UnitState) -> Interrupted | None:
    """What a call interrupted, if any of its time is left. Where a long trip puts a unit out, only /ins ends that."""
    before = state.interrupted
    if before is None or before.until is None or before.until > change.now:
        return before
    return before if before.status is Status.OUT and change.policy.out_of_district.limit_minutes else None


def end_call(change: Change, state: UnitState, *, from_feed: bool = False) -> UnitState:
    """A unit has cleared its last call."""
    if before := status_to_resume(change, state):
        resumed = _afresh(change, state, before.status)
        resumed = change_unit(change, replace(resumed, since=before.since, until=before.until, reason=before.reason))
        if resumed.status is Status.OUT_OF_DISTRICT and (limit := change.policy.out_of_district.limit_minutes):
            LONG_TRIP.set(change, state.name, max(change.now, before.since + minutes(limit)))
        if before.until and before.until <= change.now:
            ESTIMATE.set(change, state.name, change.now)
        return resumed
    spare_sent_home = state.status_before_swap is Status.UNSTAFFED and not state.runs_as
    return set_status(change, state, Status.UNSTAFFED if spare_sent_home else Status.AVAILABLE, from_feed=from_feed)


def _interrupted_by_call(state: UnitState) -> Interrupted | None:
    if state.status in ON_A_CALL:
        return state.interrupted
    planned_outage = state.status is Status.OUT and not state.mechanical
    if planned_outage or state.status in (Status.OUT_OF_DISTRICT, Status.THIRD_RUN):
        return Interrupted(state.status, state.since, state.until, state.reason)
    return None


def _afresh(change: Change, state: UnitState, status: Status) -> UnitState:
    """A new status starts with no reason, no estimate, and no incident unless the unit is still on the call."""
    new = replace(state, status=status, from_feed=False, polled_at=None, assumed_back=None)
    if change.who in change.department.people:
        new = replace(new, reported_at=change.now)
    if status is not state.status:
        new = replace(new, since=change.now, until=None, reason="", mechanical=False)
    if status in ON_A_CALL:
        new = replace(new, interrupted=_interrupted_by_call(state))
    else:
        before_swap = state.status_before_swap if state.runs_as else None
        new = replace(new, incidents=(), interrupted=None, status_before_swap=before_swap)
    if status is Status.UNSTAFFED:
        return replace(new, staffed_for=None)
    if state.status is Status.UNSTAFFED:
        return replace(
            new, away_since=None, staffed_for=None if status is Status.OUT else _unit_relieved_by(change, state)
        )
    return new


def change_unit(change: Change, changed: UnitState) -> UnitState:
    """Store a unit's new state, and note when it stopped covering its station."""
    changed = replace(changed, long_trip=is_long_trip(change.department, changed, change.now))
    away_since = None if can_respond(change.department, changed) else changed.away_since or change.now
    return put_unit(change, replace(changed, away_since=away_since))


def put_unit(change: Change, state: UnitState, *, corrects: datetime | None = None) -> UnitState:
    """Store a state exactly as given, log it, and set its reminders."""
    state = replace(state, revision=change.unit(state.name).revision + 1, changed_by=change.who, changed_at=change.now)
    change.board.units[state.name] = state
    change.log(
        unit_line(change, state),
        unit=state.name,
        station=state.station,
        status=state.status,
        reason=state.reason,
        mechanical=state.mechanical,
        corrects=corrects,
    )
    limit = change.policy.out_of_district.limit_minutes
    limit_at = state.since + minutes(limit) if limit and state.status is Status.OUT_OF_DISTRICT else None
    estimate = state.until if state.until != limit_at else None
    for kind, due in ((ESTIMATE, estimate), (LONG_TRIP, limit_at)):
        kind.set(change, state.name, due if due and due > change.now else None)
    return state


def read_back(change: Change, states: list[UnitState], *, after: Iterable[str] = ()) -> str:
    """Post changed units to dispatch, with any station that they leave empty, and give the same text."""
    gone = [state for state in states if not can_respond(change.department, state)]
    text = lines(
        *(unit_line(change, state) + "." for state in states),
        *after,
        *left_empty(change, gone),
    )
    change.tell_dispatch(Topic.STATUS, change.signed(text))
    return text


def left_empty(change: Change, gone: list[UnitState]) -> list[str]:
    found = []
    for service in COVERED_SERVICES:
        stations = {
            s.station
            for s in gone
            if change.department.units[s.name].type in covering_types(change.department, service, s.station)
        }
        if stations and (empty := [s for s in uncovered(change.department, change.board, service) if s in stations]):
            found.append(have_none(change, empty, service))
    return found


def _unit_relieved_by(change: Change, reserve: UnitState) -> str | None:
    """The first-line unit for which a reserve is being staffed: the one of its kind that left its station last."""
    units = change.department.units
    if not units[reserve.name].reserve or reserve.runs_as:
        return None
    away = [
        state
        for state in change.board.units.values()
        if state.home == reserve.home
        and not units[state.name].reserve
        and units[state.name].type.service is units[reserve.name].type.service
        and (state.away_since or change.board.transfer_of(state.name))
    ]
    return max(away, key=lambda state: state.away_since or change.now).name if away else None


def estimate_ran_out(change: Change, deadline: Deadline) -> None:
    state = change.unit(deadline.subject)
    back = back_in_service(change, state)
    text = change.say("unit.estimate_out", unit=change.label(state.name), line=unit_line(change, state))
    change.tell_crew(state, Topic.REMINDER, text, buttons=(back, one_more_hour(change, state)))


ESTIMATE = DeadlineKind("estimate", estimate_ran_out)


def trip_ran_long(change: Change, deadline: Deadline) -> None:
    state, rule = change.unit(deadline.subject), change.policy.out_of_district
    text = change.say("trip.long", unit=change.label(state.name), limit=duration(rule.limit_minutes or 0))
    out = Button(change.say("button.place_out"), f"/unit {state.name} out-of-district 1h", seen=revision_tag(state))
    change.tell_crew(state, Topic.REMINDER, lines(text, rule.clause), buttons=(back_in_service(change, state), out))


LONG_TRIP = DeadlineKind("long_trip", trip_ran_long)
