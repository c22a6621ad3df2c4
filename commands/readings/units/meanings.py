"""What one clause reports.

The command implies a status for the first clause. A later clause needs words of its own, since its unit may only be
part of the story: "Engine 91 pump, Engine 22 is covering". Each function here refuses a clause that is in doubt, with
its likely readings as buttons.
"""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING
from commands.grammar.times import impossible_time
from commands.grammar.units import vehicle
from commands.readings.subjects import names_of, only_units
from commands.readings.units.clauses import LINKS, Clause
from commands.readings.units.crews import without_crew_count
from commands.readings.units.details import is_broken, is_planned, read_detail
from commands.readings.units.reports import CancelBooking, CrewCount, Report, SetStatus, Show, Substitute, Swap, offers
from commands.readings.units.statuses import doubt, likely_readings, read_status, status_stated
from commands.readings.units.swaps import is_spare_for, read_swap
from policies.board import Status

LARGEST_CREW = 20
_ASIDES = (Sense.ASIDE, Sense.HELPING, Sense.COVERING)


def read_first_clause(change: Change, clause: Clause, implied: Status | None) -> list[Report]:
    if not (units := _units(change, clause)):
        return []
    if report := read_swap(change, clause, None) or _cancel_or_substitute(change, clause, units, implied):
        return [report]
    if implied is None and (clause.whole.is_question or not clause.said.without(*PADDING)):
        return [Show(units)]
    if implied is Status.OUT:  # any count of the crew is its reason
        return [_with_status(change, clause, units, implied)]
    clause, crew = _crew(clause, units)
    if status := implied or _status_in_words(change, clause, units):
        return [_with_status(change, clause, units, status), *crew]
    return _without_status(change, clause, units, crew)


def read_later_clause(change: Change, clause: Clause, implied: Status | None, last: Report | None) -> list[Report]:
    """`last` is the report before it in the same message."""
    if not (units := _units(change, clause)):
        return []
    out = just_out(last)
    if report := read_swap(change, clause, out) or _cancel_or_substitute(change, clause, units, implied):
        return [report]
    if isinstance(last, SetStatus) and clause.says_only(Sense.ALSO) and not clause.whole.is_question:
        return [replace(last, units=units)]  # "M95 too"
    clause, crew = _crew(clause, units)
    if status := _status_under(change, clause, units, implied) if implied else _status_in_words(change, clause, units):
        return [_with_status(change, clause, units, status), *crew]
    if out and is_spare_for(change, units[0], out):
        raise Refusal("swap.words", spare=units[0], unit=out, buttons=offers(change, Swap(units[0], out)))
    if implied is None or crew:
        return _without_status(change, clause, units, crew)
    if not clause.claims and not clause.said.has(*_ASIDES, Sense.SAYS, Sense.PASSING):
        doubt(change, clause, *likely_readings(change, clause, units))
    return []  # it is plainly an aside


def just_out(last: Report | None) -> str | None:
    """The one unit that a report takes out."""
    return last.units[0] if isinstance(last, SetStatus) and last.status is Status.OUT and len(last.units) == 1 else None


def _units(change: Change, clause: Clause) -> tuple[str, ...]:
    excepted = names_of(change, clause.excepted)
    return tuple(name for name in names_of(change, clause.subject) if name not in excepted)


def _crew(clause: Clause, units: tuple[str, ...]) -> tuple[Clause, list[Report]]:
    """The clause without its count of the crew, and the count as a report."""
    rest, count = without_crew_count(clause)
    is_down_some = clause.tail.without(*PADDING).shaped(0, "DOWN NUMBER")  # "down one": from how many?
    if (count or 0) > LARGEST_CREW or (is_down_some and not clause.tail.has(Sense.FAULT, Sense.BROKEN)):
        raise Refusal("unit.crew_how", unit=units[0])
    return rest, [] if count is None else [CrewCount(units, count)]


def _cancel_or_substitute(
    change: Change, clause: Clause, units: tuple[str, ...], implied: Status | None
) -> Report | None:
    cancel = clause.said.opens_with(Sense.CANCEL)
    if cancel and not (implied is Status.OUT and _can_only_be_a_fault(change, clause, units[0])):
        detail = read_detail(change, clause, units[0], [cancel])
        if detail.timed.unreadable_text:
            raise impossible_time(detail.timed)
        report = CancelBooking(units, detail.timed)
        if implied or clause.whole.is_question:
            buttons = offers(change, SetStatus(units, Status.AVAILABLE), report)
            raise Refusal("report.unsure", text=clause.whole.typed, buttons=buttons)
        return report
    if not implied and len(units) == 1 and (word := clause.said.opens_with(Sense.SUBSTITUTE)):
        other = clause.tail.after(word).without(*PADDING, Sense.WITH)
        return Substitute(units[0], only_units(change, other)[0] if other else None)
    return None


