"""/oos: out of service, alone or with a spare running in its place."""

import re
from dataclasses import replace

from commands.approvals import planned_change
from commands.grammar.times import Timed, read_time
from commands.grammar.units import left_unchanged, own_unit, read_units, units_within, vehicles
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
_NEARLY = r"(?:is |now )*(?:(?:run\w*|cover\w*|standing in|filling in|in) )?(?:as|for|in place of|replac\w+|covering) "
_LATER = r"\b(?:tomorrow(?!')|tmrw|at \d\d:?\d\d$|at \d\d?(?::\d\d)? ?[ap]m\b)"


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
    if (nearly := re.match(_NEARLY, rest, re.I)) and 0 in units_within(shift, rest[nearly.end() :]).values():
        raise Refusal("swap.words", spare=named.names[0], unit=read_units(shift, rest[nearly.end() :]).names[0])
    reason = after(rest, "is out of service", "out of service", "oos", "10-7")
    return place_out(shift, vehicles(shift, named), rest if reason is None else reason)


def _outage(shift: Shift, units: tuple[str, ...], timed: Timed, typed: str) -> Outage:
    planned = is_planned(shift, timed.text)
    if planned and timed.impossible:
        raise impossible_time(timed)
    if planned and not (timed.when and timed.when.start) and '"' not in typed and re.search(_LATER, timed.text, re.I):
        raise Refusal("oos.window", unit=units[0])
    if timed.when and timed.when.start and mentions(timed.text, shift.policy.words.broken):
        return Outage(units, timed.text, When(end=timed.when.end))  # "flat tire, mechanic coming 1400-1600"
    return Outage(units, timed.text, timed.when, planned)


def impossible_time(timed: Timed) -> Refusal:
    return Refusal("oos.impossible", time=timed.impossible)


def place_out(shift: Shift, states: list[UnitState], text: str) -> str:
    timed = _own_time(shift, text)
    if not timed.text and all(state.status is Status.OUT_OF_DISTRICT for state in states):
        timed = replace(timed, text=", ".join(filter(None, ("out of district", states[0].reason))))
    outage = _outage(shift, tuple(state.name for state in states), timed, text)
    reply = planned_change(shift, outage)
    command = f"/oos {', '.join(state.called for state in states)}"
    asked = ask_estimate(shift, timed, [shift.unit(name) for name in outage.units], command)
    return lines(reply, left_unchanged(shift, timed.text, outage.units), asked)


def _own_time(shift: Shift, text: str) -> Timed:
    """In "pump 2h and M39 brakes 3h", the later time is the other unit's."""
    timed = read_time(shift, text)
    if '"' not in text and re.search(r"\d", timed.text) and (others := units_within(shift, text)):
        own = read_time(shift, text[: (cut := min(others.values()))])
        return replace(own, text=f"{own.text} {text[cut:]}".strip()) if own.when else timed
    return timed


def _swap(shift: Shift, spares: tuple[str, ...], text: str) -> str:
    named = read_units(shift, text)
    if len(spares) > 1 or len(named.names) > 1:
        raise Refusal("swap.one", spare=spares[0], unit=named.names[0])
    timed = read_time(shift, named.rest)
    outage = _outage(shift, named.names, timed, named.rest)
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
