"""What keeps a move from hanging in silence: its deadlines, and the review's checks of its unit and its need."""

from dataclasses import replace

from commands.boards import move_line, place_of, unit_line
from commands.shift import Shift
from commands.transfer_alerts import answer_buttons, tell_mover
from commands.transfers import advance, call_off, come_home, fall_through
from policies.board import (
    ON_A_CALL,
    ON_THE_WAY,
    UNDER_WAY,
    Deadline,
    Destination,
    Purpose,
    Status,
    Transfer,
    TransferStatus,
)
from policies.coverage import uncovered
from policies.messages import Topic
from policies.moves import is_ready
from policies.release import still_needed


def replace_unready(shift: Shift) -> None:
    """A mover that breaks down, loses its crew or is sent to a call on its way is replaced."""
    for transfer in shift.board.open_transfers():
        state = shift.unit(transfer.move.unit)
        on_aid = transfer.move.destination is Destination.AGENCY and transfer.status is not TransferStatus.ALERTED
        if on_aid and state.status is Status.AVAILABLE:
            come_home(shift, transfer)
        elif on_aid and (state.status in ON_A_CALL or transfer.status is not TransferStatus.RESPONDING):
            continue
        elif transfer.status in ON_THE_WAY and not is_ready(shift.department, state):
            fall_through(shift, transfer, TransferStatus.CANCELLED, unit_line(shift, state))
            text = shift.say("alert.replaced", to=place_of(shift, transfer.move), line=unit_line(shift, state))
            still_driving = transfer.status is TransferStatus.RESPONDING and state.status is Status.AVAILABLE
            tell_mover(shift, shift.board.transfers[transfer.id], text, loud=still_driving)


def release_unneeded(shift: Shift) -> None:
    # Newest first, and each as it now stands: calling off an onward alert reopens the move before it.
    for number in reversed(list(shift.board.transfers)):
        if not (transfer := shift.board.transfers[number]).open:
            continue
        if transfer.status in UNDER_WAY and not still_needed(shift.department, shift.board, transfer):
            why = shift.say("move.not_needed")
            call_off(shift, transfer, why, for_good=False)
        elif _only_just_released(shift, transfer) and still_needed(shift.department, shift.board, transfer):
            advance(shift, transfer, TransferStatus.ARRIVED, shift.say("move.needed_again"))
            text = shift.say("alert.stay", unit=shift.label(transfer.move.unit), to=place_of(shift, transfer.move))
            tell_mover(shift, shift.board.transfers[transfer.id], text, loud=True)


def _only_just_released(shift: Shift, transfer: Transfer) -> bool:
    """Until it is overdue at home, it may well be there still."""
    there = shift.unit(transfer.move.unit).station == transfer.move.to and transfer.purpose is not Purpose.ORDERED
    return transfer.status is TransferStatus.RELEASED and there and not transfer.overdue


def no_answer(shift: Shift, deadline: Deadline) -> None:
    transfer = shift.board.transfers[int(deadline.subject)]
    fall_through(shift, transfer, TransferStatus.NO_RESPONSE)
    text = shift.say("alert.no_answer", unit=shift.label(transfer.move.unit), to=place_of(shift, transfer.move))
    tell_mover(shift, shift.board.transfers[transfer.id], text)


def response_check(shift: Shift, deadline: Deadline) -> None:
    transfer = shift.board.transfers[int(deadline.subject)]
    if (due := shift.due("answer", transfer.id)) and due > shift.now:
        text = shift.say("alert.check", move=move_line(shift, transfer.move), time=shift.clock(due))
        tell_mover(shift, transfer, text, loud=True)


def overdue(shift: Shift, deadline: Deadline) -> None:
    """A crew that only forgot to say it is home wakes nobody, unless its station is empty without it."""
    number = int(deadline.subject)
    transfer = shift.board.transfers[number] = replace(shift.board.transfers[number], overdue=True)
    missed = shift.unit(transfer.move.unit).home in uncovered(shift.department, shift.board, transfer.service)
    values = {
        "unit": shift.label(transfer.move.unit),
        "to": place_of(shift, transfer.move),
        "time": shift.clock(transfer.changed_at),
    }
    going = transfer.status is TransferStatus.RESPONDING
    text = shift.say("move.overdue", **values) if going else shift.say("move.not_home", **values)
    shift.log(text, unit=transfer.move.unit, station=transfer.move.origin)
    shift.tell_dispatch(
        Topic.TRANSFER,
        text,
        loud=going or missed,
        buttons=answer_buttons(shift, transfer)[:1],
        ref=f"transfer:{transfer.id}",
    )
    tell_mover(shift, transfer, text)


def stay_is_over(shift: Shift, deadline: Deadline) -> None:
    call_off(shift, shift.board.transfers[int(deadline.subject)], shift.say("move.time_up"))
