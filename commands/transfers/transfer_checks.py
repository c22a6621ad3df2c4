"""What keeps a move from hanging in silence: its deadlines, and the review's checks of its unit and its need."""

from dataclasses import replace

from commands.change import Change
from commands.descriptions import move_line, place_of, unit_line
from commands.transfers.transfer_alerts import answer_buttons, tell_mover
from commands.transfers.transfers import advance, call_off, come_home, fall_through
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
from policies.cover.coverage import uncovered
from policies.cover.moves import is_ready
from policies.cover.release import still_needed
from policies.messages import Topic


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
            tell_mover(change, change.board.transfers[transfer.id], text, loud=still_driving)


def release_unneeded(change: Change) -> None:
    # Newest first, and each as it now stands: calling off an onward alert reopens the move before it.
    for number in reversed(list(change.board.transfers)):
        if not (transfer := change.board.transfers[number]).open:
            continue
        if transfer.status in UNDER_WAY and not still_needed(change.department, change.board, transfer):
            why = change.say("move.not_needed")
            call_off(change, transfer, why, for_good=False)
        elif _only_just_released(change, transfer) and still_needed(change.department, change.board, transfer):
            advance(change, transfer, TransferStatus.ARRIVED, change.say("move.needed_again"))
            text = change.say("alert.stay", unit=change.label(transfer.move.unit), to=place_of(change, transfer.move))
            tell_mover(change, change.board.transfers[transfer.id], text, loud=True)


def _only_just_released(change: Change, transfer: Transfer) -> bool:
    """Until it is overdue at home, it may well be there still."""
    there = change.unit(transfer.move.unit).station == transfer.move.to and transfer.purpose is not Purpose.ORDERED
    return transfer.status is TransferStatus.RELEASED and there and not transfer.overdue


def no_answer(change: Change, deadline: Deadline) -> None:
    transfer = change.board.transfers[int(deadline.subject)]
    fall_through(change, transfer, TransferStatus.NO_RESPONSE)
    text = change.say("alert.no_answer", unit=change.label(transfer.move.unit), to=place_of(change, transfer.move))
    tell_mover(change, change.board.transfers[transfer.id], text)


def response_check(change: Change, deadline: Deadline) -> None:
    transfer = change.board.transfers[int(deadline.subject)]
    if (due := change.due("answer", transfer.id)) and due > change.now:
        text = change.say("alert.check", move=move_line(change, transfer.move), time=change.clock(due))
        tell_mover(change, transfer, text, loud=True)


def overdue(change: Change, deadline: Deadline) -> None:
    """A crew that only forgot to say it is home wakes nobody, unless its station is empty without it."""
    number = int(deadline.subject)
    transfer = change.board.transfers[number] = replace(change.board.transfers[number], overdue=True)
    missed = change.unit(transfer.move.unit).home in uncovered(change.department, change.board, transfer.service)
    values = {
        "unit": change.label(transfer.move.unit),
        "to": place_of(change, transfer.move),
        "time": change.clock(transfer.changed_at),
    }
    going = transfer.status is TransferStatus.RESPONDING
    text = change.say("move.overdue", **values) if going else change.say("move.not_home", **values)
    change.log(text, unit=transfer.move.unit, station=transfer.move.origin)
    change.tell_dispatch(
        Topic.TRANSFER,
        text,
        loud=going or missed,
        buttons=answer_buttons(change, transfer)[:1],
        ref=f"transfer:{transfer.id}",
    )
    tell_mover(change, transfer, text)


def stay_is_over(change: Change, deadline: Deadline) -> None:
    call_off(change, change.board.transfers[int(deadline.subject)], change.say("move.time_up"))
