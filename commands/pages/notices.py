"""Bulletins and standing notices, the weather service's among them. None is ever loud."""

from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from policies.board import Deadline, Notice
from policies.messages import Topic
from policies.wording import lines

HIGHEST_DANGER = 7  # an extreme warning with a catastrophic threat
WAIT_FOR_POLL = timedelta(minutes=10)  # past a warning's end, to hear whether it was extended


def _bulletin(change: Change, notice: Notice) -> str:
    if notice.until:
        ending = change.say("notice.until", number=notice.id, time=change.clock(notice.until))
    else:
        ending = change.say("notice.standing", number=notice.id)
    return lines(notice.text, notice.detail, ending)


def _publish(change: Change, notice: Notice, *, edit: bool) -> None:
    change.board.notices[notice.id] = notice
    NOTICE_END.set(change, notice.id, notice.until)
    text = _bulletin(change, notice)
    change.send(change.policy.channels.bulletin, Topic.NOTICE, text, ref=f"notice:{notice.id}", edit=edit)


def post(change: Change, kind: str, text: str, until: datetime | None, subject: str = "") -> str:
    for old in standing(change, kind, subject) if subject else ():
        drop(change, old)
    return _bulletin(change, announce(change, Notice(0, kind, text, change.now, until, subject)))


def announce(change: Change, draft: Notice) -> Notice:
    """Give it a number, and post it."""
    notice = replace(draft, id=change.next_number("notice"))
    _publish(change, notice, edit=False)
    change.record(Topic.NOTICE, notice.text)
    return notice


def revise(change: Change, notice: Notice) -> None:
    """Store it, and edit its bulletin if that would now read differently."""
    if _bulletin(change, notice) != _bulletin(change, change.board.notices[notice.id]):
        _publish(change, notice, edit=True)
    else:
        change.board.notices[notice.id] = notice
        NOTICE_END.set(change, notice.id, notice.until)


def standing(change: Change, kind: str, subject: str) -> list[Notice]:
    return [notice for notice in change.board.notices.values() if (notice.kind, notice.subject) == (kind, subject)]


def drop(change: Change, notice: Notice) -> None:
    _take_down(change, notice, change.say("notice.over", time=change.clock(change.now), text=notice.text))


def supersede(change: Change, notice: Notice) -> None:
    """It has given way to another warning, so there is no all-clear."""
    _take_down(change, notice, change.say("weather.superseded", time=change.clock(change.now), text=notice.text))


def _take_down(change: Change, notice: Notice, text: str) -> None:
    del change.board.notices[notice.id]
    NOTICE_END.clear(change, notice.id)
    change.send(change.policy.channels.bulletin, Topic.NOTICE, text, ref=f"notice:{notice.id}", edit=True)


def lift(change: Change, over: list[Notice], text: str = "") -> str:
    """The all-clear is news even when its notice has already lapsed."""
    for notice in over:
        drop(change, notice)
    text = text or change.say("notice.lifted", text=over[0].text)
    change.send(change.policy.channels.bulletin, Topic.NOTICE, text)
    change.record(Topic.NOTICE, text)
    return text


def clear(change: Change, notice: Notice) -> str:
    if notice.alerts:
        change.board.marks |= dict.fromkeys(_cleared_marks(notice, notice.danger), change.now)
    return lift(change, [notice])


def stays_cleared(change: Change, warning: Notice) -> bool:
    """A warning that someone has cleared does not come back with the next poll, unless its danger has risen."""
    for danger in (None, *range(warning.danger or 0, HIGHEST_DANGER + 1)):
        marks = _cleared_marks(warning, danger)
        if any(mark in change.board.marks for mark in marks):
            for mark in marks:
                change.board.marks.setdefault(mark, change.now)
            return True
    return False


def _cleared_marks(warning: Notice, danger: int | None) -> list[str]:
    if danger is None:  # as release 0.1.0 stored them
        return [f"cleared-alert:{alert}" for alert in warning.alerts]
    return [f"cleared-alert:{name} {danger}" for name in ((warning.subject,) if warning.subject else warning.alerts)]


def notice_ends(change: Change, deadline: Deadline) -> None:
    """A warning may have been extended since the last poll, so its all-clear is left to the next, if there is one."""
    notice = change.board.notices[int(deadline.subject)]
    if notice.alerts and not change.policy.weather.zones:
        lift(change, [notice])
    elif notice.alerts and deadline.due == notice.until:
        NOTICE_END.set(change, notice.id, change.now + WAIT_FOR_POLL)
    else:
        drop(change, notice)


NOTICE_END = DeadlineKind("notice", notice_ends)
