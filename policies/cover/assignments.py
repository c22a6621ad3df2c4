"""Who is next due: substitutes, the working-fire dispatch and task forces, by run card."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from policies.board import Board, Incident, TransferStatus, UnitState
from policies.clock import minutes
from policies.cover.moves import is_ready, serves_as
from policies.department import Department
from policies.roster import Service
from policies.settings.paging import Due, Notification
from policies.staffing.crews import crewmates, with_crewmates
from policies.staffing.hours import staffed_until


def first_due(department: Department, box: str) -> str | None:
    """Box 3-9 is Station 3's."""
    return department.station_numbered(re.split(r"[-./ ]", box.strip())[0]) or department.station_numbered(
        box.rpartition("-")[0]
    )


def running_order(department: Department, board: Board, station: str) -> list[UnitState]:
    """The ready units by a station's run card, its own first. A unit runs from where it is housed now."""
    place = {each: at for at, each in enumerate((station, *department.run_card(station)))}
    elsewhere = {
        t.move.unit: t.move.to
        for t in board.open_transfers()
        if t.status in (TransferStatus.RESPONDING, TransferStatus.ARRIVED)
    }
    ready = [board.units[name] for name in department.units if is_ready(department, board.units[name])]
    return sorted(ready, key=lambda state: place.get(elsewhere.get(state.name, ""), place[state.station]))


@dataclass(frozen=True, slots=True)
class Assignment:
    units: tuple[str, ...]
    missing: tuple[Due, ...]


def uninvolved(
    department: Department, board: Board, station: str, incident: Incident, now: datetime
) -> list[UnitState]:
    """For a task force transfer: units of companies not yet involved, each of which keeps its first engine."""
    involved = {station, *(board.units[name].home for name in incident.units if name in board.units)}
    free = [s for s in running_order(department, board, station) if not board.transfer_of(s.name)]
    free = [
        state for state in free if not any(board.transfer_of(m.name) for m in crewmates(department, board, state.name))
    ]
    engines = [state for state in free if department.units[state.name].gives(Service.ENGINE)]
    kept = {state.station: state.name for state in reversed(engines)}
    staying = with_crewmates(department, board, kept.values())
    back = now + minutes(department.policy.transfers.open_ended_minutes)
    staying |= {state.name for state in free if (staffed_until(department, state, now) or back) < back}
    return [state for state in free if state.station not in involved and state.name not in staying]


def assignment(department: Department, order: Sequence[UnitState], due: Iterable[Due]) -> Assignment:
    """No two of its units share a crew."""
    units: list[str] = []
    crews: set[tuple[str, ...]] = set()
    missing = []
    for line in due:
        short = line.count
        for state in order:
            unit = department.units[state.name]
            crew = (not state.own_crew and department.shared_crews.get(state.called)) or (state.name,)
            fits = any(serves_as(unit, kind) for kind in line.types) and line.level in (None, unit.level)
            if short and fits and crew not in crews:
                units.append(unit.name)
                crews.add(crew)
                short -= 1
        if short:
            missing.append(line.model_copy(update={"count": short}))
    return Assignment(tuple(units), tuple(missing))


def mentions(text: str, words: Iterable[str], *, plural: bool = True) -> bool:
    """Whether the text holds one of the words, whole, in the singular or plural."""
    plain = " ".join(text.casefold().replace("-", " ").split())
    ending = "s?" if plural else ""
    present = (phrase for word in words if (phrase := word.replace("-", " ")) in plain)
    return any(re.search(rf"(?<!\w){re.escape(phrase)}{ending}(?!\w)", plain) for phrase in present)


def notifications(department: Department, incident_type: str) -> list[Notification]:
    return [
        rule
        for rule in department.policy.incidents.notifications
        if mentions(incident_type, rule.words) and not mentions(incident_type, rule.unless)
    ]
