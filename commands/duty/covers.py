"""Trades and part shifts: one person takes another's roles and car for a while."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta

from commands.change import Change, Refusal
from commands.duty.describing import spell_line
from commands.duty.duty import put_state, window_of
from commands.duty.relief import hand_over
from commands.view import View
from policies.board import Spell, When
from policies.chains import is_dispatcher, is_officer
from policies.clock import local_time
from policies.duty.lineup import all_covers, state_of
from policies.duty.outlook import stretches
from policies.duty.schedule import WEEK, is_scheduled, next_relief, next_shift_change, reliefs
from policies.messages import Button, Topic
from policies.roster import Person
from policies.wording import lines


def cover(change: Change, handle: str, when: When | None) -> str:
    """With no time it lasts until the next relief, or until it is cancelled where there are no reliefs."""
    department, other = change.department, _coverable(change, handle)
    own = department.people[change.who]
    ends = (next_relief(department, change.board, person, change.now) for person in (other, own))
    start, end = window_of(change, when, next(filter(None, ends), next_shift_change(department, change.now)))
    booked = Spell(change.next_number("spell"), change.who, start, end, covering=handle)
    clashing = [
        each for each in all_covers(department, change.board) if each.covering == handle and each.overlaps(booked)
    ]
    before, state = replace(change.lineup, board=change.board.copy()), state_of(change.board, change.who)
    put_state(change, change.who, replace(state, spells=(*(s for s in state.spells if s not in clashing), booked)))

    text, cancel = spell_line(change, booked) + ".", (cancel_button(change, booked),)
    change.log(text)
    change.tell_dispatch(Topic.STATUS, change.signed(text), buttons=cancel)
    change.tell(handle, Topic.NOTICE, text, buttons=cancel)
    displaced = dict.fromkeys(each.handle for each in clashing if each.handle != change.who)
    for earlier in displaced:
        change.tell(earlier, Topic.NOTICE, lines(text, change.say("duty.displaces_you")))
    hand_over(change, before)
    return lines(
        text,
        change.say("duty.told", name=other.name),
        *(change.say("duty.displaces", name=department.name_of(earlier)) for earlier in displaced),
        "" if _works_during(change, other, booked) else change.say("duty.not_their_tour", name=other.name),
    )


def cancel_cover(change: Change, handle: str | None = None, number: int | None = None) -> str:
    """Either of the two may cancel, and so may dispatch. `handle` names one of them; `number` comes from a button."""
    party = None if is_dispatcher(change.department, change.sender) else change.who
    meant = [
        each
        for each in covers_with(change, party)
        if number in (None, each.id) and handle in (None, each.handle, each.covering)
    ]
    if not meant:
        raise Refusal("duty.no_cover")
    if len(meant) > 1:
        choices = lines(*(f"{each.id}. {spell_line(change, each)}" for each in meant))
        buttons = [
            replace(cancel_button(change, c), label=change.say("duty.cancel_number", number=c.id)) for c in meant
        ]
        raise Refusal("duty.which_cover", covers=choices, number=meant[0].id, buttons=buttons[:10])
    (ended,) = meant
    before, state = replace(change.lineup, board=change.board.copy()), state_of(change.board, ended.handle)
    put_state(change, ended.handle, replace(state, spells=tuple(spell for spell in state.spells if spell != ended)))
    if ended.handle != change.who and (last := change.board.changes.get(ended.handle)) and last.duty_before:
        change.board.changes[ended.handle] = replace(last, reversible=False)  # or their undo could bring it back
    text = change.say("duty.cancelled", line=spell_line(change, ended))
    change.record(Topic.STATUS, text)
    for told in (ended.handle, ended.covering or ""):
        change.tell(told, Topic.NOTICE, change.signed(text))
    hand_over(change, before)
    return text


def covers_with(view: View, handle: str | None) -> list[Spell]:
    """Those that the person works or is relieved by, now or later, soonest first. With no handle, everyone's."""
    theirs = (each for each in all_covers(view.department, view.board) if handle in (None, each.handle, each.covering))
    return sorted((each for each in theirs if each.end is None or each.end > view.now), key=lambda each: each.start)


def cancel_button(view: View, booked: Spell) -> Button:
    return Button(view.say("duty.cancel_button"), f"/duty cover cancel {booked.id}")


def tour_on(view: View, handle: str, day: date) -> When | None:
    """From when the person is due on that day to when they are due off: what "cover them on Friday" means."""
    person, zone = view.department.people[handle], view.department.zone
    midnight, next_midnight = (local_time(zone, each, time()) for each in (day, day + timedelta(days=1)))
    working = stretches(replace(view.lineup, at=midnight), WEEK, lambda then: then.is_due_on(person))
    for stretch in working:
        start = stretch.start
        if start == midnight:  # it began the day before, so only what follows that morning's relief belongs to this day
            start = _first_relief(view, person, midnight)
        if stretch.fact and start < min(stretch.end, next_midnight):
            following = _first_relief(view, person, next_midnight)
            return When(start=start, end=min(stretch.end, following))
    return None


def _first_relief(view: View, person: Person, midnight: datetime) -> datetime:
    coming = reliefs(view.department, view.board, [person], midnight - timedelta(seconds=1), midnight + WEEK)
    return min(coming, default=midnight + timedelta(days=1))


def _coverable(change: Change, handle: str) -> Person:
    department = change.department
    if handle not in department.people:
        raise Refusal("duty.who", handle=handle[:40])
    if handle == change.who:
        raise Refusal("duty.yourself")
    other = change.lineup.acting(handle)
    acts_up = is_officer(department, other) and not is_officer(department, department.people[change.who])
    if acts_up and not change.policy.roles.members_act_up:
        raise Refusal("duty.officers_only", name=other.name)
    return other


def _works_during(view: View, person: Person, booked: Spell) -> bool:
    """False when the window misses the person's tours altogether, which is usually a slip in the day."""
    if not is_scheduled(person) or booked.end is None:
        return True
    then = replace(view.lineup, at=booked.start)
    return any(each.fact for each in stretches(then, booked.end - booked.start, lambda at: at.is_due_on(person)))
