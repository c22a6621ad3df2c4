"""/oos: out of service, alone or with a spare running in its place."""

import re
from dataclasses import replace

from commands.approvals import planned_change
from commands.grammar.times import Timed, read_time
from commands.grammar.units import own_unit, read_units, vehicles
from commands.grammar.words import after
from commands.outages import Outage, ask_estimate, is_planned
from commands.planned import is_ahead
from commands.shift import Refusal, Shift
from commands.swaps import begin_swap
from commands.verbs.verb import Verb
from policies.assignments import mentions
from policies.board import Status, UnitState, When
from policies.wording import lines

_RUNNING_AS = r"(?:is |now |is now |will be )?(?:running|runs|run) as\b ?"


def run(shift: Shift, text: str) -> str:
    if not text:
        raise Refusal("oos.how", unit=own_unit(shift), form="oos")
    named = read_units(shift, text)
    rest = named.rest.lstrip(" ,")
    if swap := re.match(_RUNNING_AS, rest, re.I):
        return _swap(shift, named.names, rest[swap.end() :])
    # A swap that is buried in a reason would otherwise put the spare out of service.
    if re.search(r"\brunning as\b", re.sub(r'"[^"]*"', "", rest), re.I):
        raise Refusal("swap.order")
    reason = after(rest, "is out of service", "out of service", "oos", "10-7")
    return place_out(shift, vehicles(shift, named), rest if reason is None else reason)


def _outage(shift: Shift, units: tuple[str, ...], timed: Timed) -> Outage:
    planned = is_planned(shift, timed.text)
    if planned and timed.impossible:
        raise impossible_time(timed)
    if timed.when and timed.when.start and mentions(timed.text, shift.policy.words.broken):
        return Outage(units, timed.text, When(end=timed.when.end))  # "flat tire, mechanic coming 1400-1600"
    return Outage(units, timed.text, timed.when, planned)


def impossible_time(timed: Timed) -> Refusal:
    return Refusal("oos.impossible", time=timed.impossible)


def place_out(shift: Shift, states: list[UnitState], text: str) -> str:
    timed = read_time(shift, text)
    if not timed.text and all(state.status is Status.OUT_OF_DISTRICT for state in states):
        timed = replace(timed, text=", ".join(filter(None, ("out of district", states[0].reason))))
    outage = _outage(shift, tuple(state.name for state in states), timed)
    reply = planned_change(shift, outage)
    command = f"/oos {', '.join(state.called for state in states)}"
    return lines(reply, ask_estimate(shift, timed, [shift.unit(name) for name in outage.units], command))


def _swap(shift: Shift, spares: tuple[str, ...], text: str) -> str:
    named = read_units(shift, text)
    if len(spares) > 1 or len(named.names) > 1:
        raise Refusal("swap.one", spare=spares[0], unit=named.names[0])
    timed = read_time(shift, named.rest)
    outage = _outage(shift, named.names, timed)
    if is_ahead(shift, outage.when):
        raise Refusal("swap.ahead", unit=named.names[0])
    reply, broken = begin_swap(shift, spares[0], named.names[0], outage)
    command = (
        f"/oos {broken.name}"
        if shift.board.stand_in_for(broken.name) is None
        else f"/oos {spares[0]} running as {broken.name}"
    )
    return lines(reply, ask_estimate(shift, timed, [broken], command))


VERB = Verb(
    "oos",
    run,
    (
        "/oos {unit} flat tire 45m",
        "/oos {unit} pump failure until 1430",
        "/oos {unit} and {medic} decon 1h30",
        "/oos {spare} running as {unit} brakes 3 days",
        "/oos {unit} training tomorrow 0900-1200",
    ),
    reversible=True,
)
