"""/maan: a station's morning report."""

import re

from commands import morning
from commands.boards import section, station_text, unit_line, units_in_order
from commands.grammar.reports import read_report, whose_report
from commands.outages import below_minimum, notify
from commands.shift import Refusal, Shift
from commands.units import left_empty, set_status
from commands.verbs.oos import place_out
from commands.verbs.verb import Verb
from policies.board import ON_A_CALL, Status, UnitState
from policies.messages import Topic
from policies.minimum_service import shortfalls
from policies.wording import lines


def run(shift: Shift, text: str) -> str:
    station, text = whose_report(shift, text)
    if shown := re.fullmatch(r"(?:as shown|no changes?)(?: ([0-9a-f]{8}))?\.?", text, re.I):
        if shown[1] and shown[1] != morning.shown(shift, station):
            raise Refusal("morning.stale", now=station_text(shift, station), buttons=[morning.as_shown(shift, station)])
        return _apply(shift, station, {})
    return _apply(shift, station, read_report(shift, station, text))


def _apply(shift: Shift, station: str, said: dict[str, Status]) -> str:
    """Never held for approval. It wipes no outage, swap or call in progress, and repairs nothing."""
    changes: list[tuple[UnitState, Status]] = []
    notes = []
    if broken := tuple(
        name for name, status in said.items() if status is Status.OUT and not shift.unit(name).mechanical
    ):
        notes.append(place_out(shift, [shift.unit(name) for name in broken], ""))
    for state, available in ((shift.unit(name), status is Status.AVAILABLE) for name, status in said.items()):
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
