"""The wall's side column: whatever is waiting for someone, under way or out of the ordinary."""

from dataclasses import dataclass
from datetime import datetime

from commands.requests.requests import ESCALATE
from commands.transfers.transfers import ANSWER
from commands.view import View
from policies.board import Incident, IncidentStatus, Move, MoveKind, Request, Status, Transfer, TransferStatus
from policies.wording import listed

_PROGRESS = {
    TransferStatus.ALERTED: "Alerted, no answer yet",
    TransferStatus.RESPONDING: "Responding",
    TransferStatus.ARRIVED: "Arrived",
    TransferStatus.RELEASED: "Released to go home",
}


@dataclass(frozen=True, slots=True)
class Timer:
    """The browser counts down to `at`, or up from it once it has passed."""

    caption: str
    at: datetime
    counts_down: bool = False


@dataclass(frozen=True, slots=True)
class Item:
    look: str
    headline: str
    detail: str = ""
    timer: Timer | None = None


def attention(view: View) -> dict[str, list[Item]]:
    """The items under each heading that has any, most pressing first."""
    board = view.board
    incidents = sorted(board.open_incidents(), key=lambda incident: (not incident.major, -incident.id))
    sections = {
        "Waiting for a decision": [_request(view, request) for request in board.pending()],
        "Incidents": [_incident(view, incident) for incident in incidents],
        "Moves and stand-bys": [_transfer(view, transfer) for transfer in board.open_transfers()] + _stand_bys(view),
        "Notices": _notices(view),
        "Out of service": _outages(view),
    }
    return {heading: items for heading, items in sections.items() if items}


def _request(view: View, request: Request) -> Item:
    asked = listed(view.department.name_of(handle) for handle in request.asking)
    detail = f"Request {request.id} · " + (f"asking {asked}" if asked else "nobody is free to ask")
    if len(request.moves) > 1:  # a single move is in the headline
        detail = " · ".join((*(_move(view, move) for move in request.moves), detail))
    due = ESCALATE.due(view, request.id)
    counting = due and not request.out_of_steps
    timer = Timer("to decide", due, counts_down=True) if due and counting else Timer("undecided", request.opened_at)
    return Item("request" if counting else "request overdue", request.text.partition("\n")[0], detail, timer)


def _incident(view: View, incident: Incident) -> Item:
    controlled = incident.status is IncidentStatus.UNDER_CONTROL
    kind = incident.declared or incident.type or "incident"
    headline = " at ".join(filter(None, (kind[:1].upper() + kind[1:], incident.place)))
    there = [state.called for state in view.board.units.values() if incident.id in state.incidents]
    facts = (
        "Under control" if controlled else "",
        f"Alarm {incident.alarm}" if incident.alarm > 1 else "",
        incident.type if incident.type not in kind else "",
        f"Box {incident.box}" if incident.box else "",
        f"Command: {view.department.name_of(incident.commander)}" if incident.commander else "",
        ", ".join(there),
    )
    look = "incident working" if incident.major and not controlled else "incident"
    return Item(look, headline, " · ".join(filter(None, facts)), Timer("elapsed", incident.opened_at))


def _transfer(view: View, transfer: Transfer) -> Item:
    due = ANSWER.due(view, transfer.id) if transfer.status is TransferStatus.ALERTED else None
    detail = f"{_PROGRESS[transfer.status]} · {view.clock(transfer.changed_at)}"
    return Item("move", _move(view, transfer.move), detail, Timer("to answer", due, counts_down=True) if due else None)


def _move(view: View, move: Move) -> str:
    if move.kind is MoveKind.STANDBY:
        return f"Station {move.origin} to stand by for {move.to}"
    return f"{view.label(move.unit)} from {move.origin} to {move.to}"


def _stand_bys(view: View) -> list[Item]:
    return [
        Item(
            "move",
            f"Station {stand_by.host} stands by for {stand_by.station}",
            f"Since {view.clock(stand_by.since)}" if stand_by.active else "Once its engine is on the way",
        )
        for stand_by in view.board.standbys.values()
    ]


def _notices(view: View) -> list[Item]:
    return [
        Item("notice", notice.text, f"Until {view.clock(notice.until)}" if notice.until else "")
        for notice in reversed(view.board.notices.values())
    ]


def _outages(view: View) -> list[Item]:
    stand_ins = {state.runs_as: state.name for state in view.board.units.values() if state.runs_as}
    items = []
    for state in sorted(view.board.units.values(), key=lambda state: state.since, reverse=True):
        if state.status is Status.OUT:
            estimate = "no estimate"
            if state.until:
                estimate = f"{'until' if state.until > view.now else 'was due back at'} {view.clock(state.until)}"
            stand_in = f"{stand_ins[state.name]} runs in its place" if state.name in stand_ins else ""
            items.append(Item("outage", state.name, " · ".join(filter(None, (state.reason, estimate, stand_in)))))
    return items
