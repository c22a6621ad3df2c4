"""A person's duty state: setting it, and saying who is on."""

from dataclasses import replace

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import section
from commands.view import View
from policies.board import Deadline, DutyState
from policies.chains import at_working_incident, duty_of
from policies.messages import Topic
from policies.roster import Duty, Person
from policies.wording import lines


def duty_line(view: View, person: Person) -> str:
    state = duty_of(view.board, person)
    parts = [view.say(f"duty.{state.duty.name.lower()}")]
    if state.busy_until and state.busy_until > view.now:
        parts.append(view.say("duty.busy", time=view.clock(state.busy_until)))
    if at_working_incident(view.board, person):
        parts.append(view.say("duty.at_incident"))
    return f"{person.name}: {', '.join(parts)}"


def set_duty(change: Change, state: DutyState) -> str:
    change.board.duties[change.who] = state
    BUSY.set(change, change.who, state.busy_until)
    text = duty_line(change, change.sender) + "."
    change.record(Topic.STATUS, text)
    return text


def busy_lapses(change: Change, deadline: Deadline) -> None:
    change.board.duties[deadline.subject] = replace(change.board.duties[deadline.subject], busy_until=None)


BUSY = DeadlineKind("busy", busy_lapses)


def who_is_on(change: Change) -> str:
    roles = change.department.chain_roles
    people = {person.handle: person for role in roles for person in change.department.members(role)}
    on = [duty_line(change, p) for p in people.values() if duty_of(change.board, p).duty is not Duty.OFF]
    return lines(
        section(change.say("duty.heading"), on) or change.say("duty.nobody"),
        change.say("duty.you", line=duty_line(change, change.sender)),
    )
