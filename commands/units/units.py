"""Changing a unit: the one place that does, so that the logbook and the reminders always follow."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypedDict, Unpack

from commands.change import Change
from commands.descriptions import have_none, status_words, unit_line
from commands.units.reminders import ESTIMATE, LONG_TRIP, set_reminders
from commands.units.staffing import follow_staffing
from policies.board import ON_A_CALL, Interrupted, Status, UnitState
from policies.clock import minutes
from policies.cover.coverage import can_respond, counts_at, is_long_trip, uncovered
from policies.messages import Topic
from policies.records import replace
from policies.roster import COVERED_SERVICES
from policies.wording import lines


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
    own_crew: bool
    overtime_until: datetime | None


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
    if state.status in ON_A_CALL or state.awaits_crew:
        return state.interrupted
    planned_outage = state.status is Status.OUT and not state.mechanical
    if planned_outage or state.status in (Status.OUT_OF_DISTRICT, Status.THIRD_RUN):
        return Interrupted(state.status, state.since, state.until, state.reason)
    return None


def _afresh(change: Change, state: UnitState, status: Status) -> UnitState:
    """A new status starts with no reason, no estimate, and no incident unless the unit is still on the call."""
    new = replace(
        state, status=status, from_feed=False, polled_at=None, assumed_back=None, awaits_crew=False, crew_on=None
    )
    if change.who in change.department.people:
        new = replace(new, reported_at=change.now)
    if status is not state.status or state.awaits_crew:
        new = replace(new, since=change.now, until=None, reason="", mechanical=False)
    if status in ON_A_CALL:
        new = replace(new, interrupted=_interrupted_by_call(state))
    else:
        before_swap = state.status_before_swap if state.runs_as else None
        new = replace(new, incidents=(), interrupted=None, status_before_swap=before_swap)
    if status is Status.UNSTAFFED:
        shares_again = state.own_crew and not change.department.units[state.called].reserve
        return replace(new, staffed_for=None, own_crew=False, overtime_until=None, awaits_crew=shares_again)
    if state.status is Status.UNSTAFFED:
        return replace(
            new, away_since=None, staffed_for=None if status is Status.OUT else _unit_relieved_by(change, state)
        )
    return new


def change_unit(change: Change, changed: UnitState) -> UnitState:
    """Store a unit's new state, and note when it stopped covering its station."""
    if changed.long_trip != is_long_trip(change.department, changed, change.now):
        changed = replace(changed, long_trip=not changed.long_trip)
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
    set_reminders(change, state)
    return state


def read_back(change: Change, states: list[UnitState], *, after: Iterable[str] = ()) -> str:
    """Post changed units to dispatch, with those that share their crews and any station left empty. Gives the text."""
    states = with_those_affected(change, states)
    gone = [state for state in states if not can_respond(change.department, state)]
    text = lines(
        *(unit_line(change, state) + "." for state in states),
        *after,
        *left_empty(change, gone),
    )
    change.tell_dispatch(Topic.STATUS, change.signed(text))
    return text


def with_those_affected(change: Change, states: list[UnitState]) -> list[UnitState]:
    """These units as their crews leave them, and any others that have lost or regained a crew."""
    changed = follow_staffing(change)
    return [change.unit(name) for name in dict.fromkeys(state.name for state in (*states, *changed))]


def left_empty(change: Change, gone: list[UnitState]) -> list[str]:
    found = []
    for service in COVERED_SERVICES:
        stations = {
            s.station for s in gone if counts_at(change.department, change.department.units[s.name], service, s.station)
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
