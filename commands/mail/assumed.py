"""Where dispatch mail tells of no clears, a unit is assumed back after a time. A working fire is never assumed over."""

from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.incidents.commitments import apply_update, last_update_at, units_on, update_now, updates_of
from commands.incidents.incident_text import command_for, where
from policies.board import Deadline, Incident, Status, UnitState
from policies.clock import minutes
from policies.messages import Button, Topic
from policies.news import FeedStatus
from policies.roster import UnitType
from policies.wording import listed

if TYPE_CHECKING:
    from policies.settings.mail import AssumedBack

ASSUMED_CLEAR = "assumed-clear:"


def expect_back(change: Change, rule: "AssumedBack", incident: Incident, sent: list[str], at: datetime) -> None:
    """`sent`: the units that a message of time `at` has on this incident."""
    for state in [change.unit(name) for name in sent]:
        if incident.id not in state.incidents:
            continue
        if state.assumed_back:
            _end_routine_calls(change, state, but=incident.id)  # it has been sent to another, so those are over
        state = change.unit(state.name)
        if state.from_feed and state.status is Status.COMMITTED and not incident.major:
            due = at + minutes(_usual_minutes(change, rule, incident, state))
            _assume(change, state, max(due, state.assumed_back or due))
    if incident.major and incident.open:
        _ask_instead(change, incident)


def _usual_minutes(change: Change, rule: "AssumedBack", incident: Incident, state: UnitState) -> float:
    kind = incident.type.casefold()
    usual = next((time for word, time in rule.kinds.items() if word in kind), rule.minutes)
    is_ambulance = change.department.units[state.name].type is UnitType.AMBULANCE
    return max(usual, rule.ambulance_minutes) if is_ambulance else usual


def _assume(change: Change, state: UnitState, due: datetime | None) -> None:
    change.board.units[state.name] = replace(state, assumed_back=due)
    ASSUMED_BACK.set(change, state.name, due)


def _end_routine_calls(change: Change, state: UnitState, but: int | None = None) -> None:
    _assume(change, state, None)
    for incident in [change.board.incidents[number] for number in state.incidents if number != but]:
        if incident.major:
            _ask_instead(change, incident)
        elif incident.from_feed:
            change.log(change.say("mail.assumed_clear", unit=change.label(state.name), number=incident.id))
            state = change.unit(state.name)
            clear = update_now(change, state, incident.id, FeedStatus.AVAILABLE)
            change.board.marks[ASSUMED_CLEAR + state.name] = clear.at
            apply_update(change, state, clear)


def assumed_clear_of(change: Change, incident: Incident) -> list[str]:
    """The units that were taken off it only by assumption, and of which nothing has been heard since."""
    states = [change.unit(name) for name in incident.units if name in change.board.units]
    return [
        state.name
        for state in states
        if change.board.marks.get(ASSUMED_CLEAR + state.name) == last_update_at(change, state)
        and not (state.reported_at and state.reported_at >= last_update_at(change, state))
        and updates_of(change, state)[-1].incident == incident.id
        and not change.board.transfer_of(state.name)
    ]


def assume_back(change: Change, deadline: Deadline) -> None:
    """Any report on the unit since has taken the assumption away."""
    state = change.board.units.get(deadline.subject)
    if state and state.assumed_back:
        _end_routine_calls(change, state)


ASSUMED_BACK = DeadlineKind("assumed_back", assume_back)


def _ask_instead(change: Change, fire: Incident) -> None:
    for state in units_on(change, fire.id):
        if state.incidents == (fire.id,):
            _assume(change, state, None)
    if change.department.mail and not STILL_BURNING.due(change, fire.id):
        STILL_BURNING.set(change, fire.id, change.now + minutes(change.department.mail.assumed_back.ask_minutes))


def ask_if_over(change: Change, deadline: Deadline) -> None:
    fire = change.board.incidents.get(int(deadline.subject))
    if fire and fire.open and (held := units_on(change, fire.id)):
        units = listed([change.label(state.name) for state in held])
        text = change.say("mail.still_burning", where=where(change, fire), units=units, number=fire.id)
        close = Button(change.say("button.close"), command_for(fire, "close"))
        change.tell_dispatch(Topic.REMINDER, text, buttons=(close,))
        _ask_instead(change, fire)


STILL_BURNING = DeadlineKind("still_burning", ask_if_over)
