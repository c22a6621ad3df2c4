"""A morning report, written as it would be spoken. Its clauses are those of any report on units, and also:

    as shown; no changes                       the station is as the board has it
    only UNITS available                       the rest have no crew
    all others unavailable; nothing else       the same
    all available except UNITS

A unit that a report leaves out may lose its crew by "all others", so one clause in doubt refuses the whole.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING, Sentence
from commands.grammar.stations import find_station, read_station
from commands.grammar.times import Timed
from commands.grammar.units import own_unit, vehicle
from commands.readings.subjects import ask_which_unit, names_of, with_groups
from commands.readings.units.clauses import BREAKS, LINKS, Clause, clauses_of
from commands.readings.units.crews import without_crew_count
from commands.readings.units.details import is_broken
from commands.readings.units.meanings import read_later_clause
from commands.readings.units.messages import merged
from commands.readings.units.reports import CrewCount, Report, SetStatus, Swap
from commands.readings.units.statuses import read_status, status_stated
from commands.readings.units.swaps import is_spare_for, read_swap
from policies.board import Status

CHECKSUM_LENGTH = 8


@dataclass(frozen=True, slots=True)
class MorningReport:
    station: str
    staffed: Mapping[str, bool]  # by vehicle: whether it is reported available
    reports: tuple[Report, ...] = ()  # outages, swaps and crew counts
    checksum: str = ""  # of the list that an "As shown" button was made for


def read_morning_report(change: Change, text: str) -> MorningReport:
    words, _, checksum = text.rstrip(".").rpartition(" ")
    has_checksum = words.endswith(("as shown", "no change", "no changes")) and len(checksum) == CHECKSUM_LENGTH
    sentence = mark(change, words if has_checksum else text, "report", "morning")
    station = _station(change, sentence)
    sentence = _without_greeting(sentence.less(_station_phrases(sentence)))
    clauses = [
        part for clause in clauses_of(with_groups(change, sentence, station, any_type=True)) for part in _parts(clause)
    ]
    if sentence.has(Sense.QUESTION) or not (clauses or (sentence.has(Sense.AS_SHOWN) and not _unread(sentence))):
        raise _how(change)
    reports: list[Report] = []
    others = False if sentence.has(Sense.NOTHING_ELSE) else None
    for clause in clauses:
        if slip := clause.lead.find("TEXT? HYPHEN? NUMBER"):
            ask_which_unit(change, slip)
        if clause.subject.has(Sense.REST, Sense.NOTHING):
            others = _are_staffed(change, clause)
            reports += _staffing(names_of(change, clause.excepted), staffed=not others)
        elif clause.is_left_out and others is not None:
            reports += _staffing(names_of(change, clause.subject), staffed=not others)
        else:
            reports += _read(change, clause, reports[-1] if reports else None)
    if others is None and any(
        clause.lead.has(Sense.ONLY) or clause.tail.stripped(*BREAKS)[-1:].has(Sense.ONLY) for clause in clauses
    ):
        others = False
    return replace(_report(change, station, merged(change, reports), others), checksum=checksum if has_checksum else "")


def _how(change: Change) -> Refusal:
    return Refusal("morning.how_to", unit=own_unit(change))


def _unread(sentence: Sentence) -> bool:
    return bool(sentence.without(*PADDING, Sense.AS_SHOWN, Sense.ALSO, Sense.UP, Sense.FOR))


def _station(change: Change, sentence: Sentence) -> str:
    """The station that it names, else the sender's."""
    named = {span.station or read_station(change, span.words.split()[-1]) for span in sentence.only(Sense.STATION)}
    greeting = sentence[: len(sentence) - len(_without_greeting(sentence))]
    if not named and (at := greeting.first(Sense.AT, Sense.FROM)):
        named = {find_station(change, greeting.after(at).until(*BREAKS).typed) or ""}
    stations = named or {change.sender.station or ""}
    if len(stations) > 1 or "" in stations:
        raise Refusal("morning.which_station", station=change.department.own_stations[0])
    return stations.pop()


def _station_phrases(sentence: Sentence) -> Sentence:
    """Each "at Station 5", and the caller of "this is Battalion 1 at Station 5"."""
    shapes = ("INTRODUCING UNIT AT|FROM STATION", "AT|FROM|FOR|WITH? STATION")
    return sentence.of(span for at in range(len(sentence)) for span in sentence.shaped(at, *shapes) or ())


def _without_greeting(sentence: Sentence) -> Sentence:
    """It ends where the report begins, and never swallows what could be a unit."""
    if not sentence or not (sentence[0].sense is Sense.FILLER or sentence.opens_with(Sense.INTRODUCING)):
        return sentence
    chat = (*PADDING, Sense.TEXT, Sense.INTRODUCING, Sense.AT, Sense.FROM, Sense.WITH, Sense.FOR, Sense.SAYS)
    begins = (
        at for at, span in enumerate(sentence) if span.sense not in chat or sentence.shaped(at, "TEXT HYPHEN? NUMBER")
    )
    return sentence[next(begins, len(sentence)) :]


