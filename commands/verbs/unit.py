"""/unit: every other status, crews, substitutes, and one unit's recent history."""

import re

from commands import approvals, requests
from commands.boards import planned_line, section, unit_line, unit_since
from commands.buttons import for_unit
from commands.grammar.statuses import read_status
from commands.grammar.times import end_of, read_time
from commands.grammar.units import (
    Named,
    left_unchanged,
    own_unit,
    read_only_units,
    read_units,
    starts_with_unit,
    vehicles,
)
from commands.grammar.words import after
from commands.outages import Outage, ask_estimate, below_minimum, notify
from commands.planned import cancel, is_ahead
from commands.shift import Refusal, Shift
from commands.substitutes import substitute
from commands.units import change_unit, read_back, set_status
from commands.verbs.ins import place_in
from commands.verbs.log import entry_line
from commands.verbs.oos import impossible_time, place_out
from commands.verbs.verb import Verb
from policies.board import RequestKind, Status, UnitState
from policies.messages import Answer
from policies.minimum_service import shortfalls
from policies.wording import lines, listed
from storage.logbook import Query

HISTORY = 5
LARGEST_CREW = 20


def run(shift: Shift, text: str) -> Answer | str:
    if not text:
        raise Refusal("unit.how", unit=own_unit(shift))
    if not starts_with_unit(shift, text) and (first := read_status(shift, text)):
        return _report(shift, first[0], read_units(shift, first[1]))
    named = read_units(shift, text)
    rest = re.sub(r"^[ ,:]*(?:(?:is|are|now) )*", "", named.rest, flags=re.I).strip()
    states = vehicles(shift, named)
    if not rest.strip(".?"):
        return _show(shift, states, named)
    if found := read_status(shift, rest):
        return _report(shift, found[0], Named(named.names, found[1]))
    if (which := after(rest, "cancel")) is not None:
        if (timed := read_time(shift, which)).impossible:
            raise impossible_time(timed)
        return cancel(shift, states, timed)
    if (count := after(rest, "crew", "crew of")) is not None:
        return _crew(shift, states, count)
    if (other := after(rest, "substitute", "sub")) is not None and len(states) == 1:
        return substitute(shift, states[0], read_only_units(shift, other, one=True)[0] if other else None)
    raise Refusal("unit.what", text=rest, unit=states[0].called)


def _show(shift: Shift, states: list[UnitState], named: Named) -> Answer:
    parts = []
    for name in dict.fromkeys((*(state.name for state in states), *named.names)):
        booked = (planned_line(shift, outage) for outage in shift.board.planned.values() if outage.unit == name)
        history = (entry_line(shift, entry) for entry in shift.logbook(Query(unit=name, limit=HISTORY)))
        parts += [unit_since(shift, shift.unit(name)), *booked, section(shift.say("unit.history"), history)]
    return Answer(True, lines(*parts), (for_unit(shift, states[0].name),) if len(states) == 1 else ())


def _report(shift: Shift, status: Status, named: Named) -> Answer | str:
    states = vehicles(shift, named)
    if status is Status.AVAILABLE:
        return place_in(shift, named)
    if status is Status.OUT:
        return place_out(shift, states, named.rest)
    timed, units = read_time(shift, named.rest), tuple(state.name for state in states)
    if broken := next((state for state in states if state.mechanical and not state.from_feed), None):
        raise Refusal("trip.broken", line=unit_line(shift, broken), unit=broken.called)
    if status is Status.THIRD_RUN or (status is Status.OUT_OF_DISTRICT and timed.impossible):
        if timed.impossible:
            raise impossible_time(timed)
        return _third_run(shift, states, Outage(units, timed.text, timed.when))
    if status is Status.OUT_OF_DISTRICT:
        return approvals.planned_change(shift, Outage(units, timed.text, timed.when, planned=True, status=status))
    if is_ahead(shift, timed.when):
        raise Refusal("unit.not_ahead")
    short = shortfalls(shift.department, shift.board, units) if status is Status.UNSTAFFED else []
    until = end_of(timed.when, shift.now)
    changed = []
    for state in states:
        same = state.status is status
        reason, estimate = timed.text or (state.reason if same else ""), until or (state.until if same else None)
        changed.append(set_status(shift, state, status, reason=reason, until=estimate))
    return lines(
        read_back(shift, changed),
        left_unchanged(shift, timed.text, units),
        *below_minimum(shift, short),
        *notify(shift, changed if status is Status.UNSTAFFED else [], []),
        ask_estimate(shift, timed, changed, f"/unit {', '.join(state.called for state in states)} {status}"),
    )


def _third_run(shift: Shift, states: list[UnitState], asked: Outage) -> str:
    if asked.when is None:
        raise Refusal("third_run.estimate", unit=states[0].called)
    if is_ahead(shift, asked.when):
        raise Refusal("unit.not_ahead")
    if away := next((state for state in states if state.status in (Status.OUT, Status.UNSTAFFED)), None):
        raise Refusal("third_run.not_in_service", line=unit_line(shift, away))
    rule = shift.policy.third_run
    if not rule.approval:
        return approvals.third_run(shift, asked.units, asked.reason, asked.when)
    text = shift.say(
        "third_run.ask",
        units=listed(map(shift.label, asked.units)),
        time=approvals.for_how_long(shift, asked.when),
        reason=f"{asked.reason}. " if asked.reason else "",
        name=shift.sender_name,
    )
    service = shift.department.units[asked.units[0]].type.service
    facts = {"clause": rule.clause, "units": asked.units, "reason": asked.reason, "when": asked.when}
    return approvals.ask(shift, requests.draft(shift, RequestKind.THIRD_RUN, service, None, text, **facts))


def _crew(shift: Shift, states: list[UnitState], text: str) -> str:
    count = text.strip(" .")
    if not re.fullmatch(r"[0-9]{1,2}", count) or int(count) > LARGEST_CREW:
        raise Refusal("unit.crew_how", unit=states[0].called)
    changed = [change_unit(shift, state, crew=int(count)) for state in states]
    return lines(shift.say("unit.crew", count=int(count)), read_back(shift, changed))


VERB = Verb(
    "unit",
    run,
    (
        "/unit {unit} committed 30m",
        "/unit {medic} hospital 20m",
        "/unit {unit} out-of-district training 45m",
        "/unit {unit} substitute",
        "/unit {medic} third-run 45m",
        "/unit {unit} unstaffed",
        "/unit {unit} crew 3",
        "/unit {unit} cancel",
        "/unit {unit}",
    ),
    reversible=True,
)
