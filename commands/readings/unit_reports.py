"""What is sent to /oos, /ins and /unit: one report or several, each about its own units.

The command implies a status for the first clause. A later clause needs words of its own, since its unit may only be
part of the story: "Engine 91 pump, Engine 22 is covering". What is certain is done, and the rest is offered.
"""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.spans import PADDING, Sentence
from commands.grammar.times import Timed, impossible_time
from commands.grammar.units import own_unit, vehicle
from commands.grammar.vocabulary import Sense
from commands.readings.clauses import BREAKS, LINKS, STATUSES, Clause, clauses_of
from commands.readings.crew_answers import CrewAnswer, answer_about_a_move
from commands.readings.details import is_broken, is_planned, read_detail, without_crew_count
from commands.readings.reports import (
    CancelBooking,
    CrewCount,
    Doubt,
    Report,
    Reports,
    SetStatus,
    Show,
    Substitute,
    Swap,
    offers,
)
from commands.readings.statuses import doubt, likely_readings, read_status, status_stated
from commands.readings.subjects import ask_which_unit, is_certain, names_of, only_units, with_groups
from commands.readings.swaps import is_spare_for, read_swap
from policies.board import Status

LARGEST_CREW = 20


def read_outages(change: Change, text: str) -> Reports:
    if not text:
        raise Refusal("oos.how", unit=own_unit(change), form="oos")
    return read_reports(change, text, Status.OUT)


def read_returns(change: Change, text: str) -> Reports:
    if not text:
        raise Refusal("ins.how", unit=own_unit(change))
    return read_reports(change, text, Status.AVAILABLE)


def read_statuses(change: Change, text: str) -> Reports | CrewAnswer:
    if not text:
        raise Refusal("unit.how", unit=own_unit(change))
    return answer_about_a_move(change, text) or read_reports(change, text, None)


def is_a_report(change: Change, text: str) -> bool:
    """Whether a message with no verb starts as a report does: with a unit or a status."""
    opening = mark(change, text[:80], "report").without(Sense.FILLER, Sense.SYMBOL, Sense.COMMA)
    return opening.sense_at(0) in (Sense.UNIT, *STATUSES) or bool(opening.shaped(0, "OWN|THE UNIT_TYPE", "BE UNIT"))


def read_reports(change: Change, text: str, implied: Status | None) -> Reports:
    sentence = with_groups(change, mark(change, text, "report"), change.sender.station)
    if not (clauses := clauses_of(sentence)):
        ask_which_unit(change, sentence)
    reports: list[Report] = []
    doubts: list[tuple[Clause, Refusal]] = []
    for at, clause in enumerate(clauses):
        try:
            if clause.is_left_out:
                reports[-1:] = _less(change, reports[-1:], clause)
            else:
                is_first = all(earlier.is_left_out for earlier in clauses[max(at - 1, 0) : at]) and at < 2
                reports += read_clause(change, clause, implied, reports[-1] if reports else None, first=is_first)
        except Refusal as refusal:
            doubts.append((clause, refusal))
    if not reports:
        raise doubts[0][1] if doubts else Refusal("report.unsure", text=text)
    certain = merged(change, _with_shared_time(reports, clauses[-1]))
    unsure = tuple(Doubt(clause.whole.stripped(*BREAKS).typed, refusal.buttons) for clause, refusal in doubts)
    return Reports(certain, unsure, _in_passing(change, sentence, certain, [clause for clause, _ in doubts]))


def read_clause(
    change: Change, clause: Clause, implied: Status | None, last: Report | None, *, first: bool
) -> list[Report]:
    """`last` is the report before it in the same message."""
    excepted = names_of(change, clause.excepted)
    if not (units := tuple(name for name in names_of(change, clause.subject) if name not in excepted)):
        return []
    if swap := read_swap(change, clause, _just_out(last)):
        return [swap]
    if errand := _cancel_or_substitute(change, clause, units, implied):
        return [errand]
    if isinstance(last, SetStatus) and clause.said.has(Sense.ALSO) and not clause.said.without(*LINKS, *PADDING):
        return [replace(last, units=units)]  # "M95 too"
    if implied is None and first and (clause.whole.is_question or not clause.said.without(*PADDING)):
        return [Show(units)]
    count = None
    if implied is not Status.OUT or not first:
        clause, count = without_crew_count(clause)
    if (count is not None and count > LARGEST_CREW) or (count is None and not implied and _asks_for_count(clause)):
        raise Refusal("unit.crew_how", unit=units[0])
    crew: list[Report] = [] if count is None else [CrewCount(units, count)]
    status = implied if implied and first else _status_of_its_own(change, clause, units, implied)
    is_unsure = clause.said.has(Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.LATER)
    if status is None and crew and not is_unsure and not read_detail(change, clause, units[0], ()).guess:
        return crew
    if status is None:
        return _without_status(change, clause, units, implied, last)
    if status is Status.OUT and clause.opening.without(*LINKS).shaped(0, "ASIDE|COVERING|HELPING"):
        doubt(change, clause, SetStatus(units, Status.OUT))  # "Engine 22 is covering for us"
    return [read_status(change, clause, units, status), *crew]


def _just_out(last: Report | None) -> str | None:
    return last.units[0] if isinstance(last, SetStatus) and last.status is Status.OUT and len(last.units) == 1 else None


def _asks_for_count(clause: Clause) -> bool:
    """It speaks of the crew, but gives no count that can be used: "down one"."""
    is_down_some = clause.tail.without(*PADDING).shaped(0, "DOWN NUMBER") and not clause.tail.has(
        Sense.FAULT, Sense.BROKEN
    )
    return bool(is_down_some) or (not clause.claims() and clause.tail.opens_with(Sense.SHORT, Sense.CREW) is not None)