def _can_only_be_a_fault(change: Change, clause: Clause, unit: str) -> bool:
    """With no outage to cancel, "scratch on door" is a reason."""
    state = vehicle(change, unit)
    has_outage = state.status is Status.OUT or any(each.unit == state.name for each in change.board.planned.values())
    return not has_outage and clause.opening.has(Sense.FAULT, Sense.BROKEN)


def _with_status(change: Change, clause: Clause, units: tuple[str, ...], status: Status) -> Report:
    is_for_another = clause.tail.has(Sense.UNIT, Sense.OWN) or any(span.words == "us" for span in clause.tail)
    opens_as_an_aside = clause.opening.without(*LINKS)[:1].has(*_ASIDES)
    if status is Status.OUT and opens_as_an_aside and (is_for_another or clause.says_only(*_ASIDES)):
        doubt(change, clause, SetStatus(units, Status.OUT))  # "Engine 22 is covering for us"
    if clause.opening.opens_with(Sense.FINDS) and (other := clause.opening.first(Sense.UNIT)) and other.units:
        doubt(change, clause, SetStatus(other.units[:1], status), SetStatus(units, status))  # "found a leak on E91"
    return read_status(change, clause, units, status)


def _status_in_words(change: Change, clause: Clause, units: tuple[str, ...]) -> Status | None:
    """Under /unit, a breakdown needs no word for "out". "At an accident", unlike "in an accident", may be a call."""
    errand = clause.opening.opens_with(Sense.AT, Sense.USING, *_ASIDES)
    if errand and errand.words != "in" and not clause.claims:
        return None
    stated = status_stated(change, clause, units)
    return stated or (Status.OUT if not clause.claims and is_broken(change, clause.said) else None)


def _status_under(change: Change, clause: Clause, units: tuple[str, ...], implied: Status) -> Status | None:
    """That of a later clause of /oos or /ins."""
    stated, said = status_stated(change, clause, units), clause.said
    if clause.whole.is_question or said.has(*_ASIDES):
        return None
    is_bare = not said.without(*LINKS, *PADDING, Sense.BUT, Sense.TIME)
    if implied is Status.AVAILABLE:
        return stated or (implied if is_bare else None)
    if stated is Status.AVAILABLE:  # "Medic 95 is fine" and "still in service" are no news
        return stated if said.has(Sense.AVAILABLE) and not said.has(Sense.STILL) else None
    if clause.claims:
        return stated if stated is Status.OUT else None
    return implied if (is_bare and said.has(Sense.TIME)) or _gives_a_cause(change, clause) else None


def _gives_a_cause(change: Change, clause: Clause) -> bool:
    """As in "M25 flat tire", but not "M25 has a spare tire", "M25 radio works" or "E22 is at training"."""
    opening = clause.opening
    if opening.has(Sense.PASSING, Sense.WAS, Sense.HAD, Sense.UNIT) or opening.find("NO BROKEN"):
        return False
    if is_broken(change, opening) or opening.find(
        "FAULT FAULT|DOWN", "FAULT BE DOWN", "UNFINISHED FILLER|MENDED? FAULT"
    ):
        return True
    has_a_verb = opening.has(Sense.BE, Sense.FUTURE, Sense.UP, Sense.MENDED)
    if has_a_verb or opening.find("TEXT OWN|THE|FILLER FAULT", "OWN FAULT"):  # "went to get a tire", "took our hose"
        return False
    return opening.has(Sense.FAULT) or clause.whole[0].words == ";" or is_planned(change, opening)


def _without_status(change: Change, clause: Clause, units: tuple[str, ...], crew: list[Report]) -> list[Report]:
    """A count of the crew stands by itself, and a time alone is a new estimate."""
    state, said = vehicle(change, units[0]), clause.said
    if crew and not said.has(*DOUBTS) and not read_detail(change, clause, units[0], ()).guess:
        return crew
    if state.status is not Status.AVAILABLE and said.has(Sense.TIME) and clause.says_only(Sense.TIME, Sense.PASSING):
        return [read_status(change, clause, units, state.status)]
    if crew or clause.tail.opens_with(Sense.SHORT, Sense.CREW):
        raise Refusal("unit.crew_how", unit=units[0])
    readings = likely_readings(change, clause, units)
    if clause.claims:
        doubt(change, clause, *readings)
    buttons = offers(change, *(each for each in readings if each.status is not state.status))
    raise Refusal("unit.what", text=said.typed, unit=state.called, buttons=buttons)
