"""Who holds which role at one moment, in what duty state, and in which car.

A person's schedule, or else the roster, says where they start from. Spells lie over that: `/duty on`, `off` and
`on-call`, and covers. Of the spells that touch a person, the last to start wins.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property

from policies.board import Board, DutyState, Spell
from policies.department import Department
from policies.duty.schedule import in_calendar, is_scheduled, reliefs, shift_on
from policies.roster import Duty, Person

LOOK_AHEAD = timedelta(weeks=5)
_RANK = {Duty.OFF: 0, Duty.ON_CALL: 1, Duty.ON: 2}


def state_of(board: Board, handle: str) -> DutyState:
    return board.duties.get(handle) or DutyState()


def all_covers(department: Department, board: Board) -> list[Spell]:
    """Present and booked ahead, in the order of booking, between people who are still in the roster."""
    spells = (spell for state in board.duties.values() for spell in state.spells if spell.covering)
    known = (spell for spell in spells if spell.handle in department.people and spell.covering in department.people)
    return sorted(known, key=lambda spell: spell.id)


def changes_of_duty(
    department: Department, board: Board, handles: Collection[str], after: datetime, before: datetime
) -> list[datetime]:
    """In order, each time between two moments at which the duty of these people could change."""
    covers = [spell for spell in all_covers(department, board) if spell.handle in handles or spell.covering in handles]
    linked = {*handles, *(spell.covering for spell in covers if spell.covering)}
    spells = [*all_covers(department, board), *(s for handle in linked for s in state_of(board, handle).spells)]
    edges = {at for spell in spells for at in (spell.start, spell.end) if at and after < at < before}
    return sorted(edges | reliefs(department, board, map(department.people.__getitem__, linked), after, before))


@dataclass(frozen=True)
class Lineup:
    """It remembers what it has worked out, so make a new one after the board changes."""

    department: Department
    board: Board
    at: datetime

    def duty(self, handle: str) -> Duty:
        """The most that they are on, in any role."""
        covering = (self._duty_in_cover(cover) for cover in self.covers_by(handle))
        return max((self._own_duty(handle), *covering), key=_RANK.__getitem__)

    def duty_in_chains(self, handle: str) -> Duty:
        """A captain at work who covers for the on-call chief is only on call there. In no chain, it is `duty`."""
        held = (duty for role, duty in self.roles(handle).items() if role in self.department.chain_roles)
        return max(held, key=_RANK.__getitem__, default=self.duty(handle))

    def roles(self, handle: str) -> dict[str, Duty]:
        """Their own roles and those of anyone whom they cover, each with their duty state in it."""
        held = dict.fromkeys(self.department.people[handle].roles, self._own_duty(handle))
        for cover in self.covers_by(handle):
            for role in (role for person in self._places_taken(cover) for role in person.roles):
                held[role] = max(held.get(role, Duty.OFF), self._duty_in_cover(cover), key=_RANK.__getitem__)
        return held

    def acting(self, handle: str) -> Person:
        """The person, with the roles and the car of anyone whom they cover."""
        person = self.department.people[handle]
        taken = [other for cover in self.covers_by(handle) for other in self._places_taken(cover)]
        if not taken:
            return person
        car = next((other.unit for other in taken if other.unit), person.unit)
        return replace(person, roles=person.roles.union(*(other.roles for other in taken)), unit=car)

    def holders(self, role: str, duty: Duty | None = None) -> list[Person]:
        """Everyone with a role, in the roster's order; or only those who hold it in one duty state."""
        covering = {cover.handle for cover in self._covers.values()}
        return [
            self.acting(handle)
            for handle, person in self.department.people.items()
            if (role in person.roles or (handle in covering and role in self.roles(handle)))
            and (duty is None or self.roles(handle)[role] is duty)
        ]

    def handles_in(self, roles: Iterable[str]) -> tuple[str, ...]:
        """Everyone with any of these roles, once each, whether or not they are on duty."""
        return tuple(dict.fromkeys(person.handle for role in roles for person in self.holders(role)))

    def in_chains(self) -> list[Person]:
        """Those who are on duty in a role of any chain, and then those who are on call."""
        roles = self.department.chain_roles
        people = (person for duty in (Duty.ON, Duty.ON_CALL) for role in roles for person in self.holders(role, duty))
        return list({person.handle: person for person in people}.values())

    def car(self, handle: str) -> str | None:
        """A car that several people share is with whichever of them is on duty."""
        car = self.acting(handle).unit
        if car is None or self.duty(handle) is Duty.ON:
            return car
        riders = (other for other in self.department.people if self.acting(other).unit == car)
        return None if any(self.duty(other) is Duty.ON for other in riders) else car

    def covers_by(self, handle: str) -> list[Spell]:
        """The covers that they are working, and have not since gone off from."""
        theirs = (cover for cover in self._covers.values() if cover.handle == handle)
        return [cover for cover in theirs if self._duty_in_cover(cover) is not Duty.OFF]

    def cover_for(self, handle: str) -> Spell | None:
        return self._covers.get(handle)

    def until(self, handle: str) -> datetime | None:
        """When their duty state, or whom they cover, next changes. None if it does not in the coming weeks."""
        coming = changes_of_duty(self.department, self.board, {handle}, self.at, self.at + LOOK_AHEAD)
        now = self._standing(handle) if coming else None
        return next((at for at in coming if replace(self, at=at)._standing(handle) != now), None)

    def is_due_on(self, person: Person) -> bool:
        """Whether the rotation or their calendar has them working."""
        return self.shift in person.shifts or in_calendar(self.board, person, self.at)

    @cached_property
    def shift(self) -> str | None:
        rotation = self.department.policy.rotation
        return shift_on(rotation, self.department.zone, self.at) if rotation else None

    @cached_property
    def _covers(self) -> dict[str, Spell]:
        """By who is covered. Where two people booked the same place, the later booking has it."""
        covers = all_covers(self.department, self.board)
        return {cover.covering: cover for cover in covers if cover.covering and cover.holds_at(self.at)}

    def _standing(self, handle: str) -> tuple[Duty, list[str | None]]:
        return self.duty_in_chains(handle), [cover.covering for cover in self.covers_by(handle)]

    def _own_spells(self, handle: str) -> list[Spell]:
        """A spell with no end dates from before the person had a schedule, and gives way to it."""
        scheduled = is_scheduled(self.department.people[handle])
        spells = (spell for spell in state_of(self.board, handle).spells if not spell.covering)
        return [spell for spell in spells if spell.holds_at(self.at) and (spell.end or not scheduled)]

    def _overlay(self, handle: str) -> Spell | None:
        """The spell that decides their duty state: their own, or the cover that relieves them."""
        relieved = self.cover_for(handle)
        return max((*self._own_spells(handle), *filter(None, [relieved])), key=_order, default=None)

    def _own_duty(self, handle: str) -> Duty:
        if spell := self._overlay(handle):
            return Duty.OFF if spell.covering else spell.duty
        return self._usual_duty(handle)

    def _usual_duty(self, handle: str) -> Duty:
        """Their duty state but for any spell that will end by itself."""
        person, state = self.department.people[handle], state_of(self.board, handle)
        if not is_scheduled(person):
            lasting = [spell.duty for spell in self._own_spells(handle) if spell.end is None]
            return lasting[-1] if lasting else state.duty or person.duty
        if self.is_due_on(person):
            return Duty.ON
        return Duty.ON_CALL if person.duty is Duty.ON_CALL else Duty.OFF

    def _duty_in_cover(self, cover: Spell) -> Duty:
        """On call in the place of someone who is on call, and otherwise on duty, unless something later says not."""
        if (later := self._overlay(cover.handle)) and _order(later) > _order(cover):
            return Duty.OFF if later.covering else later.duty
        return Duty.ON_CALL if self._usual_duty(cover.covering or "") is Duty.ON_CALL else Duty.ON

    def _places_taken(self, cover: Spell) -> Iterator[Person]:
        """The person covered, and anyone whom that person was already covering."""
        yield self.department.people[cover.covering or ""]
        for earlier in self._covers.values():
            if earlier.handle == cover.covering and _order(earlier) < _order(cover):
                yield from self._places_taken(earlier)


def _order(spell: Spell) -> tuple[datetime, int]:
    return spell.start, spell.id
