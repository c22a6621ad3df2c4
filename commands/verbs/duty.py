"""/duty: the sender's own availability for approvals, and who is on now."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.duty.duty import set_duty, who_is_on
from commands.grammar.times import end_of, impossible_time, read_time
from commands.grammar.words import after
from commands.verbs.verb import Verb
from policies.board import DutyState
from policies.chains import duty_of
from policies.clock import minutes
from policies.roster import Duty

_WORDS = {Duty.ON_CALL: ("on call",), Duty.ON: ("on", "on duty", "free"), Duty.OFF: ("off", "off duty")}


def run(change: Change, text: str) -> str:
    if not text:
        return who_is_on(change)
    if (rest := after(text, "busy")) is not None:
        timed = read_time(change, rest)
        if timed.unreadable_text:
            raise impossible_time(timed)
        until = end_of(timed.when, change.now) or change.now + minutes(change.policy.approvals.busy_minutes)
        return set_duty(change, replace(duty_of(change.board, change.sender), busy_until=until))
    for duty, words in _WORDS.items():
        if after(text, *words) == "":
            return set_duty(change, DutyState(duty))
    raise Refusal("duty.how", text=text)


VERB = Verb("duty", run, ("/duty on", "/duty on-call", "/duty off", "/duty busy", "/duty"), reversible=True)
