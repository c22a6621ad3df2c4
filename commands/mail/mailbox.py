"""How far the mailbox has been read. That is part of the board, so it is committed with what each message changed."""

from commands.change import Change
from commands.inputs import MailboxPlace
from policies.board import Board
from policies.loudness import Kind
from policies.messages import Topic

UNREACHABLE = "mailbox-unreachable"


def place_in(board: Board, mailbox: str) -> MailboxPlace | None:
    """None for a mailbox that has never been read."""
    key = f"mailbox:{mailbox}"
    if key not in board.marks:
        return None
    validity, uid = board.counters[f"{key}:validity"], board.counters[f"{key}:uid"]
    return MailboxPlace(mailbox, validity, uid, board.marks[key], board.marks.get(f"{key}:renumbered"))


def move_on(change: Change, place: MailboxPlace) -> bool:
    """False if the mailbox has been read that far already, as by a leader that has just handed over."""
    last = place_in(change.board, place.mailbox)
    if last and last.validity == place.validity and last.uid >= place.uid:
        return False
    key = f"mailbox:{place.mailbox}"
    change.board.counters |= {f"{key}:validity": place.validity, f"{key}:uid": place.uid}
    change.board.marks[key] = place.received
    if place.renumbered:
        change.board.marks[f"{key}:renumbered"] = place.renumbered
    return True


def mailbox_opened(change: Change, start: MailboxPlace) -> None:
    move_on(change, start)
    if UNREACHABLE in change.board.marks:
        del change.board.marks[UNREACHABLE]
        change.record(Topic.NOTICE, change.say("mail.reachable"))


def mailbox_lost(change: Change, why: str) -> None:
    if UNREACHABLE not in change.board.marks:
        change.board.marks[UNREACHABLE] = change.now
        change.record(Topic.NOTICE, change.say("mail.unreachable", why=why), kind=Kind.FAULT)
