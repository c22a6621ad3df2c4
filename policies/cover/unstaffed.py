"""A unit's want of a crew follows from the facts: where a shared crew is, and the hour. No command sets it."""

from datetime import datetime

from policies.board import IN_SERVICE, ON_A_CALL, Board, Interrupted, Status, TransferStatus, UnitState
from policies.cover.assignments import mentions
from policies.cover.coverage import can_respond, is_long_trip
from policies.department import Department
from policies.records import replace
from policies.staffing.crews import crewmates, sharing_with
from policies.staffing.hours import a_tour_ended, is_off_duty

NEEDS_A_CREW = IN_SERVICE | {Status.THIRD_RUN}


def outage_takes_crew(department: Department, reason: str) -> bool:
    """Of an outage that is no breakdown: training takes the crew away, but a sick driver takes nobody else."""
    words = department.policy.words
    return mentions(reason, words.planned, plural=False) or not mentions(reason, words.no_crew, plural=False)


def has_taken_crew(department: Department, board: Board, state: UnitState) -> bool:
    """On a call, away, moved or at training. A breakdown in quarters leaves the crew there."""
    if state.status in ON_A_CALL or state.status is Status.OUT_OF_DISTRICT or state.station != state.home:
        return True
    transfer = board.transfer_of(state.name)
    if transfer and (transfer.status is not TransferStatus.ALERTED or transfer.on_the_road):
        return True
    return state.status is Status.OUT and not state.mechanical and outage_takes_crew(department, state.reason)


def crew_taken_by(department: Department, board: Board, state: UnitState) -> UnitState | None:
    """The other vehicle that has this one's crew. Of several, the one that took it last."""
    away = [mate for mate in crewmates(department, board, state.name) if has_taken_crew(department, board, mate)]
    return max(away, key=lambda mate: (mate.status in ON_A_CALL, mate.since), default=None)


def with_extra_crew_settled(department: Department, board: Board, state: UnitState, now: datetime) -> UnitState:
    """A second crew is counted until all are back in quarters, and a crew on overtime until its time is up."""
    house = (state, *sharing_with(department, board, state))
    if state.own_crew and not any(has_taken_crew(department, board, each) for each in house):
        state = replace(state, own_crew=False)
    if state.overtime_until and (state.overtime_until <= now or state.called not in board.off_hours):
        state = replace(state, overtime_until=None)
    return state


def as_staffed(department: Department, board: Board, state: UnitState, now: datetime) -> UnitState:
    """The unit as its crew leaves it. One on a call finishes the call, and one that is out stays out."""
    if not (state.status in NEEDS_A_CREW or state.awaits_crew or _report_has_lapsed(department, board, state, now)):
        return state
    if is_off_duty(board, state) and not _keeps_a_crew_away(department, board, state):
        return _without_crew(state, now, None, board.off_hours[state.called])
    taker = crew_taken_by(department, board, state)
    if taker and not has_taken_crew(department, board, state):
        return _without_crew(state, now, taker.name, _crew_back_at(board, taker))
    return _with_crew(department, state, now) if state.status is Status.UNSTAFFED else state


def _keeps_a_crew_away(department: Department, board: Board, state: UnitState) -> bool:
    """A trip outlives the unit's hours if its crew is still on duty, or their other units would show as available."""
    mates = crewmates(department, board, state.name) if state.status is Status.OUT_OF_DISTRICT else ()
    return any(not is_off_duty(board, mate) for mate in mates)


def _report_has_lapsed(department: Department, board: Board, state: UnitState, now: datetime) -> bool:
    """A person's "unstaffed" holds for one tour. Said outside the hours with nothing more, it tells nothing new."""
    if state.status is not Status.UNSTAFFED or not department.units[state.called].hours:
        return False
    if state.called in board.off_hours and not (state.reason or state.until):
        return True
    said = max(filter(None, (state.since, state.reported_at, state.until)))
    return a_tour_ended(department, state.called, said, now)


def _crew_back_at(board: Board, taker: UnitState) -> datetime | None:
    """The estimate of a unit that has moved is for its call there, not for its return."""
    return None if board.transfer_of(taker.name) else taker.until


def _without_crew(state: UnitState, now: datetime, crew_on: str | None, until: datetime | None) -> UnitState:
    if state.status is Status.THIRD_RUN:
        state = replace(state, interrupted=Interrupted(state.status, state.since, state.until, state.reason))
    return replace(
        state,
        status=Status.UNSTAFFED,
        since=state.since if state.status is Status.UNSTAFFED else now,
        away_since=state.away_since or now,
        until=until,
        long_trip=False,
        awaits_crew=True,
        crew_on=crew_on,
        interrupted=state.interrupted if crew_on else None,
    )


def _with_crew(department: Department, state: UnitState, now: datetime) -> UnitState:
    before = state.interrupted
    if before is None or (before.until and before.until <= now):
        before = Interrupted(Status.AVAILABLE, now)
    state = replace(state, status=before.status, since=before.since, until=before.until, reason=before.reason)
    state = replace(state, awaits_crew=False, crew_on=None, interrupted=None)
    state = replace(state, long_trip=is_long_trip(department, state, now))
    return replace(state, away_since=None) if can_respond(department, state) else state
