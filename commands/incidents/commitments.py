"""Which calls a unit is on. Its status follows from its updates in time order, unless a person has reported since."""

from datetime import datetime

from commands.change import Change
from commands.units.outages import Outage, below_minimum, mark_out, notify, put_in_service
from commands.units.units import change_unit, end_call, read_back, set_status
from commands.view import View
from policies.board import ON_A_CALL, Status, UnitState
from policies.cover.minimum_service import shortfalls
from policies.news import LONG_AGO, FeedStatus, UnitUpdate, calls_after, in_order, is_out_after, to_the_second
from policies.records import replace


def is_broken(state: UnitState) -> bool:
    """A crew has reported it so, and no call repairs it."""
    return state.mechanical and not state.from_feed


def updates_of(view: View, state: UnitState) -> tuple[UnitUpdate, ...]:
    """A database of release 0.1.0 has no updates, so there they are read from the unit's state."""
    if updates := view.board.unit_updates.get(state.name):
        return updates
    began = to_the_second(state.feed_at if state.from_feed else state.since)
    on_call = FeedStatus.HOSPITAL if state.status is Status.HOSPITAL else FeedStatus.DISPATCHED
    calls: tuple[int | None, ...] = state.incidents or ((None,) if state.from_feed else ())
    resting = FeedStatus.OUT if state.status is Status.OUT and state.from_feed else FeedStatus.AVAILABLE
    return (
        *([UnitUpdate(None, resting, min(state.feed_at, began))] if state.feed_at else ()),
        *(UnitUpdate(call, on_call, began) for call in calls if state.status in ON_A_CALL),
    )


def last_update_at(view: View, state: UnitState) -> datetime:
    return max((update.at for update in updates_of(view, state)), default=LONG_AGO)


def update_now(change: Change, state: UnitState, incident: int, status: FeedStatus) -> UnitUpdate:
    """A person's word comes last, even if the dispatch system's clock is fast."""
    return UnitUpdate(incident, status, max(to_the_second(change.now), last_update_at(change, state)))


def remember(change: Change, state: UnitState, *more: UnitUpdate) -> tuple[UnitUpdate, ...]:
    updates, known = (*updates_of(change, state), *more), change.board.incidents
    still_open = {each.incident for each in updates if each.incident in known and known[each.incident].open}
    kept = change.board.unit_updates[state.name] = in_order(updates, still_open)
    return kept


def apply_update(change: Change, state: UnitState, update: UnitUpdate) -> bool:
    """Bring a unit into line with one more update. False when newer news has overtaken it, so that it did nothing."""
    updates, reported = remember(change, state, update), to_the_second(state.reported_at)
    calls = calls_after(updates)
    incidents = tuple(number for number in state.incidents if number in calls)
    if update.incident and update.incident in calls and update.incident not in incidents and _joins(state, update):
        incidents += (update.incident,)
    current = [each for call, each in calls.items() if call in incidents or (call is None and each.at >= reported)]
    if update.at < reported or is_broken(state) or _still_with_patient(state, incidents, update):
        _list_on(change, state, incidents)
    elif current and (update.status.on_a_call or state.status in ON_A_CALL):
        status = Status.HOSPITAL if current[-1].status is FeedStatus.HOSPITAL else Status.COMMITTED
        _put_on_call(change, state, status, incidents)
    elif is_out_after(updates) and update.status is FeedStatus.OUT:
        _place_out(change, state)
    elif state.status in ON_A_CALL and not update.status.on_a_call:
        _free(change, state)
    elif state.status is Status.OUT and state.from_feed and not is_out_after(updates):
        put_in_service(change, [state])
    return change.unit(state.name) != state or (updates[-1] is update and update.at >= reported)


def _joins(state: UnitState, update: UnitUpdate) -> bool:
    """After a person's later report, a unit joins a call only if that report could have been about this call."""
    if not update.status.on_a_call or is_broken(state):
        return False
    if update.at >= to_the_second(state.reported_at):
        return True
    return state.status in ON_A_CALL and (not state.incidents or update.at >= to_the_second(state.since))


def _still_with_patient(state: UnitState, incidents: tuple[int, ...], update: UnitUpdate) -> bool:
    """A crew's "at hospital" stands until its first call is cleared, or it is sent to another."""
    reported = state.status is Status.HOSPITAL and not state.from_feed and bool(state.incidents)
    same_calls = incidents[:1] == state.incidents[:1] and set(incidents) <= set(state.incidents)
    return reported and same_calls and update.incident is not None


def _list_on(change: Change, state: UnitState, incidents: tuple[int, ...]) -> None:
    if incidents != state.incidents:
        change_unit(change, replace(state, incidents=incidents))


def _put_on_call(change: Change, state: UnitState, status: Status, incidents: tuple[int, ...]) -> None:
    if status is state.status:
        _list_on(change, state, incidents)
    else:
        _keep_report(change, state, set_status(change, state, status, incidents=incidents, from_feed=_is_fed(change)))


def _free(change: Change, state: UnitState) -> None:
    _keep_report(change, state, end_call(change, state, from_feed=_is_fed(change)))


def _is_fed(change: Change) -> bool:
    return change.who not in change.department.people


def _keep_report(change: Change, before: UnitState, after: UnitState) -> None:
    """What a person says of one incident is no report on the unit, and must not overrule news of its other calls."""
    if (state := change.unit(after.name)).reported_at != before.reported_at:
        change.board.units[state.name] = replace(state, reported_at=before.reported_at)


def _place_out(change: Change, state: UnitState) -> None:
    if state.status is not Status.OUT:
        short = shortfalls(change.department, change.board, [state.name])
        broken = change_unit(change, replace(mark_out(change, state, Outage((state.name,))), from_feed=True))
        read_back(change, [broken])
        below_minimum(change, short)
        notify(change, [broken], [broken])


def take_off(change: Change, state: UnitState, incident: int) -> UnitState:
    """End one commitment. A unit that has another call, or is at hospital with its patient, is not freed."""
    remember(change, state)
    left = tuple(other for other in state.incidents if other != incident)
    if left or state.status is Status.HOSPITAL:
        _list_on(change, state, left)
    else:
        _free(change, state)
    return change.unit(state.name)


def move_commitments(change: Change, old: int, new: int) -> None:
    """Whatever was said of units on one incident now holds for another."""
    for state in list(change.board.units.values()):
        if any(update.incident == old for update in updates_of(change, state)):
            change.board.unit_updates[state.name] = tuple(
                replace(update, incident=new) if update.incident == old else update
                for update in updates_of(change, state)
            )
            _list_on(change, state, tuple(dict.fromkeys(new if each == old else each for each in state.incidents)))


def units_on(view: View, incident: int) -> list[UnitState]:
    return [state for state in view.board.units.values() if incident in state.incidents]
