"""/maan: a station's morning report, in the words that crews use on the phone."""

import re

from commands import morning
from commands.boards import section, station_text, unit_line, units_in_order
from commands.grammar.stations import find_station, read_station
from commands.grammar.units import own_unit, read_only_units, starts_with_unit
from commands.outages import below_minimum, notify
from commands.shift import Refusal, Shift
from commands.units import left_empty, set_status
from commands.verbs.verb import Verb
from policies.board import ON_A_CALL, Status, UnitState
from policies.messages import Topic
from policies.minimum_service import shortfalls
from policies.wording import lines

_VERDICT = re.compile(
    r"(?: (?:is|are))?(?: (?:both|all|also))?(?:^| )"
    r"(?P<word>unavailable|not available|unstaffed|out of service|not in service|available|in service)\b",
    re.I,
)
_EVERYTHING_ELSE = re.compile(
    r"(?:all|everything|the rest|rest|others?)(?: (?:the|other|others|else|remaining|apparatus|units?))*", re.I
)
_NOTHING = re.compile(r"no (?:apparatus|units?)|nothing|none", re.I)
_JOIN = re.compile(r"^(?:[ ,;.:-]|and\b|but\b|only\b|&)*", re.I)


def run(shift: Shift, text: str) -> str:
    station, text = _station(shift, text)
    if shown := re.fullmatch(r"(?:as shown|no changes?)(?: ([0-9a-f]{8}))?\.?", text, re.I):
        if shown[1] and shown[1] != morning.shown(shift, station):
            raise Refusal("morning.stale", now=station_text(shift, station), buttons=[morning.as_shown(shift, station)])
        return _apply(shift, station, {})
    return _apply(shift, station, _read(shift, station, text))


def _station(shift: Shift, text: str) -> tuple[str, str]:
    """ "This is Lee at Station 1, ..." names the station; otherwise it is the sender's."""
    if found := re.match(
        r"(?:[^,]*?\b(?:at|from|with) |this is [^,]*?,? ?)?(?:station|sta\.?) ?([\w-]+)[ ,:.]*", text, re.I
    ):
        return read_station(shift, found[1]), text[found.end() :]
    if found := re.match(r"this is (?:[^,]*? (?:at|from) (?P<place>[^,]*)|[^,]*),\s*", text, re.I):
        text = text[found.end() :]
        if found["place"] and (named := find_station(shift, found["place"])):
            return named, text
    if shift.sender.station is None:
        example = shift.department.own_stations[0]
        raise Refusal("morning.which_station", station=example)
    return shift.sender.station, text


def _read(shift: Shift, station: str, text: str) -> dict[str, bool]:
    """Each vehicle that the report speaks of, and whether it is available."""
    said: dict[str, bool] = {}
    others, at = None, 0
    for verdict in _VERDICT.finditer(text):
        subject, at = _JOIN.sub("", text[at : verdict.start()]).strip(" ,"), verdict.end()
        available = verdict["word"].casefold() in ("available", "in service")
        if _EVERYTHING_ELSE.fullmatch(subject) or (available and _NOTHING.fullmatch(subject)):
            others = available and not _NOTHING.fullmatch(subject)
            continue
        for state in read_only_units(shift, subject):
            if station not in (state.station, state.home):
                raise Refusal("morning.elsewhere", unit=shift.label(state.name), theirs=state.station, station=station)
            if said.setdefault(state.name, available) != available:
                raise Refusal("morning.both", unit=state.called)
    left = _JOIN.sub("", text[at:]).strip(" .!")
    if not at or (
        left
        and (
            starts_with_unit(shift, left)
            or not re.fullmatch(r"today|this morning|for response|thanks?(?: you)?", left, re.I)
        )
    ):
        raise Refusal("morning.how_to", unit=own_unit(shift))
    # A visitor's crew is its own station's to report, and a vehicle with a stand-in is not what its name now means.
    rest = (
        s.name for s in units_in_order(shift) if s.station == s.home == station and not shift.board.transfer_of(s.name)
    )
    return (dict.fromkeys(rest, others) if others is not None else {}) | said


def _apply(shift: Shift, station: str, said: dict[str, bool]) -> str:
    """Never held for approval. It wipes no outage, swap or call in progress, and repairs nothing."""
    changes: list[tuple[UnitState, Status]] = []
    notes = []
    for state, available in ((shift.unit(name), available) for name, available in said.items()):
        if available and (state.mechanical or state.status in ON_A_CALL):
            repaired = " repaired" if shift.board.stand_in_for(state.name) else ""
            notes.append(shift.say("morning.kept", line=unit_line(shift, state), unit=state.called + repaired))
        elif available and state.status in (Status.UNSTAFFED, Status.OUT) and not shift.board.stand_in_for(state.name):
            changes.append((state, Status.AVAILABLE))
        elif not available and state.status not in (Status.OUT, Status.UNSTAFFED, *ON_A_CALL):
            changes.append((state, Status.UNSTAFFED))
    changes.sort(key=lambda change: change[1] is Status.AVAILABLE)  # a reserve is staffed for a unit that has left
    leaving = [state.name for state, status in changes if status is Status.UNSTAFFED]
    before = shift.board.copy()
    changed = [set_status(shift, shift.unit(state.name), status) for state, status in changes]
    before.units |= {state.name: state for state in changed if state.status is Status.AVAILABLE}
    here = [state for state in units_in_order(shift) if station in (state.station, state.home)]
    text = lines(
        section(shift.say("morning.read_back", station=station), (unit_line(shift, s) for s in here)),
        *left_empty(shift, [state for state in changed if state.status is Status.UNSTAFFED]),
    )
    shift.record(Topic.STATUS, text, station=station)
    short = below_minimum(shift, shortfalls(shift.department, before, leaving))
    told = notify(shift, changed, [])
    morning.note_report(shift, station)
    return lines(text, *notes, *short, *told)


VERB = Verb(
    "maan",
    run,
    (
        "/maan {unit} is available and all other apparatus are unavailable",
        "/maan Station {station}, {unit} available, all others unavailable",
        "/maan Station {station}, as shown",
    ),
    reversible=True,
)
