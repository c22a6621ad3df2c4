"""/duty: the sender's own availability for approvals, and who is on now."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.descriptions import section
from commands.grammar.times import end_of, read_time
from commands.grammar.words import after
from commands.verbs.oos import impossible_time
from commands.verbs.verb import Verb
from commands.view import View
from policies.board import Deadline, DutyState
from policies.chains import at_working_incident, duty_of
from policies.clock import minutes
from policies.messages import Topic
from policies.roster import Duty, Person
from policies.wording import lines

_WORDS = {Duty.ON_CALL: ("on call",), Duty.ON: ("on", "on duty", "free"), Duty.OFF: ("off", "off duty")}


def run(change: Change, text: str) -> str:
    if not text:
        return _who_is_on(change)
    if (rest := after(text, "busy")) is not None:
        timed = read_time(change, rest)
        if timed.impossible:
            raise impossible_time(timed)
        until = end_of(timed.when, change.now) or change.now + minutes(change.policy.approvals.busy_minutes)
        return _set(change, replace(duty_of(change.board, change.sender), busy_until=until))
    for duty, words in _WORDS.items():
        if after(text, *words) == "":
            return _set(change, DutyState(duty))
    raise Refusal("duty.how", text=text)


def duty_line(view: View, person: Person) -> str:
    state = duty_of(view.board, person)
    parts = [view.say(f"duty.{state.duty.name.lower()}")]
    if state.busy_until and state.busy_until > view.now:
        parts.append(view.say("duty.busy", time=view.clock(state.busy_until)))
    if at_working_incident(view.board, person):
        parts.append(view.say("duty.at_incident"))
    return f"{person.name}: {', '.join(parts)}"


def _set(change: Change, state: DutyState) -> str:
    change.board.duties[change.who] = state
    change.set_deadline("busy", change.who, state.busy_until)
    text = duty_line(change, change.sender) + "."
    change.record(Topic.STATUS, text)
    return text


def busy_lapses(change: Change, deadline: Deadline) -> None:
    change.board.duties[deadline.subject] = replace(change.board.duties[deadline.subject], busy_until=None)


def _who_is_on(change: Change) -> str:
    roles = change.department.chain_roles
    people = {person.handle: person for role in roles for person in change.department.members(role)}
    on = [duty_line(change, p) for p in people.values() if duty_of(change.board, p).duty is not Duty.OFF]
    return lines(
        section(change.say("duty.heading"), on) or change.say("duty.nobody"),
        change.say("duty.you", line=duty_line(change, change.sender)),
    )


VERB = Verb("duty", run, ("/duty on", "/duty on-call", "/duty off", "/duty busy", "/duty"), reversible=True)