def _parts(clause: Clause) -> list[Clause]:
    """In "Wagon 5 and Medic 1-2 running as Medic 5-1 are available", only the last of the list is a spare."""
    swap = clause.tail.without(*LINKS).shaped(0, "AS UNIT")
    if not swap or len(clause.subject) == 1:
        return [clause]
    others = replace(
        clause,
        subject=clause.subject[:-1],
        tail=clause.tail.after(swap[-1]),
        whole=clause.whole.less((clause.subject[-1], *swap)),
    )
    return [others, replace(clause, subject=clause.subject[-1:])]


def _are_staffed(change: Change, clause: Clause) -> bool:
    """What is said of "all others", or of "nothing"."""
    claims = clause.claims
    if clause.said.has(Sense.AS_SHOWN) or clause.said.without(Sense.NOT).has(*DOUBTS, Sense.UNIT):
        raise _how(change)
    if not claims and clause.said.has(Sense.NOT):
        return False  # "the rest are not"
    if len({(claim.status is Status.AVAILABLE) == (claim.negation is None) for claim in claims}) != 1:
        raise _how(change)
    available = (claims[0].status is Status.AVAILABLE) == (claims[0].negation is None)
    if clause.subject.has(Sense.NOTHING):
        return not available
    if is_broken(change, clause.said) or claims[0].span.sense is Sense.OUT:
        raise _how(change)
    return available


def _staffing(units: tuple[str, ...], *, staffed: bool) -> list[Report]:
    return [SetStatus(units, Status.AVAILABLE if staffed else Status.UNSTAFFED)] if units else []


def _read(change: Change, clause: Clause, last: Report | None) -> list[Report]:
    covers = clause.tail.without(*LINKS).shaped(0, "COVERING UNIT")
    if covers and len(names := names_of(change, clause.whole)) == 2 and not is_spare_for(change, *names):
        raise Refusal("morning.swap", spare=names[0], unit=names[1])
    if swap := read_swap(change, clause, None):
        return [swap]
    if clause.tail.has(Sense.UNIT):
        raise _how(change)
    units, (uncounted, count) = names_of(change, clause.subject), without_crew_count(clause)
    claims = [claim for claim in uncounted.claims if claim.span.sense is not Sense.UNSTAFFED]
    unavailable = [
        c for c in claims if c.span.sense is Sense.UNAVAILABLE or (c.negation and c.status is Status.AVAILABLE)
    ]
    if unavailable and len(unavailable) == len(claims):
        report = read_status(change, uncounted, units, Status.OUT)
        has_cause = report.detail.text and not uncounted.said.has(Sense.UNSTAFFED, Sense.SHORT, Sense.CREW)
        return [report] if has_cause else _staffing(units, staffed=False)
    if status_stated(change, uncounted, units) is None and uncounted.said.has(Sense.FAULT, Sense.PLANNED):
        return [read_status(change, uncounted, units, Status.OUT)]
    if clause.says_only(Sense.ONLY):
        return _staffing(units, staffed=True)
    if not clause.said.without(*PADDING):
        raise _how(change)
    reports = read_later_clause(change, clause, None, last)
    only_counted = count and all(isinstance(report, CrewCount) for report in reports)
    return [*(_staffing(units, staffed=True) if only_counted else ()), *reports]


def _report(change: Change, station: str, reports: tuple[Report, ...], others: bool | None) -> MorningReport:
    staffed: dict[str, bool] = {}
    kept: list[Report] = []
    spoken_of: set[str] = set()
    for report in reports:
        if not isinstance(report, SetStatus | Swap | CrewCount):
            raise _how(change)
        names = (report.unit,) if isinstance(report, Swap) else report.units
        for state in (vehicle(change, name) for name in names):
            if station not in (state.station, state.home):
                raise Refusal("morning.elsewhere", unit=change.label(state.name), theirs=state.station, station=station)
            spoken_of |= {state.name}
        if isinstance(report, Swap):
            spoken_of |= {report.spare}
            is_on_the_board = change.unit(report.spare).runs_as == report.unit
            staffed |= {report.spare: True} if is_on_the_board else {}
            kept += [] if is_on_the_board and report.detail == Timed() else [report]
        elif isinstance(report, SetStatus) and report.status in (Status.AVAILABLE, Status.UNSTAFFED):
            available = report.status is Status.AVAILABLE
            for state in (vehicle(change, name) for name in names):
                if staffed.setdefault(state.name, available) is not available:
                    raise Refusal("morning.both", unit=state.called)
        else:
            kept.append(report)
    # A unit on a transfer is its own station's to report by name.
    rest = [
        state.name
        for state in change.board.units.values()
        if state.station == state.home == station
        and state.name not in spoken_of
        and not change.board.transfer_of(state.name)
    ]
    return MorningReport(
        station, (dict.fromkeys(sorted(rest), others) if others is not None else {}) | staffed, tuple(kept)
    )
