"""/oos: out of service, alone or with a spare running in its place."""

import re
from dataclasses import replace

from commands.change import Change, Refusal
from commands.decisions.approvals import planned_change
from commands.grammar.times import Timed, impossible_time, read_time
from commands.grammar.units import left_unchanged, own_unit, read_units, units_within, vehicles
from commands.grammar.words import after
from commands.units.outages import Outage, ask_estimate, is_planned
from commands.units.planned import is_ahead
from commands.units.swaps import begin_swap
from commands.verbs.verb import Verb
from policies.board import Status, UnitState, When
from policies.cover.assignments import mentions
from policies.wording import lines

_RUNNING_AS = r"(?:is |now |is now |will be )?(?:running|runs|run) as\b ?"
_ALMOST_A_SWAP = (
    r"(?:is |now )*(?:(?:run\w*|cover\w*|standing in|filling in|in) )?(?:as|for|in place of|replac\w+|covering) "
)
_A_LATER_TIME = r"\b(?:tomorrow(?!')|tmrw|at \d\d:?\d\d$|at \d\d?(?::\d\d)? ?[ap]m\b)"


def run(change: Change, text: str) -> str:
    if not text:
        raise Refusal("oos.how", unit=own_unit(change), form="oos")
    named = read_units(change, text)
    rest = named.rest.lstrip(" ,")
    if swap := re.match(_RUNNING_AS, rest, re.I):
        return _swap(change, named.names, rest[swap.end() :])
    # A swap that is buried in a reason would otherwise put the spare out of service.
    if re.search(r"\brunning as\b", re.sub(r'"[^"]*"', "", rest), re.I):
        raise Refusal("swap.order")
    if (nearly := re.match(_ALMOST_A_SWAP, rest, re.I)) and 0 in units_within(change, rest[nearly.end() :]).values():
        raise Refusal("swap.words", spare=named.names[0], unit=read_units(change, rest[nearly.end() :]).names[0])
    reason = after(rest, "is out of service", "out of service", "oos", "10-7")
    return place_out(change, vehicles(change, named), rest if reason is None else reason)


def _outage(change: Change, units: tuple[str, ...], timed: Timed, typed: str) -> Outage:
    planned = is_planned(change, timed.text)
    if planned and timed.unreadable_text:
        raise impossible_time(timed)
    if (
        planned
        and not (timed.when and timed.when.start)
        and '"' not in typed
        and re.search(_A_LATER_TIME, timed.text, re.I)
    ):
        raise Refusal("oos.window", unit=units[0])
    if timed.when and timed.when.start and mentions(timed.text, change.policy.words.broken):
        return Outage(units, timed.text, When(end=timed.when.end))  # "flat tire, mechanic coming 1400-1600"
    return Outage(units, timed.text, timed.when, planned)


def place_out(change: Change, states: list[UnitState], text: str) -> str:
    timed = _time_of_first_unit(change, text)
    if not timed.text and all(state.status is Status.OUT_OF_DISTRICT for state in states):
        timed = replace(timed, text=", ".join(filter(None, ("out of district", states[0].reason))))
    outage = _outage(change, tuple(state.name for state in states), timed, text)
    reply = planned_change(change, outage)
    command = f"/oos {', '.join(state.called for state in states)}"
    asked = ask_estimate(change, timed, [change.unit(name) for name in outage.units], command)
    return lines(reply, left_unchanged(change, timed.text, outage.units), asked)


def _time_of_first_unit(change: Change, text: str) -> Timed:
    """In "pump 2h and M39 brakes 3h", the later time is the other unit's."""
    timed = read_time(change, text)
    if '"' not in text and re.search(r"\d", timed.text) and (others := units_within(change, text)):
        own = read_time(change, text[: (cut := min(others.values()))])
        return replace(own, text=f"{own.text} {text[cut:]}".strip()) if own.when else timed
    return timed


def _swap(change: Change, spares: tuple[str, ...], text: str) -> str:
    named = read_units(change, text)
    if len(spares) > 1 or len(named.names) > 1:
        raise Refusal("swap.one", spare=spares[0], unit=named.names[0])
    timed = read_time(change, named.rest)
    outage = _outage(change, named.names, timed, named.rest)
    if is_ahead(change, outage.when):
        raise Refusal("swap.ahead", unit=named.names[0])
    reply, broken = begin_swap(change, spares[0], named.names[0], outage)
    command = (
        f"/oos {broken.name}"
        if change.board.stand_in_for(broken.name) is None
        else f"/oos {spares[0]} running as {broken.name}"
    )
    return lines(reply, ask_estimate(change, timed, [broken], command))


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
