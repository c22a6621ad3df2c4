"""What `/watchdesk undo` needs to take a command back."""

from dataclasses import dataclass
from datetime import datetime

from policies.board.duty import DutyState
from policies.board.incidents import Incident
from policies.board.units import PlannedOutage, UnitState


@dataclass(frozen=True, slots=True)
class LastCommand:
    """One person's last change, and what it replaced."""

    id: int
    typed: str
    at: datetime
    reversible: bool = True
    units_before: tuple[UnitState, ...] = ()
    revisions: tuple[int, ...] = ()  # of those units, after the command
    planned_added: tuple[int, ...] = ()
    planned_removed: tuple[PlannedOutage, ...] = ()
    requests: tuple[int, ...] = ()
    marks: tuple[str, ...] = ()  # the morning reports that it made
    duty_before: DutyState | None = None
    incident_before: Incident | None = None  # None, with an `incident_after`: the command opened it
    incident_after: Incident | None = None
