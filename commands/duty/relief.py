"""The relief: open requests pass to those who come on, and each of them is told how things stand."""

from dataclasses import replace
from datetime import timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import (
    empty_lines,
    is_news,
    moving_lines,
    notice_lines,
    planned_within_a_day,
    request_lines,
    section,
    unit_line,
    units_in_order,
)
from commands.duty.describing import duty_line
from commands.requests.requests import keep_asking
from commands.view import View
from policies.board import Deadline
from policies.duty.lineup import Lineup, changes_of_duty
from policies.messages import Topic
from policies.roster import Duty
from policies.wording import lines

FURTHEST = timedelta(days=400)
JUST_BEFORE = timedelta(microseconds=1)


def set_next_relief(change: Change) -> None:
    """Call it whenever a schedule or a spell changes. A relief that is already due stays due."""
    if (due := RELIEF.due(change, "")) and due <= change.now:
        return
    department = change.department
    coming = changes_of_duty(department, change.board, department.people, change.now, change.now + FURTHEST)
    RELIEF.set(change, "", coming[0] if coming else None)


def relieve(change: Change, deadline: Deadline) -> None:
    change.late = None  # all that is said here is about the present
    hand_over(change, replace(change.lineup, at=deadline.due - JUST_BEFORE))
    keep_asking(change)
    _forget_ended(change)
    set_next_relief(change)


# Deadlines of one moment fire in the order of their names, and no request should escalate past an oncoming chief.
RELIEF = DeadlineKind("change-of-shift", relieve, after_fault=lambda change, _: set_next_relief(change))


def hand_over(change: Change, before: Lineup) -> None:
    """To everyone who has come on duty in a chain's role since an earlier lineup."""
    were_on = _on_duty(before)
    oncoming = [handle for handle, role in _on_duty(change.lineup) if (handle, role) not in were_on]
    for handle in dict.fromkeys(oncoming):
        line = duty_line(change, handle)
        change.log(change.say("duty.relief", line=line))
        change.tell(handle, Topic.DIGEST, lines(change.say("duty.hand_over", line=line), how_things_stand(change)))


def how_things_stand(view: View) -> str:
    """What is waiting, what is out, and who is covering where."""
    news = [unit_line(view, state) for state in units_in_order(view) if is_news(view, state)]
    stands = lines(
        section(view.say("duty.waiting"), (*request_lines(view), *empty_lines(view))),
        section(view.say("board.news"), news),
        section(view.say("board.moves"), moving_lines(view)),
        section(view.say("board.planned"), planned_within_a_day(view)),
        section(view.say("board.notices"), notice_lines(view)),
    )
    return stands or view.say("duty.all_well")


def _on_duty(lineup: Lineup) -> list[tuple[str, str]]:
    return [(person.handle, role) for role in lineup.department.chain_roles for person in lineup.holders(role, Duty.ON)]


def _forget_ended(change: Change) -> None:
    for handle, state in change.board.duties.items():
        lasting = tuple(spell for spell in state.spells if spell.end is None or spell.end > change.now)
        change.board.duties[handle] = replace(state, spells=lasting)
