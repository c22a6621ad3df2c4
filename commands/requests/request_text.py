"""A request in words and buttons: as it is asked, as it is repeated, and as it ended."""

from commands.descriptions import move_line
from commands.view import View
from policies.board import Destination, Request, RequestKind
from policies.clock import minutes_between
from policies.messages import Button
from policies.wording import duration, lines, listed


def headline(request: Request) -> str:
    return request.text.partition("\n")[0]


def decision_buttons(view: View, request: Request) -> tuple[Button, ...]:
    number = request.id
    modify = Button(view.say("button.modify"), f"/transfer modify {number}", form=f"modify:{number}")
    can_modify = request.kind is RequestKind.TRANSFER and all(
        m.destination is Destination.STATION for m in request.moves
    )
    return (
        Button(view.say("button.approve"), f"/transfer approve {number}", "primary"),
        *([modify] if can_modify else []),
        Button(view.say("button.deny"), f"/transfer deny {number}", "danger"),
    )


def names(view: View, handles: tuple[str, ...]) -> str:
    return listed(view.department.name_of(handle) for handle in handles)


def outcome(view: View, request: Request) -> str:
    values = {
        "number": request.id,
        "name": view.department.name_of(request.by or ""),
        "time": view.clock(request.closed_at or view.now),
        "successor": request.successor,
        "why": f": {request.why.rstrip('.')}" if request.why else "",
    }
    return view.say(f"outcome.{request.status}", **values)


def what_was_asked(view: View, request: Request) -> str:
    """For a closed request. Its own words would ask again, and may name as empty a station that no longer is."""
    if request.moves:
        return view.say("request.was_moves", moves="; ".join(move_line(view, move) for move in request.moves))
    if request.kind is RequestKind.RESERVE:
        return view.say("request.was_reserves", units=listed(request.units))
    return view.say("request.was_asked", what=headline(request).rstrip("?."))


def all_in_one(view: View, waiting: list[Request]) -> tuple[str, tuple[Button, ...]]:
    """Several undecided requests as one message, so that a repeat sounds once however many are open."""
    oldest = minutes_between(min(request.opened_at for request in waiting), view.now)
    head = view.say("request.repeat", count=len(waiting), duration=duration(oldest))
    buttons = (button for request in waiting for button in _numbered_buttons(view, request.id))
    return lines(head, *(_in_brief(view, request) for request in waiting)), tuple(buttons)


def _in_brief(view: View, request: Request) -> str:
    """Its question, and any moves that the question leaves out: nobody should approve what they cannot see."""
    several = len(request.moves) > 1 and request.is_recommendation
    moves = [f"• {move_line(view, move)}" for move in request.moves if several]
    return lines(view.say("request.line", number=request.id, text=headline(request)), *moves)


def _numbered_buttons(view: View, number: int) -> tuple[Button, Button]:
    return (
        Button(view.say("button.approve_number", number=number), f"/transfer approve {number}", "primary"),
        Button(view.say("button.deny_number", number=number), f"/transfer deny {number}", "danger"),
    )
