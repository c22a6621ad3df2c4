"""Which calls a volunteer company is told of. It follows from the board, so it is the same by feed, mail or hand."""

from dataclasses import replace
from datetime import timedelta

from commands.change import Change
from commands.feed.timing import is_old
from commands.incidents.commitments import last_update_at
from commands.incidents.incident_text import where
from commands.pages.turnouts import TURNOUT, show
from commands.transfers.transfer_alerts import is_on_a_call
from commands.view import View
from policies.board import ON_A_CALL, Callout, Ending, Incident, Status, UnitState
from policies.clock import minutes
from policies.loudness import Kind
from policies.messages import Topic
from policies.places import same_place
from policies.wording import listed

JUST_REPORTED = timedelta(minutes=1)
SENT_TOGETHER = timedelta(minutes=5)  # with no incident to go by, units sent this close are on one call
STILL_AWAKE = timedelta(minutes=15)  # a company that is put back on a call this soon is not woken again


def review_company_calls(change: Change) -> None:
    standing = [call for call in change.board.callouts.values() if call.company and not call.over]
    posting = (station.id for station in change.department.stations.values() if station.post_calls)
    for station in dict.fromkeys((*posting, *(call.company for call in standing if call.company))):
        calls = _calls_of(change, station)
        for call in (call for call in standing if call.company == station):
            _follow(change, _numbered(call, calls, standing), calls)
        for number, states in calls.items():
            _post(change, station, number, states)


def _calls_of(view: View, station: str) -> dict[int | None, list[UnitState]]:
    """The station's units by the incident that they are on. None: a call of which nothing more is known."""
    calls: dict[int | None, list[UnitState]] = {}
    for state in (state for state in view.board.units.values() if state.home == station and state.status in ON_A_CALL):
        transfer = view.board.transfer_of(state.name)
        for number in state.incidents or (() if transfer and not is_on_a_call(view, transfer) else (None,)):
            calls.setdefault(number, []).append(state)
    return calls


def _numbered(call: Callout, calls: dict[int | None, list[UnitState]], standing: list[Callout]) -> Callout:
    """A call that was posted with no incident is the one that its unit turns out to be on."""
    posted = {other.incident for other in standing if other.company == call.company}
    for number, states in calls.items() if call.incident is None else ():
        if number not in posted and any(state.name in call.units for state in states):
            return replace(call, incident=number)
    return call


def _as_it_stands(view: View, call: Callout, states: list[UnitState]) -> Callout:
    incident = view.board.incidents.get(call.incident or 0)
    return replace(
        call,
        to=listed(state.called for state in states),
        units=tuple(state.name for state in states),
        text=where(view, incident) if incident else states[0].reason or view.say("turnout.no_details"),
        place=incident.place if incident else "",
    )


def _post(change: Change, station: str, number: int | None, states: list[UnitState]) -> None:
    known = change.department.stations.get(station)
    incident = change.board.incidents.get(number or 0)
    wanted = [state for state in states if _must_turn_out(change, state, incident)]
    if not (known and known.post_calls and wanted):
        return
    states = states if incident else wanted
    call = _as_it_stands(
        change, Callout(0, "", "", change.who, change.now, (), incident=number, company=station), states
    )
    earlier = _same_call(change, call)
    if earlier:
        call = replace(call, id=earlier.id, at=earlier.at, responses=earlier.responses)
    else:
        call = replace(call, id=change.next_number("callout"))
        change.log(change.say("turnout.posted", station=station, units=call.to, where=call.text), station=station)
    show(change, call, edit=earlier is not None)
    TURNOUT.set(change, call.id, change.now + minutes(change.policy.pages.answer_minutes))


def _must_turn_out(view: View, state: UnitState, incident: Incident | None) -> bool:
    """Not for old news, nor for a unit that is already at hospital, nor when its own crew has reported it."""
    if state.status is not Status.COMMITTED:
        return False
    if incident or state.from_feed:
        return not is_old(view, last_update_at(view, state))
    reporter = view.department.people.get(state.changed_by)
    return view.now - state.since < JUST_REPORTED and reporter is not None and reporter.station != state.home


def _same_call(view: View, new: Callout) -> Callout | None:
    for call in reversed(view.board.callouts.values()):
        if new.incident and (call.company, call.incident) == (new.company, new.incident):
            return call if not call.cancelled and view.now - call.at < STILL_AWAKE else None
    return None


def _is_on(call: Callout, state: UnitState) -> bool:
    return call.incident is not None or state.name in call.units or abs(state.since - call.at) <= SENT_TOGETHER


def _follow(change: Change, call: Callout, calls: dict[int | None, list[UnitState]]) -> None:
    """Takes the call's units out of `calls`, so that it is not posted again."""
    states = [state for state in calls.get(call.incident, ()) if _is_on(call, state)]
    calls[call.incident] = [state for state in calls.get(call.incident, ()) if state not in states]
    if not states:
        _end(change, call)
        return
    current = _as_it_stands(change, call, states)
    if current != change.board.callouts[call.id]:
        show(change, current, edit=True)
    if call.place and current.place and not same_place(call.place, current.place):
        _tell(change, call, change.say("correction.moved", where=current.text, was=call.place), Kind.PAGE)
    elif current.place and not call.place:
        _tell(change, call, change.say("correction.details", where=current.text), Kind.NEWS)


def _end(change: Change, call: Callout) -> None:
    incident = change.board.incidents.get(call.incident or 0)
    cancelled = incident is not None and incident.ending is Ending.CANCELLED
    TURNOUT.clear(change, call.id)
    show(change, replace(call, over=True, cancelled=cancelled), edit=True)
    on_the_way = any(answer.eta and answer.eta > change.now for answer in call.responses)
    if cancelled:
        _tell(change, call, change.say("correction.cancelled", where=call.text), Kind.PAGE)
    elif on_the_way and not any(_goes_on_for(other, call) for other in change.board.callouts.values()):
        _tell(change, call, change.say("correction.closed", where=call.text), Kind.NEWS)


def _goes_on_for(other: Callout, call: Callout) -> bool:
    """Two calls that turn out to be one leave one posting."""
    same = call.incident is not None and (other.company, other.incident) == (call.company, call.incident)
    return same and not other.over


def _tell(change: Change, call: Callout, text: str, kind: Kind) -> None:
    change.tell_station(call.company or "", Topic.PAGE, text, kind=kind, corrects=(f"callout:{call.id}",))
