"""What a moving crew is sent: the order, the buttons for its next answer, and a reminder when it is overdue."""

from dataclasses import replace

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import move_line, place_of
from commands.view import View
from policies.board import ON_A_CALL, Deadline, Destination, Transfer, TransferStatus
from policies.cover.coverage import uncovered
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.roster import Service
from policies.unit_names import radio_name
from policies.wording import lines


def order_text(change: Change, transfer: Transfer) -> str:
    move = transfer.move
    values = {
        "unit": change.label(move.unit),
        "radio_name": radio_name(change.unit(move.unit).called),
        "origin": move.origin,
        "to": move.to,
        "time": f"{transfer.alerted_at.astimezone(change.department.zone):%H%M}",
    }
    if move.destination is Destination.AGENCY:
        first = change.say("alert.aid", **values)
    elif move.destination is Destination.PLACE:
        first = change.say("alert.place", **values)
    elif transfer.unit_type.service is Service.AMBULANCE:
        first = change.say("alert.ambulance_move", **values)
    else:
        first = change.say("alert.move", **values)
    pace = change.say("alert.emergency") if move.emergency else change.say("alert.routine")
    return lines(first, f"{move_line(change, move)}. {pace}")


def answer_buttons(view: View, transfer: Transfer) -> tuple[Button, ...]:
    this = f"move {transfer.id}"
    back = Button(view.say("button.home"), f"/transfer return {this}")
    cannot = Button(view.say("button.cannot"), f"/transfer decline {this}", "danger")
    match transfer.status:
        case TransferStatus.ALERTED:
            return (Button(view.say("button.responding"), f"/transfer ack {this}", "primary"), cannot)
        case TransferStatus.RESPONDING:
            return (Button(view.say("button.arrived"), f"/transfer arrived {this}", "primary"), cannot)
        case TransferStatus.ARRIVED | TransferStatus.RELEASED:
            return (back,)
    return ()


def tell_mover(change: Change, transfer: Transfer, text: str, *, kind: Kind = Kind.NEWS, edit: bool = False) -> None:
    state = change.board.units.get(transfer.move.unit)
    station, buttons = state.home if state else transfer.move.origin, answer_buttons(change, transfer)
    change.tell_station(
        station, Topic.TRANSFER, text, kind=kind, edit=edit, buttons=buttons, ref=f"transfer:{transfer.id}"
    )


def is_on_a_call(view: View, transfer: Transfer) -> bool:
    """A unit that is out of county shows as committed to the move itself, which is no call."""
    state = view.unit(transfer.move.unit)
    return state.status in ON_A_CALL and (transfer.move.destination is not Destination.AGENCY or bool(state.incidents))


def overdue(change: Change, deadline: Deadline) -> None:
    """A crew that only forgot to say it is home wakes nobody, unless its station is empty without it."""
    number = int(deadline.subject)
    if is_on_a_call(change, change.board.transfers[number]):
        return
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
        kind=Kind.DISPATCH_TASK if going or missed else Kind.NEWS,
        buttons=answer_buttons(change, transfer)[:1],
        ref=f"transfer:{transfer.id}",
    )
    tell_mover(change, transfer, text)


OVERDUE = DeadlineKind("overdue", overdue)
