"""What is sent to /oos, /ins and /unit: one report or several. What is certain is done, and the rest is offered."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import Sentence
from commands.grammar.time_phrases.parts import Role
from commands.grammar.times import Timed, Timing, read_timing
from commands.grammar.units import own_unit, vehicle
from commands.readings.subjects import ask_which_unit, is_certain, names_of, with_groups
from commands.readings.transfers.crew_answers import CrewAnswer, answer_about_a_move
from commands.readings.units.clauses import BREAKS, STATUSES, Clause, clauses_of
from commands.readings.units.meanings import just_out, read_first_clause, read_later_clause
from commands.readings.units.reports import Doubt, Report, Reports, SetStatus, Substitute, Swap, offers
from commands.readings.units.statuses import doubt
from commands.readings.units.swaps import is_spare_for
from policies.board import Status
from policies.messages import Button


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
    sentence = mark(change, text, "report")
    plain = _plain_report(change, sentence, implied)
    return Reports((plain,)) if plain else _read_clauses(change, sentence, implied)


def _plain_report(change: Change, sentence: Sentence, implied: Status | None) -> SetStatus | None:
    """Most messages hold no word that could cast doubt: "/ins Engine 91", "/oos Engine 91 brakes 2h"."""
    if implied is None or sentence.sense_at(0) is not Sense.UNIT or len(sentence[0].units) != 1:
        return None
    if len(sentence) == 1:
        return SetStatus(sentence[0].units, implied)
    time = sentence[-1].time
    is_a_length = time is not None and time.minutes is not None and time.role is Role.BARE
    reason = sentence[1:-1] if is_a_length else sentence[1:]
    if implied is not Status.OUT or reason.without(Sense.FAULT, Sense.BROKEN, Sense.TEXT):
        return None
    timing = read_timing(change, sentence[-1:]) if is_a_length else Timing()
    return None if timing.unreadable_text else SetStatus(sentence[0].units, implied, timing.with_text(reason.typed))


def _read_clauses(change: Change, sentence: Sentence, implied: Status | None) -> Reports:
    sentence = with_groups(change, sentence, change.sender.station)
    if not (clauses := clauses_of(sentence)):
        ask_which_unit(change, sentence)
    reports: list[Report] = []
    doubts: list[tuple[Clause, Refusal]] = []
    first = next((clause for clause in clauses if not clause.is_left_out), None)
    for clause in clauses:
        try:
            if clause.is_left_out:
                reports[-1:] = _less(change, reports[-1:], clause)
            elif clause is first and implied is Status.OUT and _only_sets_the_scene(clause, clauses):
                doubt(change, clause, SetStatus(names_of(change, clause.subject), implied))
            elif clause is first:
                reports += read_first_clause(change, clause, implied)
            else:
                reports += read_later_clause(change, clause, implied, reports[-1] if reports else None)
        except Refusal as refusal:
            doubts.append((clause, refusal))
    if not reports:
        raise doubts[0][1] if doubts else Refusal("report.unsure", text=sentence.text)
    if len(sentence.only(Sense.UNIT, Sense.GROUP)) == 1:
        return Reports(tuple(reports))
    certain = merged(change, _with_shared_time(reports, clauses[-1]))
    unsure = tuple(Doubt(clause.whole.stripped(*BREAKS).typed, refusal.buttons) for clause, refusal in doubts)
    passing = _in_passing(change, sentence, certain, [clause for clause, _ in doubts])
    return Reports(certain, unsure, passing, _offers_for(change, sentence, certain[0], passing))


def _only_sets_the_scene(first: Clause, clauses: list[Clause]) -> bool:
    """It names no trouble of its own, only the unit that has some: "Tower 7 clipped Engine 71, Engine 71 is out"."""
    met = {span.units for span in first.tail.only(Sense.UNIT)}
    if not met or first.claims or first.said.has(Sense.BROKEN, Sense.FAULT, Sense.PLANNED, Sense.TIME):
        return False
    return first.tail.has(Sense.PASSING) and any(
        later.subject[0].units in met
        and later.said.has(Sense.OUT, Sense.DOWN, Sense.BROKEN, Sense.FAULT)
        and not later.said.has(Sense.ALSO, Sense.NOT, Sense.NO)
        for later in clauses[1:]
    )


def _offers_for(change: Change, sentence: Sentence, report: Report, passing: tuple[str, ...]) -> tuple[Button, ...]:
    """A unit in passing may be the spare, or go along: "Engine 91 with Medic 95 for decon"."""
    if not passing or not isinstance(report, SetStatus):
        return ()
    unit, along = just_out(report), sentence.find("WITH UNIT")
    swaps = [Swap(name, unit) for name in passing if unit and is_spare_for(change, name, unit)]
    joins = along and report.status is not Status.AVAILABLE and along[1].units[:1] and along[1].units[0] in passing
    return tuple(offers(change, *swaps, *([replace(report, units=along[1].units[:1])] if along and joins else ())))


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
