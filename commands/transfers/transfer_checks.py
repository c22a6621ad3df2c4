"""The review's checks of each open move: whether its unit can still go, and whether it is still needed."""

from commands.change import Change
from commands.descriptions import place_of, unit_line
from commands.transfers.transfer_alerts import is_on_a_call, tell_mover
from commands.transfers.transfers import advance, call_off, come_home, fall_through, release, wait_for_call
from policies.board import (
    ON_A_CALL,
    ON_THE_WAY,
    UNDER_WAY,
    Destination,
    Purpose,
    Status,
    Transfer,
    TransferStatus,
)
from policies.clock import minutes
from policies.cover.absences import absences
from policies.cover.coverage import picture
from policies.cover.moves import is_ready
from policies.cover.needs import needs_of
from policies.cover.release import still_needed
from policies.loudness import Kind
from policies.staffing.hours import is_off_duty


def release_off_duty(change: Change) -> None:
    """A unit that is away when its hours end goes home. One that has yet to leave is replaced, like any unready one."""
    for transfer in change.board.open_transfers() if change.board.off_hours else ():
        state = change.unit(transfer.move.unit)
        if transfer.status not in UNDER_WAY or not is_off_duty(change.board, state):
            continue
        if transfer.has_left:
            call_off(change, transfer, change.say("staffing.hours_over"))


def replace_unready(change: Change) -> None:
    """A mover that breaks down, loses its crew or is sent to a call on its way is replaced."""
    for transfer in change.board.open_transfers():
        state = change.unit(transfer.move.unit)
        on_aid = transfer.move.destination is Destination.AGENCY and transfer.status is not TransferStatus.ALERTED
        if on_aid and state.status is Status.AVAILABLE:
            come_home(change, transfer)
        elif on_aid and (state.status in ON_A_CALL or transfer.status is not TransferStatus.RESPONDING):
            continue
        elif transfer.status in ON_THE_WAY and not is_ready(change.department, state):
            fall_through(change, transfer, TransferStatus.CANCELLED, unit_line(change, state))
            text = change.say("alert.replaced", to=place_of(change, transfer.move), line=unit_line(change, state))
            still_driving = transfer.status is TransferStatus.RESPONDING and state.status is Status.AVAILABLE
            tell_mover(
                change, change.board.transfers[transfer.id], text, kind=Kind.ORDER if still_driving else Kind.NEWS
            )


def release_unneeded(change: Change) -> None:
    # Newest first, and each as it now stands: calling off an onward alert reopens the move before it.
    for number in reversed(list(change.board.transfers)):
        transfer = change.board.transfers[number]
        if transfer.status is TransferStatus.RELEASED:
            _follow_released(change, transfer)
        elif transfer.status in UNDER_WAY and not still_needed(change.department, change.board, transfer):
            call_off(change, transfer, change.say("move.not_needed"), for_good=False)


def _follow_released(change: Change, transfer: Transfer) -> None:
    if is_on_a_call(change, transfer):
        wait_for_call(change, transfer)
    elif _only_just_released(change, transfer) and _needed_again(change, transfer):
        advance(change, transfer, TransferStatus.ARRIVED, change.say("move.needed_again"))
        text = change.say("alert.stay", unit=change.label(transfer.move.unit), to=place_of(change, transfer.move))
        tell_mover(change, change.board.transfers[transfer.id], text, kind=Kind.ORDER)
    elif transfer.interrupted:
        release(change, transfer, change.say("move.not_needed"))


def _only_just_released(change: Change, transfer: Transfer) -> bool:
    """A released unit that is not yet overdue at home may still be at the station that it covered."""
    there = change.unit(transfer.move.unit).station == transfer.move.to and transfer.purpose is not Purpose.ORDERED
    return transfer.status is TransferStatus.RELEASED and there and not transfer.overdue


def _needed_again(change: Change, released: Transfer) -> bool:
    """Not for a gap that will be over in a few minutes."""
    department, board = change.department, change.board
    if is_off_duty(board, change.unit(released.move.unit)) or not still_needed(department, board, released):
        return False
    seen = picture(department, board, released.service)
    # Plans count a station whose own unit is driving home as covered. Else two moves could release each other for ever.
    if released.purpose is Purpose.GROUP and seen.at(released.move.to):
        return False
    gone = absences(department, board, seen, released.move.to)
    soon = change.now + minutes(change.policy.transfers.useful_minutes)
    back_soon = any(absence.until and change.now <= absence.until <= soon for absence in gone)
    return not back_soon and needs_of(department, board, seen, change.now).in_time(released.move.to, 0)
