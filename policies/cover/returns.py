"""When the units that are away can be expected back, from nothing but what is known now."""

from dataclasses import dataclass
from datetime import datetime

from policies.board import ON_A_CALL, UNDER_WAY, Board, Destination
from policies.clock import minutes_between
from policies.cover.absences import Absence, absences
from policies.cover.coverage import Picture
from policies.department import Department

LONGEST = 240  # minutes. Nothing further ahead is counted on, even for a unit that is out for days
LEAST_LEFT = 10  # of a routine call, however long it has lasted
LEAST_LEFT_OF_A_FIRE = 45
UNKNOWN_DRIVE = 10


@dataclass(frozen=True, slots=True)
class Returns:
    department: Department
    board: Board
    seen: Picture
    now: datetime
    call_minutes: float
    fire_minutes: float

    def to(self, station: str) -> dict[str, float]:
        """Each unit that would cover a station, and the minutes until it does."""
        return {absence.unit.name: self._left(absence, (station,)) for absence in self._gone(station)}

    def waits_on(self, station: str) -> set[str]:
        """The stations that this one's units are covering, those that theirs are covering, and so on."""
        found: set[str] = set()
        lenders = {station}
        while lenders:
            lenders = {t.move.to for t in self.seen.moving.values() if t.move.origin in lenders} - found
            found |= lenders
        return found

    def _gone(self, station: str) -> list[Absence]:
        return absences(self.department, self.board, self.seen, station)

    def _left(self, absence: Absence, lenders: tuple[str, ...]) -> float:
        """`lenders` wait for this absence to end, each on the next. It is an absence from the last of them."""
        unit, gone = absence.unit, minutes_between(absence.since, self.now)
        if absence.until and absence.until > self.now:
            return min(LONGEST, minutes_between(self.now, absence.until))
        transfer = self.seen.moving.get(unit.name)
        if transfer and absence.for_good and transfer.move.to != lenders[-1] and transfer.status in UNDER_WAY:
            is_cover = transfer.move.destination is Destination.STATION and transfer.move.to not in lenders
            return self._left_of_loan(transfer.move.to, lenders) if is_cover else LONGEST
        if absence.routine or not absence.for_good:
            # A call or an estimate that has overrun by long is unlikely to end at once.
            return min(LONGEST, max(self.call_minutes - gone, LEAST_LEFT, (gone - self.call_minutes) / 2))
        if unit.status in ON_A_CALL:
            return min(LONGEST, max(self.fire_minutes - gone, LEAST_LEFT_OF_A_FIRE))
        return LONGEST

    def _left_of_loan(self, host: str, lenders: tuple[str, ...]) -> float:
        """Cover comes home once its host has a unit of its own again."""
        own = (self._left(a, (*lenders, host)) for a in self._gone(host) if a.unit.home == host)
        drive = self.department.drive_minutes(host, lenders[-1]) or UNKNOWN_DRIVE
        return min(LONGEST, min(own, default=LONGEST) + drive)
