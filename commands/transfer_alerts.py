"""What a moving crew is sent: the order, and the buttons for its next answer."""

from commands.boards import move_line
from commands.shift import Shift
from commands.view import View
from policies.board import Destination, Transfer, TransferStatus
from policies.messages import Button, Topic
from policies.roster import Service
from policies.unit_names import radio_name
from policies.wording import lines


def order_text(shift: Shift, transfer: Transfer) -> str:
    move = transfer.move
    values = {
        "unit": shift.label(move.unit),
        "radio_name": radio_name(shift.unit(move.unit).called),
        "origin": move.origin,
        "to": move.to,
        "time": f"{transfer.alerted_at.astimezone(shift.department.zone):%H%M}",
    }
    if move.destination is Destination.AGENCY:
        first = shift.say("alert.aid", **values)
    elif move.destination is Destination.PLACE:
        first = shift.say("alert.place", **values)
    elif transfer.unit_type.service is Service.AMBULANCE:
        first = shift.say("alert.ambulance_move", **values)
    else:
        first = shift.say("alert.move", **values)
    pace = shift.say("alert.emergency") if move.emergency else shift.say("alert.routine")
    return lines(first, f"{move_line(shift, move)}. {pace}")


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


def tell_mover(shift: Shift, transfer: Transfer, text: str, *, loud: bool = False, edit: bool = False) -> None:
    state = shift.board.units.get(transfer.move.unit)
    station, buttons = state.home if state else transfer.move.origin, answer_buttons(shift, transfer)
    shift.tell_station(
        station, Topic.TRANSFER, text, loud=loud, edit=edit, buttons=buttons, ref=f"transfer:{transfer.id}"
    )