def _cancel_or_substitute(
    change: Change, clause: Clause, units: tuple[str, ...], implied: Status | None
) -> Report | None:
    if cancel := clause.said.opens_with(Sense.CANCEL):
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


def _status_of_its_own(change: Change, clause: Clause, units: tuple[str, ...], implied: Status | None) -> Status | None:
    stated, said = status_stated(change, clause, units), clause.said
    if not implied:
        return stated or (Status.OUT if is_broken(change, clause) and not clause.claims() else None)
    if clause.whole.is_question or said.has(Sense.ASIDE, Sense.HELPING, Sense.COVERING):
        return None
    if implied is Status.AVAILABLE:
        is_bare = not said.without(*LINKS, *PADDING, Sense.BUT, Sense.TIME)
        return stated or (implied if is_bare else None)
    if stated is Status.AVAILABLE:  # "Medic 95 is fine" and "still in service" are no news
        return stated if said.has(Sense.AVAILABLE) and not said.has(Sense.STILL) else None
    if stated or clause.claims():
        return stated if stated is Status.OUT else None
    gives_cause = is_broken(change, clause) or is_planned(change, said) or clause.opening.has(Sense.FAULT)
    after_stop = clause.whole[0].words == ";" and not said.has(Sense.BE, Sense.FUTURE, Sense.PASSING)
    only_a_time = said.has(Sense.TIME) and not said.without(*LINKS, *PADDING, Sense.TIME)
    return implied if (gives_cause and not said.has(Sense.NO)) or after_stop or only_a_time else None


def _without_status(
    change: Change, clause: Clause, units: tuple[str, ...], implied: Status | None, last: Report | None
) -> list[Report]:
    """A time alone is a new estimate. Under /oos or /ins, a clause that is plainly an aside reports nothing."""
    state, said = vehicle(change, units[0]), clause.said
    only_a_time = said.has(Sense.TIME) and not said.without(*LINKS, *PADDING, Sense.TIME, Sense.PASSING)
    if not implied and only_a_time and state.status is not Status.AVAILABLE:
        return [read_status(change, clause, units, state.status)]
    if (unit := _just_out(last)) and is_spare_for(change, units[0], unit):
        raise Refusal("swap.words", spare=units[0], unit=unit, buttons=offers(change, Swap(units[0], unit)))
    if implied and (clause.claims() or said.has(Sense.ASIDE, Sense.HELPING, Sense.COVERING, Sense.SAYS, Sense.PASSING)):
        return []
    readings = likely_readings(change, clause, units)
    if implied or clause.claims():
        doubt(change, clause, *readings)
    buttons = offers(change, *(each for each in readings if each.status is not state.status))
    raise Refusal("unit.what", text=said.typed, unit=state.called, buttons=buttons)


def _less(change: Change, reports: list[Report], clause: Clause) -> list[Report]:
    """The last report, without the units of "except Tower 2"."""
    names = names_of(change, clause.subject)
    kept = [
        replace(r, units=tuple(n for n in r.units if n not in names)) if isinstance(r, SetStatus) else r
        for r in reports
    ]
    return [report for report in kept if not isinstance(report, SetStatus) or report.units]


def _with_shared_time(reports: list[Report], last: Clause) -> list[Report]:
    """As in "E21 pump and M25 tire, both 2h"."""
    final = reports[-1]
    if not isinstance(final, SetStatus) or not last.tail.find("EACH|ALL BE? DOWN|OUT? TIME") or len(final.units) > 1:
        return reports
    return [
        replace(each, detail=replace(each.detail, when=final.detail.when))
        if isinstance(each, SetStatus) and each.status is final.status and not each.detail.when
        else each
        for each in reports
    ]


def merged(change: Change, reports: list[Report]) -> tuple[Report, ...]:
    """An outage and a swap of one vehicle are one report: "Medic 95 brakes, Ambulance 96 running as Medic 95"."""
    swaps = {vehicle(change, each.unit).name: each for each in reports if isinstance(each, Swap)}
    others: list[Report] = []
    for report in reports:
        if isinstance(report, SetStatus) and report.status is Status.OUT:
            swapped = [name for name in report.units if vehicle(change, name).name in swaps]
            for leaving in (vehicle(change, name).name for name in swapped):
                swaps[leaving] = replace(swaps[leaving], detail=_joined(report.detail, swaps[leaving].detail))
            rest = tuple(name for name in report.units if name not in swapped)
            others += [replace(report, units=rest)] if rest else []
        elif not isinstance(report, Swap):
            others.append(report)
    return (*swaps.values(), *dict.fromkeys(others))


def _joined(one: Timed, other: Timed) -> Timed:
    text = ", ".join(filter(None, (one.text, other.text)))
    return Timed(text, one.when or other.when, one.unreadable_text or other.unreadable_text)


def _in_passing(
    change: Change, sentence: Sentence, reports: tuple[Report, ...], doubted: list[Clause]
) -> tuple[str, ...]:
    spoken_of: set[str] = set()
    for report in reports:
        match report:
            case Swap(spare=one, unit=other) | Substitute(unit=one, other=other):
                spoken_of |= {one, other or one}
            case _:
                spoken_of |= set(report.units)
    spans = sentence.less(span for clause in doubted for span in clause.whole).only(Sense.UNIT)
    names = (span.units[0] for span in spans if is_certain(change, span) and not span.words.isalpha())
    vehicles = {vehicle(change, name).name for name in spoken_of}
    return tuple(dict.fromkeys(name for name in names if vehicle(change, name).name not in vehicles))
