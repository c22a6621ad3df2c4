"""A unit's reminders: when its estimate runs out, and when a trip out of district passes the limit."""

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import unit_line
from commands.units.buttons import back_in_service, one_more_hour, revision_tag
from policies.board import Deadline, Status, UnitState
from policies.clock import minutes
from policies.messages import Button, Topic
from policies.wording import duration, lines


def set_reminders(change: Change, state: UnitState) -> None:
    """A unit that awaits its crew shows that crew's time, and has no reminder of its own."""
    limit = change.policy.out_of_district.limit_minutes
    limit_at = state.since + minutes(limit) if limit and state.status is Status.OUT_OF_DISTRICT else None
    estimate = state.until if state.until != limit_at and not state.awaits_crew else None
    for kind, due in ((ESTIMATE, estimate), (LONG_TRIP, limit_at)):
        kind.set(change, state.name, due if due and due > change.now else None)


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
