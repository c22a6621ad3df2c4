"""/maan: a station's morning report."""

from commands.change import Change, Refusal
from commands.descriptions import section, station_text, unit_line, units_in_order
from commands.readings.units.morning_reports import MorningReport, read_morning_report
from commands.routine import morning
from commands.units.outages import below_minimum, notify
from commands.units.staffing import how_to_staff
from commands.units.units import left_empty, set_status, with_those_affected
from commands.verbs.reporting import take_report
from commands.verbs.verb import Verb
from policies.board import ON_A_CALL, Status, UnitState
from policies.cover.minimum_service import shortfalls
from policies.messages import Topic
from policies.wording import lines


def run(change: Change, reading: MorningReport) -> str:
    """Never held for approval. It wipes no outage, swap or call in progress, and repairs nothing."""
    station = reading.station
    if reading.checksum and reading.checksum != morning.list_checksum(change, station):
        raise Refusal("morning.stale", now=station_text(change, station), buttons=[morning.as_shown(change, station)])
    changes: list[tuple[UnitState, Status]] = []
    notes = [take_report(change, report).text for report in reading.reports]
    for state, available in ((change.unit(name), available) for name, available in reading.staffed.items()):
        if available and (state.mechanical or state.status in ON_A_CALL):
            repaired = " repaired" if change.board.stand_in_for(state.name) else ""
            notes.append(change.say("morning.kept", line=unit_line(change, state), unit=state.called + repaired))
        elif state.awaits_crew:  # a report brings no crew
            notes += how_to_staff(change, [state] if available else [])
        elif available and state.status in (Status.UNSTAFFED, Status.OUT) and not change.board.stand_in_for(state.name):
            changes.append((state, Status.AVAILABLE))
        elif not available and state.status not in (Status.OUT, Status.UNSTAFFED, *ON_A_CALL):
            changes.append((state, Status.UNSTAFFED))
    changes.sort(key=lambda pair: pair[1] is Status.AVAILABLE)  # a reserve is staffed for a unit that has left
    leaving = [state.name for state, status in changes if status is Status.UNSTAFFED]
    before = change.board.copy()
    changed = [set_status(change, change.unit(state.name), status) for state, status in changes]
    changed = with_those_affected(change, changed)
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
    # The read-back has each unit's line already.
    news = (line for note in notes for line in note.splitlines() if line.rstrip(".") not in text)
    return lines(text, *news, *short, *told)


VERB = Verb(
    "maan",
    read_morning_report,
    run,
    (
        "/maan {unit} is available and all other apparatus are unavailable",
        "/maan Station {station}, {unit} available, all others unavailable",
        "/maan Station {station}, as shown",
    ),
    reversible=True,
)
