"""/maan: a station's morning report."""

import re

from commands.change import Change, Refusal
from commands.descriptions import section, station_text, unit_line, units_in_order
from commands.grammar.morning_reports import read_report, whose_report
from commands.routine import morning
from commands.units.outages import below_minimum, notify
from commands.units.units import left_empty, set_status
from commands.verbs.oos import place_out
from commands.verbs.verb import Verb
from policies.board import ON_A_CALL, Status, UnitState
from policies.cover.minimum_service import shortfalls
from policies.messages import Topic
from policies.wording import lines


def run(change: Change, text: str) -> str:
    station, text = whose_report(change, text)
    if shown := re.fullmatch(r"(?:as shown|no changes?)(?: ([0-9a-f]{8}))?\.?", text, re.I):
        if shown[1] and shown[1] != morning.list_checksum(change, station):
            raise Refusal(
                "morning.stale", now=station_text(change, station), buttons=[morning.as_shown(change, station)]
            )
        return _apply(change, station, {})
    return _apply(change, station, read_report(change, station, text))


def _apply(change: Change, station: str, said: dict[str, Status]) -> str:
    """Never held for approval. It wipes no outage, swap or call in progress, and repairs nothing."""
    changes: list[tuple[UnitState, Status]] = []
    notes = []
    if broken := tuple(
        name for name, status in said.items() if status is Status.OUT and not change.unit(name).mechanical
    ):
        notes.append(place_out(change, [change.unit(name) for name in broken], ""))
    for state, available in ((change.unit(name), status is Status.AVAILABLE) for name, status in said.items()):
        if available and (state.mechanical or state.status in ON_A_CALL):
            repaired = " repaired" if change.board.stand_in_for(state.name) else ""
            notes.append(change.say("morning.kept", line=unit_line(change, state), unit=state.called + repaired))
        elif available and state.status in (Status.UNSTAFFED, Status.OUT) and not change.board.stand_in_for(state.name):
            changes.append((state, Status.AVAILABLE))
        elif not available and state.status not in (Status.OUT, Status.UNSTAFFED, *ON_A_CALL):
            changes.append((state, Status.UNSTAFFED))
    changes.sort(key=lambda pair: pair[1] is Status.AVAILABLE)  # a reserve is staffed for a unit that has left
    leaving = [state.name for state, status in changes if status is Status.UNSTAFFED]
    before = change.board.copy()
    changed = [set_status(change, change.unit(state.name), status) for state, status in changes]
    before.units |= {state.name: state for state in changed if state.status is Status.AVAILABLE}
    here = [state for state in units_in_order(change) if station in (state.station, state.home)]
    text = lines(
        section(change.say("morning.read_back", station=station), (unit_line(change, s) for s in here)),
        *left_empty(change, [state for state in changed if state.status is Status.UNSTAFFED]),
    )
    change.record(Topic.STATUS, text, station=station)
    short = below_minimum(change, shortfalls(change.department, before, leaving))
    told = notify(change, changed, [])
    morning.note_report(change, station)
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
