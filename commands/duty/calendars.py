"""What comes of reading someone's calendar. One that cannot be read leaves its last good copy in use."""

from dataclasses import replace

from commands.change import Change
from commands.duty.relief import hand_over, set_next_relief
from policies.board import CalendarCopy, Tour
from policies.messages import Topic


def calendar_read(change: Change, handle: str, tours: tuple[Tour, ...]) -> None:
    old = change.board.calendars.get(handle)
    if old == CalendarCopy(tours):
        return
    before = replace(change.lineup, board=change.board.copy())
    change.board.calendars[handle] = CalendarCopy(tours)
    if old and old.failing:
        change.record(Topic.NOTICE, change.say("calendar.mended", name=change.department.name_of(handle)))
    if old:
        hand_over(change, before)
    set_next_relief(change)
    change.review_at(change.now)


def calendar_failed(change: Change, handle: str, why: str) -> None:
    """Dispatch is told once, until it has been read again."""
    copy = change.board.calendars.get(handle, CalendarCopy())
    if copy.failing:
        return
    change.board.calendars[handle] = replace(copy, failing=True)
    name, known_until = change.department.name_of(handle), max((tour.end for tour in copy.tours), default=None)
    if known_until and known_until > change.now:
        text = change.say("calendar.kept", name=name, why=why, time=change.clock(known_until))
    else:
        text = change.say("calendar.unknown", name=name, why=why)
    change.record(Topic.NOTICE, text)
