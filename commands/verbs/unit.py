"""/unit: every other status, crews, substitutes, and one unit's recent history."""

import re

from commands.change import Change, Refusal
from commands.decisions import approvals
from commands.descriptions import planned_line, section, unit_line, unit_since
from commands.grammar.statuses import read_status
from commands.grammar.times import end_of, impossible_time, read_time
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
from commands.units.buttons import for_unit
from commands.units.outages import Outage, ask_estimate, below_minimum, notify, report_crew
from commands.units.planned import cancel, is_ahead
from commands.units.substitutes import substitute
from commands.units.units import read_back, set_status
from commands.verbs.ins import place_in
from commands.verbs.log import entry_line
from commands.verbs.oos import place_out
from commands.verbs.verb import Verb
from policies.board import Status, UnitState
from policies.cover.minimum_service import shortfalls
from policies.messages import Answer
from policies.wording import lines
from storage.logbook import Query

HISTORY = 5
LARGEST_CREW = 20


def run(change: Change, text: str) -> Answer | str:
    if not text:
        raise Refusal("unit.how", unit=own_unit(change))
    if not starts_with_unit(change, text) and (first := read_status(change, text)):
        return _report(change, first[0], read_units(change, first[1]))
    named = read_units(change, text)
    rest = re.sub(r"^[ ,:]*(?:(?:is|are|now) )*", "", named.rest, flags=re.I).strip()
    states = vehicles(change, named)
    if not rest.strip(".?"):
        return _show(change, states, named)
    if found := read_status(change, rest):
        return _report(change, found[0], Named(named.names, found[1]))
    if (which := after(rest, "cancel")) is not None:
        if (timed := read_time(change, which)).unreadable_text:
            raise impossible_time(timed)
        return cancel(change, states, timed)
    if (count := after(rest, "crew", "crew of")) is not None:
        return _crew(change, states, count)
    if (other := after(rest, "substitute", "sub")) is not None and len(states) == 1:
        return substitute(change, states[0], read_only_units(change, other, one=True)[0] if other else None)
    raise Refusal("unit.what", text=rest, unit=states[0].called)


def _show(change: Change, states: list[UnitState], named: Named) -> Answer:
    parts = []
    for name in dict.fromkeys((*(state.name for state in states), *named.names)):
        booked = (planned_line(change, outage) for outage in change.board.planned.values() if outage.unit == name)
        history = (entry_line(change, entry) for entry in change.logbook(Query(unit=name, limit=HISTORY)))
        parts += [unit_since(change, change.unit(name)), *booked, section(change.say("unit.history"), history)]
    return Answer(True, lines(*parts), (for_unit(change, states[0].name),) if len(states) == 1 else ())


def _report(change: Change, status: Status, named: Named) -> Answer | str:
    states = vehicles(change, named)
    if status is Status.AVAILABLE:
        return place_in(change, named)
    if status is Status.OUT:
        return place_out(change, states, named.rest)
    timed, units = read_time(change, named.rest), tuple(state.name for state in states)
    if broken := next((state for state in states if state.mechanical and not state.from_feed), None):
        raise Refusal("trip.broken", line=unit_line(change, broken), unit=broken.called)
    if status is Status.THIRD_RUN or (status is Status.OUT_OF_DISTRICT and timed.unreadable_text):
        if timed.unreadable_text:
            raise impossible_time(timed)
        return _third_run(change, states, Outage(units, timed.text, timed.when))
    if status is Status.OUT_OF_DISTRICT:
        return approvals.planned_change(change, Outage(units, timed.text, timed.when, planned=True, status=status))
    if is_ahead(change, timed.when):
        raise Refusal("unit.not_ahead")
    short = shortfalls(change.department, change.board, units) if status is Status.UNSTAFFED else []
    until = end_of(timed.when, change.now)
    changed = []
    for state in states:
        same = state.status is status
        reason, estimate = timed.text or (state.reason if same else ""), until or (state.until if same else None)
        changed.append(set_status(change, state, status, reason=reason, until=estimate))
    return lines(
        read_back(change, changed),
        left_unchanged(change, timed.text, units),
        *below_minimum(change, short),
        *notify(change, changed if status is Status.UNSTAFFED else [], []),
        ask_estimate(change, timed, changed, f"/unit {', '.join(state.called for state in states)} {status}"),
    )


def _third_run(change: Change, states: list[UnitState], asked: Outage) -> str:
    if asked.when is None:
        raise Refusal("third_run.estimate", unit=states[0].called)
    if is_ahead(change, asked.when):
        raise Refusal("unit.not_ahead")
    if away := next((state for state in states if state.status in (Status.OUT, Status.UNSTAFFED)), None):
        raise Refusal("third_run.not_in_service", line=unit_line(change, away))
    return approvals.ask_third_run(change, asked)


def _crew(change: Change, states: list[UnitState], text: str) -> str:
    count = text.strip(" .")
    if not re.fullmatch(r"[0-9]{1,2}", count) or int(count) > LARGEST_CREW:
        raise Refusal("unit.crew_how", unit=states[0].called)
    return report_crew(change, states, int(count))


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
