"""Setting one's own duty state: on, off, on call or busy, now or for a window ahead."""

from dataclasses import replace
from datetime import datetime

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.duty.describing import duty_line, spell_line
from commands.duty.relief import set_next_relief
from policies.board import Deadline, DutyState, Spell, When
from policies.clock import minutes
from policies.duty.lineup import all_covers, state_of
from policies.duty.schedule import next_relief
from policies.messages import Topic
from policies.roster import Duty
from policies.wording import lines


def set_duty(change: Change, duty: Duty, when: When | None) -> str:
    """With no time it lasts until the next relief, or until it is changed for someone who has no schedule."""
    state = state_of(change.board, change.who)
    start, end = window_of(change, when, next_relief(change.department, change.board, change.sender, change.now))
    new = Spell(change.next_number("spell"), change.who, start, end, duty)

    def replaced(old: Spell) -> bool:
        corrected = old.holds_at(change.now) and start == change.now and (when is None or old.duty is duty)
        return not old.covering and (corrected or (when is not None and new.contains(old)))

    state = replace(state, spells=(*(old for old in state.spells if not replaced(old)), new))
    if start == change.now:
        state = replace(state, duty=None if state.duty is duty else state.duty, busy_until=None)
    put_state(change, change.who, state)
    said = _recorded(change, spell_line(change, new) if start > change.now else duty_line(change, change.who))
    reminders = (change.say("duty.still_booked", line=spell_line(change, each)) for each in _at_odds(change, new))
    return lines(said, *reminders)


def _at_odds(change: Change, new: Spell) -> list[Spell]:
    """Covers that they may have forgotten: one that will put them back on duty, or someone else's of their place."""
    covers = all_covers(change.department, change.board)
    if new.duty is Duty.OFF:
        return [each for each in covers if each.handle == new.handle and each.start > new.start and each.overlaps(new)]
    return [each for each in covers if each.covering == new.handle and each.overlaps(new)]


def set_busy(change: Change, when: When | None) -> str:
    _, until = window_of(change, when, change.now + minutes(change.policy.approvals.busy_minutes))
    put_state(change, change.who, replace(state_of(change.board, change.who), busy_until=until))
    return _recorded(change, duty_line(change, change.who))


def take_back(change: Change, before: DutyState) -> None:
    """Undo the sender's last change of duty. Whoever was told of a cover hears what has become of it."""
    undone = state_of(change.board, change.who)
    put_state(change, change.who, before)
    for spell in sorted({*undone.spells} ^ {*before.spells}, key=lambda each: -each.id):
        if spell.covering and (spell.end is None or spell.end > change.now):
            line = spell_line(change, spell)
            text = f"{line}." if spell in before.spells else change.say("duty.cancelled", line=line)
            change.tell(spell.covering, Topic.NOTICE, change.signed(text))


def put_state(change: Change, handle: str, state: DutyState) -> None:
    change.board.duties[handle] = state
    BUSY.set(change, handle, state.busy_until)
    set_next_relief(change)


def window_of(change: Change, when: When | None, usual_end: datetime | None) -> tuple[datetime, datetime | None]:
    """A window that has begun starts now."""
    if when is None:
        return change.now, usual_end
    start = max(when.start or change.now, change.now)
    return start, when.end or start + minutes(when.minutes or 0)


def _recorded(change: Change, line: str) -> str:
    change.record(Topic.STATUS, f"{line}.")
    return f"{line}."


def busy_lapses(change: Change, deadline: Deadline) -> None:
    change.board.duties[deadline.subject] = replace(change.board.duties[deadline.subject], busy_until=None)


BUSY = DeadlineKind("busy", busy_lapses)
